#include "mr-fdpf-channel-model.h"

#include "antenna-adapter.h"
#include "base/units.h"
#include "setting-attributes.h"
#include "statistics/delay-statistics.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/node.h"

namespace ns3
{

using mrfdpf::OrFatalError;
using mrfdpf::ToNested;
using mrfdpf::ToPosition;

namespace
{

std::vector<mrfdpf::End>
GetEnds(const NodeContainer& nodes, double frequency, uint32_t antennas)
{
    std::vector<mrfdpf::End> ends;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (const Ptr<MobilityModel> mobility = (*node)->GetObject<MobilityModel>())
        {
            const mrfdpf::NodePlace place(*mobility);
            ends.push_back(antennas == 0 ? place.end.position
                                         : mrfdpf::NodeEnds(place, place, frequency, antennas).tx);
        }
    }
    return ends;
}

mrfdpf::BandScan
Scan(const MrFdpfChannelModel& model, const Vector& a, const Vector& b)
{
    return OrFatalError(
        [&] { return ScanSurroundings(*model.GetChannel(), ToPosition(a), ToPosition(b)); });
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(MrFdpfChannelModel);

TypeId
MrFdpfChannelModel::GetTypeId()
{
    const auto get = [](const ObjectBase& object) {
        const auto* model = dynamic_cast<const MrFdpfChannelModel*>(&object);
        return model ? &model->GetSettings() : nullptr;
    };
    const auto set = [](ObjectBase& object, const mrfdpf::Settings& settings) {
        dynamic_cast<MrFdpfChannelModel&>(object).SetSettings(settings);
    };
    static const TypeId tid = AddSettingAttributes(TypeId("ns3::MrFdpfChannelModel")
                                                       .SetParent<Object>()
                                                       .SetGroupName("MrFdpf")
                                                       .AddConstructor<MrFdpfChannelModel>(),
                                                   {get, set});
    return tid;
}

void
MrFdpfChannelModel::DoDispose()
{
    m_channel.reset();
    Object::DoDispose();
}

const mrfdpf::Settings&
MrFdpfChannelModel::GetSettings() const
{
    return m_settings;
}

void
MrFdpfChannelModel::SetSettings(const mrfdpf::Settings& settings)
{
    m_settings = settings;
    m_channel.reset();
}

const std::shared_ptr<mrfdpf::Channel>&
MrFdpfChannelModel::GetChannel() const
{
    if (!m_channel)
    {
        m_channel = mrfdpf::Channel::Open(m_settings);
        const std::vector<mrfdpf::End> ends =
            GetEnds(NodeContainer::GetGlobal(), m_settings.frequency, 0);
        if (!m_channel->Expects(ends))
        {
            m_channel->Expect(ends);
        }
    }
    return m_channel;
}

Box
MrFdpfChannelModel::GetWallBounds() const
{
    const mrfdpf::Rectangle walls =
        OrFatalError([&] { return GetChannel()->GetScene().GetWallBounds(); });
    return {walls.low.x, walls.high.x, walls.low.y, walls.high.y, 0, 0};
}

void
MrFdpfChannelModel::Precompute(const NodeContainer& nodes, bool wideband) const
{
    PrecomputeArrays(nodes, wideband, 1);
}

void
MrFdpfChannelModel::PrecomputeArrays(const NodeContainer& nodes,
                                     bool wideband,
                                     uint32_t antennas) const
{
    // A model that will walk may not have set off yet, so its velocity does not tell.
    const auto walkers = std::count_if(nodes.Begin(), nodes.End(), [](const Ptr<Node>& node) {
        const Ptr<MobilityModel> mobility = node->GetObject<MobilityModel>();
        return mobility &&
               mobility->GetInstanceTypeId() != ConstantPositionMobilityModel::GetTypeId();
    });
    OrFatalError([&] {
        const std::shared_ptr<mrfdpf::Channel>& channel = GetChannel();
        channel->Precompute(GetEnds(nodes, m_settings.frequency, wideband ? antennas : 0),
                            wideband,
                            walkers);
    });
}

double
MrFdpfChannelModel::GetMeanGainDb(const Vector& a, const Vector& b) const
{
    return OrFatalError(
        [&] { return mrfdpf::ToDb(GetChannel()->GetMeanGain(ToPosition(a), ToPosition(b))); });
}

std::vector<MrFdpfChannelModel::Complex>
MrFdpfChannelModel::GetFrequencyResponse(const Vector& a,
                                         const Vector& b,
                                         const std::vector<double>& frequencies) const
{
    return OrFatalError(
        [&] { return GetChannel()->GetResponse({ToPosition(a)}, {ToPosition(b)}, frequencies); });
}

std::vector<MrFdpfChannelModel::Echo>
MrFdpfChannelModel::GetPowerDelayProfile(const Vector& a, const Vector& b) const
{
    const mrfdpf::DelayProfile profile = FindDelayProfile(Scan(*this, a, b));
    std::vector<Echo> echoes;
    for (size_t i = 0; i < profile.delays.size(); ++i)
    {
        echoes.push_back({profile.delays[i], profile.powers[i]});
    }
    return echoes;
}

double
MrFdpfChannelModel::GetRmsDelaySpread(const Vector& a, const Vector& b) const
{
    return FindDelayMoments(Scan(*this, a, b)).spread;
}

double
MrFdpfChannelModel::GetCoherenceBandwidth(const Vector& a, const Vector& b, double level) const
{
    return FindCoherenceBandwidth(Scan(*this, a, b), level);
}

MrFdpfChannelModel::Matrix
MrFdpfChannelModel::GetSubcarrierCorrelation(const Vector& a,
                                             const Vector& b,
                                             const std::vector<double>& frequencies) const
{
    return ToNested(OrFatalError([&] {
        return FindSubcarrierCorrelation(*GetChannel(), ToPosition(a), ToPosition(b), frequencies);
    }));
}

} // namespace ns3
