#include "ns3/mr-fdpf-ns3-version.h"

#if MR_FDPF_HAS_PORTS

#include "support/phased-array-fixtures.h"

#include "ns3/channel-condition-model.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace mrfdpf::phased_array_port_test
{
namespace
{

using namespace ns3;
using PhasedLoss = MrFdpfPhasedArraySpectrumPropagationLossModel;

/// @return numbers of no pattern, so that no mistake in an index or a conjugate can cancel
ComplexMatrixArray
DrawMatrix(size_t rows, size_t columns, size_t pages, unsigned seed)
{
    std::mt19937 random(seed);
    std::normal_distribution<> normal;
    ComplexMatrixArray matrix(rows, columns, pages);
    std::generate_n(matrix.GetPagePtr(0), matrix.GetSize(), [&] {
        return Complex{normal(random), normal(random)};
    });
    return matrix;
}

/// @return an array whose elements are ports of their own, each with a weight of 1
Ptr<PhasedArrayModel>
MakeDigitalArray(uint16_t columns, double bearing = 0, double slant = 0, bool dual = false)
{
    const auto array = MakeArray(columns, 1, bearing);
    array->SetAttribute("PolSlantAngle", DoubleValue(slant * PI / 180));
    array->SetAttribute("IsDualPolarized", BooleanValue(dual));
    array->SetNumHorizontalPorts(columns);
    PhasedArrayModel::ComplexVector weights(array->GetNumElems());
    weights[0] = 1;
    array->SetBeamformingVector(weights);
    return array;
}

void
PortsFillTheChannelMatrix(Law& law)
{
    MrFdpfHelper helper = MakeHelper(law, FIELD_YAML);
    helper.Set("CrossPolarRatio", DoubleValue(20));
    const auto makeDual = [](double bearing) {
        const auto array = MakeArray(4, 1, bearing);
        array->SetAttribute("IsDualPolarized", BooleanValue(true));
        array->SetNumHorizontalPorts(2);
        PhasedArrayModel::ComplexVector weights(8);
        weights[0] = weights[1] = std::sqrt(0.5);
        array->SetBeamformingVector(weights);
        return array;
    };
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = MakeDensity(CARRIER, 1e6, 3);
    *signal->psd = 4;
    const auto precoding = Create<ComplexMatrixArray>(4, 1, 3);
    precoding->Elem(2, 0, 1) = 1;
    signal->precodingMatrix = precoding;
    const auto received =
        helper.Create<PhasedLoss>()->CalcRxPowerSpectralDensity(signal,
                                                                Place({0, 0, 1}),
                                                                Place({8.5, 0.18, 1}),
                                                                makeDual(0),
                                                                makeDual(180));
    const ComplexMatrixArray& h = *received->spectrumChannelMatrix;
    law.Expect(h.GetNumRows() == 4 && h.GetNumCols() == 4 && h.GetNumPages() == 3, "shape");
    const double portDb = ToDb(4) + FriisDb({}, {8.5, 0, 0}) + 2 * ToDb(2);
    law.ExpectNear(ToDb(std::norm(h(1, 0, 1))), portDb, 0.2, "like polarizations");
    law.ExpectNear(ToDb(std::norm(h(3, 2, 1))), portDb, 0.2, "the second polarization");
    law.ExpectNear(ToDb(std::norm(h(2, 0, 1))), portDb - 20, 0.2, "crossed polarizations");
    law.ExpectNear(ToDb((*received->psd)[1]), portDb + ToDb(2.02), 0.2, "precoded");
    law.Expect((*received->psd)[0] == 0 && (*signal->psd)[0] == 4, "an empty page, and the input");
}

/// Has ns-3's 3GPP model work on a given matrix between elements, as its one cluster.
class GivenChannel : public ThreeGppChannelModel
{
  public:
    explicit GivenChannel(MrFdpfChannelModel::Matrix elements)
        : m_elements(std::move(elements))
    {
    }

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aArray,
                                        Ptr<const PhasedArrayModel> bArray) override
    {
        const auto channel =
            Create<ChannelMatrix>(*ThreeGppChannelModel::GetChannel(a, b, aArray, bArray));
        Complex3DVector& clusters = channel->m_channel;
        std::fill_n(clusters.GetPagePtr(0), clusters.GetSize(), 0);
        for (size_t rx = 0; rx < clusters.GetNumRows(); ++rx)
        {
            for (size_t tx = 0; tx < clusters.GetNumCols(); ++tx)
            {
                clusters(rx, tx, 0) = m_elements.at(rx).at(tx);
            }
        }
        return channel;
    }

  private:
    MrFdpfChannelModel::Matrix m_elements;
};

/// From the same elements' channel, the host's model must reach the same ports and power.
void
PortsCombineAsInTheHostModel(Law& law)
{
    const auto makePanel = [](uint32_t columns, uint32_t rows, double bearing, uint16_t ports) {
        const auto array = MakeArray(columns, rows, bearing);
        array->SetAttribute("PolSlantAngle", DoubleValue(0.5));
        array->SetAttribute("IsDualPolarized", BooleanValue(true));
        array->SetNumHorizontalPorts(2);
        array->SetNumVerticalPorts(ports);
        array->SetBeamformingVector(DrawMatrix(array->GetNumElems(), 1, 1, rows));
        return array;
    };
    const NodeContainer nodes = MakeNodes({{1.5, 2, 2}, {6.5, 1, 1}});
    const auto a = nodes.Get(0)->GetObject<MobilityModel>();
    const auto b = nodes.Get(1)->GetObject<MobilityModel>();
    const MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV);
    const auto ours = helper.Create<PhasedLoss>();

    constexpr size_t BINS = 3;
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = MakeDensity(CARRIER, 1e6, BINS); // Narrow, as the host takes a bin at its centre
    for (size_t bin = 0; bin < BINS; ++bin)
    {
        (*signal->psd)[bin] = 1.0 + bin;
    }
    for (size_t bin = 0; bin < BINS; ++bin)
    {
        // New arrays each time: ns-3 lets a pair of them serve one 3GPP model only.
        const auto txArray = makePanel(4, 4, 20, 2);
        const auto rxArray = makePanel(4, 2, -70, 1);
        const auto h =
            helper.CreateChannelModel()->GetChannelMatrix(a->GetPosition(),
                                                          *txArray,
                                                          b->GetPosition(),
                                                          *rxArray,
                                                          {CARRIER - 1e6, CARRIER, CARRIER + 1e6});
        MrFdpfChannelModel::Matrix elements(h.size());
        for (size_t rx = 0; rx < h.size(); ++rx)
        {
            for (const std::vector<Complex>& response : h[rx])
            {
                elements[rx].push_back(response[bin]);
            }
        }
        const auto given = CreateObject<GivenChannel>(elements);
        given->SetFrequency(CARRIER);
        given->SetScenario("InH-OfficeOpen");
        given->SetChannelConditionModel(CreateObject<AlwaysLosChannelConditionModel>());
        const auto host = CreateObject<ThreeGppSpectrumPropagationLossModel>();
        host->SetChannelModel(given);
        for (const size_t streams : {0, 1, 3})
        {
            signal->precodingMatrix =
                streams > 0 ? Create<ComplexMatrixArray>(DrawMatrix(8, streams, BINS, 7)) : nullptr;
            const auto actual = ours->CalcRxPowerSpectralDensity(signal, a, b, txArray, rxArray);
            const auto expected = host->CalcRxPowerSpectralDensity(signal, a, b, txArray, rxArray);
            const auto page = [bin](const SpectrumSignalParameters& received) {
                const Complex* first = received.spectrumChannelMatrix->GetPagePtr(bin);
                return std::vector<Complex>(first, first + 32);
            };
            law.Expect(actual->spectrumChannelMatrix->EqualDims(*expected->spectrumChannelMatrix),
                       "4 by 8 ports");
            law.ExpectAtMost(ErrorDb(page(*actual), page(*expected)), -80, "the ports' matrix");
            law.ExpectNear(ToDb((*actual->psd)[bin]),
                           ToDb((*expected->psd)[bin]),
                           1e-3,
                           Concat(streams, " streams"));
        }
    }
    Simulator::Destroy();
}

