#ifndef MR_FDPF_TEST_SUPPORT_NS3_FIXTURES_H
#define MR_FDPF_TEST_SUPPORT_NS3_FIXTURES_H

#include "../../examples/release-support.h"
#include "support/fixtures.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace mrfdpf
{

using example::RunAfter;
using example::ToCallback;

constexpr auto EMPTY_YAML = "bounds: [0, 0, 6, 3]\nwalls: []\n";

inline ns3::Ptr<ns3::MobilityModel>
Place(const Position& position)
{
    const auto mobility = ns3::CreateObject<ns3::ConstantPositionMobilityModel>();
    mobility->SetPosition({position.x, position.y, position.z});
    return mobility;
}

inline ns3::NodeContainer
MakeNodes(const std::vector<Position>& positions)
{
    ns3::NodeContainer nodes(positions.size());
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        nodes.Get(i)->AggregateObject(Place(positions[i]));
    }
    return nodes;
}

/// @param scene the text of a YAML scene, or of a CSV one
inline ns3::MrFdpfHelper
MakeHelper(Law& law, const std::string& scene, double frequency = CARRIER, double scale = 2)
{
    ns3::MrFdpfHelper helper(law.Write(scene[0] == 'x' ? "scene.csv" : "scene.yaml", scene),
                             frequency);
    helper.Set("FrequencyScale", ns3::DoubleValue(scale));
    helper.Set("ShowProgress", ns3::BooleanValue(false));
    helper.Set("Cache", ns3::StringValue("off"));
    return helper;
}

/// @return a signal without a transmitting PHY
inline ns3::Ptr<ns3::MrFdpfSignal>
MakeSignal(const ns3::Ptr<ns3::SpectrumValue>& density)
{
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    auto signal = ns3::Create<ns3::SpectrumSignalParameters>();
    signal->psd = density;
    return signal;
#else
    return density;
#endif
}

inline ns3::SpectrumValue
Transmit(const ns3::SpectrumPropagationLossModel& model,
         const ns3::Ptr<ns3::SpectrumValue>& density,
         const Position& a,
         const Position& b)
{
    return *model.CalcRxPowerSpectralDensity(MakeSignal(density), Place(a), Place(b));
}

/// @return a density of 1 in `used` bins, between `guard` bins on each side that are 40 dB down
inline ns3::Ptr<ns3::SpectrumValue>
MakeDensity(double centre, double spacing, int used, int guard = 0)
{
    // From bands, since SpectrumModel cannot tell the width of one bin from its centre.
    ns3::Bands bins(used + 2 * guard);
    for (size_t i = 0; i < bins.size(); ++i)
    {
        const double frequency = centre + spacing * (i - (bins.size() - 1) / 2.0);
        bins[i] = {frequency - spacing / 2, frequency, frequency + spacing / 2};
    }
    auto density = ns3::Create<ns3::SpectrumValue>(ns3::Create<ns3::SpectrumModel>(bins));
    *density = 1e-4;
    std::fill_n(density->ValuesBegin() + guard, used, 1);
    return density;
}

inline void
RunFor(double seconds)
{
    ns3::Simulator::Stop(ns3::Seconds(seconds));
    ns3::Simulator::Run();
    ns3::Simulator::Destroy();
}

} // namespace mrfdpf

#endif
