#include "nr-channel.h"

#include "airwaves.h"
#include "antenna-adapter.h"
#include "channel-audit.h"

#include "ns3/boolean.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/mr-fdpf-matrix-channel-model.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#if MR_FDPF_HAS_PORTS
#include "ns3/spectrum-transmit-filter.h"
#endif

namespace mrfdpf
{
namespace
{

using namespace ns3;

/// To attach a user by RSRP, 5G-LENA cuts a copy of each cell's array down to one port.
std::vector<End>
ListFirstPort([[maybe_unused]] const End& place,
              [[maybe_unused]] const PhasedArrayModel& array,
              [[maybe_unused]] const Settings& settings)
{
#if MR_FDPF_HAS_PORTS
    if (const auto* whole = dynamic_cast<const UniformPlanarArray*>(&array))
    {
        const auto port = CopyObject(Ptr<const UniformPlanarArray>(whole));
        port->SetAttribute("NumVerticalPorts", UintegerValue(1));
        port->SetAttribute("NumHorizontalPorts", UintegerValue(1));
        port->SetAttribute("NumRows", UintegerValue(array.GetVElemsPerPort()));
        port->SetAttribute("NumColumns", UintegerValue(array.GetHElemsPerPort()));
        return {WithArray(place, *port, place.position, settings.frequency)};
    }
#endif
    return {};
}

/// The true models of one channel.
struct NrModels
{
    /// Users are attached, and beams are searched, before the simulation starts.
    void SolveLinksOnce()
    {
        if (!isSolved)
        {
            isSolved = OrFatalError(
                [&] { return SolveArrayLinks(*mean->GetChannelModel(), medium, ListFirstPort); });
        }
    }

    Ptr<MrFdpfPropagationLossModel> mean;
    Ptr<MrFdpfPhasedArraySpectrumPropagationLossModel> beams;
    Ptr<MrFdpfMatrixChannelModel> taps;
    const ns3::Channel* medium;
    bool isSolved{false};
};

/// Pointers are not copied with the other attributes, so a stand-in names its models by a number.
std::vector<std::weak_ptr<NrModels>>&
ListNrModels()
{
    static std::vector<std::weak_ptr<NrModels>> all(1);
    return all;
}

template <typename Derived, typename Base>
class StandIn : public Base
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId(Derived::NAME)
                .template SetParent<Base>()
                .SetGroupName("MrFdpf")
                .HideFromDocumentation()
                .template AddConstructor<Derived>()
                .AddAttribute("Models",
                              "Which of MrFdpfHelper's channels for 5G-LENA answers",
                              UintegerValue(0),
                              MakeUintegerAccessor(&StandIn::SetNumber, &StandIn::GetNumber),
                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    static Ptr<Derived> CreateOriginal(uint32_t number)
    {
        const auto original = CreateObject<Derived>();
        original->SetNumber(number);
        original->m_isOriginal = true;
        return original;
    }

    NrModels& GetModels() const
    {
        if (!m_models)
        {
            NS_FATAL_ERROR("mr-fdpf: only MrFdpfHelper can make an " << Derived::NAME);
        }
        if (m_isOriginal)
        {
            m_models->SolveLinksOnce();
        }
        return *m_models;
    }

  protected:
    /// Only a radio map makes copies. Its probe is a node, but is served best without one.
    Ptr<const MobilityModel> Unmask(const Ptr<const MobilityModel>& place) const
    {
        if (m_isOriginal)
        {
            return place;
        }
        for (const auto& radio : ListAllRadios())
        {
            if (radio->GetMobility() && radio->GetMobility()->GetDistanceFrom(place) == 0)
            {
                return place;
            }
        }
        const auto probe = CreateObject<ConstantPositionMobilityModel>();
        probe->SetPosition(place->GetPosition());
        return probe;
    }

  private:
    void SetNumber(uint32_t number)
    {
        m_number = number;
        m_models = number < ListNrModels().size() ? ListNrModels()[number].lock() : nullptr;
    }

    uint32_t GetNumber() const
    {
        return m_number;
    }

    uint32_t m_number{0};
    std::shared_ptr<NrModels> m_models;
    bool m_isOriginal{false};
};

class NrPathLoss : public StandIn<NrPathLoss, ThreeGppIndoorOfficePropagationLossModel>
{
  public:
    static constexpr auto NAME = "ns3::MrFdpfNrPropagationLossModel";

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        return GetModels().mean->CalcRxPower(txPowerDbm, a, b);
    }
};

class NrTaps : public StandIn<NrTaps, ThreeGppChannelModel>
{
  public:
    static constexpr auto NAME = "ns3::MrFdpfNrChannelModel";

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aArray,
                                        Ptr<const PhasedArrayModel> bArray) override
    {
        return GetModels().taps->GetChannel(a, b, aArray, bArray);
    }

