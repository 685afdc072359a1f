// 5G-LENA is no part of ns-3, so these cases treat a channel as its helpers do.

#include "ns3/mr-fdpf-ns3-version.h"

#if MR_FDPF_SIGNALS_ARE_PARAMETERS

#include "store/tree-series.h"
#include "support/phased-array-fixtures.h"

#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace mrfdpf::nr_channel_test
{
namespace
{

using namespace ns3;

// NOLINTBEGIN(readability-identifier-naming): the names are 5G-LENA's
struct BandwidthPart
{
    void SetChannel(const Ptr<SpectrumChannel>& given)
    {
        channel = given;
    }

    double m_centralFrequency;
    double m_channelBandwidth;
    Ptr<SpectrumChannel> channel;
};

struct Carrier
{
    std::vector<BandwidthPart*> m_bwp;
};

struct OperationBand
{
    std::vector<Carrier*> m_cc;
};

// NOLINTEND(readability-identifier-naming)

/// @return a new object with the attributes of another, but for those that are pointers
template <typename Model>
Ptr<Model>
CopyByAttributes(const Object& original)
{
    ObjectFactory factory(original.GetInstanceTypeId().GetName());
    for (TypeId type = original.GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            if (attribute.checker->GetValueTypeName() != "ns3::PointerValue")
            {
                const Ptr<AttributeValue> value = attribute.checker->Create();
                original.GetAttribute(attribute.name, *value);
                factory.Set(attribute.name, *value);
            }
        }
    }
    return factory.Create<Model>();
}

Ptr<ThreeGppSpectrumPropagationLossModel>
GetFading(SpectrumChannel& channel)
{
    return DynamicCast<ThreeGppSpectrumPropagationLossModel>(
        channel.GetPhasedArraySpectrumPropagationLossModel());
}

void
EachPartGetsFriisAtItsOwnFrequency(Law& law)
{
    BandwidthPart low{2.1e9, 20e6, {}};
    BandwidthPart high{3.5e9, 40e6, {}};
    Carrier carrier{{&low, &high}};
    OperationBand band{{&carrier}};
    MakeHelper(law, FIELD_YAML, 0, 3).InstallOnBand(band);
    const Position far = At(Towards(30) * 9);
    const NodeContainer nodes = MakeNodes({{0, 0, 1}, far});
    const auto a = nodes.Get(0)->GetObject<MobilityModel>();
    const auto b = nodes.Get(1)->GetObject<MobilityModel>();
    const auto aArray = MakeArray(4);
    const auto bArray = MakeArray(2);
    Steer(*aArray, Angles(PI / 6, PI / 2), true);
    Steer(*bArray, Angles(PI / 6 - PI, PI / 2), true);
    for (const BandwidthPart& part : {low, high})
    {
        const auto pathLoss =
            DynamicCast<ThreeGppPropagationLossModel>(part.channel->GetPropagationLossModel());
        const auto fading = GetFading(*part.channel);
        const auto clusters = DynamicCast<ThreeGppChannelModel>(fading->GetChannelModel());
        law.ExpectNear(pathLoss->CalcRxPower(0, a, b),
                       FriisDb({0, 0, 1}, far, part.m_centralFrequency),
                       0.3,
                       "path loss");
        const auto density = MakeDensity(part.m_centralFrequency, 1e5, 1);
        law.ExpectNear(ToDb(TransmitBeams(*fading, density, a, b, aArray, bArray)), 9, 0.3, "down");
        law.ExpectNear(ToDb(TransmitBeams(*fading, density, b, a, bArray, aArray)), 9, 0.3, "up");
        law.ExpectNear(clusters->GetFrequency(), part.m_centralFrequency, 0, "frequency");
        const std::vector<double> delays = clusters->GetParams(a, b)->m_delay;
        law.Expect(
            std::any_of(delays.begin(),
                        delays.end(),
                        [](double delay) { return std::abs(delay * SPEED_OF_LIGHT - 9) < 1e-3; }),
            "a tap on the straight line");
        law.Expect(!clusters->GetChannel(a, b, aArray, bArray)
                        ->IsReverse(aArray->GetId(), bArray->GetId()),
                   "the taps' direction");
    }
    Simulator::Destroy();
}

void
CopiesForAMapSeeDoorsAndBuildNoTreeTwice(Law& law)
{
    const MrFdpfHelper building =
        MakeHelper(law,
                   "bounds: [0, 0, 5, 3]\n"
                   "walls: [{from: [2, 0], to: [2, 3], thickness: 0.01, material: metal}]\n"
                   "openings: [{name: gate, from: [2, 0.2], to: [2, 2.8], thickness: 0.01, "
                   "material: metal}]\n",
                   0,
                   2);
    const Ptr<SpectrumChannel> channel = building.CreateNrChannel(CARRIER, 20e6);
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 360e3, 51);
    const Position cell{0.5, 1.5, 1};
    InstallArrayPhy(cell, MakeArray(2), density->GetSpectrumModel());
    const NodeContainer map = MakeNodes({cell, {}});
    const auto from = map.Get(0)->GetObject<MobilityModel>();
    const auto probe = map.Get(1)->GetObject<MobilityModel>();
    const auto array = MakeArray(1);
    Steer(*array, Angles(0, PI / 2), false);
    const auto findExcessDb = [&](const Position& place) {
        probe->SetPosition(ToVector(place));
        const auto pathLoss =
            CopyByAttributes<ThreeGppPropagationLossModel>(*channel->GetPropagationLossModel());
        const auto fading =
            CopyByAttributes<ThreeGppSpectrumPropagationLossModel>(*GetFading(*channel));
        return pathLoss->CalcRxPower(0, from, probe) - FriisDb(cell, place) +
               ToDb(TransmitBeams(*fading, density, from, probe, array, array) / Sum(*density));
    };
    law.ExpectAtMost(findExcessDb({4.5, 1.5, 1}), -60, "behind the gate");
    building.SetDoorOpen("gate", true);
    law.ExpectNear(findExcessDb({4.5, 1.5, 1}), 0, 2, "through it");
    const size_t trees = TreeSeries::CountBuilt();
    law.ExpectNear(findExcessDb({4, 1.5, 1}), 0, 2, "at the next point");
    law.ExpectAtMost(TreeSeries::CountBuilt() - trees, 2, "more trees");
    Simulator::Destroy();
}

