#include "mr-fdpf-phased-array-spectrum-propagation-loss-model.h"

#include "channel/beam-filter.h"
#include "spectrum-call.h"

#include "ns3/boolean.h"

namespace ns3
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;

Index
CountWeights(const PhasedArrayModel::ComplexVector& weights)
{
#if MR_FDPF_HAS_MATRIX_ARRAY
    return static_cast<Index>(weights.GetSize());
#else
    return static_cast<Index>(weights.size());
#endif
}

/// \return the beamforming weights, elements by ports
MatrixXcd
GetBeams(const PhasedArrayModel& array, const mrfdpf::End& end)
{
    const PhasedArrayModel::ComplexVector weights = array.GetBeamformingVector();
    const auto elements = static_cast<Index>(end.CountElements());
    if (CountWeights(weights) != elements)
    {
        throw mrfdpf::InputError(
            "an array has no beam, or one of another size; call SetBeamformingVector");
    }
#if MR_FDPF_HAS_PORTS
    // As in ns-3's 3GPP model, each port takes the weights of the first port's elements.
    MatrixXcd beams = MatrixXcd::Zero(elements, array.GetNumPorts());
    for (uint16_t port = 0; port < array.GetNumPorts(); ++port)
    {
        for (size_t i = 0; i < array.GetNumElemsPerPort(); ++i)
        {
            beams(array.ArrayIndexFromPortIndex(port, i), port) =
                weights[array.ArrayIndexFromPortIndex(0, i)];
        }
    }
    return beams;
#else
    return Eigen::Map<const MatrixXcd>(&weights[0], elements, 1);
#endif
}

#if !MR_FDPF_UNPRECODED_USES_ALL_PORTS
Ptr<SpectrumValue>
PassFirstPorts(const SpectrumValue& sent, const mrfdpf::BeamFilter::Ports& ports)
{
    Ptr<SpectrumValue> received = sent.Copy();
    Eigen::Map<Eigen::ArrayXd>(&*received->ValuesBegin(), sent.GetValuesN()) *=
        ports.responses.col(0).array().abs2();
    return received;
}
#endif

#if MR_FDPF_HAS_PORTS
Ptr<SpectrumSignalParameters>
Precode(const SpectrumSignalParameters& signal,
        const mrfdpf::BeamFilter::Ports& ports,
        Index txPorts)
{
    const Ptr<const ComplexMatrixArray>& precoding = signal.precodingMatrix;
    const auto bins = static_cast<size_t>(ports.responses.rows());
    if (precoding && (precoding->GetNumPages() != bins ||
                      static_cast<Index>(precoding->GetNumRows()) != txPorts))
    {
        throw mrfdpf::InputError(
            "the precoding matrix needs a row for each port and a page for each bin");
    }
    const Index rxPorts = ports.responses.cols() / txPorts;
    const auto matrix = Create<ComplexMatrixArray>(rxPorts, txPorts, bins);
    Ptr<SpectrumSignalParameters> received = signal.Copy();
    received->psd = signal.psd->Copy();
    MatrixXcd streams = MatrixXcd::Constant(txPorts, 1, 1 / std::sqrt(txPorts));
    for (size_t bin = 0; bin < bins; ++bin)
    {
        Eigen::Map<MatrixXcd> page(matrix->GetPagePtr(bin), rxPorts, txPorts);
        const double density = (*signal.psd)[bin];
        page = std::sqrt(density) * ports.responses.row(bin).reshaped(txPorts, rxPorts).transpose();
        if (precoding)
        {
            streams = Eigen::Map<const MatrixXcd>(precoding->GetPagePtr(bin),
                                                  txPorts,
                                                  precoding->GetNumCols());
        }
        if (ports.correlations.empty())
        {
            (*received->psd)[bin] = page.lazyProduct(streams).squaredNorm();
            continue;
        }
        const MatrixXcd weighted = ports.correlations[bin].lazyProduct(streams);
        // Rounding may take a null below zero.
        const double gain = std::max(0.0, streams.conjugate().cwiseProduct(weighted).sum().real());
        (*received->psd)[bin] = density * gain;
    }
    received->spectrumChannelMatrix = matrix;
    return received;
}
#endif

} // namespace

NS_OBJECT_ENSURE_REGISTERED(MrFdpfPhasedArraySpectrumPropagationLossModel);

MrFdpfPhasedArraySpectrumPropagationLossModel::MrFdpfPhasedArraySpectrumPropagationLossModel()
    : m_filters(std::make_shared<mrfdpf::FilterSet<mrfdpf::BeamFilter>>())
{
}

