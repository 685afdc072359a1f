#include "store/tree-series.h"
#include "support/fixtures.h"

namespace mrfdpf::propagation_test
{
namespace
{

void
ExpectFriis(Law& law, Channel& channel, const Position& a, const Position& b)
{
    const std::string link = Concat(" to ", b.x, ',', b.y, ',', b.z);
    law.ExpectNear(MeanDb(channel, a, b), FriisDb(a, b), 0.75, "mean" + link);
    law.ExpectNear(PointDb(channel, a, b), FriisDb(a, b), 0.75, "point" + link);
}

void
EmptySceneGivesFriis(Law& law)
{
    for (const double scale : {1, 3})
    {
        Channel channel(MakeEmptyScene({{-5, -5}, {5, 5}}), MakeSettings(scale));
        for (const double distance : {0.02, 0.11, 0.25, 1.0, 4.7})
        {
            for (int degrees = 0; degrees < 360; degrees += 37)
            {
                const Point from{0.13, -0.07};
                ExpectFriis(law, channel, At(from), At(from + Towards(degrees) * distance));
            }
        }
    }
}

void
NarrowStripGivesFriis(Law& law)
{
    Channel channel(MakeEmptyScene({{0, 0}, {30, 4}}), MakeSettings());
    for (const double y : {0.0, 0.4, 2.0})
    {
        for (const double x : {5, 12, 21, 30})
        {
            ExpectFriis(law, channel, {0.2, y, 1}, {x, y, 1});
            ExpectFriis(law, channel, {0.2, y, 1}, {x, 3.9, 1});
        }
    }
}

void
HeightsEnterTheDistance(Law& law)
{
    Channel channel(MakeEmptyScene({{0, 0}, {5, 3}}), MakeSettings());
    for (const double x : {1.0, 1.05, 2.0, 4.5})
    {
        ExpectFriis(law, channel, {1, 1, 0.5}, {x, 1, 3});
    }
}

void
ErrorFallsAsTheGridIsRefined(Law& law)
{
    double coarser = INFINITY;
    for (const double points : {4, 6, 12})
    {
        Settings settings = MakeSettings();
        settings.pointsPerWavelength = points;
        Channel channel(MakeEmptyScene({{0, 0}, {3, 3}}), settings);
        const std::vector<Position> places = DrawPositions({{0, 0}, {3, 3}}, 40);
        double error = 0;
        for (size_t i = 1; i < places.size(); ++i)
        {
            const double miss =
                PointDb(channel, places[i - 1], places[i]) - FriisDb(places[i - 1], places[i]);
            error += miss * miss;
        }
        law.ExpectAtMost(error, coarser / 2, Concat(points, " points a wavelength"));
        coarser = error;
    }
}

/// Sommerfeld's half-plane, in the uniform form for a line source, with the field along the edge.
double
SolveHalfPlaneDb(const Point& source, const Point& receiver)
{
    const double k = 2 * PI / WAVELENGTH;
    const double r0 = source.GetLength();
    const double r = receiver.GetLength();
    const auto angle = [](const Point& p) {
        return std::fmod(std::atan2(p.y, p.x) + 2 * PI, 2 * PI);
    };
    const auto term = [&](double turn) {
        const double direct = std::sqrt(r0 * r0 + r * r - 2 * r0 * r * std::cos(turn));
        const double limit = std::copysign(std::sqrt(k * (r0 + r - direct)), std::cos(turn / 2));
        Complex fresnel = std::polar(std::sqrt(PI) / 2, -PI / 4);
        constexpr int STEPS = 4000;
        for (int i = 0; i < STEPS; ++i)
        {
            fresnel +=
                std::polar(1.0, -std::pow((i + 0.5) * limit / STEPS, 2)) * limit / (1.0 * STEPS);
        }
        return fresnel / std::sqrt(PI) * std::polar(std::sqrt(2 / (r0 + r + direct)), -k * direct);
    };
    const Complex field =
        term(angle(receiver) - angle(source)) - term(angle(receiver) + angle(source));
    return ToDb(std::norm(field) * (receiver - source).GetLength());
}

void
MetalEdgeDiffractsAsSommerfeldSays(Law& law)
{
    Scene scene = MakeEmptyScene({{-4, -4}, {4, 4}});
    scene.AddWall({{0, 0}, {4, 0}}, 0.002, "metal", {});
    const Point source{0, 3};
    for (const double points : {6, 12})
    {
        Settings settings = MakeSettings();
        settings.pointsPerWavelength = points;
        Channel channel(scene, settings);
        // Near an axis, a lattice wave turns further than a true one by k h over sin(k h).
        const double dispersionDb = 2 * ToDb(2 * PI / points / std::sin(2 * PI / points));
        for (const double degrees : {270, 275, 280, 290, 305, 320})
        {
            const Position receiver = At(Towards(degrees) * 3);
            law.ExpectNear(PointDb(channel, At(source), receiver) - FriisDb(At(source), receiver),
                           SolveHalfPlaneDb(source, receiver.InPlan()),
                           dispersionDb,
                           Concat(degrees, " degrees at ", points, " points a wavelength"));
        }
    }
}

void
LinksAreReciprocalAndIndependentOfOrder(Law& law)
{
    const std::vector<Position> places = DrawPositions({{-2, -2}, {10, 7}}, 12);
    std::vector<double> forwards;
    {
        const auto channel = OpenOffice(law, MakeSettings(2));
        channel->Precompute({places.begin(), places.end()}, true);
        for (size_t i = 1; i < places.size(); ++i)
        {
            forwards.push_back(MeanDb(*channel, places[i - 1], places[i]));
            forwards.push_back(
                std::arg(channel->GetResponse({places[i - 1]}, {places[i]}, {CARRIER + 7e6})[0]));
        }
    }
    Settings tight = MakeSettings(2);
    tight.memoryLimit = 60e6;
    tight.threads = 1;
    const auto channel = OpenOffice(law, tight);
    for (size_t i = places.size() - 1; i > 0; --i)
    {
        const Complex response =
            channel->GetResponse({places[i]}, {places[i - 1]}, {CARRIER - 1e6, CARRIER + 7e6})[1];
        law.ExpectNear(std::arg(response), forwards[2 * i - 1], 1e-10, "phase");
        law.ExpectNear(MeanDb(*channel, places[i], places[i - 1]), forwards[2 * i - 2], 0, "mean");
    }
}

/// A map solves from its transmitter whichever end is lower, so this is no mere reordering.
void
MapsEqualLinks(Law& law)
{
    const auto channel = OpenOffice(law, MakeSettings(2));
    const std::vector<Position> places = DrawPositions({{-1.5, -0.5}, {8.5, 5.5}}, 60);
    for (const Position& from : {Position{7, 4, 2}, Position{3.02, 1, 2}})
    {
        const std::vector<double> map = channel->MapMeanGain(from, places);
        for (size_t i = 0; i < places.size(); ++i)
        {
            law.ExpectNear(ToDb(map[i]), MeanDb(*channel, places[i], from), 0.01, "map");
        }
    }
}

void
AwkwardPlacesGetSensibleGains(Law& law)
{
    const auto channel = OpenOffice(law, MakeSettings());
    const Position inside{1.5, 2, 1};
    for (const Position& place : {inside, Position{0, 2, 1}, {8, 5, 1}, {3, 0, 1}, {-40, 90, 1}})
    {
        for (const auto gain : {MeanDb, PointDb})
        {
            // In a joint of walls, each end is shared among up to four faces.
            law.ExpectNear(gain(*channel, place, place), -7.5, 7.5, "at one place");
            law.ExpectAtMost(gain(*channel, inside, place), 0, "gain");
            law.ExpectAtLeast(gain(*channel, inside, place), -150, "gain");
        }
    }
    const double inWall = MeanDb(*channel, inside, {0, 2, 1});
    law.ExpectAtMost(inWall,
                     MeanDb(*channel, inside, {0.15, 2, 1}),
                     "in a wall, against before it");
    law.ExpectAtLeast(inWall, MeanDb(*channel, inside, {-0.15, 2, 1}), "in a wall, against behind");
    law.ExpectRefusal([&] { MeanDb(*channel, inside, {NAN, 0, 0}); }, {"not a finite"});
}

void
GainIsContinuousOnTheWayOut(Law& law)
{
    const auto channel = OpenOffice(law, MakeSettings());
    const Position fixed{1, 1, 1};
    const Point start{2, 3.7};
    for (const double degrees : {100, 5, 215})
    {
        double mean = MeanDb(*channel, fixed, At(start));
        for (int step = 1; step < 4000; ++step)
        {
            const Point place = start + Towards(degrees) * (0.002 * step);
            const double next = MeanDb(*channel, fixed, At(place));
            law.ExpectNear(next, mean, 1, Concat("2 mm step to ", place.x, ',', place.y));
            mean = next;
        }
    }
}

void
BuildingShadowsOutdoorNodes(Law& law)
{
    const auto channel = OpenOffice(law, MakeSettings(2));
    for (const double away : {0.5, 30.0})
    {
        const Position west{-away, 2.5, 1};
        const Position east{8 + away, 2.5, 1};
        // Two concrete walls of 14.8 dB, less what goes round.
        law.ExpectAtMost(MeanDb(*channel, west, east), FriisDb(west, east) - 20, "through");
    }
    const Position a{-30, 20, 1};
    const Position b{30, 25, 1};
    law.ExpectNear(MeanDb(*channel, a, b), FriisDb(a, b), 1e-6, "past the building");
}

void
EqualSettingsShareTrees(Law& law)
{
    const size_t before = TreeSeries::CountBuilt();
    const auto narrow = OpenOffice(law, MakeSettings(3, 20e6));
    const auto wide = OpenOffice(law, MakeSettings(3, 40e6));
    MeanDb(*narrow, {1, 1, 1}, {7, 4, 1});
    MeanDb(*wide, {2, 1, 1}, {6, 4, 1});
    law.ExpectNear(static_cast<double>(TreeSeries::CountBuilt() - before), 1, 0, "trees");
}

const LawSuite SUITE("propagation",
                     {LAW(EmptySceneGivesFriis),
                      LAW(NarrowStripGivesFriis),
                      LAW(HeightsEnterTheDistance),
                      LAW(ErrorFallsAsTheGridIsRefined),
                      LAW(MetalEdgeDiffractsAsSommerfeldSays),
                      LAW(LinksAreReciprocalAndIndependentOfOrder),
                      LAW(MapsEqualLinks),
                      LAW(AwkwardPlacesGetSensibleGains),
                      LAW(GainIsContinuousOnTheWayOut),
                      LAW(BuildingShadowsOutdoorNodes),
                      LAW(EqualSettingsShareTrees)});

} // namespace
} // namespace mrfdpf::propagation_test
