// Two arrays sweep their beams. A metal cabinet blocks the straight line, so the best pair of
// beams points at the wall that reflects.

#include "example-support.h"

#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/three-gpp-antenna-model.h"
#include "ns3/uniform-planar-array.h"

#include <iostream>

using namespace ns3;

namespace
{

Ptr<PhasedArrayModel>
CreateArray(double bearing)
{
    return CreateObjectWithAttributes<UniformPlanarArray>(
        "NumColumns",
        UintegerValue(8),
        "NumRows",
        UintegerValue(1),
        "BearingAngle",
        DoubleValue(bearing),
        "AntennaElement",
        PointerValue(CreateObject<ThreeGppAntennaModel>()));
}

/// Aims by the elements' own places, since ns-3's GetBeamformingVector aims at the mirror angle.
void
Aim(PhasedArrayModel& array, double azimuth, bool receives)
{
    const double sign = receives && MR_FDPF_CONJUGATES_RECEIVE_BEAM ? 1 : -1;
    PhasedArrayModel::ComplexVector weights(8);
    for (size_t i = 0; i < 8; ++i)
    {
        const Vector at = array.GetElementLocation(i);
        weights[i] =
            std::polar(std::sqrt(1.0 / 8),
                       sign * 2 * M_PI * (at.x * std::cos(azimuth) + at.y * std::sin(azimuth)));
    }
    array.SetBeamformingVector(weights);
}

} // namespace

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/blocked-hall.yaml";
    std::string link = "1,3,1.5 9,3,1.5";
    std::string output = "mr-fdpf-beam-sweep.csv";
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd,
                     "link",
                     "The two ends, as 'x,y,z x,y,z'; the arrays face each other",
                     link);
    example::AddText(cmd, "output", "The CSV to write", output);
    cmd.Parse(argc, argv);
    std::ofstream csv = example::OpenCsv(output, "tx_beam_deg,rx_beam_deg,gain_db");

    constexpr double FREQUENCY = 3.5e9;
    const std::vector<Vector> ends = example::ParsePositions(link);
    NS_ABORT_MSG_IF(ends.size() != 2, "--link needs two positions");
    const NodeContainer nodes = example::CreateNodesAt(ends);
    const double txBearing = Angles(ends[1], ends[0]).GetAzimuth();
    const double rxBearing = Angles(ends[0], ends[1]).GetAzimuth();
    const Ptr<PhasedArrayModel> txArray = CreateArray(txBearing);
    const Ptr<PhasedArrayModel> rxArray = CreateArray(rxBearing);
    const auto model =
        MrFdpfHelper(scene, FREQUENCY).Create<MrFdpfPhasedArraySpectrumPropagationLossModel>();

    std::vector<double> blocks(50);
    for (size_t i = 0; i < blocks.size(); ++i)
    {
        blocks[i] = FREQUENCY + (i - 24.5) * 360e3;
    }
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(blocks));
    *signal->psd = 1.0 / blocks.size();

    std::tuple<double, int, int> best{-INFINITY, 0, 0};
    for (int txBeam = -60; txBeam <= 60; txBeam += 2)
    {
        for (int rxBeam = -60; rxBeam <= 60; rxBeam += 2)
        {
            Aim(*txArray, txBearing + DegreesToRadians(txBeam), false);
            Aim(*rxArray, rxBearing + DegreesToRadians(rxBeam), true);
            const auto received = model->CalcRxPowerSpectralDensity(
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
                signal,
#else
                signal->psd,
#endif
                nodes.Get(0)->GetObject<MobilityModel>(),
                nodes.Get(1)->GetObject<MobilityModel>(),
                txArray,
                rxArray);
#if MR_FDPF_HAS_PORTS
            const double gainDb = 10 * std::log10(Sum(*received->psd));
#else
            const double gainDb = 10 * std::log10(Sum(*received));
#endif
            csv << txBeam << ',' << rxBeam << ',' << gainDb << '\n';
            best = std::max(best, {gainDb, txBeam, rxBeam});
        }
    }
    const auto [gainDb, txBeam, rxBeam] = best;
    std::cout << "Best: " << gainDb << " dB, with beams " << txBeam << " and " << rxBeam
              << " degrees anticlockwise from the straight line\n";
    Simulator::Destroy();
    return 0;
}
