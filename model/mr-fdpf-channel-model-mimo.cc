#include "antenna-adapter.h"
#include "base/units.h"
#include "channel/element-response.h"
#include "channel/free-space.h"
#include "mr-fdpf-channel-model.h"
#include "statistics/block-statistics.h"
#include "statistics/fading-statistics.h"
#include "statistics/spatial-statistics.h"

#include <unsupported/Eigen/KroneckerProduct>

namespace ns3
{

using mrfdpf::FromNested;
using mrfdpf::OrFatalError;
using mrfdpf::ToNested;

namespace
{

MrFdpfChannelModel::SpatialStatistics
Normalize(const Eigen::MatrixXcd& correlation, double riceK, size_t txElements)
{
    const double power = std::max(correlation.diagonal().real().mean(), mrfdpf::LOWEST_GAIN);
    return {mrfdpf::ToDb(power), riceK, ToNested(correlation / power), txElements};
}

} // namespace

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