/// Seen from one end, the slant of an antenna that faces it is mirrored.
void
SlantsFollowMalusLaw(Law& law)
{
    MrFdpfHelper helper = MakeHelper(law, FIELD_YAML);
    helper.Set("CrossPolarRatio", DoubleValue(60));
    const auto model = helper.Create<PhasedLoss>();
    const double friis = FromDb(FriisDb({}, {8, 0, 0}));
    for (const auto& [txSlant, rxSlant] : {std::pair{0, 30}, {45, 45}, {45, -45}, {20, 40}})
    {
        const auto received =
            model->CalcRxPowerSpectralDensity(MakeSignal(MakeDensity(CARRIER, 1e6, 1)),
                                              Place({0, 0, 1}),
                                              Place({8, 0, 1}),
                                              MakeDigitalArray(1, 0, txSlant, true),
                                              MakeDigitalArray(1, 180, rxSlant, true));
        for (const int tx : {0, 1})
        {
            for (const int rx : {0, 1})
            {
                // The second polarization is turned back by a right angle.
                const double between = (txSlant + rxSlant - 90 * (tx + rx)) * PI / 180;
                law.ExpectNear(std::norm(received->spectrumChannelMatrix->Elem(rx, tx, 0)) / friis,
                               std::pow(std::cos(between), 2),
                               0.02,
                               Concat("slants ", txSlant, " and ", rxSlant));
            }
        }
    }
}

