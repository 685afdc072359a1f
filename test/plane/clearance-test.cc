#include "formats/scene-reader.h"
#include "store/tree-series.h"
#include "support/fixtures.h"

namespace mrfdpf::clearance_test
{
namespace
{

std::string
MakeWall(double x, double height, const std::string& material, double thickness)
{
    return Concat("{from: [",
                  x,
                  ", 0], to: [",
                  x,
                  ", 3], height: ",
                  height,
                  ", thickness: ",
                  thickness,
                  ", material: ",
                  material,
                  '}');
}

Channel
Open(Law& law, const std::string& walls, const std::string& more = "")
{
    const std::string yaml = Concat("bounds: [0, 0, 10, 3]\nwalls: [", walls, "]\n", more);
    return {ReadScene(law.Write("scene.yaml", yaml)), MakeSettings(2)};
}

/// The Fresnel integral of ITU-R P.526, equation (30), summed numerically.
double
PassEdgeDb(const Position& a, const Position& b, double x, double top)
{
    constexpr int STEPS = 20000;
    const double first = x - a.x;
    const double second = b.x - x;
    const double above = top - (a.z * second + b.z * first) / (first + second);
    const double v = above * std::sqrt(2 / WAVELENGTH * (1 / first + 1 / second));
    Complex sum = 0;
    for (int i = 0; i < STEPS; ++i)
    {
        sum += std::polar(1.0, -PI / 2 * std::pow(v * (i + 0.5) / STEPS, 2)) * (v / STEPS);
    }
    return ToDb(std::norm(0.5 - Complex(0.5, 0.5) * sum));
}

double
PassLayerDb(const Scene& scene,
            size_t material,
            double thickness,
            double angle,
            Transverse transverse)
{
    return ToDb(std::norm(
        SolveSlab(scene.GetLayers(material, thickness, CARRIER), CARRIER, angle, transverse)
            .transmission));
}

/// Well clear of the edge, the integral ripples by 1.4 dB about free space, and P.526's fit does
/// not.
void
MetalWallIsAKnifeEdge(Law& law)
{
    Channel channel = Open(law, MakeWall(4, 2, "metal", 0.01));
    for (const auto& [from, to] : {std::pair{0.8, 0.8},
                                   {1.5, 1.5},
                                   {2.0, 2.0},
                                   {2.2, 2.2},
                                   {3.0, 3.0},
                                   {1.0, 2.5},
                                   {2.6, 0.5}})
    {
        const Position a{1, 1.5, from};
        const Position b{9, 1.5, to};
        const double expected = FriisDb(a, b) + PassEdgeDb(a, b, 4, 2);
        const std::string what = Concat("from ", from, " to ", to, " m");
        law.ExpectNear(MeanDb(channel, a, b), expected, from < 3 ? 0.5 : 1.5, what);
        law.ExpectNear(PointDb(channel, a, b), expected, from < 3 ? 0.5 : 1.5, what + ", faded");
        law.ExpectNear(ToDb(channel.MapMeanGain(a, {b})[0]),
                       MeanDb(channel, a, b),
                       0.1,
                       what + ", mapped");
    }
}

/// The knife edge's steepest slope is 9 dB for each unit of v, which a step changes by 0.03.
void
GainRisesSmoothlyAndIsReciprocal(Law& law)
{
    Channel channel =
        Open(law, MakeWall(3, 1.2, "concrete", 0.2) + ", " + MakeWall(6, 1.8, "brick", 0.12));
    const Position a{1, 1.5, 1};
    double before = NAN;
    for (int step = 0; step <= 300; ++step)
    {
        const Position b{9, 1.5, 0.2 + 0.02 * step};
        const double gain = MeanDb(channel, a, b);
        law.Expect(step == 0 || std::abs(gain - before) < 0.5, Concat("a step at ", b.z, " m"));
        before = gain;
    }
    const Position b{9, 1.5, 2.2};
    Channel other(channel.GetScene(), channel.GetSettings());
    law.Expect(channel.GetMeanGain(a, b) == other.GetMeanGain(b, a), "the mean");
    law.ExpectAtMost(
        ErrorDb(channel.GetResponse(a, b, {CARRIER}), other.GetResponse(b, a, {CARRIER})),
        -100,
        "the response");
}

void
SlopingLinkLosesOnlyTheWallThatItMeets(Law& law)
{
    Channel channel =
        Open(law, MakeWall(2, 3, "concrete", 0.2) + ", " + MakeWall(8, 3, "brick", 0.12));
    const Position mast{0.5, 1.5, 6};
    const Position user{9, 1.5, 0.5};
    const Wall& brick = channel.GetScene().GetWalls()[1];
    const double expected =
        FriisDb(mast, user) +
        PassLayerDb(channel.GetScene(), brick.material, 0.12, 0, Transverse::ELECTRIC);
    law.ExpectNear(MeanDb(channel, mast, user), expected, 1, "mean");
    law.ExpectNear(PointDb(channel, mast, user), expected, 2, "faded");
}

constexpr auto ROOF =
    "ceiling: {elevation: 2.8, thickness: 0.2, material: concrete, bounds: [4, 0, 7, 3]}";

void
RoofIsPassedOverOrThrough(Law& law)
{
    Channel channel =
        Open(law, MakeWall(4, 3, "metal", 0.01) + ", " + MakeWall(7, 3, "metal", 0.01), ROOF);
    const Position mast{2, 1.5, 12};
    const size_t trees = TreeSeries::CountBuilt();
    law.ExpectNear(MeanDb(channel, mast, {9, 1.5, 5}), FriisDb(mast, {9, 1.5, 5}), 0.1, "above it");
    law.Expect(TreeSeries::CountBuilt() == trees, "a link above all walls built a tree");

    const Position inside{6, 1.5, 1};
    const double slab = PassLayerDb(channel.GetScene(),
                                    channel.GetScene().GetCeiling()->material,
                                    0.2,
                                    std::atan2(4, 11),
                                    Transverse::MAGNETIC);
    law.ExpectNear(MeanDb(channel, mast, inside), FriisDb(mast, inside) + slab, 1.5, "through it");

    // The far edge alone is in the way. The straight line is steep, so v is taken from the detour.
    const Position behind{7.5, 1.5, 1};
    const Position edge{7, 1.5, 3};
    const double v =
        2 *
        std::sqrt((mast.GetDistance(edge) + edge.GetDistance(behind) - mast.GetDistance(behind)) /
                  WAVELENGTH);
    const double unit = std::sqrt(WAVELENGTH / 4);
    law.ExpectNear(MeanDb(channel, mast, behind),
                   FriisDb(mast, behind) + PassEdgeDb({-1, 0, 0}, {1, 0, 0}, 0, v * unit),
                   1,
                   "behind it");
}

void
WallsThatReachTheCeilingCostNothing(Law& law)
{
    const Position a{1, 1.5, 2.7};
    const Position b{9, 1, 2.7};
    Channel plain = Open(law,
                         "{from: [4, 0], to: [4, 3], thickness: 0.2, material: concrete}",
                         "openings: [{from: [4, 1], to: [4, 2], thickness: 0.04, material: wood}]");
    const double expected = plain.GetMeanGain(a, b);
    Channel closed =
        Open(law,
             MakeWall(4, 2.8, "concrete", 0.2),
             "openings: [{from: [4, 1], to: [4, 2], height: 2, thickness: 0.04, material: wood}]\n"
             "ceiling: {elevation: 2.8, thickness: 0.2, material: concrete}");
    const size_t trees = TreeSeries::CountBuilt();
    law.ExpectNear(ToDb(closed.GetMeanGain(a, b) / expected), 0, 1e-6, "the gain");
    law.ExpectAtMost(static_cast<double>(TreeSeries::CountBuilt() - trees), 1, "trees");
}

void
PartitionIsClearedInsideARoom(Law& law)
{
    const std::string outer = "{from: [9.5, 0], to: [9.5, 3], thickness: 0.2, material: concrete}";
    const std::string ceiling = "ceiling: {elevation: 3, thickness: 0.2, material: concrete}";
    Channel open = Open(law, outer, ceiling);
    Channel parted = Open(law, outer + ", " + MakeWall(4, 1.2, "metal", 0.01), ceiling);
    const Position a{1, 1.5, 2.5};
    const Position b{7, 1.2, 2.2};
    law.ExpectAtMost(
        ErrorDb(parted.GetResponse(a, b, {CARRIER}), open.GetResponse(a, b, {CARRIER})),
        -30,
        "the far wall's echo stays");
}

const LawSuite SUITE("clearance",
                     {LAW(MetalWallIsAKnifeEdge),
                      LAW(GainRisesSmoothlyAndIsReciprocal),
                      LAW(SlopingLinkLosesOnlyTheWallThatItMeets),
                      LAW(RoofIsPassedOverOrThrough),
                      LAW(WallsThatReachTheCeilingCostNothing),
                      LAW(PartitionIsClearedInsideARoom)});

} // namespace
} // namespace mrfdpf::clearance_test
