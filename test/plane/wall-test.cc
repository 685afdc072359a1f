#include "support/fixtures.h"

namespace mrfdpf::wall_test
{
namespace
{

/// Airy's sum for one slab, with the field along it. @return the transmission in dB
double
SolveAiryDb(Complex permittivity, double thickness, double degrees)
{
    const double cosine = Towards(degrees).x;
    const Complex inside = std::sqrt(permittivity - 1.0 + cosine * cosine);
    const Complex fresnel = (cosine - inside) / (cosine + inside);
    const Complex passage = std::exp(Complex(0, -2 * PI * thickness / WAVELENGTH) * inside);
    return ToDb(std::norm((1.0 - fresnel * fresnel) * passage /
                          (1.0 - fresnel * fresnel * passage * passage)));
}

void
MaterialsFollowItu(Law& law)
{
    const Material& concrete = Material::GetBuiltIn().front();
    // ITU-R P.2040's own form: the imaginary part is 17.98 sigma / f, with f in GHz.
    const Complex permittivity = concrete.GetPermittivity(5e9);
    law.ExpectNear(permittivity.real(), 5.24, 1e-12, "permittivity");
    law.ExpectNear(permittivity.imag(), -17.98 * 0.0462 * std::pow(5, 0.7822) / 5, 1e-3, "loss");
    const CapturedErrors errors;
    law.ExpectNear(concrete.GetPermittivity(868e6).imag(),
                   -17.98 * 0.0462 * std::pow(0.868, 0.7822) / 0.868,
                   1e-3,
                   "extrapolated loss");
    concrete.GetPermittivity(433e6);
    law.ExpectText(errors.GetText(), {"concrete", "extrapolating", "0.868"});
    law.Expect(errors.GetText().find("0.433") == std::string::npos, "a second warning");
}

void
LayersFollowAiry(Law& law)
{
    const Complex permittivity(4, -0.3);
    for (const double degrees : {0, 50})
    {
        const SlabResponse split =
            SolveSlab({{permittivity, 0.03}, {permittivity, 0.04}}, CARRIER, degrees * PI / 180);
        law.ExpectNear(ToDb(std::norm(split.transmission)),
                       SolveAiryDb(permittivity, 0.07, degrees),
                       1e-9,
                       "two layers of one material");
    }
    const SlabResponse lossless = SolveSlab({{3, 0.02}, {1, 0.05}, {6, 0.01}}, CARRIER, 0.4);
    law.ExpectNear(std::norm(lossless.transmission) + std::norm(lossless.reflection),
                   1,
                   1e-12,
                   "power");
}

void
ExpectSlab(Law& law,
           const std::string& material,
           double thickness,
           double degrees,
           double scale,
           double incidence)
{
    const double reach = 1.3 * scale + thickness / 2;
    Scene scene = MakeEmptyScene(Rectangle{}.Grown(reach + 0.5 * scale));
    scene.AddWall({Towards(degrees) * -50, Towards(degrees) * 50}, thickness, material, {});
    Channel channel(scene, MakeSettings(scale));
    const Position a = At(Towards(degrees + 90 + incidence) * reach);
    const Position b = At(Towards(degrees + 90 + incidence) * -reach);
    const Complex permittivity = scene.GetLayers(scene.GetWalls()[0], CARRIER)[0].permittivity;
    law.ExpectNear(
        MeanDb(channel, a, b) - FriisDb(a, b),
        SolveAiryDb(permittivity, thickness, incidence),
        1.5,
        Concat(thickness, " m of ", material, " at ", degrees, " degrees, scale ", scale));
}

void
OneWallEqualsTheExactSlab(Law& law)
{
    // Each material meets each thickness twice; orientations and scales cycle out of step.
    const std::vector<double> orientations{0, 45, 30, 90, 103, 2, 137, 68, 20};
    size_t turn = 0;
    for (const char* material : {"concrete",
                                 "brick",
                                 "plasterboard",
                                 "wood",
                                 "glass",
                                 "ceiling_board",
                                 "chipboard",
                                 "plywood",
                                 "marble",
                                 "floorboard"})
    {
        for (const double thickness : {0.001, 0.01, 0.04, 0.1, 0.2, 0.4})
        {
            for (int repeat = 0; repeat < 2; ++repeat, ++turn)
            {
                ExpectSlab(law,
                           material,
                           thickness,
                           orientations[turn % 9],
                           1.0 + (turn + turn / 12) % 4,
                           0);
            }
        }
    }
}

void
SlantedWavesEqualTheExactSlab(Law& law)
{
    for (const double degrees : {0, 27})
    {
        ExpectSlab(law, "concrete", 0.2, degrees, 1, 45);
        ExpectSlab(law, "brick", 0.12, degrees, 2, 45);
        ExpectSlab(law, "glass", 0.01, degrees, 1, -45);
    }
}

void
WallReflectsAsTheExactSlab(Law& law)
{
    // The standing wave in front of a wall swings by 1 + R over 1 - R, with R weakened by its way.
    Scene scene = MakeEmptyScene({{-1, -2}, {6, 2}});
    scene.AddWall({{0, -2}, {0, 2}}, 0.3, "concrete", {});
    Channel channel(scene, MakeSettings());
    const Position source{5.9, 0, 1};
    double lowest = INFINITY;
    double highest = 0;
    for (int step = 0; step < 32; ++step)
    {
        const Position place{0.3 + step * WAVELENGTH / 64, 0, 1};
        const double amplitude =
            std::sqrt(FromDb(PointDb(channel, source, place) - FriisDb(source, place)));
        lowest = std::min(lowest, amplitude);
        highest = std::max(highest, amplitude);
    }
    const double index = std::sqrt(5.24);
    law.ExpectNear((highest - lowest) / (highest + lowest), (index - 1) / (index + 1), 0.07, "R");
}

void
ClosedMetalRoomLeaksNothing(Law& law)
{
    for (const double degrees : {0, 7, 30, 45, 61})
    {
        for (const double thickness : {0.001, 0.05})
        {
            const Point along = Towards(degrees);
            const Point across = along.TurnLeft();
            Scene scene;
            AddLoop(scene,
                    {{0, 0}, along * 2.03, along * 2.6 + across * 1.5, across * 1.1},
                    thickness,
                    "metal");
            Channel channel(scene, MakeSettings(thickness < 0.01 ? 2 : 1));
            const Position inside = At((along + across) * (thickness / 2 + 0.004));
            for (const Point& outside :
                 {(along + across) * -0.05, along * 2.2, along * 2.8 + across * 1.6})
            {
                const std::string room = Concat(thickness, " m at ", degrees, " degrees");
                law.ExpectAtMost(MeanDb(channel, inside, At(outside)), -250, room);
                law.ExpectAtMost(PointDb(channel, inside, At(outside)), -250, room);
            }
        }
    }
}

const LawSuite SUITE("walls",
                     {LAW(MaterialsFollowItu),
                      LAW(LayersFollowAiry),
                      LONG_LAW(OneWallEqualsTheExactSlab),
                      LAW(SlantedWavesEqualTheExactSlab),
                      LAW(WallReflectsAsTheExactSlab),
                      LAW(ClosedMetalRoomLeaksNothing)});

} // namespace
} // namespace mrfdpf::wall_test
