#include "mr-fdpf-matrix-channel-model.h"

#include "airwaves.h"
#include "antenna-adapter.h"
#include "base/units.h"
#include "statistics/taps.h"

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{
namespace
{

/// Taps say nothing true of frequencies outside their band.
void
CheckBand(const mrfdpf::Settings& settings, const mrfdpf::Tuning& signal)
{
    constexpr double SLACK = 1.02; // Half of an outer bin may stand out
    const mrfdpf::Tuning fitted{settings.frequency,
                                SLACK * std::max(settings.bandwidth, mrfdpf::NARROWEST_EXTENT)};
    if (signal && !fitted.Contains(signal))
    {
        const auto describe = [](double bandwidth, double frequency) {
            return mrfdpf::FormatQuantity(bandwidth, "Hz") + " around " +
                   mrfdpf::FormatQuantity(frequency, "Hz");
        };
        throw mrfdpf::InputError("a signal takes " + describe(signal.bandwidth, signal.frequency) +
                                 ", but the taps hold for " +
                                 describe(settings.bandwidth, settings.frequency) +
                                 "; raise Bandwidth, or leave Frequency out");
    }
}

std::pair<uint32_t, uint32_t>
GetNodeIds(const MobilityModel& a, const MobilityModel& b)
{
    const auto getId = [](const MobilityModel& place) {
        const Ptr<Node> node = place.GetObject<Node>();
        return node ? node->GetId() : UINT32_MAX;
    };
    return {getId(a), getId(b)};
}

/// @param taps as Taps gives them
MatrixBasedChannelModel::Complex3DVector
ToPages(const Eigen::MatrixXcd& taps, size_t senders)
{
    const size_t receivers = taps.cols() / senders;
#if MR_FDPF_HAS_MATRIX_ARRAY
    MatrixBasedChannelModel::Complex3DVector pages(receivers, senders, taps.rows());
    for (Eigen::Index tap = 0; tap < taps.rows(); ++tap)
    {
        Eigen::MatrixXcd::Map(pages.GetPagePtr(tap), receivers, senders) =
            mrfdpf::ToChannelMatrix(taps.row(tap), senders);
    }
#else
    MatrixBasedChannelModel::Complex3DVector pages(receivers);
    for (size_t receiver = 0; receiver < receivers; ++receiver)
    {
        pages[receiver] =
            mrfdpf::ToNested(taps.middleCols(receiver * senders, senders).transpose());
    }
#endif
    return pages;
}

/// @return how fast a node moves along a bearing
double
FindSpeedAlong(const mrfdpf::Bearing& bearing, const MobilityModel& node)
{
    const mrfdpf::Position unit = bearing.ToUnit();
    const Vector velocity = node.GetVelocity();
    return unit.x * velocity.x + unit.y * velocity.y + unit.z * velocity.z;
}

} // namespace

struct MrFdpfMatrixChannelModel::Kept
{
    Kept(const std::shared_ptr<mrfdpf::Channel>& own, size_t mostTaps)
        : channel(own),
          taps(*own, mostTaps),
          matrices(4 * mrfdpf::MemoryBudget{own->GetSettings().memoryLimit}.ForResults())
    {
    }

    std::weak_ptr<mrfdpf::Channel> channel; //!< Goes when the model's settings change
    mrfdpf::Taps taps;
    mrfdpf::LruCache<mrfdpf::NumberKey<14>, Ptr<ChannelMatrix>> matrices;
};

NS_OBJECT_ENSURE_REGISTERED(MrFdpfMatrixChannelModel);

TypeId
MrFdpfMatrixChannelModel::GetTypeId()
{
    using Model = MrFdpfMatrixChannelModel;
    constexpr uint32_t MOST_TAPS = MR_FDPF_COUNTS_TAPS_IN_BYTES ? UINT8_MAX : 4096;
    static const TypeId tid = AddChannelAttributes(
        TypeId("ns3::MrFdpfMatrixChannelModel")
            .SetParent<MatrixBasedChannelModel>()
            .SetGroupName("MrFdpf")
            .AddConstructor<Model>()
            .AddAttribute("MaxTaps",
                          "A link whose echoes need more stops the run. Up to ns-3.37, and in "
                          "5G-LENA's realistic beamforming, taps are counted in 8 bits",
                          UintegerValue(UINT8_MAX),
                          MakeUintegerAccessor(&Model::SetMostTaps, &Model::GetMostTaps),
                          MakeUintegerChecker<uint32_t>(1, MOST_TAPS)));
    return tid;
}

void
MrFdpfMatrixChannelModel::DoDispose()
{
    m_kept.clear();
    MatrixBasedChannelModel::DoDispose();
}

void
MrFdpfMatrixChannelModel::SetMostTaps(uint32_t most)
{
    m_mostTaps = most;
    m_kept.clear();
}

uint32_t
MrFdpfMatrixChannelModel::GetMostTaps() const
{
    return m_mostTaps;
}

MrFdpfMatrixChannelModel::Kept&
MrFdpfMatrixChannelModel::Open(const MobilityModel& a, const MobilityModel& b) const
{
    const mrfdpf::Tuning signal = mrfdpf::FindTransmission(a, b, *this).tuning;
    const std::shared_ptr<mrfdpf::Channel>& channel =
        GetChannelModel()->GetChannelFor(signal.frequency, signal.bandwidth);
    CheckBand(channel->GetSettings(), signal);
    for (auto each = m_kept.begin(); each != m_kept.end();)
    {
        each = each->second->channel.expired() ? m_kept.erase(each) : std::next(each);
    }
    if (m_kept.count(channel.get()) == 0)
    {
        m_kept.emplace(channel.get(), std::make_shared<Kept>(channel, m_mostTaps));
    }
    return *m_kept.at(channel.get());
}

Ptr<const MatrixBasedChannelModel::ChannelMatrix>
MrFdpfMatrixChannelModel::GetChannel(Ptr<const MobilityModel> a,
                                     Ptr<const MobilityModel> b,
                                     Ptr<const PhasedArrayModel> aArray,
                                     Ptr<const PhasedArrayModel> bArray)
{
    return mrfdpf::OrFatalError([&]() -> Ptr<const ChannelMatrix> {
        if (!aArray || !bArray)
        {
            throw mrfdpf::InputError("the matrix model needs a PhasedArrayModel at both ends");
        }
        Kept& kept = Open(*a, *b);
        mrfdpf::Channel& channel = *kept.channel.lock();
        const double frequency = channel.GetSettings().frequency;
        const mrfdpf::NodePlace from(*a);
        const mrfdpf::NodePlace to(*b);
        const mrfdpf::End tx = WithArray(from.end, *aArray, to.end.position, frequency);
        const mrfdpf::End rx = WithArray(to.end, *bArray, from.end.position, frequency);
        const auto [scalarTx, scalarRx] = MakeEnds(from, to, frequency);
        const double mean = channel.GetMeanGain(scalarTx, scalarRx);
        const std::pair nodeIds = GetNodeIds(*a, *b);
        const auto key = mrfdpf::Append(mrfdpf::End::MakeKey(tx, rx),
                                        channel.GetCrowd().GetId(),
                                        mean,
                                        aArray->GetId(),
                                        bArray->GetId(),
                                        nodeIds.first,
                                        nodeIds.second);
        if (const Ptr<ChannelMatrix>* known = kept.matrices.Find(key))
        {
            return *known;
        }
        const Eigen::MatrixXcd taps = kept.taps.GetAmplitudes(tx, rx) / std::sqrt(mean);
        const Ptr<ChannelMatrix>& matrix =
            kept.matrices.Insert(key,
                                 Create<ChannelMatrix>(),
                                 taps.size() * sizeof(mrfdpf::Complex));
        matrix->m_channel = ToPages(taps, tx.CountElements());
        matrix->m_antennaPair = {aArray->GetId(), bArray->GetId()};
        matrix->m_nodeIds = nodeIds;
        // The stock model takes two matrices of one time for the same, even in opposite directions.
        m_lastStep = std::max(m_lastStep + 1, Simulator::Now().GetTimeStep());
        matrix->m_generatedTime = TimeStep(m_lastStep);
        return matrix;
    });
}

Ptr<const MatrixBasedChannelModel::ChannelParams>
MrFdpfMatrixChannelModel::GetParams(Ptr<const MobilityModel> a, Ptr<const MobilityModel> b) const
{
    // Always a new one: the stock model keeps phases in it, which are wrong on another carrier.
    const auto params = Create<ChannelParams>();
    params->m_generatedTime = Simulator::Now();
    params->m_nodeIds = GetNodeIds(*a, *b);
    const std::vector<mrfdpf::Bearings> bearings = mrfdpf::OrFatalError([&] {
        mrfdpf::Taps& taps = Open(*a, *b).taps;
        const mrfdpf::End tx = mrfdpf::ToEnd(*a);
        const mrfdpf::End rx = mrfdpf::ToEnd(*b);
        params->m_delay = taps.ListDelays(tx, rx);
        return taps.FindBearings(tx, rx);
    });
    params->m_angle.resize(4);
#if MR_FDPF_KEEPS_SINES_OF_ANGLES
    params->m_cachedAngleSincos.resize(4);
#endif
    const auto addAngle = [&](size_t index, double radians) {
        params->m_angle[index].push_back(radians * 180 / mrfdpf::PI);
#if MR_FDPF_KEEPS_SINES_OF_ANGLES
        params->m_cachedAngleSincos[index].emplace_back(std::sin(radians), std::cos(radians));
#endif
    };
    for (const auto& [tx, rx] : bearings)
    {
        addAngle(AOD_INDEX, tx.azimuth);
        addAngle(ZOD_INDEX, tx.inclination);
        addAngle(AOA_INDEX, rx.azimuth);
        addAngle(ZOA_INDEX, rx.inclination);
        params->m_alpha.push_back(1);
        params->m_D.push_back(-(FindSpeedAlong(tx, *a) + FindSpeedAlong(rx, *b)) / 2);
    }
    return params;
}

} // namespace ns3
