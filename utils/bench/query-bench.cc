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
}

} // namespace mrfdpf
