#include "support/plan-fixtures.h"

namespace mrfdpf::plans::image_test
{
namespace
{

std::string
DrawPgm(int width, int height, const std::function<int(int, int)>& shade)
{
    std::string bytes = Concat("P5\n# note\n", width, ' ', height, "\n255\n");
    for (int y = height - 1; y >= 0; --y)
    {
        for (int x = 0; x < width; ++x)
        {
            bytes += static_cast<char>(shade(x, y));
        }
    }
    return bytes;
}

void
RandomRoomsAreTracedFromImages(Law& law)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 12; ++trial)
    {
        const int wall = 1 + static_cast<int>(random() % 8);
        const int right = 90 + static_cast<int>(random() % 60);
        const int top = 60 + static_cast<int>(random() % 30);
        const auto inRoom = [&](int x, int y, int inset) {
            return x >= 10 + inset && x < right - inset && y >= 10 + inset && y < top - inset;
        };
        const std::string image = DrawPgm(160, 100, [&](int x, int y) {
            const bool speck = x == 30 && y == 30;
            return speck || (inRoom(x, y, 0) && !inRoom(x, y, wall)) ? 0
                   : inRoom(x, y, 0) && x / 2 == 25                  ? 128
                                                                     : 255;
        });
        const Scene scene = ReadPlan(
            law,
            "a.pgm",
            image,
            "scale: 0.05, colors: {black: concrete, gray: {material: glass, thickness: 0.01}}");
        ExpectBounds(law,
                     scene,
                     Rectangle{{0.5, 0.5}, {0.05 * right, 0.05 * top}}.Grown(-0.025 * wall),
                     0.075);
        std::vector<double> crossed = Cross(scene, {{0, 1.52}, {8, 1.52}});
        std::sort(crossed.begin(), crossed.end());
        law.Expect(crossed.size() == 3 && crossed[0] == 0.01,
                   Concat("walls crossed in trial ", trial));
        law.ExpectNear(crossed.back(), 0.05 * wall, 1e-9, "thickness");
    }
}

void
RosMapFollowsItsPose(Law& law)
{
    law.Write("map.pgm", DrawPgm(60, 40, [](int x, int y) {
                  return y == 9 && x >= 10 && x < 50 ? 0 : y > 30 ? 205 : 254;
              }));
    const Scene scene =
        ReadScene(law.Write("map.yaml",
                            "image: map.pgm\nresolution: 0.1\norigin: [2, -1, 1.5707963]\nnegate: "
                            "0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"));
    ExpectBounds(law, scene, {{1.05, 0}, {1.05, 4}}, 0.02);
}

void
TitlesOutsideTheBuildingAreNoWalls(Law& law)
{
    const std::string image = DrawPgm(500, 300, [](int x, int y) {
        const auto onBox = [&](int left, int low, int right, int top) {
            return x >= left && x < right && y >= low && y < top &&
                   !(x >= left + 4 && x < right - 4 && y >= low + 4 && y < top - 4);
        };
        return onBox(10, 10, 300, 290) || onBox(100, 100, 130, 130) || onBox(400, 100, 430, 130)
                   ? 0
                   : 255;
    });
    const Scene scene = ReadPlan(law, "a.pgm", image, "scale: 0.05");
    law.Expect(Cross(scene, {{0, 5.7}, {25, 5.7}}).size() == 4, "the building and the shaft in it");
    law.Expect(!scene.originals.at(0)->omissions.empty(), "the mark is named");
}

const LawSuite SUITE("images",
                     {LAW(RandomRoomsAreTracedFromImages),
                      LAW(RosMapFollowsItsPose),
                      LAW(TitlesOutsideTheBuildingAreNoWalls)});

} // namespace
} // namespace mrfdpf::plans::image_test
