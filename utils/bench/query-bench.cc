#include "../examples/example-support.h"
#include "bench/bench.h"

#include "ns3/channel-condition-model.h"
#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/uniform-planar-array.h"
#include "ns3/wifi-spectrum-value-helper.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

using namespace ns3;

template <typename Query>
double
MeasureMicroseconds(int repeats, const Query& query)
{
    query();
    return 1e6 / repeats * MeasureBestSeconds(3, [&] {
               for (int i = 0; i < repeats; ++i)
               {
                   query();
               }
           });
}

Ptr<PhasedArrayModel>
MakeArray(uint32_t columns, uint32_t rows)
{
    const auto array = CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                                      UintegerValue(columns),
                                                                      "NumRows",
                                                                      UintegerValue(rows));
    array->SetBeamformingVector(array->GetBeamformingVector(Angles(0, M_PI / 2)));
    return array;
}

} // namespace

void
BenchQueries()
{
    std::cout << "Repeated queries, against ns-3's 3GPP indoor models" << std::endl;
    const NodeContainer nodes = example::CreateNodesAt({{6, 10, 2.5}, {22, 4, 1}});
    const auto a = nodes.Get(0)->GetObject<MobilityModel>();
    const auto b = nodes.Get(1)->GetObject<MobilityModel>();
    MrFdpfHelper building(REFERENCE_OFFICE, BENCH_FREQUENCY);
    building.Set("FrequencyScale", DoubleValue(4)); // The grid plays no part in a repeated query
    building.Set("ShowProgress", BooleanValue(false));
    building.Set("Cache", StringValue("off"));

    const auto condition = CreateObject<ThreeGppIndoorMixedOfficeChannelConditionModel>();
    const auto theirScalar = CreateObject<ThreeGppIndoorOfficePropagationLossModel>();
    theirScalar->SetFrequency(BENCH_FREQUENCY);
    theirScalar->SetChannelConditionModel(condition);
    const auto ourScalar = building.Create<MrFdpfPropagationLossModel>();
    ReportRatio("Scalar",
                MeasureMicroseconds(200000, [&] { ourScalar->CalcRxPower(0, a, b); }),
                MeasureMicroseconds(200000, [&] { theirScalar->CalcRxPower(0, a, b); }),
                "us");

    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = WifiSpectrumValueHelper::CreateHeOfdmTxPowerSpectralDensity(2437, 20, 1, 20);
    const auto theirs = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    theirs->SetChannelModelAttribute("Frequency", DoubleValue(BENCH_FREQUENCY));
    theirs->SetChannelModelAttribute("Scenario", StringValue("InH-OfficeMixed"));
    theirs->SetChannelModelAttribute("ChannelConditionModel", PointerValue(condition));
    const auto ours = building.Create<MrFdpfSpectrumPropagationLossModel>();
    const Ptr<PhasedArrayModel> singleA = MakeArray(1, 1);
    const Ptr<PhasedArrayModel> singleB = MakeArray(1, 1);
    ReportRatio("Spectrum, 769 bins",
                MeasureMicroseconds(20000, [&] { ours->CalcRxPowerSpectralDensity(signal, a, b); }),
                MeasureMicroseconds(
                    1000,
                    [&] { theirs->CalcRxPowerSpectralDensity(signal, a, b, singleA, singleB); }),
                "us");

    std::cout << "Beams between two 8 x 8 arrays, 100 bins" << std::endl;
    std::vector<double> bins(100);
    for (size_t i = 0; i < bins.size(); ++i)
    {
        bins[i] = BENCH_FREQUENCY + (i - 49.5) * 180e3;
    }
    signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(bins));
    *signal->psd = 1;
    const Ptr<PhasedArrayModel> txArray = MakeArray(8, 8);
    const Ptr<PhasedArrayModel> rxArray = MakeArray(8, 8);
    std::vector<PhasedArrayModel::ComplexVector> beams(64);
    for (size_t i = 0; i < beams.size(); ++i)
    {
        beams[i] = txArray->GetBeamformingVector(Angles(0.03 * i - 1, M_PI / 2));
    }
    size_t pair = 0;
    const auto tryBeam = [&](const PhasedArraySpectrumPropagationLossModel& model) {
        txArray->SetBeamformingVector(beams[pair / 64 % 64]);
        rxArray->SetBeamformingVector(beams[pair++ % 64]);
        model.CalcRxPowerSpectralDensity(signal, a, b, txArray, rxArray);
    };
    building.Set("FrequencyScale", DoubleValue(2));
    const auto phased = building.Create<MrFdpfPhasedArraySpectrumPropagationLossModel>();
    const double first = MeasureSeconds([&] { tryBeam(*phased); });
    const double further = MeasureMicroseconds(64 * 64 - 1, [&] { tryBeam(*phased); });
    const double peer = MeasureMicroseconds(1000, [&] { tryBeam(*theirs); });
    ReportRatio("One more beam", further, peer, "us");
    const auto byTaps = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    byTaps->SetChannelModel(building.Create<MrFdpfMatrixChannelModel>());
    tryBeam(*byTaps);
    ReportRatio("  by our taps", MeasureMicroseconds(1000, [&] { tryBeam(*byTaps); }), peer, "us");
    ReportRatio("64 x 64 beams at scale 2, against the first pair",
                first + 1e-6 * further * (64 * 64 - 1),
                first,
                "s");
}

} // namespace mrfdpf
