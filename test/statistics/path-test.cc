#include "statistics/arrivals.h"
#include "support/ns3-fixtures.h"
#include "support/volume-fixtures.h"

namespace mrfdpf::path_test
{
namespace
{

constexpr auto MIRROR =
    "bounds: [-2, -1, 8, 6]\n"
    "walls: [{from: [-2, -0.005], to: [8, -0.005], thickness: 0.01, material: metal}]\n";

/// A straight line to an image of the receiver.
struct Ray
{
    Position image;
    Position mirrored{1, 1, 1}; ///< -1 for each axis that the image is turned on
};

double
MeasureDegrees(const Bearing& bearing, const Position& line)
{
    const double chord = bearing.ToUnit().GetDistance(line * (1 / line.GetDistance({})));
    return 2 * std::asin(chord / 2) * 180 / PI;
}

/// Expects these paths, and no other within 15 dB.
void
ExpectRays(Law& law,
           const std::vector<Arrival>& arrivals,
           const Position& tx,
           const std::vector<Ray>& rays,
           const std::function<double(const Ray&)>& findGainDb)
{
    law.ExpectAtLeast(arrivals.size(), rays.size(), "paths");
    std::vector<Arrival> left = arrivals;
    for (const Ray& ray : rays)
    {
        const Position out = ray.image - tx;
        const Position back{-out.x * ray.mirrored.x,
                            -out.y * ray.mirrored.y,
                            -out.z * ray.mirrored.z};
        const auto path = std::min_element(left.begin(), left.end(), [&](auto& a, auto& b) {
            return MeasureDegrees(a.bearings.tx, out) + MeasureDegrees(a.bearings.rx, back) <
                   MeasureDegrees(b.bearings.tx, out) + MeasureDegrees(b.bearings.rx, back);
        });
        if (path == left.end())
        {
            return;
        }
        const std::string what = Concat(" to ", ray.image.x, ", ", ray.image.y, ", ", ray.image.z);
        law.ExpectNear(path->delay * 1e9,
                       1e9 * out.GetDistance({}) / SPEED_OF_LIGHT,
                       0.5,
                       "delay" + what);
        law.ExpectNear(ToDb(path->gain), findGainDb(ray), 1.2, "gain" + what);
        law.ExpectAtMost(MeasureDegrees(path->bearings.tx, out), 3, "departure" + what);
        law.ExpectAtMost(MeasureDegrees(path->bearings.rx, back), 3, "arrival" + what);
        left.erase(path);
    }
    for (const Arrival& other : left)
    {
        law.ExpectAtMost(ToDb(other.gain / arrivals[0].gain), -15, "a path that no ray has");
    }
}

/// In the plan, an echo's power falls with its length over the straight line's.
void
ExpectRaysInPlan(Law& law, Channel& channel, const Position& tx, const std::vector<Ray>& rays)
{
    const Position& rx = rays[0].image;
    ExpectRays(law, FindArrivals(channel, tx, rx, 10), tx, rays, [&](const Ray& ray) {
        return FriisDb(tx, rx) +
               ToDb((rx - tx).InPlan().GetLength() / (ray.image - tx).InPlan().GetLength());
    });
}

void
FreeSpaceHasOnePath(Law& law)
{
    const auto channel = OpenScene(law, "bounds: [-1, -1, 7, 4]\nwalls: []\n", MakeSettings(2));
    const Position tx{0, 3, 2.6};
    const Position rx{6, 0.5, 1};
    ExpectRaysInPlan(law, *channel, tx, {{rx}});
    law.ExpectNear(FindArrivals(*channel, tx, rx, 10).size(), 1, 0, "paths");
}

void
MetalWallGivesTwoRays(Law& law)
{
    const auto grazed = OpenScene(law, MIRROR, MakeSettings());
    ExpectRaysInPlan(law, *grazed, {0, 0.5, 1}, {{{6, 0.5, 1}}, {{6, -0.5, 1}, {1, -1, 1}}});
    for (const auto& [scale, bandwidth] : {std::pair{1.0, 20e6}, {2.0, 160e6}})
    {
        const auto channel = OpenScene(law, MIRROR, MakeSettings(scale, bandwidth));
        for (const auto& [tx, rx] : {std::pair<Position, Position>{{0, 2, 1}, {6, 2, 1}},
                                     {{5.5, 1, 1}, {0.3, 1.2, 1}},
                                     {{1, 3, 2.6}, {5, 1, 1}},
                                     {{4, 5, 1}, {4, 1, 1}}})
        {
            ExpectRaysInPlan(law, *channel, tx, {{rx}, {{rx.x, -rx.y, rx.z}, {1, -1, 1}}});
        }
    }
}

void
MetalCornerGivesFourRays(Law& law)
{
    const auto channel = OpenScene(
        law,
        "bounds: [-1, -1, 7, 6]\n"
        "walls: [{from: [-0.005, -0.005], to: [7, -0.005], thickness: 0.01, material: metal},\n"
        "        {from: [-0.005, -0.005], to: [-0.005, 6], thickness: 0.01, material: metal}]\n",
        MakeSettings(1, 80e6));
    ExpectRaysInPlan(law,
                     *channel,
                     {1.5, 4, 1},
                     {{{5, 2, 1}},
                      {{5, -2, 1}, {1, -1, 1}},
                      {{-5, 2, 1}, {-1, 1, 1}},
                      {{-5, -2, 1}, {-1, -1, 1}}});
}

/// Upright dipoles lose the square of the sine at each end.
void
MetalFloorGivesTwoRaysInSpace(Law& law)
{
    Settings settings = InSpace();
    settings.bandwidth = 10e6;
    const auto channel =
        OpenScene(law, "bounds: [0, 0, 7, 1, 0, 2.4]\nwalls: []\nboundary: {z0: -1}\n", settings);
    const Position tx{0.5, 0.5, 1.9};
    const Position rx{6.5, 0.5, 1.6};
    channel->Expect(ListArrivalEnds(*channel, tx, rx));
    ExpectRays(law,
               FindArrivals(*channel, tx, rx, 10),
               tx,
               {{rx}, {{rx.x, rx.y, -rx.z}, {1, 1, -1}}},
               [&](const Ray& ray) {
                   return FriisDb(tx, ray.image, METRE_WAVES) +
                          4 * ToDb((rx.x - tx.x) / tx.GetDistance(ray.image));
               });
}

void
ModelGivesTheSamePathsFromEitherEnd(Law& law)
{
    ns3::MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV, CARRIER, 3);
    helper.Set("Bandwidth", ns3::DoubleValue(80e6));
    const auto model = helper.CreateChannelModel();
    const ns3::Vector a(1.5, 2, 1);
    const ns3::Vector b(6.8, 3.9, 1);
    const auto forth = model->GetPaths(a, b, 32);
    const auto back = model->GetPaths(b, a, 3);
    law.ExpectNear(back.size(), 3, 0, "as many as are asked for");
    for (size_t i = 0; i < back.size(); ++i)
    {
        law.Expect(back[i].delay == forth[i].delay && back[i].gainDb == forth[i].gainDb &&
                       back[i].arrival.GetAzimuth() == forth[i].departure.GetAzimuth(),
                   "reciprocity");
    }
    double sum = 0;
    for (const auto& path : forth)
    {
        sum += FromDb(path.gainDb);
        law.ExpectAtLeast(path.delay, CalculateDistance(a, b) / SPEED_OF_LIGHT, "causality");
    }
    law.ExpectNear(ToDb(sum), model->GetMeanGainDb(a, b), 3, "their powers make the local mean");
    law.ExpectFatal([&] { model->GetPaths(a, {1.6, 2, 2}); }, {"apart in the plan"});
    law.ExpectFatal([&] { model->GetPaths(a, b, 33); }, {"1 to 32"});
}

void
ClutterIsToldFromThePlansPaths(Law& law)
{
    const Position tx{0.8, 1, 1};
    const Position rx{2.2, 4, 1};
    for (const double clutter : {0, 1})
    {
        Settings settings = MakeSettings(3, 80e6);
        settings.clutter = clutter;
        const std::vector<Arrival> arrivals = FindArrivals(*OpenOffice(law, settings), tx, rx, 32);
        law.Expect(!arrivals[0].isDrawn, "the straight line is the plan's");
        law.ExpectAtMost(MeasureDegrees(arrivals[0].bearings.tx, rx - tx), 3, "and the strongest");
        law.Expect(std::any_of(arrivals.begin(), arrivals.end(), std::mem_fn(&Arrival::isDrawn)) ==
                       (clutter > 0),
                   "drawn paths");
    }
}

const LawSuite SUITE("paths",
                     {LAW(FreeSpaceHasOnePath),
                      LAW(MetalWallGivesTwoRays),
                      LAW(MetalCornerGivesFourRays),
                      LAW(MetalFloorGivesTwoRaysInSpace),
                      LAW(ModelGivesTheSamePathsFromEitherEnd),
                      LAW(ClutterIsToldFromThePlansPaths)});

} // namespace
} // namespace mrfdpf::path_test
