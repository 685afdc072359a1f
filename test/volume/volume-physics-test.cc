#include "support/volume-fixtures.h"

namespace mrfdpf::volume_physics_test
{
namespace
{

constexpr Position UP{0, 0, 1};
constexpr auto EMPTY = "bounds: [0, 0, 3.4, 3, 0, 3]\nwalls: []\n";

void
DipoleHasItsClosedFormField(Law& law)
{
    const std::shared_ptr<Channel> channel = OpenScene(law, EMPTY, InSpace());
    const Position from{0.43, 0.37, 0.52};
    for (const double distance : {1.0, 1.5, 2.4})
    {
        for (const double azimuth : {0, 20, 45, 75})
        {
            for (const double inclination : {90, 70, 55, 40, 25, 0})
            {
                const Point rise = Towards(inclination);
                const Position to = from + At(Towards(azimuth) * rise.y, rise.x) * distance;
                const Complex exact = CoupleDipoles(from, UP, to, UP);
                const Complex solved = channel->GetPointResponse(from, to);
                const std::string where = Concat(distance, " m at ", azimuth, ", ", inclination);
                law.ExpectNear(ToAmplitudeDb(solved), ToAmplitudeDb(exact), 1, "level " + where);
                law.ExpectNear(std::arg(solved / exact), 0, 0.2, "phase " + where);
                if (inclination >= 40)
                {
                    law.ExpectNear(MeanDb(*channel, from, to),
                                   FriisDb(from, to, METRE_WAVES) + 4 * ToDb(rise.y),
                                   1,
                                   "mean " + where);
                }
            }
        }
    }
}

void
DipolesOfAnyDirectionCouple(Law& law)
{
    const std::shared_ptr<Channel> channel = OpenScene(law, EMPTY, InSpace());
    const Position from{0.3, 0.45, 0.6};
    for (const Position& to :
         {Position{3.1, 0.45, 0.6}, {2.2, 2.6, 0.6}, {2.4, 2.5, 2.7}, {3, 1.4, 1.9}})
    {
        const Eigen::Vector3d first = ToEigen(to - from).cross(ToEigen({0.2, 0.5, 1})).normalized();
        const Eigen::Vector3d second = ToEigen(to - from).cross(first).normalized();
        const End sender = WithDipole(from, {first.x(), first.y(), first.z()});
        const End parallel = WithDipole(to, {first.x(), first.y(), first.z()});
        const End crossed = WithDipole(to, {second.x(), second.y(), second.z()});
        const double like = ToAmplitudeDb(channel->GetPointResponse(sender, parallel));
        law.ExpectNear(like, FriisDb(from, to, METRE_WAVES), 1, "parallel");
        law.ExpectAtMost(ToAmplitudeDb(channel->GetPointResponse(sender, crossed)),
                         like - 20,
                         "crossed");
        law.ExpectAtMost(ToDb(channel->GetMeanGain(sender, crossed)),
                         like - 20,
                         "crossed, on average");
    }
}

void
EndsAtOnePlaceLoseNothing(Law& law)
{
    const std::shared_ptr<Channel> channel = OpenScene(law, EMPTY, InSpace());
    law.ExpectNear(PointDb(*channel, {1, 1, 1}, {1, 1, 1}), 0, 0.1, "point");
    law.ExpectNear(MeanDb(*channel, {1, 1, 1}, {1, 1, 1}), 0, 0.5, "mean");
}

/// Sommerfeld's integral: between vertical dipoles, or loops, on the two sides of a level layer.
Complex
CoupleThroughLayer(Complex permittivity,
                   double thickness,
                   const Position& line,
                   Transverse transverse)
{
    constexpr int STEPS = 3000;
    constexpr int TURNS = 64;
    constexpr double LAST_SINE = 4;
    Complex sum;
    for (int step = 0; step < STEPS; ++step)
    {
        // The path passes above the branch point and the layer's guided modes.
        const double along = LAST_SINE * (step + 0.5) / STEPS;
        const Complex sine(along, 0.1 * std::sin(PI * along / LAST_SINE));
        const Complex slope(1, 0.1 * PI / LAST_SINE * std::cos(PI * along / LAST_SINE));
        Complex bessel;
        for (int turn = 0; turn < TURNS; ++turn)
        {
            bessel +=
                std::cos(2 * PI * line.InPlan().GetLength() * sine * std::sin(PI * turn / TURNS)) /
                (1.0 * TURNS);
        }
        const Complex cosine = std::sqrt(1.0 - sine * sine);
        sum += PassLayer(permittivity, 2 * PI * thickness, sine, transverse) * std::pow(sine, 3) /
               cosine * bessel * std::exp(Complex(0, -2 * PI * line.z) * cosine) * slope;
    }
    return sum * Complex(0, -0.5 * LAST_SINE / STEPS);
}

void
SlabFollowsFresnelInBothPolarizations(Law& law)
{
    law.ExpectNear(std::abs(CoupleThroughLayer(1, 0.1, {2, 0, 1.5}, Transverse::ELECTRIC) /
                                CoupleDipoles({}, UP, {2, 0, 1.5}, UP) -
                            1.0),
                   0,
                   1e-3,
                   "the integral itself, in air");
    constexpr double LOSS_PER_SIEMENS = 59.9585; // At a wavelength of 1 m
    for (const auto& [permittivity, conductivity, thickness] :
         {std::array{6.3, 0.001, 0.08}, {4, 0, 0.31}, {5.24, 0.011, 1.0}})
    {
        // At 6 points, a dense layer a wavelength thick is off by up to 1.2 dB.
        Settings settings = InSpace();
        settings.pointsPerWavelength = thickness < 0.5 ? 6 : 8;
        const std::shared_ptr<Channel> channel = OpenScene(
            law,
            Concat("bounds: [0, -0.3, 5.2, 0.3, -2, 1]\nmaterials: {layer: {permittivity: ",
                   permittivity,
                   ", conductivity: ",
                   conductivity,
                   "}}\nfloor: {material: layer, thickness: ",
                   thickness,
                   "}\n"),
            settings);
        for (const double degrees : {25, 35, 45, 60})
        {
            const Position line = Position{std::tan(degrees * PI / 180), 0, 1} * (thickness + 1.8);
            End from(Position{0.1, 0, -thickness - 0.9});
            End to(from.position + line);
            for (const Transverse transverse : {Transverse::MAGNETIC, Transverse::ELECTRIC})
            {
                const Complex exact =
                    CoupleThroughLayer({permittivity, -conductivity * LOSS_PER_SIEMENS},
                                       thickness,
                                       line,
                                       transverse);
                law.ExpectNear(ToAmplitudeDb(channel->GetPointResponse(from, to)),
                               ToAmplitudeDb(exact),
                               1,
                               Concat(thickness,
                                      " m at ",
                                      degrees,
                                      transverse == Transverse::MAGNETIC ? ", TM" : ", TE"));
                from.antenna = to.antenna =
                    std::make_shared<Antenna>(std::vector<Antenna::Element>(1),
                                              [](double, double, int) {
                                                  return Polarization{0, 1};
                                              });
            }
        }
    }
}

void
WallsKeepTheirLossAtAFrequencyScale(Law& law)
{
    for (const auto& [material, thickness] :
         {std::pair{"concrete", 0.2}, {"glass", 0.01}, {"brick", 0.12}})
    {
        const std::shared_ptr<Channel> channel =
            OpenScene(law,
                      Concat("bounds: [-1.2, -2.2, 1.2, 2.2, 0, 0.3]\nwalls: [{from: [0, -2.2], "
                             "to: [0, 2.2], material: ",
                             material,
                             ", thickness: ",
                             thickness,
                             "}]\n"),
                      InSpace(CARRIER, 6));
        const Scene& scene = channel->GetScene();
        const Complex permittivity = scene.GetLayers(scene.GetWalls()[0], CARRIER)[0].permittivity;
        for (const double degrees : {0, 30, 60})
        {
            const Position to = At(Point{1, std::tan(degrees * PI / 180)} * 1.15, 0.15);
            const Position from{-to.x, -to.y, to.z};
            const Complex passed = PassLayer(permittivity,
                                             2 * PI * thickness / WAVELENGTH,
                                             Towards(degrees).y,
                                             Transverse::ELECTRIC);
            law.ExpectNear(PointDb(*channel, from, to),
                           FriisDb(from, to) + ToAmplitudeDb(passed),
                           1,
                           Concat(material, " at ", degrees));
        }
    }
}

/// Steps ripple the field, so each angle is averaged over a wavelength of the wall.
void
ExpectExactSlab(Law& law, Channel& channel, const std::string& name, double boundDb)
{
    const Scene& scene = channel.GetScene();
    const Wall& wall = scene.GetWalls()[0];
    const Complex permittivity = scene.GetLayers(wall, CARRIER)[0].permittivity;
    const Position level = At(wall.line.GetDirection(), 0);
    const Position normal = At(wall.line.GetDirection().TurnLeft(), 0);
    for (const auto& [degrees, aside] :
         {std::pair{0.0, level}, {40, level}, {-40, level}, {35, UP}})
    {
        const Point ray = Towards(degrees);
        // Refraction shortens the ray's way along the wall, and narrows its tube.
        const double air = 2 - wall.thickness;
        const double inside = std::sqrt(permittivity.real() - ray.y * ray.y);
        const double spreadAcross = air / ray.x + wall.thickness / inside;
        const double spreadAlong =
            air / std::pow(ray.x, 3) + wall.thickness * permittivity.real() / std::pow(inside, 3);
        const double range = ray.x * std::sqrt(spreadAcross * spreadAlong);
        const Position half = normal + aside * (ray.y * spreadAcross / 2);
        const Position across = aside.z == 0 ? UP : level;
        for (const auto& [transverse, axis] :
             {std::pair{Transverse::ELECTRIC, across},
              {Transverse::MAGNETIC, aside * ray.x - normal * ray.y}})
        {
            const double exact = FriisDb({}, normal * range) +
                                 ToAmplitudeDb(PassLayer(permittivity,
                                                         2 * PI * wall.thickness / WAVELENGTH,
                                                         ray.y,
                                                         transverse));
            double power = 0;
            for (const double shift : {-0.27, -0.09, 0.09, 0.27})
            {
                power +=
                    std::norm(channel.GetPointResponse(WithDipole(level * shift - half, axis),
                                                       WithDipole(level * shift + half, axis)));
            }
            law.ExpectNear(ToDb(power / 4),
                           exact,
                           boundDb,
                           Concat(name,
                                  " at ",
                                  degrees,
                                  transverse == Transverse::MAGNETIC ? ", TM" : ", TE"));
        }
    }
}

std::string
DescribeSlantedWall(const std::string& material, double thickness, double degrees)
{
    const Point end = Towards(degrees) * 3;
    return Concat("walls: [{from: [",
                  -end.x,
                  ", ",
                  -end.y,
                  "], to: [",
                  end.x,
                  ", ",
                  end.y,
                  "], material: ",
                  material,
                  ", thickness: ",
                  thickness,
                  "}]\n");
}

void
SlantedWallsFollowFresnel(Law& law)
{
    for (const auto& [material, thickness, degrees] :
         {std::tuple{"concrete", 0.2, 45}, {"glass", 0.01, 30}, {"brick", 0.12, 105}})
    {
        const std::string scene = "bounds: [-1.6, -1.6, 1.6, 1.6, -0.75, 0.75]\n" +
                                  DescribeSlantedWall(material, thickness, degrees);
        ExpectExactSlab(law, *OpenScene(law, scene, InSpace(CARRIER, 6)), material, 1);
    }
}

/// Boxes of air, well off the wall, leave three cells of half a size across it along each axis.
void
SlantedWallFollowsFresnelOnNarrowedCells(Law& law)
{
    std::string scene = "bounds: [-1.7, -1.7, 1.7, 1.7, -0.75, 0.75]\n" +
                        DescribeSlantedWall("concrete", 0.2, 45) + "boxes:\n";
    for (const auto& [first, along] :
         {std::pair{Point{-0.2, 1.4}, Point{1, 0}}, {{1.4, 0.1}, {0, 1}}})
    {
        for (const int index : {0, 1, 2})
        {
            constexpr double SIDE = 0.0667;
            const Point low = first + along * (SIDE * index);
            scene += Concat("  - {from: [", low.x, ", ", low.y, ", -0.7], ") +
                     Concat("to: [", low.x + SIDE, ", ", low.y + SIDE, ", -0.5], material: air}\n");
        }
    }
    ExpectExactSlab(law, *OpenScene(law, scene, InSpace(CARRIER, 6)), "concrete", 1.5);
}

void
MetalPlaneGivesTheTwoRaySum(Law& law)
{
    const std::string bounds = "bounds: [0, -0.4, 5, 0.4, 0, 2.5]\n";
    for (const std::string ground :
         {"floor: {thickness: 0.03, material: metal}", "walls: []\nboundary: {z0: -1}"})
    {
        const std::shared_ptr<Channel> channel = OpenScene(law, bounds + ground, InSpace());
        const Position from{0.2, 0, 1.13};
        for (const auto& [axis, image] : {std::pair{UP, 1.0}, {{0, 1, 0}, -1.0}})
        {
            for (int step = 0; step <= 20; ++step)
            {
                const Position to{4.7, 0.1, 0.02 + 0.12 * step};
                const Complex direct = CoupleDipoles(from, axis, to, axis);
                const Complex sum =
                    direct + image * CoupleDipoles({from.x, from.y, -from.z}, axis, to, axis);
                const Complex solved =
                    channel->GetPointResponse(WithDipole(from, axis), WithDipole(to, axis));
                // In a null, a decibel is next to nothing, so there the bound is a decibel of one
                // ray.
                law.ExpectNear(std::abs(solved),
                               std::abs(sum),
                               0.122 * std::max(std::abs(sum), std::abs(direct)),
                               Concat("at z = ", to.z));
            }
        }
    }
}

void
CavityRingsAtItsResonances(Law& law)
{
    const std::string cavity =
        "floor: {thickness: 0.02, material: metal}\n"
        "ceiling: {elevation: 0.62, thickness: 0.02, material: metal}\n"
        "walls:\n"
        "  - {from: [-0.01, -0.01], to: [1.01, -0.01], thickness: 0.02, material: metal}\n"
        "  - {from: [1.01, -0.01], to: [1.01, 0.84], thickness: 0.02, material: metal}\n"
        "  - {from: [1.01, 0.84], to: [-0.01, 0.84], thickness: 0.02, material: metal}\n"
        "  - {from: [-0.01, 0.84], to: [-0.01, -0.01], thickness: 0.02, material: metal}\n";
    const End from = WithDipole({0.3, 0.27, 0.2}, {1, 1, 1});
    const End to = WithDipole({0.66, 0.6, 0.45}, {-1, 1, 1});
    for (const Position& mode : {Position{1, 1, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}})
    {
        const double exact =
            SPEED_OF_LIGHT / 2 * Position{mode.x, mode.y / 0.83, mode.z / 0.62}.GetDistance({});
        Settings settings = InSpace(exact);
        settings.method = BandMethod::KRYLOV;
        settings.bandwidth = 0.04 * exact;
        const std::shared_ptr<Channel> channel = OpenScene(law, cavity, settings);
        std::vector<double> frequencies;
        for (int step = -200; step <= 200; ++step)
        {
            frequencies.push_back(exact * (1 + 1e-4 * step));
        }
        const Eigen::VectorXd levels =
            channel->GetExcess(from, to, {0, 0, frequencies}).col(0).cwiseAbs();
        Eigen::Index peak = 0;
        law.ExpectAtLeast(levels.maxCoeff(&peak), 10 * levels[0], "a resonance");
        law.ExpectNear(frequencies[peak] / exact, 1, 0.01, Concat("mode ", mode.x, mode.y, mode.z));
        law.ExpectAtMost(PointDb(*channel, from.position, {1.1, 0.4, 0.3}), -250, "outside");
    }
}

void
WallsEndAtTheirHeightAndBoxesShade(Law& law)
{
    const std::string bounds = "bounds: [-1.5, -0.5, 1.5, 0.5, 0, 4]\n";
    const std::string wall =
        "walls: [{from: [0, -0.5], to: [0, 0.5], thickness: 0.02, material: metal";
    for (const std::string& screen :
         {wall + ", height: 2}]",
          wall + "}]\nopenings: [{from: [0, -0.5], to: [0, 0.5], base: 2}]",
          std::string("boxes: [{from: [-0.01, -9, -9], to: [0.01, 9, 2], material: metal}]"),
          wall + "}]\nboxes: [{from: [-0.01, -9, 2], to: [0.01, 9, 9], material: air}]"})
    {
        const std::shared_ptr<Channel> channel = OpenScene(law, bounds + screen, InSpace());
        // Level with an edge, half of the field passes; the mean of both polarizations has no more.
        const Position from{-1.4, 0, 2};
        const Position to{1.4, 0, 2};
        const Position aside{0, 1, 0};
        const Complex both =
            channel->GetPointResponse(from, to) +
            channel->GetPointResponse(WithDipole(from, aside), WithDipole(to, aside));
        law.ExpectNear(ToAmplitudeDb(both / 2.0) - FriisDb(from, to, METRE_WAVES), -6, 1, screen);
        law.ExpectAtMost(PointDb(*channel, {-1.4, 0, 0.2}, {1.4, 0, 0.2}) -
                             FriisDb(from, to, METRE_WAVES),
                         -15,
                         "in the shadow");
    }
}

const LawSuite SUITE("volume-physics",
                     {LAW(DipoleHasItsClosedFormField),
                      LAW(DipolesOfAnyDirectionCouple),
                      LAW(EndsAtOnePlaceLoseNothing),
                      LAW(SlabFollowsFresnelInBothPolarizations),
                      LAW(WallsKeepTheirLossAtAFrequencyScale),
                      LONG_LAW(SlantedWallsFollowFresnel),
                      LAW(SlantedWallFollowsFresnelOnNarrowedCells),
                      LAW(MetalPlaneGivesTheTwoRaySum),
                      LAW(CavityRingsAtItsResonances),
                      LAW(WallsEndAtTheirHeightAndBoxesShade)});

} // namespace
} // namespace mrfdpf::volume_physics_test
