#include "channel/channel.h"
#include "channel/free-space.h"
#include "plane/fields/plan-solver.h"
#include "statistics/delay-statistics.h"
#include "support/fixtures.h"

namespace mrfdpf::body_test
{

namespace
{

constexpr double RADIUS = 0.15;

Settings
MakeBareSettings(double scale, double bandwidth = 20e6)
{
    Settings settings = MakeSettings(scale, bandwidth);
    settings.clutter = 0;
    return settings;
}

/// Bessel's integral, for any complex argument.
Complex
FindBessel(int order, Complex z)
{
    constexpr int STEPS = 1024;
    Complex sum;
    for (int i = 0; i < STEPS; ++i)
    {
        const double angle = 2 * PI * i / STEPS;
        sum += std::exp(Complex(0, 1) * (z * std::sin(angle) - order * angle));
    }
    return sum / (1.0 * STEPS);
}

Complex
FindHankel(int order, double x)
{
    return order < 0 ? -FindHankel(1, x)
                     : Complex(std::cyl_bessel_j(order, x), -std::cyl_neumann(order, x));
}

/// @return the field of a line source beside a lossy cylinder, over that without it
Complex
SumCylinderSeries(const Point& a, const Point& b, const Point& axis, double frequency)
{
    const double k = 2 * PI * frequency / SPEED_OF_LIGHT;
    const Complex index = std::sqrt(GetTissuePermittivity(frequency));
    const double x = k * RADIUS;
    const double angle = std::atan2((a - axis).Cross(b - axis), (a - axis).Dot(b - axis));
    Complex sum;
    for (int n = 0; n < x + 15; ++n)
    {
        const Complex load = index * (FindBessel(n - 1, index * x) - FindBessel(n + 1, index * x)) /
                             FindBessel(n, index * x);
        const Complex share =
            (load * FindBessel(n, x) - FindBessel(n - 1, x) + FindBessel(n + 1, x)) /
            (FindHankel(n - 1, x) - FindHankel(n + 1, x) - load * FindHankel(n, x));
        sum += (n == 0 ? 1 : 2) * std::cos(n * angle) * share *
               FindHankel(n, k * (a - axis).GetLength()) *
               FindHankel(n, k * (b - axis).GetLength());
    }
    return 1.0 + sum / FindHankel(0, k * (a - b).GetLength());
}

/// The values are those of the table that Gabriel's model gives.
void
TissueIsMuscle(Law& law)
{
    for (const auto& [frequency, permittivity, conductivity] :
         {std::array{1e9, 54.81, 0.9782}, {3e9, 52.06, 2.142}, {6e9, 48.22, 5.202}})
    {
        const Complex ours = GetTissuePermittivity(frequency);
        law.ExpectNear(ours.real(), permittivity, 0.02, "permittivity");
        law.ExpectNear(-ours.imag() * 2 * PI * frequency * VACUUM_PERMITTIVITY,
                       conductivity,
                       0.002,
                       "conductivity");
    }
}

void
OneBodyIsALossyCylinderAtAnyScale(Law& law)
{
    const Point a{0.5, 1.2};
    const Point b{4.4, 1.9};
    for (const double scale : {1, 2, 4, 0})
    {
        // Without bounds the link passes the grid by.
        Channel channel(scale > 0 ? MakeEmptyScene({{0, 0}, {5, 3}}) : Scene(),
                        MakeBareSettings(scale));
        const std::vector<double> frequencies{CARRIER - 9e6, CARRIER, CARRIER + 7e6};
        const std::vector<Complex> empty = channel.GetResponse(At(a), At(b), frequencies);
        for (const Point& axis :
             {Point{2.45, 1.55}, {2.4, 1.8}, {2, 2.6}, {1, 1.3}, {4.15, 1.8}, {4.8, 2.1}})
        {
            channel.PlacePeople({At(axis)});
            const std::vector<Complex> ours = channel.GetResponse(At(a), At(b), frequencies);
            for (size_t i = 0; i < ours.size(); ++i)
            {
                law.ExpectAtMost(
                    std::abs(ours[i] / empty[i] - SumCylinderSeries(a, b, axis, frequencies[i])),
                    0.03,
                    Concat("scale ", scale, ", body at ", axis.x, ", frequency ", i));
            }
        }
        const Point middle = (a + b) * 0.5;
        channel.PlacePeople({At(middle)});
        law.ExpectNear(MeanDb(channel, At(a), At(b)) - FriisDb(At(a), At(b)),
                       ToDb(std::norm(SumCylinderSeries(a, b, middle, CARRIER))),
                       0.5,
                       Concat("the local mean's shadow at scale ", scale));
    }
}

/// @return the fields among some places, with the bodies painted on the grid cell by cell
Eigen::MatrixXcd
SolveDrawnIn(const PlanGrid& grid,
             const std::vector<Position>& people,
             const std::vector<Position>& places)
{
    const GridLayout& layout = grid.GetLayout();
    Lattice lattice = grid.GetLattice();
    NodeMatrices nodes = grid.MakeNodes(0);
    lattice.box.ForEachCell([&](const Index3& cell) {
        for (const Position& person : people)
        {
            if ((layout.GetCentre(cell) - person.InPlan()).GetLength() < RADIUS)
            {
                lattice.kinds[lattice.box.IndexOf(cell)] = nodes.size();
            }
        }
    });
    nodes.push_back(MakeParflowNode({GetTissuePermittivity(layout.frequency)},
                                    LatticeWave(layout.GetWavenumber()).GetStiffness(),
                                    layout.GetWavenumber()));
    std::vector<Source> sources;
    sources.reserve(places.size());
    for (const Position& place : places)
    {
        sources.push_back(StencilMaker(grid).Make(place.InPlan()).taps);
    }
    const auto emission =
        Tree::Build(std::make_shared<TreeShape>(lattice), nodes, {})->Emit(sources);
    return emission->Couple(*emission);
}

/// @return the error of 15 links in dB, and what it would be without the people
std::pair<double, double>
CompareWithDrawnIn(const std::vector<Position>& people, bool hasWalls, bool bodyEchoes)
{
    Settings settings = MakeBareSettings(1, 0);
    settings.bodyEchoes = bodyEchoes;
    settings.frequency = 900e6;
    settings.pointsPerWavelength = 32;
    Scene scene = MakeEmptyScene({{0, 0}, {4, 3}});
    if (hasWalls)
    {
        AddLoop(scene, {{0.1, 0.1}, {3.9, 0.1}, {3.9, 2.9}, {0.1, 2.9}}, 0.12, "brick");
    }
    const std::vector<Position> places{{0.6, 1.4, 1},
                                       {3.4, 1.7, 1},
                                       {0.9, 2.4, 1},
                                       {3.4, 0.5, 1},
                                       {2, 0.6, 1},
                                       {2.2, 2.4, 1}};
    const PlanGrid grid(scene,
                        GridLayout(scene, settings.frequency, 1, settings.pointsPerWavelength));
    const Eigen::MatrixXcd ratios =
        SolveDrawnIn(grid, people, places).cwiseQuotient(SolveDrawnIn(grid, {}, places));
    const auto solve = [&](const std::vector<Position>& present) {
        Channel channel(scene, settings);
        channel.PlacePeople(present);
        std::vector<Complex> links;
        for (size_t i = 0; i < places.size(); ++i)
        {
            for (size_t j = 0; j < i; ++j)
            {
                links.push_back(channel.GetPointResponse(places[i], places[j]));
            }
        }
        return links;
    };
    // Another channel keeps the trees meanwhile.
    Channel keeper(scene, settings);
    keeper.GetEngine();
    std::vector<Complex> drawn = solve({});
    const std::vector<Complex> empty = drawn;
    for (Eigen::Index i = 0, link = 0; i < ratios.rows(); ++i)
    {
        for (Eigen::Index j = 0; j < i; ++j)
        {
            drawn[link++] *= ratios(i, j);
        }
    }
    return {ErrorDb(solve(people), drawn), ErrorDb(empty, drawn)};
}

void
SeveralBodiesAreThoseDrawnIn(Law& law)
{
    const std::vector<Position> people{{1.5, 1.45, 1}, {2.4, 1.6, 1}, {2.9, 0.8, 1}};
    for (const auto& [what, errors] :
         {std::pair{"three in a room, with their echoes", CompareWithDrawnIn(people, true, true)},
          {"three in the open", CompareWithDrawnIn(people, false, false)},
          {"one in a room", CompareWithDrawnIn({people[0]}, true, false)}})
    {
        law.ExpectAtMost(errors.first, -15, what);
        law.ExpectAtMost(errors.first,
                         errors.second - 10,
                         Concat(what, ", against leaving them out"));
    }
}

/// By images, a body on the way to a mirror shadows the echo as it would a straight path.
void
BodyShadowsAnEcho(Law& law)
{
    Scene scene = MakeEmptyScene({{0, 0}, {5, 3}});
    scene.AddWall({{0, 0.2}, {5, 0.2}}, 0.01, "metal", {});
    Channel channel(scene, MakeBareSettings(1, 0));
    const Position a{0.5, 2.5, 1};
    const Position b{4.5, 2.5, 1};
    const Point image{b.x, 0.4 - b.y};
    const Complex free = ToResponse(1, a.GetDistance(b), CARRIER);
    const Complex echo = channel.GetPointResponse(a, b) - free;
    // What the body scatters aside turns as it walks along the echo, and averages out.
    constexpr int PLACES = 40;
    Complex left;
    Complex expected;
    for (int i = 0; i < PLACES; ++i)
    {
        const Point axis = a.InPlan() + (image - a.InPlan()) * (0.15 + 0.005 * i);
        channel.PlacePeople({At(axis)});
        left += (channel.GetPointResponse(a, b) -
                 free * SumCylinderSeries(a.InPlan(), b.InPlan(), axis, CARRIER)) /
                echo;
        expected += SumCylinderSeries(a.InPlan(), image, axis, CARRIER);
    }
    law.ExpectAtMost(std::abs(left - expected) / PLACES, 0.1, "what is left of the echo");
}

void
QueueCastsOneShadow(Law& law)
{
    Channel channel(MakeEmptyScene({{0, 0}, {9, 2}}), MakeBareSettings(2, 0));
    const Position a{0.5, 1, 1};
    const Position b{8.5, 1, 1};
    channel.PlacePeople({{4, 1, 1}});
    const double one = PointDb(channel, a, b);
    channel.PlacePeople({{4, 1, 1}, {4, 1, 1}});
    law.ExpectNear(PointDb(channel, a, b), one, 0.05, "two in one place");
    channel.PlacePeople({{4, 1, 1}, {4.4, 1, 1}, {4.8, 1, 1}, {5.2, 1, 1}, {5.6, 1, 1}, {6, 1, 1}});
    law.ExpectNear(PointDb(channel, a, b),
                   one - 6,
                   6,
                   "six in a row take more than one, and far less than six times as much");
}

/// @param most what the link's amplitude may reach, over that in free space
void
ExpectOverlapsWithin(Law& law, const Scene& scene, double frequency, double most)
{
    Settings settings = MakeBareSettings(frequency > 6e9 ? 8 : 1, 0);
    settings.frequency = frequency;
    Channel channel(scene, settings);
    const Position a{0.3, 1, 1};
    const Position b{2.7, 1, 1};
    channel.Expect({a, b});
    for (const Point& direction : {Towards(0), Towards(60)})
    {
        for (int centimetres = 0; centimetres < 36; ++centimetres)
        {
            channel.PlacePeople({{1.4, 1, 1}, At(Point{1.4, 1} + direction * (0.01 * centimetres))},
                                true);
            law.ExpectAtMost(std::max(PointDb(channel, a, b), MeanDb(channel, a, b)),
                             FriisDb(a, b, frequency) + ToDb(most * most),
                             Concat(frequency, " Hz, ", centimetres, " cm apart"));
        }
    }
}

/// Models that walk at random pass through each other.
void
BodiesThatOverlapAddNoPower(Law& law)
{
    // By the series, one body leaves under half of the straight wave. A wall adds at most a
    // mirror's echo.
    constexpr double SHADOW = 0.5;
    const double echo = std::sqrt(2.4 / std::hypot(2.4, 1.4));
    for (const double frequency : {0.9e9, CARRIER, 5.5e9, 28e9})
    {
        Scene scene = MakeEmptyScene({{0, 0}, {3, 2}});
        ExpectOverlapsWithin(law, scene, frequency, SHADOW);
        scene.AddWall({{0, 0.2}, {3, 0.2}}, 0.2, "concrete", {});
        ExpectOverlapsWithin(law, scene, frequency, SHADOW + echo);
    }
}

void
WalkerGivesTheDopplerShiftOfItsSpeed(Law& law)
{
    constexpr double SPEED = 1.3;
    constexpr double STEP = 0.01;
    const Position a{0.5, 1, 1};
    const Position b{0.7, 2, 1};
    for (const double scale : {1, 3})
    {
        Channel channel(MakeEmptyScene({{0, 0}, {5, 3}}), MakeBareSettings(scale, 0));
        channel.Expect({a, b});
        const Complex empty = channel.GetPointResponse(a, b);
        Complex before;
        for (int step = 0; step < 40; ++step)
        {
            const Position place{3 + SPEED * STEP * step, 1.5, 1};
            channel.PlacePeople({place}, true);
            const Complex echo = channel.GetPointResponse(a, b) - empty;
            const double receding = SPEED * ((place.x - a.x) / place.GetDistance(a) +
                                             (place.x - b.x) / place.GetDistance(b));
            if (step > 0)
            {
                law.ExpectNear(std::arg(echo / before) / (2 * PI * STEP),
                               -receding / WAVELENGTH,
                               1,
                               Concat("hertz at scale ", scale));
            }
            before = echo;
        }
    }
}

void
LinksPassOverHeadsAndUnderFloors(Law& law)
{
    Scene scene = MakeEmptyScene({{0, 0}, {6, 2}});
    scene.AddStorey(0, std::nullopt, {});
    scene.AddStorey(3, SlabRecipe{0.2, "wood", {}}, {});
    Channel channel(scene, MakeBareSettings(2, 0));
    const auto findLoss = [&](double fromZ, double toZ, const Position& person) {
        const Position a{0.5, 1, fromZ};
        const Position b{5.5, 1, toZ};
        channel.PlacePeople({});
        const double mean = MeanDb(channel, a, b);
        const double point = PointDb(channel, a, b);
        channel.PlacePeople({person});
        law.ExpectNear(mean - MeanDb(channel, a, b),
                       point - PointDb(channel, a, b),
                       0.5,
                       "the mean and the point");
        return point - PointDb(channel, a, b);
    };
    const double shadow =
        -ToDb(std::norm(SumCylinderSeries({0.5, 1}, {5.5, 1}, {4.8, 1}, CARRIER)));
    law.ExpectNear(findLoss(2.6, 1, {4.8, 1, 0}), shadow, 0.7, "near the lower end");
    law.ExpectNear(findLoss(2.6, 1, {1, 1, 0}), 0, 0.1, "under the upper end");
    law.ExpectNear(findLoss(1, 1, {4.8, 1, 3}), 0, 0.1, "upstairs");
    law.ExpectNear(findLoss(4, 4, {4.8, 1, 0}), 0, 0.1, "downstairs");
    law.ExpectNear(findLoss(4, 4, {4.8, 1, 3}), shadow, 0.7, "with the link upstairs");
}

const LawSuite SUITE("bodies",
                     {LAW(TissueIsMuscle),
                      LAW(OneBodyIsALossyCylinderAtAnyScale),
                      LAW(SeveralBodiesAreThoseDrawnIn),
                      LAW(BodyShadowsAnEcho),
                      LAW(QueueCastsOneShadow),
                      LAW(BodiesThatOverlapAddNoPower),
                      LAW(WalkerGivesTheDopplerShiftOfItsSpeed),
                      LAW(LinksPassOverHeadsAndUnderFloors)});

} // namespace

} // namespace mrfdpf::body_test
