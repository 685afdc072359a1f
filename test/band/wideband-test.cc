#include "formats/scene-reader.h"
#include "statistics/delay-statistics.h"
#include "store/tree-series.h"
#include "support/fixtures.h"

#include <fstream>
#include <unistd.h>

namespace mrfdpf::wideband_test
{
namespace
{

Settings
With(Settings settings, BandMethod method)
{
    settings.method = method;
    return settings;
}

void
ExpectWithinTolerance(Law& law,
                      const Scene& scene,
                      const Settings& settings,
                      const std::vector<Position>& places)
{
    const std::vector<double> frequencies = SpreadOverBand(settings, 24);
    Channel exact(scene, With(settings, BandMethod::EXACT));
    Channel tested(scene, settings);
    for (size_t i = 1; i < places.size(); ++i)
    {
        law.ExpectAtMost(ErrorDb(tested.GetResponse({places[i - 1]}, {places[i]}, frequencies),
                                 exact.GetResponse({places[i - 1]}, {places[i]}, frequencies)),
                         settings.toleranceDb,
                         Concat("link ", i, " over ", settings.bandwidth, " Hz"));
    }
}

Scene
MakeMetalRoom()
{
    Scene scene = MakeEmptyScene({{0, 0}, {3.1, 2.3}});
    AddLoop(scene, {{0, 0}, {3.1, 0}, {3.1, 2.3}, {0, 2.3}}, 0.01, "metal");
    return scene;
}

/// A metal plane along y = 0.
Scene
MakeMirror()
{
    Scene scene = MakeEmptyScene({{0, -0.3}, {4, 6.5}});
    scene.AddWall({{0, 0}, {4, 0}}, 0.002, "metal", {});
    return scene;
}

void
OfficeMeetsTheTolerance(Law& law)
{
    const Scene scene = ReadScene(law.Write("office.csv", OFFICE_CSV));
    for (const double bandwidth : {20e6, 80e6, 160e6})
    {
        Settings settings = MakeSettings(2, bandwidth);
        ExpectWithinTolerance(law, scene, settings, DrawPositions({{0, 0}, {8, 5}}, 30));
        settings.method = BandMethod::KRYLOV;
        ExpectWithinTolerance(law, scene, settings, DrawPositions({{0, 0}, {8, 5}}, 3));
    }
}

void
TighterToleranceIsMet(Law& law)
{
    Settings settings = MakeSettings(2);
    settings.toleranceDb = -60;
    for (const BandMethod method : {BandMethod::INTERPOLATE, BandMethod::KRYLOV})
    {
        ExpectWithinTolerance(law,
                              ReadScene(law.Write("office.csv", OFFICE_CSV)),
                              With(settings, method),
                              DrawPositions({{0, 0}, {8, 5}}, 5));
    }
}

void
MetalRoomMeetsTheTolerance(Law& law)
{
    for (const double bandwidth : {20e6, 80e6, 160e6})
    {
        ExpectWithinTolerance(law,
                              MakeMetalRoom(),
                              MakeSettings(1, bandwidth),
                              {{0.7, 0.6, 1}, {2.4, 1.5, 1}});
    }
}

void
UnmetToleranceIsAnError(Law& law)
{
    Channel channel(MakeMetalRoom(), With(MakeSettings(), BandMethod::INTERPOLATE));
    law.ExpectRefusal(
        [&] {
            channel.GetResponse({{0.7, 0.6, 1}}, {{2.4, 1.5, 1}}, {CARRIER});
        },
        {"Tolerance", "MaxTrees"});
}

void
AutoPicksByCost(Law& law)
{
    for (const int sources : {1, 0})
    {
        Settings settings = MakeSettings();
        settings.sources = sources;
        settings.doublePrecision = true; // Beside trees of few modes, Krylov is never cheaper
        const size_t before = TreeSeries::CountBuilt();
        Channel(MakeEmptyScene({{0, 0}, {12, 12}}), settings)
            .GetResponse({{1, 1, 1}}, {{7, 4, 1}}, {CARRIER});
        law.Expect((TreeSeries::CountBuilt() - before == 1) == (sources == 1),
                   "one link takes one tree, and many links take several");
    }
}

void
SeriesConvergesInsideItsRadiusOnly(Law& law)
{
    const End a{{1, 1, 1}};
    const End b{{7, 4, 1}};
    Settings settings = With(MakeSettings(2, 2e6), BandMethod::SERIES);
    const std::vector<double> edges = SpreadOverBand(settings, 2);
    const auto exact = OpenOffice(law, With(settings, BandMethod::EXACT));
    const std::vector<Complex> reference = exact->GetResponse(a, b, edges);
    double lowerOrder = 0;
    for (settings.seriesOrder = 1; settings.seriesOrder <= 4; ++settings.seriesOrder)
    {
        const double error =
            ErrorDb(OpenOffice(law, settings)->GetResponse(a, b, edges), reference);
        law.ExpectAtMost(error, lowerOrder - 6, Concat("order ", settings.seriesOrder));
        lowerOrder = error;
    }
    settings.bandwidth = 80e6;
    for (const int order : {0, 1, 10})
    {
        settings.seriesOrder = order;
        law.ExpectRefusal([&] { OpenOffice(law, settings)->GetResponse(a, b, edges); },
                          {"diverges"});
    }
}

void
FreeSpaceDelayIsDistanceOverC(Law& law)
{
    for (const double scale : {1, 2})
    {
        Channel channel(MakeEmptyScene({{0, 0}, {7, 7}}), MakeSettings(scale));
        const Position a{0.5, 0.5, 1};
        for (const Position& b : {Position{6.5, 0.5, 1}, {6.5, 6.5, 1}, {3, 5, 3}})
        {
            const std::vector<Complex> h = channel.GetResponse({a}, {b}, {CARRIER, CARRIER + 5e6});
            const double delay = a.GetDistance(b) / SPEED_OF_LIGHT;
            law.ExpectNear(std::arg(h[0] / h[1]) / (2 * PI * 5e6) / delay, 1, 0.01, "phase slope");
            law.ExpectNear(FindDelayMoments(ScanLink(channel, a, b)).mean / delay,
                           1,
                           0.01,
                           "mean delay");
        }
    }
}

void
MetalPlaneGivesTwoRays(Law& law)
{
    const Position a{1, 5.5, 1};
    const Position b{3, 4.5, 1};
    const double direct = a.GetDistance(b);
    const double bounced = a.GetDistance({3, -4.5, 1});
    const double lag = (bounced - direct) / SPEED_OF_LIGHT;
    Channel channel(MakeMirror(), MakeSettings(1, 160e6));
    const std::vector<double> frequencies = SpreadOverBand(channel.GetSettings(), 641);
    const std::vector<Complex> h = channel.GetResponse({a}, {b}, frequencies);
    std::vector<double> notches;
    for (size_t i = 1; i + 1 < h.size(); ++i)
    {
        if (std::norm(h[i]) < std::min(std::norm(h[i - 1]), std::norm(h[i + 1])))
        {
            notches.push_back(frequencies[i]);
        }
    }
    // Along an axis, the grid's group delay is 4.5 % long.
    law.ExpectNear((notches.back() - notches.at(0)) / (notches.size() - 1.0) * lag,
                   1,
                   0.06,
                   "spacing");

    const double echo = direct / bounced; // Power spreads as 1 / distance in the plane
    const BandScan scan = ScanSurroundings(channel, a, b);
    const DelayMoments moments = FindDelayMoments(scan);
    law.ExpectNear(moments.spread / (lag * std::sqrt(echo) / (1 + echo)), 1, 0.08, "delay spread");
    law.ExpectNear((moments.mean - direct / SPEED_OF_LIGHT) / (lag * echo / (1 + echo)),
                   1,
                   0.1,
                   "mean");
    const DelayProfile profile = FindDelayProfile(scan);
    double late = 0;
    for (size_t i = 0; i < profile.delays.size(); ++i)
    {
        late += profile.delays[i] > direct / SPEED_OF_LIGHT + lag / 2 ? profile.powers[i] : 0;
    }
    law.ExpectNear(late, echo / (1 + echo), 0.02, "the echo's share of the profile");

    const auto correlation = [&](double offset) {
        return std::abs(1.0 + std::polar(echo, 2 * PI * offset * lag)) / (1 + echo);
    };
    law.ExpectNear(correlation(FindCoherenceBandwidth(scan, 0.85)), 0.85, 0.03, "coherence");
    const Eigen::MatrixXcd matrix =
        FindSubcarrierCorrelation(channel, a, b, {CARRIER, CARRIER + 8e6, CARRIER + 18e6});
    law.ExpectNear(std::abs(matrix(0, 1)), correlation(8e6), 0.08, "correlation at 8 MHz");
    law.ExpectNear(std::abs(matrix(0, 2)), correlation(18e6), 0.08, "correlation at 18 MHz");
    law.ExpectAtMost((matrix - matrix.adjoint()).norm(), 1e-12, "Hermitian");
}

void
MovingEndsSeeTheSameChannel(Law& law)
{
    const auto channel = OpenOffice(law, MakeSettings(2));
    const std::vector<double> frequencies = SpreadOverBand(channel->GetSettings(), 5);
    const std::vector<Position> places = DrawPositions({{-2, 0}, {8, 5}}, 10);
    for (size_t i = 1; i < places.size(); ++i)
    {
        const auto solve = [&](bool aMoves, bool bMoves) {
            return channel->GetResponse({places[i - 1], aMoves}, {places[i], bMoves}, frequencies);
        };
        law.ExpectAtMost(ErrorDb(solve(false, true), solve(false, false)), -80, "one end moves");
        law.ExpectAtMost(ErrorDb(solve(true, true), solve(false, false)), -80, "both ends move");
    }
}

/// Walking at a mirror, the direct wave and the echo shift by -v / lambda and +v / lambda.
void
DopplerComesFromTheField(Law& law)
{
    constexpr int STEPS = 256;
    constexpr double STEP = 4 * WAVELENGTH / STEPS;
    Channel channel(MakeMirror(), MakeSettings());
    const End source{{2, 6.3, 1}};
    Complex receding;
    Complex approaching;
    Complex before;
    for (int step = 0; step < STEPS; ++step)
    {
        const Position place{2, 1 - step * STEP, 1};
        const Complex h = channel.GetPointResponse(source, {place, true}) /
                          std::sqrt(FromDb(FriisDb(source.position, place)));
        receding += h * std::polar(1.0 / STEPS, 2 * PI * step * STEP / WAVELENGTH);
        approaching += h * std::polar(1.0 / STEPS, -2 * PI * step * STEP / WAVELENGTH);
        // Two waves of at most unit size cannot change faster than this.
        law.Expect(step == 0 || std::abs(h - before) < 2.1 * 2 * PI * STEP / WAVELENGTH, "a jump");
        before = h;
    }
    law.ExpectNear(std::abs(receding), 1, 0.06, "the direct wave");
    law.ExpectNear(std::abs(approaching), std::sqrt(5.55 / 7.05), 0.08, "the echo");
}

double
MeasureResidentBytes()
{
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void
MemoryIsBoundedHoweverFarNodesWalk(Law& law)
{
    Settings settings = MakeSettings(2);
    settings.memoryLimit = 2e8;
    const auto channel = OpenOffice(law, settings);
    const auto walk = [&](int first, int last) {
        for (int step = first; step < last; ++step)
        {
            const End a{{4 + 3.7 * std::sin(step * 2e-3), 2.5 + 2.2 * std::sin(step * 3.1e-3), 1},
                        true};
            const End b{{4 + 3.7 * std::cos(step * 1.3e-3), 2.5 + 2.2 * std::cos(step * 7e-4), 1},
                        true};
            channel->GetMeanGain(a.position, b.position);
            channel->GetPointResponse(a, b);
            channel->GetPointResponse({{1, 1, 1}}, b);
        }
    };
    walk(0, 8000);
    const double settled = MeasureResidentBytes();
    if (RESIDENT_MEMORY_IS_OURS)
    {
        walk(8000, 40000);
        law.ExpectAtMost(MeasureResidentBytes() - settled, 15e6, "bytes more after 200 m more");
    }
}

/// Its echoes die within a fraction of 1 / bandwidth, so a few frequencies hold all of each link.
void
SmallRoomTakesFewTrees(Law& law)
{
    Scene scene;
    AddLoop(scene, {{0, 0}, {4.4, 0}, {4.4, 3.4}, {0, 3.4}}, 0.12, "brick");
    Settings settings = MakeSettings();
    settings.clutter = 0;
    const std::vector<Position> places = DrawPositions({{0.3, 0.3}, {4.1, 3.1}}, 30);
    const auto solve = [&] {
        Channel channel(scene, settings);
        channel.Expect({places.begin(), places.end()});
        std::vector<std::vector<Complex>> links;
        for (size_t i = 0; i < places.size(); ++i)
        {
            for (size_t j = 0; j < i; ++j)
            {
                links.push_back(
                    channel.GetResponse(places[i], places[j], SpreadOverBand(settings, 8)));
            }
        }
        return links;
    };
    const size_t before = TreeSeries::CountBuilt();
    const std::vector<std::vector<Complex>> links = solve();
    law.ExpectAtMost(static_cast<double>(TreeSeries::CountBuilt() - before), 14, "trees");
    settings.method = BandMethod::EXACT;
    const std::vector<std::vector<Complex>> exact = solve();
    for (size_t i = 0; i < links.size(); ++i)
    {
        law.ExpectAtMost(ErrorDb(links[i], exact[i]), -30, Concat("link ", i));
    }
}

const LawSuite SUITE("wideband",
                     {LAW(SmallRoomTakesFewTrees),
                      LONG_LAW(OfficeMeetsTheTolerance),
                      LAW(TighterToleranceIsMet),
                      LONG_LAW(MetalRoomMeetsTheTolerance),
                      LAW(UnmetToleranceIsAnError),
                      LAW(AutoPicksByCost),
                      LAW(SeriesConvergesInsideItsRadiusOnly),
                      LAW(FreeSpaceDelayIsDistanceOverC),
                      LAW(MetalPlaneGivesTwoRays),
                      LAW(MovingEndsSeeTheSameChannel),
                      LAW(DopplerComesFromTheField),
                      LONG_LAW(MemoryIsBoundedHoweverFarNodesWalk)});

} // namespace
} // namespace mrfdpf::wideband_test
