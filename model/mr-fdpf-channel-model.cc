#include "mr-fdpf-channel-model.h"

#include "adapters.h"
#include "airwaves.h"
#include "base/rounding.h"
#include "base/text.h"
#include "base/units.h"
#include "channel/door-channels.h"
#include "link-set-up.h"
#include "mr-fdpf-channel-user.h"
#include "statistics/delay-statistics.h"

#include "ns3/constant-position-mobility-model.h"

namespace ns3
{

using mrfdpf::OrFatalError;
using mrfdpf::ToNested;
using mrfdpf::ToPosition;

namespace
{

std::shared_ptr<mrfdpf::DoorChannels>
Open(const mrfdpf::Settings& settings)
{
    return mrfdpf::DoorChannels::Open(mrfdpf::Channel::Open(settings));
}

void
PlacePeople(const std::vector<Ptr<MobilityModel>>& people, mrfdpf::Channel& channel)
{
    constexpr double STEPS_PER_METRE = 0x1p14; // So that rounding makes no new state
    std::vector<mrfdpf::Position> places;
    places.reserve(people.size());
    bool walks = false;
    for (const Ptr<MobilityModel>& person : people)
    {
        const Vector at = person->GetPosition();
        places.push_back(
            {mrfdpf::Round(at.x, STEPS_PER_METRE), mrfdpf::Round(at.y, STEPS_PER_METRE), at.z});
        walks = walks || !dynamic_cast<const ConstantPositionMobilityModel*>(PeekPointer(person));
    }
    channel.PlacePeople(places, walks);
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
    static const TypeId tid =
        MrFdpfChannelUser::AddChannelAttributes(TypeId("ns3::MrFdpfChannelModel")
                                                    .SetParent<Object>()
                                                    .SetGroupName("MrFdpf")
                                                    .AddConstructor<MrFdpfChannelModel>());
    return tid;
}

void
MrFdpfChannelModel::DoDispose()
{
    m_own = {};
    m_tuned.clear();
    m_state = nullptr;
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
    m_own = {};
    m_tuned.clear();
}

void
MrFdpfChannelModel::SetBuildingState(
    Ptr<MrFdpfBuildingState> state) // NOLINT(performance-unnecessary-value-param)
{
    m_state = state;
    m_own.channel.reset();
    for (auto& tuned : m_tuned)
    {
        tuned.second.channel.reset();
    }
}

const std::shared_ptr<mrfdpf::Channel>&
MrFdpfChannelModel::Update(Opened& opened) const
{
    const size_t changes = m_state ? m_state->CountDoorChanges() : 0;
    if (!opened.channel || opened.doorChanges != changes)
    {
        const bool isFirst = !opened.channel;
        opened.channel = opened.byDoors->Select(
            mrfdpf::FindDoorStates(opened.byDoors->GetScene(), PeekPointer(m_state)));
        opened.doorChanges = changes;
        if (isFirst)
        {
            ExpectAllNodes(*opened.channel);
        }
    }
    // Other models may share the channel, and have other people.
    if (m_state && !m_state->GetPeople().empty())
    {
        PlacePeople(m_state->GetPeople(), *opened.channel);
    }
    else if (!opened.channel->GetCrowd().IsEmpty())
    {
        opened.channel->PlacePeople({});
    }
    return opened.channel;
}

const std::shared_ptr<mrfdpf::Channel>&
MrFdpfChannelModel::GetChannel() const
{
    if (m_settings.frequency == 0)
    {
        const mrfdpf::Tuning only = mrfdpf::FindOnlyCarrier();
        return GetChannelFor(only.frequency, only.bandwidth);
    }
    if (!m_own.byDoors)
    {
        m_own.byDoors = Open(m_settings);
    }
    return Update(m_own);
}

const std::shared_ptr<mrfdpf::Channel>&
MrFdpfChannelModel::GetChannelFor(double frequency, double bandwidth) const
{
    if (frequency == 0 || mrfdpf::IsNearSetBand(m_settings, frequency))
    {
        return GetChannel();
    }
    Opened& tuned = m_tuned[{frequency, bandwidth}];
    if (!tuned.byDoors)
    {
        mrfdpf::Settings settings = m_settings;
        settings.Set("Frequency", mrfdpf::FormatExactly(frequency));
        settings.Set("Bandwidth", mrfdpf::FormatExactly(bandwidth));
        tuned.byDoors = Open(settings);
    }
    return Update(tuned);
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