TypeId
MrFdpfPhasedArraySpectrumPropagationLossModel::GetTypeId()
{
    using Model = MrFdpfPhasedArraySpectrumPropagationLossModel;
    static const TypeId tid = AddChannelAttributes(
        TypeId("ns3::MrFdpfPhasedArraySpectrumPropagationLossModel")
            .SetParent<PhasedArraySpectrumPropagationLossModel>()
            .SetGroupName("MrFdpf")
            .AddConstructor<Model>()
            .AddAttribute("Normalized",
                          "Divide by the local mean, to pair with MrFdpfPropagationLossModel",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Model::m_normalized),
                          MakeBooleanChecker())
            .AddAttribute("ConjugateReceiveBeam",
                          "Combine beams as u^H H s, and not as u^T H s. Only the second is the "
                          "same both ways between arrays that keep their weights",
                          BooleanValue(MR_FDPF_CONJUGATES_RECEIVE_BEAM),
                          MakeBooleanAccessor(&Model::m_conjugates),
                          MakeBooleanChecker()));
    return tid;
}

void
MrFdpfPhasedArraySpectrumPropagationLossModel::CheckFixedBeams(
    const PhasedArrayModel& sender,
    const PhasedArrayModel& receiver) const
{
    m_sentWith[sender.GetId()] = sender.GetBeamformingVector();
    const auto sent = m_sentWith.find(receiver.GetId());
    if (sent == m_sentWith.end() || sent->second != receiver.GetBeamformingVector())
    {
        return;
    }
    // Weights that are real but for a common phase are the same beam as their conjugates.
    const Eigen::Map<const Eigen::ArrayXcd> weights(&sent->second[0], CountWeights(sent->second));
    if (std::abs(weights.square().sum()) < 0.99 * weights.abs2().sum())
    {
        mrfdpf::WarnOnce("fixed beams",
                         "an array sends and receives with the same weights, which aim at mirror "
                         "angles under ConjugateReceiveBeam, so uplink and downlink differ; set "
                         "that attribute to false for a reciprocal link");
    }
}

Ptr<MrFdpfBeamedSignal>
MrFdpfPhasedArraySpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(
    Ptr<const MrFdpfSignal> signal,
    Ptr<const MobilityModel> a,
    Ptr<const MobilityModel> b,
    Ptr<const PhasedArrayModel> aArray,
    Ptr<const PhasedArrayModel> bArray) const
{
    return mrfdpf::OrFatalError([&] {
        if (!aArray || !bArray)
        {
            throw mrfdpf::InputError(
                "the phased-array model needs a PhasedArrayModel on both PHYs");
        }
        mrfdpf::SpectrumCall call(*this, m_normalized, *signal, *a, *b);
        MarkProbe(call.from, call.to, call.from.end, call.to.end);
        const double frequency = call.channel->GetSettings().frequency;
        const mrfdpf::LinkQuery query{
            WithArray(call.from.end, *aArray, call.to.end.position, frequency),
            WithArray(call.to.end, *bArray, call.from.end.position, frequency),
            std::move(call.scalarEnds)};
        const MatrixXcd txBeams = GetBeams(*aArray, query.tx);
        MatrixXcd rxBeams = GetBeams(*bArray, query.rx);
        if (m_conjugates)
        {
            CheckFixedBeams(*aArray, *bArray);
            rxBeams = rxBeams.conjugate();
        }
        const SpectrumValue& sent = mrfdpf::GetDensity(*signal);
        const double* density = &*sent.ConstValuesBegin();
        mrfdpf::BeamFilter& filter = m_filters->Get(call.channel, *sent.GetSpectrumModel());
        auto ports = filter.Apply(density, query, txBeams, rxBeams);

#if MR_FDPF_HAS_PORTS
        Ptr<SpectrumSignalParameters> received = Precode(*signal, ports, txBeams.cols());
#if !MR_FDPF_UNPRECODED_USES_ALL_PORTS
        // The host takes the first pair of ports.
        if (!signal->precodingMatrix && ports.responses.cols() > 1)
        {
            if (!ports.correlations.empty())
            {
                // A wide bin has the mean power of all pairs together, and not of each.
                ports = filter.Apply(density, query, txBeams.leftCols(1), rxBeams.leftCols(1));
            }
            received->psd = PassFirstPorts(sent, ports);
        }
#endif
        return received;
#else
        return PassFirstPorts(sent, ports);
#endif
    });
}

} // namespace ns3
