#include "formats/scene-reader.h"
#include "support/ns3-fixtures.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/mobility-helper.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/uniform-planar-array.h"

#include <set>

namespace mrfdpf::state_test
{

namespace
{

using namespace ns3;

constexpr auto SHIELDED =
    "bounds: [0, 0, 5, 3]\n"
    "walls: [{from: [2, 0], to: [2, 3], thickness: 0.01, material: metal}]\n"
    "openings: [{name: gate, from: [2, 0.3], to: [2, 2.7], thickness: 0.01, material: metal}]\n";

constexpr auto ROOMS =
    "walls:\n"
    "- {from: [0, 0], to: [9, 0], thickness: 0.2, material: brick}\n"
    "- {from: [9, 0], to: [9, 4], thickness: 0.2, material: brick}\n"
    "- {from: [9, 4], to: [0, 4], thickness: 0.2, material: brick}\n"
    "- {from: [0, 4], to: [0, 0], thickness: 0.2, material: brick}\n"
    "- {from: [2.5, 0], to: [3.5, 4], thickness: 0.1, material: brick}\n"
    "- {from: [6, 0], to: [6, 4], thickness: 0.3, material: brick}\n"
    "openings:\n"
    "- {from: [3.15, 2.6], to: [3.325, 3.3]}\n"
    "- {name: last, open: true, from: [6, 0.5], to: [6, 1.3], thickness: 0.04, material: wood}\n";

/// With the gate open the link is nearly free, and a body on it takes from 4 to 12 dB.
void
EachModelSeesDoorsAndPeople(Law& law)
{
    const MrFdpfHelper building = MakeHelper(law, SHIELDED, CARRIER, 3);
    const Position a{0.5, 1.5, 1};
    const Position b{4.5, 1.5, 1};
    const Vector from(a.x, a.y, a.z);
    const Vector to(b.x, b.y, b.z);
    const auto scalar = building.Create<MrFdpfPropagationLossModel>();
    const auto spectrum = building.Create<MrFdpfSpectrumPropagationLossModel>();
    const auto density = MakeDensity(CARRIER, 1e6, 5);
    const auto model = building.CreateChannelModel();
    const auto array = CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                                      UintegerValue(1),
                                                                      "NumRows",
                                                                      UintegerValue(1));
    const MrFdpfBlockLink blocks(*model, from, to, 0.1);
    std::map<std::string, std::function<double()>> gains{
        {"scalar", [&] { return scalar->CalcRxPower(0, Place(a), Place(b)); }},
        {"spectrum", [&] { return ToDb(Transmit(*spectrum, density, a, b)[1]); }},
        {"matrix",
         [&] { return ToDb(std::norm(model->GetCarrierMatrix(from, *array, to, *array)[0][0])); }},
        {"block link",
         [&] { return ToDb(std::norm(blocks.GetChannelMatrix(from, *array, to, *array)[0][0])); }}};
#if MR_FDPF_HAS_PHASED_LOSS && !MR_FDPF_HAS_PORTS
    const auto phased = building.Create<MrFdpfPhasedArraySpectrumPropagationLossModel>();
    array->SetBeamformingVector(array->GetBeamformingVector(Angles(0, PI / 2)));
    gains["phased"] = [&] {
        return ToDb((*phased->CalcRxPowerSpectralDensity(MakeSignal(density),
                                                         Place(a),
                                                         Place(b),
                                                         array,
                                                         array))[1]);
    };
#endif
    const auto expectAll = [&](double excessDb, double tolerance, const std::string& when) {
        for (const auto& [name, gain] : gains)
        {
            law.ExpectNear(std::max(gain() - FriisDb(a, b), -100.0),
                           excessDb,
                           tolerance,
                           Concat(name, ", ", when));
        }
    };
    expectAll(-100, 0.1, "shut");
    building.SetDoorOpen("gate", true);
    expectAll(0, 2, "open");
    const auto person = CreateObject<ConstantVelocityMobilityModel>();
    person->SetPosition({3, 1.5, 0});
    person->SetVelocity({0, 1.2, 0});
    building.AddPerson(person);
    expectAll(-8, 4, "blocked");
    const auto other = MakeHelper(law, SHIELDED, CARRIER, 3);
    other.SetDoorOpen("gate", true);
    law.ExpectNear(other.CreateChannelModel()->GetMeanGainDb(from, to),
                   FriisDb(a, b),
                   2,
                   "another helper's building");
    RunAfter(Seconds(1), [&] {
        expectAll(0, 2.5, "after the walk");
        building.SetDoorOpen("gate", false);
        expectAll(-100, 0.1, "shut again");
    });
    RunFor(2);
}

#if MR_FDPF_HAS_LTE
void
LteSeesTheHelpersDoors(Law& law)
{
    const MrFdpfHelper building = MakeHelper(law, SHIELDED, CARRIER, 4);
    const auto lte = CreateObject<LteHelper>();
    building.Install(lte, false);
    lte->Initialize();
    const Ptr<PropagationLossModel> loss =
        lte->GetDownlinkSpectrumChannel()->GetPropagationLossModel();
    const Position a{0.5, 1.5, 1};
    const Position b{4.5, 1.5, 1};
    law.ExpectAtMost(loss->CalcRxPower(0, Place(a), Place(b)), -200, "shut");
    building.SetDoorOpen("gate", true);
    law.ExpectNear(loss->CalcRxPower(0, Place(a), Place(b)), FriisDb(a, b), 2, "open");
    Simulator::Destroy();
}
#endif

void
BadDoorsAndPeopleStopTheRun(Law& law)
{
    const MrFdpfHelper building = MakeHelper(law, SHIELDED);
    law.ExpectFatal([&] { building.SetDoorOpen("gait", true); }, {"gait", "gate"});
    law.ExpectFatal([&] { building.AddPerson(nullptr); }, {"AddPerson", "null"});
    Simulator::Destroy();
}

void
PersonWithoutANodeWalks(Law& law)
{
    const auto person = CreateObject<RandomWalk2dMobilityModel>();
    person->SetPosition({1, 1, 0});
    MakeHelper(law, SHIELDED).AddPerson(person);
    RunAfter(Seconds(0.1),
             [&] { law.ExpectAtLeast(person->GetVelocity().GetLength(), 2, "its speed"); });
    RunFor(0.2);
}

/// @return where a wanderer is every 50 ms, with the last door shut from half the time on
std::vector<Point>
Wander(Law& law, int64_t stream, double seconds)
{
    const MrFdpfHelper building = MakeHelper(law, ROOMS);
    const NodeContainer node(1);
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::MrFdpfRoomWalkMobilityModel",
                              "Scene",
                              StringValue(law.GetPath("scene.yaml")),
                              "BuildingState",
                              PointerValue(building.GetBuildingState()));
    mobility.Install(node);
    mobility.AssignStreams(node, stream);
    const auto walk = node.Get(0)->GetObject<MobilityModel>();
    walk->SetPosition({1, 1, 1.2});
    std::vector<Point> trail;
    for (int step = 0; step < 20 * seconds; ++step)
    {
        RunAfter(Seconds(step / 20.0), [&] {
            trail.push_back({walk->GetPosition().x, walk->GetPosition().y});
        });
    }
    building.AddPerson(building.CreateRoomWalk({8, 3, 0}));
    Simulator::Schedule(Seconds(seconds / 2), &MrFdpfHelper::SetDoorOpen, &building, "last", false);
    RunFor(seconds);
    return trail;
}