/// Users are attached before the simulation starts, and a core network has nodes of its own.
void
FirstQuerySolvesAllLinks(Law& law)
{
    const auto channel = MakeHelper(law, OFFICE_CSV, 0, 4).CreateNrChannel(CARRIER, 20e6);
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 360e3, 51);
    std::vector<Ptr<ArrayPhy>> phys;
    for (const Position& place : {Position{1.5, 2, 2.5}, {6.5, 1, 1}, {4.2, 3, 1}})
    {
        phys.push_back(InstallArrayPhy(place, MakeArray(2, 2), density->GetSpectrumModel()));
    }
    MakeNodes({{0.5, 0.5, 0}});
    const auto place = [&](int node) { return phys[node]->GetMobility(); };
    const auto array = [&](int node) {
        return DynamicCast<PhasedArrayModel>(phys[node]->GetAntenna());
    };
    channel->GetPropagationLossModel()->CalcRxPower(0, place(0), place(1));
    const size_t trees = TreeSeries::CountBuilt();
    for (const int user : {1, 2})
    {
        TransmitBeams(*GetFading(*channel), density, place(0), place(user), array(0), array(user));
    }
    RunFor(0.1);
    law.ExpectNear(TreeSeries::CountBuilt() - trees, 0, 0, "more trees");
}

void
SecondLossIsRefused(Law& law)
{
    law.ExpectFatal(
        [&] {
            MakeHelper(law, FIELD_YAML)
                .CreateNrChannel(CARRIER, 20e6)
                ->AddPropagationLossModel(CreateObject<FriisPropagationLossModel>());
            RunFor(0.1);
        },
        {"FriisPropagationLossModel", "twice"});
}

const LawSuite SUITE("nr",
                     {LAW(EachPartGetsFriisAtItsOwnFrequency),
                      LAW(CopiesForAMapSeeDoorsAndBuildNoTreeTwice),
                      LAW(FirstQuerySolvesAllLinks),
                      LAW(SecondLossIsRefused)});

} // namespace
} // namespace mrfdpf::nr_channel_test

#endif