/// Four ports half a wavelength apart, and a receiver 30 degrees off broadside.
void
PrecodingSteersEachBin(Law& law)
{
    const auto model = MakeHelper(law, FIELD_YAML).Create<PhasedLoss>();
    const auto signal = MakeSignal(MakeDensity(CARRIER, 1e6, 3));
    const auto send = [&] {
        return *model
                    ->CalcRxPowerSpectralDensity(signal,
                                                 Place({0, 0, 1}),
                                                 Place(At(Towards(30) * 9)),
                                                 MakeDigitalArray(4),
                                                 MakeDigitalArray(1))
                    ->psd;
    };
    const double friis = FriisDb({}, {9, 0, 0});
#if MR_FDPF_UNPRECODED_USES_ALL_PORTS
    law.ExpectAtMost(ToDb(send()[1]),
                     friis - 20,
                     "without precoding, the null of a broadside beam");
#else
    law.ExpectNear(ToDb(send()[1]), friis, 0.2, "without precoding, the first port alone");
#endif

    const auto precoding = Create<ComplexMatrixArray>(4, 4, 3);
    for (size_t port = 0; port < 4; ++port)
    {
        const double lead = PI * port * std::sin(PI / 6);
        precoding->Elem(port, 0, 0) = std::polar(0.5, -lead);
        precoding->Elem(port, 0, 1) = std::polar(0.5, lead);
        precoding->Elem(port, port, 2) = 0.5;
    }
    signal->precodingMatrix = precoding;
    const SpectrumValue received = send();
    law.ExpectNear(ToDb(received[0]), friis + ToDb(4), 0.2, "aimed");
    law.ExpectAtMost(ToDb(received[1]), friis - 20, "at the mirror angle");
    law.ExpectNear(ToDb(received[2]), friis, 0.2, "a stream from each port");

    signal->precodingMatrix = Create<ComplexMatrixArray>(2, 1, 3);
    law.ExpectFatal(send, {"precoding matrix", "a row for each port"});
}

void
WideBinHasThePowerOfItsParts(Law& law)
{
    const auto model = MakeHelper(law, OFFICE_CSV).Create<PhasedLoss>();
    const ComplexMatrixArray weights = DrawMatrix(4, 2, 1, 5);
    const auto findMeanDb = [&](int bins, bool precoded) {
        const auto signal = MakeSignal(MakeDensity(CARRIER, 18e6 / bins, bins));
        const auto precoding = Create<ComplexMatrixArray>(4, 2, bins);
        for (int bin = 0; bin < bins; ++bin)
        {
            std::copy_n(weights.GetPagePtr(0), weights.GetSize(), precoding->GetPagePtr(bin));
        }
        signal->precodingMatrix = precoded ? precoding : nullptr;
        const auto received = model->CalcRxPowerSpectralDensity(signal,
                                                                Place({1.5, 2, 2}),
                                                                Place({6.5, 1, 1}),
                                                                MakeDigitalArray(4),
                                                                MakeDigitalArray(2));
        return ToDb(Sum(*received->psd) / bins);
    };
    law.ExpectNear(findMeanDb(1, true), findMeanDb(90, true), 0.01, "one bin against 90");
    law.ExpectNear(findMeanDb(1, false), findMeanDb(90, false), 0.01, "without precoding");
}

const LawSuite SUITE("ports",
                     {LAW(PortsFillTheChannelMatrix),
                      LAW(PortsCombineAsInTheHostModel),
                      LAW(SlantsFollowMalusLaw),
                      LAW(PrecodingSteersEachBin),
                      LAW(WideBinHasThePowerOfItsParts)});

} // namespace
} // namespace mrfdpf::phased_array_port_test

#endif
