#include "base/units.h"
#include "bench/bench.h"
#include "bench/rooms.h"

#include <iostream>
#include <random>

namespace mrfdpf
{
namespace
{

/// Frequencies, and the scales that give them cells of about 12 cm.
constexpr std::array<std::pair<double, int>, 3> BANDS{{{406e6, 1}, {2.437e9, 6}, {5.21e9, 13}}};

Point
Heading(double degrees)
{
    return {std::cos(degrees * PI / 180), std::sin(degrees * PI / 180)};
}

void
ReportErrors(const std::string& what, const std::vector<double>& decibels)
{
    const Eigen::Map<const Eigen::ArrayXd> errors(decibels.data(),
                                                  static_cast<Eigen::Index>(decibels.size()));
    ReportValue(Concat(what, ": RMS of ", errors.size()), std::sqrt(errors.square().mean()), "dB");
    ReportValue("  mean", errors.mean(), "dB");
    ReportValue("  worst", errors.abs().maxCoeff(), "dB");
}

/// Adds the errors of level links through a scene's one wall, against the refracted ray.
void
CompareWithRays(const Scene& scene, const Settings& settings, std::vector<double>& errorsDb)
{
    Channel channel(scene, settings);
    const Wall& wall = scene.GetWalls()[0];
    const std::vector<Layer> layers = scene.GetLayers(wall, settings.frequency);
    const double permittivity = layers[0].permittivity.real();
    const Point along = wall.line.GetDirection();
    for (const double degrees : {-42, -21, 0, 21, 42})
    {
        // Refraction shortens the ray's way along the wall, and narrows its tube.
        const Point ray = Heading(degrees);
        const double air = 2 - wall.thickness;
        const double inside = std::sqrt(permittivity - ray.y * ray.y);
        const double height = air / ray.x + wall.thickness / inside;
        const double width =
            air / std::pow(ray.x, 3) + wall.thickness * permittivity / std::pow(inside, 3);
        const double range = ray.x * std::sqrt(height * width);
        const Complex exact =
            SolveSlab(layers, settings.frequency, degrees * PI / 180).transmission *
            SPEED_OF_LIGHT / (4 * PI * settings.frequency * range);
        const Point half = along.TurnLeft() + along * (ray.y * height / 2);
        for (const double shift : {-0.27, -0.09, 0.09, 0.27})
        {
            const Point a = along * shift - half;
            const Point b = along * shift + half;
            const Complex solved =
                channel.GetPointResponse(Position{a.x, a.y, 0}, Position{b.x, b.y, 0});
            errorsDb.push_back(ToDb(std::norm(solved / exact)));
        }
    }
}

/// @param narrowed adds boxes that are all but air, whose faces the cells must meet
Scene
MakeSlantedWall(const std::string& material, double thickness, double degrees, bool narrowed)
{
    Scene scene;
    scene.SetBounds({{-1.7, -1.7}, {1.7, 1.7}}, {}, Heights{-0.75, 0.75});
    scene.AddWall({Heading(degrees) * -3, Heading(degrees) * 3}, thickness, material, {});
    scene.DefineMaterial("foam", 1.01, 0, {});
    if (narrowed)
    {
        // A box replaces what it touches, so all keep clear of walls from 2 to 70 degrees.
        for (const auto& [low, size] : {std::pair{Point{-1.13, 0.37}, Point{0.43, 0.31}},
                                        {{0.21, -1.42}, {0.43, 0.31}},
                                        {{-0.46, 1.1}, {0.43, 0.31}},
                                        {{1.1, -0.58}, {0.43, 0.31}},
                                        {{-0.03, 1.1}, {0.065, 0.31}},
                                        {{-1.13, 0.29}, {0.43, 0.08}}})
        {
            scene.AddBox(Cuboid::Extrude({low, low + size}, {-0.7, -0.5}), "foam", {});
        }
    }
    return scene;
}

/// @return concrete at any angle; if narrowed, with boxes whose planes cross it near the links
Scene
DrawSlantedWall(unsigned seed, bool narrowed)
{
    std::mt19937 random(seed);
    const auto draw = [&](double low, double high) {
        return low + (high - low) * std::ldexp(random(), -32);
    };
    const double degrees = draw(1, 89);
    Scene scene = MakeSlantedWall("concrete", 0.2, degrees, false);
    while (narrowed && scene.GetSpace().boxes.size() < 2 + seed % 4)
    {
        const Point low{draw(-1.6, 1.2), draw(-1.6, 1.2)};
        const Point size{draw(0.06, 0.5), draw(0.06, 0.5)};
        const Point middle = low + size * 0.5;
        if (std::min(std::abs(middle.x), std::abs(middle.y)) <= 0.45 &&
            std::abs(Heading(degrees).Cross(middle)) >= 0.75)
        {
            scene.AddBox(Cuboid::Extrude({low, low + size}, {-0.7, -0.5}), "foam", {});
        }
    }
    return scene;
}

std::vector<double>
CompareFourWalls(const Settings& settings, bool narrowed)
{
    std::vector<double> errorsDb;
    for (const auto& [material, thickness] :
         {std::pair{"concrete", 0.2}, {"brick", 0.12}, {"plasterboard", 0.1}, {"glass", 0.01}})
    {
        for (const double degrees : {2, 12, 30, 45, 70})
        {
            CompareWithRays(MakeSlantedWall(material, thickness, degrees, narrowed),
                            settings,
                            errorsDb);
        }
    }
    return errorsDb;
}

std::vector<double>
CompareDrawnWalls(const Settings& settings, bool narrowed)
{
    std::vector<double> errorsDb;
    for (unsigned seed = 100; seed < 116; ++seed)
    {
        CompareWithRays(DrawSlantedWall(seed, narrowed), settings, errorsDb);
    }
    return errorsDb;
}

/// @return the errors of local means where a partition meets a wall, against many point values
std::vector<double>
CompareInCorner(const std::string& material, double thickness, double degrees)
{
    constexpr double SCALE = 6;
    constexpr double RADIUS = SCALE * SPEED_OF_LIGHT / BENCH_FREQUENCY;
    constexpr Point CORNER{4.2, 3.2};
    const Point along = Heading(180 + degrees);
    Scene scene;
    scene.AddStorey(0, SlabRecipe{0.15, "concrete", {}}, {});
    scene.SetBounds({{0, 0}, {4.8, 3.5}}, {}, Heights{0, 2});
    scene.AddWall({{0, CORNER.y}, {4.8, CORNER.y}}, 0.2, "concrete", {});
    scene.AddWall({CORNER, CORNER + along * (CORNER.y / -along.y)}, thickness, material, {});
    const auto findGap = [&](const Position& place) {
        return (place.InPlan() - CORNER).Cross(along) - thickness / 2;
    };
    // The room is convex, so all of it is in sight.
    const auto scatter = [&](double reach, double halfHeight, size_t count) {
        const Position centre{CORNER.x, CORNER.y, 1};
        const Position half{reach, reach, halfHeight};
        std::vector<Position> places;
        for (const End& end : ScatterEnds({centre - half, centre + half}, count))
        {
            if (end.position.y < CORNER.y - 0.1 && findGap(end.position) > 0)
            {
                places.push_back(end.position);
            }
        }
        return places;
    };
    const auto weigh = [&](const Position& a, const Position& b) {
        return std::max(0.0, 1 - std::pow(a.GetDistance(b) / RADIUS, 2));
    };

    Channel channel(scene, MakeRoomSettings(BENCH_FREQUENCY, SCALE));
    const Position tx{0.9, 1.4, 1};
    const Position half{RADIUS, RADIUS, RADIUS};
    const std::vector<Position> points = scatter(0.6 + RADIUS, 0.2 + RADIUS, 20000);
    std::vector<double> powers(points.size());
    double txWeights = 0;
    for (const End& from : ScatterEnds({tx - half, tx + half}, 400))
    {
        const double weight = weigh(from.position, tx);
        txWeights += weight;
        for (size_t i = 0; i < points.size() && weight > 0; ++i)
        {
            powers[i] += weight * std::norm(channel.GetPointResponse(from, {points[i], true}));
        }
    }
    std::vector<double> errorsDb;
    for (const Position& rx : scatter(0.6, 0.2, 2000))
    {
        double power = 0;
        double weights = 0;
        for (size_t i = 0; i < points.size(); ++i)
        {
            power += weigh(points[i], rx) * powers[i];
            weights += weigh(points[i], rx) * txWeights;
        }
        errorsDb.push_back(ToDb(channel.GetMeanGain(tx, rx) * weights / power));
    }
    return errorsDb;
}

} // namespace

void
BenchSlantedWalls()
{
    std::cout << "Level links through a slanted wall in 3D, against the refracted ray" << std::endl;
    for (const auto& [frequency, scale] : BANDS)
    {
        const Settings settings = MakeRoomSettings(frequency, scale);
        for (const bool narrowed : {false, true})
        {
            ReportErrors(Concat("Scale ", scale, narrowed ? ", narrowed cells" : ", even cells"),
                         CompareFourWalls(settings, narrowed));
            ReportErrors("Concrete at drawn angles", CompareDrawnWalls(settings, narrowed));
        }
    }
}

void
BenchCorners()
{
    std::cout << "Local means in a corner in 3D, against the average of points" << std::endl;
    for (const auto& [material, thickness] :
         {std::pair{"metal", 0.012}, {"concrete", 0.2}, {"brick", 0.12}})
    {
        for (const double degrees : {65, 90})
        {
            ReportErrors(Concat(material, " at ", degrees, " degrees"),
                         CompareInCorner(material, thickness, degrees));
        }
    }
}

} // namespace mrfdpf