    Ptr<const ChannelParams> GetParams(Ptr<const MobilityModel> a,
                                       Ptr<const MobilityModel> b) const override
    {
        return GetModels().taps->GetParams(a, b);
    }
};

/// Signals take the phased-array model, which is quicker than a sum over taps.
class NrBeams : public StandIn<NrBeams, ThreeGppSpectrumPropagationLossModel>
{
  public:
    static constexpr auto NAME = "ns3::MrFdpfNrSpectrumPropagationLossModel";

    Ptr<MrFdpfBeamedSignal> DoCalcRxPowerSpectralDensity(
        Ptr<const MrFdpfSignal> signal,
        Ptr<const MobilityModel> a,
        Ptr<const MobilityModel> b,
        Ptr<const PhasedArrayModel> aArray,
        Ptr<const PhasedArrayModel> bArray) const override
    {
        return GetModels().beams->CalcRxPowerSpectralDensity(signal,
                                                             Unmask(a),
                                                             Unmask(b),
                                                             aArray,
                                                             bArray);
    }
};

NS_OBJECT_ENSURE_REGISTERED(NrPathLoss);
NS_OBJECT_ENSURE_REGISTERED(NrTaps);
NS_OBJECT_ENSURE_REGISTERED(NrBeams);

/// 5G-LENA's own channels keep one user's reference signals from the others.
void
AddReferenceSignalFilter([[maybe_unused]] SpectrumChannel& channel)
{
#if MR_FDPF_HAS_PORTS
    if (TypeId filter; TypeId::LookupByNameFailSafe("ns3::NrCsiRsFilter", &filter))
    {
        channel.AddSpectrumTransmitFilter(
            ObjectFactory(filter.GetName()).Create<SpectrumTransmitFilter>());
    }
#endif
}

} // namespace

Ptr<MultiModelSpectrumChannel>
WireNrChannel(const Ptr<MrFdpfPropagationLossModel>& mean,
              const Ptr<MrFdpfPhasedArraySpectrumPropagationLossModel>& beams)
{
    // Each end keeps one set of weights for both directions, and only u^T H s is then reciprocal.
    beams->SetAttribute("ConjugateReceiveBeam", BooleanValue(false));
    const auto taps = CreateObject<MrFdpfMatrixChannelModel>();
    taps->ShareChannelModel(*beams);
    taps->SetAttribute("MaxTaps", UintegerValue(UINT8_MAX));
    // There is no delay model: a cell stops the run unless its users' signals arrive at once.
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    const auto models =
        std::make_shared<NrModels>(NrModels{mean, beams, taps, PeekPointer(channel)});
    const auto number = static_cast<uint32_t>(ListNrModels().size());
    ListNrModels().push_back(models);

    const double frequency = mean->GetChannelModel()->GetSettings().frequency;
    const auto unused = CreateObject<AlwaysLosChannelConditionModel>();
    const Ptr<NrPathLoss> pathLoss = NrPathLoss::CreateOriginal(number);
    pathLoss->SetFrequency(frequency);
    pathLoss->SetChannelConditionModel(unused);
    const Ptr<NrTaps> clusters = NrTaps::CreateOriginal(number);
    clusters->SetFrequency(frequency);
    clusters->SetChannelConditionModel(unused);
    const Ptr<NrBeams> fading = NrBeams::CreateOriginal(number);
    fading->SetChannelModel(clusters);

    channel->AddPropagationLossModel(pathLoss);
    channel->AddPhasedArraySpectrumPropagationLossModel(fading);
    AddReferenceSignalFilter(*channel);
    return channel;
}

void
PrepareNrChannel(const Ptr<SpectrumChannel>& channel)
{
    if (const auto other = channel->GetSpectrumPropagationLossModel())
    {
        RefuseSecondLoss(*other);
    }
    for (auto each = channel->GetPropagationLossModel(); each; each = each->GetNext())
    {
        if (!DynamicCast<NrPathLoss>(each))
        {
            RefuseSecondLoss(*each);
        }
    }
    DynamicCast<NrPathLoss>(channel->GetPropagationLossModel())->GetModels();
}

} // namespace mrfdpf