void
WandererUsesTheDoorways(Law& law)
{
    const std::vector<Point> trail = Wander(law, 7, 600);
    const Scene scene = ReadScene(law.GetPath("scene.yaml"));
    std::array<std::set<int>, 2> rooms;
    double gap = INFINITY;
    double stride = 0;
    for (size_t i = 1; i < trail.size(); ++i)
    {
        const Point& at = trail[i];
        rooms[2 * i / trail.size()].insert(at.x > 6 ? 2 : at.x > 2.5 + at.y / 4 ? 1 : 0);
        stride = std::max(stride, (at - trail[i - 1]).GetLength());
        for (const Wall& wall : scene.GetWalls())
        {
            gap = std::min(gap, (wall.line.FindNearest(at) - at).GetLength());
        }
    }
    law.ExpectAtLeast(gap, 0.199, "from walls");
    law.ExpectNear(stride / 0.05, 1.1, 0.301, "the highest speed");
    law.Expect(rooms[0].size() == 3, "all rooms are visited");
    law.Expect(rooms[1] == std::set{2} || rooms[1] == std::set{0, 1}, "a shut door is a wall");
}

void
WandererFollowsItsStreams(Law& law)
{
    const std::vector<Point> trail = Wander(law, 7, 30);
    law.Expect(Wander(law, 7, 30) == trail, "the same stream");
    law.Expect(Wander(law, 20, 30) != trail, "another");
}

const LawSuite SUITE("building-state", {
    LAW(EachModelSeesDoorsAndPeople),
#if MR_FDPF_HAS_LTE
        LAW(LteSeesTheHelpersDoors),
#endif
        LAW(BadDoorsAndPeopleStopTheRun), LAW(PersonWithoutANodeWalks),
        LAW(WandererUsesTheDoorways), LAW(WandererFollowsItsStreams)
});

} // namespace

} // namespace mrfdpf::state_test
