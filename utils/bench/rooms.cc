#include "bench/rooms.h"

#include "bench/bench.h"

namespace mrfdpf
{

Scene
MakeBrickRoom(const Position& size)
{
    Scene scene;
    scene.AddStorey(0, SlabRecipe{0.2, "concrete", {}}, {});
    const std::array<Point, 4> corners{{{0, 0}, {size.x, 0}, {size.x, size.y}, {0, size.y}}};
    for (size_t i = 0; i < corners.size(); ++i)
    {
        scene.AddWall({corners[i], corners[(i + 1) % corners.size()]}, 0.12, "brick", {});
    }
    scene.SetCeiling(size.z, {0.2, "concrete", {}}, {});
    return scene;
}

std::vector<End>
ScatterEnds(const Cuboid& box, size_t count)
{
    constexpr Position STEPS{0.8191725, 0.6710436, 0.5497005};
    std::vector<End> ends;
    for (size_t i = 1; i <= count; ++i)
    {
        Position place = box.low;
        for (const int axis : {0, 1, 2})
        {
            place[axis] += std::fmod(STEPS[axis] * static_cast<double>(i), 1) * box.GetSize()[axis];
        }
        ends.emplace_back(place);
    }
    return ends;
}

Settings
MakeRoomSettings(double frequency, double scale)
{
    Settings settings = MakeReferenceSettings();
    settings.scene = "the room";
    settings.engine = "3d";
    settings.frequency = frequency;
    settings.frequencyScale = scale;
    return settings;
}

double
FitExponent(const Eigen::ArrayXd& sizes, const Eigen::ArrayXd& values)
{
    const Eigen::ArrayXd x = sizes.log() - sizes.log().mean();
    return (x * values.log()).sum() / x.square().sum();
}

} // namespace mrfdpf
