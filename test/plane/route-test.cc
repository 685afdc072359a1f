#include "base/progress-bar.h"
#include "channel/channel.h"
#include "formats/scene-reader.h"
#include "statistics/delay-statistics.h"
#include "store/tree-series.h"
#include "support/ns3-fixtures.h"

#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"

#include <thread>

namespace mrfdpf::route_test
{
namespace
{

using Eigen::MatrixXcd;

MatrixXcd
Respond(Channel& channel, const End& a, const End& b)
{
    return channel.GetArrayResponse(a, b, SpreadOverBand(channel.GetSettings(), 9));
}

End
WithElements(End end, size_t count)
{
    end.antenna = count > 1 ? Antenna::MakeVertical(Antenna::LineUp(count, CARRIER)) : nullptr;
    return end;
}

End
Walk(const Point& start, const Point& velocity, double seconds)
{
    End end(At(start + velocity * seconds), true);
    end.heading = velocity;
    return end;
}

End
Stop(End end)
{
    end.isMoving = false;
    end.heading = {};
    return end;
}

void
LateNodesGetWhatTheTableWouldGive(Law& law)
{
    const Scene scene = ReadScene(law.Write("office.csv", OFFICE_CSV));
    std::vector<End> ends;
    for (const Position& place : DrawPositions({{0, 0}, {8, 5}}, 6))
    {
        // Each has a neighbour, and a node right above it.
        ends.insert(ends.end(),
                    {WithElements(place, 1 + ends.size() % 4),
                     place + Position{0.05, 0.1, 0},
                     place + Position{0, 0, 1}});
    }
    std::vector<MatrixXcd> tabulated;
    {
        Channel channel(scene, MakeSettings(2));
        channel.Precompute(ends, true);
        const size_t trees = TreeSeries::CountBuilt();
        for (size_t i = 2; i < ends.size(); ++i)
        {
            tabulated.insert(
                tabulated.end(),
                {Respond(channel, ends[i - 1], ends[i]), Respond(channel, ends[i], ends[i - 2])});
        }
        law.Expect(TreeSeries::CountBuilt() == trees, "a tree was built after set-up");
    }
    Settings tight = MakeSettings(2);
    tight.memoryLimit = 8e7;
    Channel channel(scene, tight);
    channel.Precompute({ends[0], ends[7], ends[8]}, true);
    for (size_t i = ends.size() - 1; i >= 2; --i)
    {
        law.Expect(Respond(channel, ends[i - 1], ends[i]) == tabulated[2 * i - 4] &&
                       Respond(channel, ends[i], ends[i - 2]) == tabulated[2 * i - 3],
                   Concat("node ", i));
    }
}

void
FixedNodesKeepFewTrees(Law& law)
{
    const auto channel = OpenOffice(law, MakeSettings(1, 160e6));
    Settings settings = channel->GetSettings();
    const double treeBytes = channel->GetEngine().GetOutline().treeBytes;
    settings.memoryLimit = 30 * treeBytes;
    Channel limited(channel->GetScene(), settings);
    const std::vector<Position> places = DrawPositions({{0, 0}, {8, 5}}, 10);
    const size_t before = TreeSeries::CountBuilt();
    const double heldBefore = MemoryClaim::GetTotal();
    limited.Precompute({places.begin(), places.end()}, true);
    law.ExpectAtLeast(static_cast<double>(TreeSeries::CountBuilt() - before), 15, "trees built");
    law.ExpectAtMost(MemoryClaim::GetTotal() - heldBefore, 5 * treeBytes, "bytes kept");
}

void
WalkersSeeWhatStillNodesSee(Law& law)
{
    constexpr int STEPS = 60;
    for (const size_t elements : {1, 2})
    {
        // They cross walls, panels and each other's path.
        const auto at = [&](int step) {
            return std::pair(WithElements(Walk({0.3, 0.4}, {1.2, 0.7}, 0.1 * step), elements),
                             Walk({7.6, 2.52}, {-1.2, 0}, 0.1 * step));
        };
        const End fixed = WithElements(Position{2.2, 1.4, 2}, elements);
        std::vector<MatrixXcd> forwards;
        {
            const auto channel = OpenOffice(law, MakeSettings());
            for (int step = 0; step < STEPS; ++step)
            {
                const auto [a, b] = at(step);
                const auto errorDb = [&](const End& from, const End& to) {
                    const MatrixXcd still = Respond(*channel, Stop(from), Stop(to));
                    return ToDb((Respond(*channel, from, to) - still).squaredNorm() /
                                still.squaredNorm());
                };
                law.ExpectAtMost(errorDb(fixed, a), -80, Concat("one walks, step ", step));
                law.ExpectAtMost(errorDb(a, b), -45, Concat("both walk, step ", step));
                forwards.push_back(Respond(*channel, a, b));
            }
        }
        Settings tight = MakeSettings();
        tight.memoryLimit = 5e8;
        const auto channel = OpenOffice(law, tight);
        for (int step = STEPS - 1; step >= 0; step -= 7)
        {
            law.Expect(Respond(*channel, at(step).second, at(step).first) == forwards[step],
                       "in another order, with the ends swapped");
        }
    }
}

void
WalkersCarryNothingThroughMetal(Law& law)
{
    Scene scene = MakeEmptyScene({{-4, -1}, {3, 3}});
    AddLoop(scene, {{0, 0}, {2, 0}, {2, 2}, {0, 2}}, 0.01, "metal");
    Channel channel(scene, MakeSettings());
    for (int step = 0; step < 20; ++step)
    {
        const End inside = Walk({0.05, 0.7}, {1, 0.2}, 0.05 * step);
        const End outside = Walk({-3.5, 1}, {0.5, -0.3}, 0.05 * step);
        law.ExpectAtMost(ToDb(std::norm(channel.GetPointResponse(inside, outside))), -200, "gain");
    }
}

void
EachKindOfMobilitySeesOneChannel(Law& law)
{
    using namespace ns3;
    const MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV);
    const auto model = helper.CreateSpectrumChannel()->GetSpectrumPropagationLossModel();
    const auto density = Create<SpectrumValue>(
        Create<SpectrumModel>(std::vector{CARRIER - 5e6, CARRIER, CARRIER + 5e6}));
    *density = 1;
    const auto receive = [&](const Ptr<MobilityModel>& a, const Ptr<MobilityModel>& b) {
        return ToDb(Sum(*model->CalcRxPowerSpectralDensity(MakeSignal(density), a, b)));
    };
    const auto straight = CreateObject<ConstantVelocityMobilityModel>();
    const auto other = CreateObject<ConstantVelocityMobilityModel>();
    const auto curving = CreateObject<ConstantAccelerationMobilityModel>();
    straight->SetPosition({1, 1, 1});
    straight->SetVelocity({1, 0.5, 0});
    other->SetPosition({7, 4, 1});
    other->SetVelocity({0, -1, 0});
    curving->SetPosition({4, 4, 1});
    curving->SetVelocityAndAcceleration({0.3, -1, 0}, {-0.5, 0, 0});
    const Ptr<MobilityModel> onNode = MakeNodes({{6, 1, 2}}).Get(0)->GetObject<MobilityModel>();
    const auto still = [](const Ptr<MobilityModel>& mobility) {
        const Vector at = mobility->GetPosition();
        return Place({at.x, at.y, at.z});
    };
    for (int step = 1; step <= 10; ++step)
    {
        RunAfter(Seconds(0.2 * step), [&] {
            for (const Ptr<MobilityModel>& peer :
                 std::vector<Ptr<MobilityModel>>{other, curving, onNode})
            {
                law.ExpectNear(receive(straight, peer),
                               receive(still(straight), still(peer)),
                               0.05,
                               "moving");
            }
            law.ExpectNear(receive(onNode, still(straight)),
                           receive(still(onNode), still(straight)),
                           1e-3,
                           "the probe of a radio map");
        });
    }
    RunFor(3);
}

void
OneBarShowsTheTimeLeftOfAllParts(Law& law)
{
    const CapturedErrors errors;
    {
        ProgressBar job("job", true, 0);
        job.ExpectParts(30);
        for (int part = 0; part < 30; ++part)
        {
            ProgressBar inner("part", true, 0);
            std::this_thread::sleep_for(std::chrono::milliseconds(part == 0 ? 100 : 0));
            inner.Update(1);
        }
        job.Update(1);
    }
    const std::string text = errors.GetText();
    law.ExpectText(text, {"job [", " s left"});
    law.Expect(text.find("part") == std::string::npos, "an inner bar was drawn");
}

void
FinishedBarLeavesTheLineToOthers(Law& law)
{
    const CapturedErrors errors;
    {
        ProgressBar job("job", true, 0);
        job.Update(0.5);
        job.Finish();
        std::cerr << "result";
    }
    const std::string text = errors.GetText();
    law.Expect(text.substr(text.find('\n') + 1) == "result", "one line of the bar: " + text);
}

const LawSuite SUITE("route",
                     {LAW(LateNodesGetWhatTheTableWouldGive),
                      LAW(FixedNodesKeepFewTrees),
                      LAW(WalkersSeeWhatStillNodesSee),
                      LAW(WalkersCarryNothingThroughMetal),
                      LAW(EachKindOfMobilitySeesOneChannel),
                      LAW(OneBarShowsTheTimeLeftOfAllParts),
                      LAW(FinishedBarLeavesTheLineToOthers)});

} // namespace

} // namespace mrfdpf::route_test
