#include "mr-fdpf-channel-model.h"

#include "adapters.h"
#include "airwaves.h"
#include "base/text.h"
#include "base/units.h"
#include "link-set-up.h"
#include "setting-attributes.h"
#include "statistics/delay-statistics.h"

namespace ns3
{

using mrfdpf::OrFatalError;
using mrfdpf::ToNested;
using mrfdpf::ToPosition;

namespace
{

std::shared_ptr<mrfdpf::Channel>
Open(const mrfdpf::Settings& settings)
{
    std::shared_ptr<mrfdpf::Channel> channel = mrfdpf::Channel::Open(settings);
    ExpectAllNodes(*channel);
    return channel;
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
    m_tuned.clear();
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
    m_tuned.clear();
}

const std::shared_ptr<mrfdpf::Channel>&
MrFdpfChannelModel::GetChannel() const
{
    if (m_settings.frequency == 0)
    {
        const mrfdpf::Tuning only = mrfdpf::FindOnlyCarrier();
        return GetChannelFor(only.frequency, only.bandwidth);
    }
    if (!m_channel)
    {
        m_channel = Open(m_settings);
    }
    return m_channel;
}

const std::shared_ptr<mrfdpf::Channel>&
MrFdpfChannelModel::GetChannelFor(double frequency, double bandwidth) const
{
    if (frequency == 0 || mrfdpf::IsNearSetBand(m_settings, frequency))
    {
        return GetChannel();
    }
    std::shared_ptr<mrfdpf::Channel>& channel = m_tuned[{frequency, bandwidth}];
    if (!channel)
    {
        mrfdpf::Settings settings = m_settings;
        settings.Set("Frequency", mrfdpf::FormatExactly(frequency));
        settings.Set("Bandwidth", mrfdpf::FormatExactly(bandwidth));
        channel = Open(settings);
    }
    return channel;
}

Box
MrFdpfChannelModel::GetWallBounds() const
{
    const mrfdpf::Rectangle walls =
        OrFatalError([&] { return mrfdpf::Channel::ReadSceneOf(m_settings).GetWallBounds(); });
    return {walls.low.x, walls.high.x, walls.low.y, walls.high.y, 0, 0};
}

void
MrFdpfChannelModel::Precompute(const NodeContainer& nodes, bool wideband) const
{
    const uint32_t elements = wideband ? 1 : 0;
    OrFatalError([&] {
        m_settings.frequency == 0 ? mrfdpf::SolveLinks(*this, nodes, nullptr, elements)
                                  : SolveLinks(*GetChannel(), nodes, elements);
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
