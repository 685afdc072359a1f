#include "mr-fdpf-channel-model.h"

#include "airwaves.h"
#include "antenna-adapter.h"
#include "base/rounding.h"
#include "base/text.h"
#include "base/units.h"
#include "channel/door-channels.h"
#include "channel/free-space.h"
#include "link-set-up.h"
#include "mr-fdpf-channel-user.h"
#include "statistics/arrivals.h"
#include "statistics/block-statistics.h"
#include "statistics/delay-statistics.h"
#include "statistics/fading-statistics.h"
#include "statistics/spatial-statistics.h"

#include "ns3/constant-position-mobility-model.h"

#include <unsupported/Eigen/KroneckerProduct>

namespace ns3
{

using mrfdpf::FromNested;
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

MrFdpfChannelModel::SpatialStatistics
Normalize(const Eigen::MatrixXcd& correlation, double riceK, size_t txElements)
{
    const double power = std::max(correlation.diagonal().real().mean(), mrfdpf::LOWEST_GAIN);
    return {mrfdpf::ToDb(power), riceK, ToNested(correlation / power), txElements};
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

std::vector<MrFdpfChannelModel::Path>
MrFdpfChannelModel::GetPaths(const Vector& tx, const Vector& rx, size_t count) const
{
    std::vector<Path> paths;
    for (const auto& [delay, gain, bearings, isDrawn] : OrFatalError(
             [&] { return FindArrivals(*GetChannel(), ToPosition(tx), ToPosition(rx), count); }))
    {
        paths.push_back({delay,
                         mrfdpf::ToDb(gain),
                         {bearings.tx.azimuth, bearings.tx.inclination},
                         {bearings.rx.azimuth, bearings.rx.inclination},
                         isDrawn});
    }
    return paths;
}

std::vector<MrFdpfChannelModel::Matrix>
MrFdpfChannelModel::GetChannelMatrix(const Vector& tx,
                                     const PhasedArrayModel& txArray,
                                     const Vector& rx,
                                     const PhasedArrayModel& rxArray,
                                     const std::vector<double>& frequencies) const
{
    return OrFatalError([&] {
        mrfdpf::Channel& channel = *GetChannel();
        const auto [from, to] =
            mrfdpf::MakeArrayEnds(tx, txArray, rx, rxArray, channel.GetSettings().frequency);
        const Eigen::MatrixXcd pairs = channel.GetArrayResponse(from, to, frequencies).transpose();
        const auto senders = static_cast<Eigen::Index>(from.CountElements());
        std::vector<Matrix> matrix;
        for (Eigen::Index first = 0; first < pairs.rows(); first += senders)
        {
            matrix.push_back(ToNested(pairs.middleRows(first, senders)));
        }
        return matrix;
    });
}

MrFdpfChannelModel::Matrix
MrFdpfChannelModel::GetCarrierMatrix(const Vector& tx,
                                     const PhasedArrayModel& txArray,
                                     const Vector& rx,
                                     const PhasedArrayModel& rxArray) const
{
    return OrFatalError([&] {
        mrfdpf::Channel& channel = *GetChannel();
        const auto [from, to] =
            mrfdpf::MakeArrayEnds(tx, txArray, rx, rxArray, channel.GetSettings().frequency);
        return ToNested(
            mrfdpf::ToChannelMatrix(channel.GetCarrierResponse(from, to), from.CountElements()));
    });
}

MrFdpfChannelModel::SpatialStatistics
MrFdpfChannelModel::GetSpatialStatistics(const Vector& tx,
                                         const PhasedArrayModel& txArray,
                                         const Vector& rx,
                                         const PhasedArrayModel& rxArray) const
{
    return OrFatalError([&] {
        mrfdpf::Channel& channel = *GetChannel();
        const auto [from, to] =
            mrfdpf::MakeArrayEnds(tx, txArray, rx, rxArray, channel.GetSettings().frequency);
        const Eigen::MatrixXcd samples = SamplePlacements(channel, from, to);
        return Normalize(mrfdpf::Correlate(samples),
                         mrfdpf::EstimateRiceK(samples.col(0)),
                         from.CountElements());
    });
}

MrFdpfChannelModel::SpatialStatistics
MrFdpfChannelModel::ApplyBeams(const SpatialStatistics& statistics,
                               const Matrix& txBeams,
                               const Matrix& rxBeams)
{
    return OrFatalError([&] {
        const Eigen::MatrixXcd beams =
            Eigen::kroneckerProduct(FromNested(rxBeams), FromNested(txBeams));
        const Eigen::MatrixXcd correlation =
            mrfdpf::FromDb(statistics.meanGainDb) * FromNested(statistics.correlation);
        if (txBeams[0].size() != statistics.txElements || beams.cols() != correlation.rows())
        {
            throw mrfdpf::InputError("each beam needs a weight for each element of its array");
        }
        return Normalize(beams * correlation * beams.adjoint(), statistics.riceK, txBeams.size());
    });
}

MrFdpfChannelModel::BlockStatistics
MrFdpfChannelModel::GetBlockStatistics(const Vector& tx, const Vector& rx) const
{
    const mrfdpf::BlockStatistics block = OrFatalError([&] {
        return MapBlockStatistics(*GetChannel(),
                                  mrfdpf::ToPosition(tx),
                                  {mrfdpf::ToPosition(rx)})[0];
    });

    const auto [low, high] = block.area;
    return {{low.x, high.x, low.y, high.y, rx.z, rx.z},
            mrfdpf::ToDb(block.meanGain),
            block.meanEnvelope,
            block.riceK,
            block.modePowers};
}

double
MrFdpfChannelModel::GetCapacity(const Matrix& channel, double snr)
{
    return OrFatalError([&] { return mrfdpf::FindCapacity(FromNested(channel), snr); });
}

double
MrFdpfChannelModel::GetConditionNumber(const Matrix& channel)
{
    return OrFatalError([&] { return mrfdpf::FindConditionNumber(FromNested(channel)); });
}

} // namespace ns3
