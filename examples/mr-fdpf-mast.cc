// An LTE cell on a mast serves users in the street, inside a block of flats, and in its shadow.
// The block comes from ns-3's own Building. Each user's gain is printed beside free space.

#include "example-support.h"

#include "ns3/building.h"
#include "ns3/core-module.h"
#include "ns3/lte-module.h"
#include "ns3/mr-fdpf-module.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

int
main(int argc, char** argv)
{
    double mastHeight = 20;
    CommandLine cmd(__FILE__);
    cmd.AddValue("height", "Of the mast, in metres. The block is 9 m tall", mastHeight);
    cmd.Parse(argc, argv);

    const auto block = CreateObject<Building>();
    block->SetBoundaries({20, 32, -8, 8, 0, 9});
    block->SetNFloors(3);
    block->SetNRoomsX(2);
    block->SetNRoomsY(3);
    block->SetExtWallsType(Building::ConcreteWithWindows);
    MrFdpfSceneBuilder scene;
    scene.AddBuildings();
    scene.SetBounds({-2, -12}, {62, 12});

    const auto lte = CreateObject<LteHelper>();
    MrFdpfHelper(scene.Register()).Install(lte, false);
    constexpr uint32_t BAND_5 = 2525; // 881.5 MHz
    lte->SetEnbDeviceAttribute("DlEarfcn", UintegerValue(BAND_5));
    lte->SetEnbDeviceAttribute("UlEarfcn", UintegerValue(BAND_5 + 18000));
    lte->SetUeDeviceAttribute("DlEarfcn", UintegerValue(BAND_5));

    const Vector mast{0, 1, mastHeight};
    const std::vector<std::string> names{"street",
                                         "top-floor",
                                         "ground-floor",
                                         "behind",
                                         "far-behind"};
    const std::vector<Vector> places{{12, 1, 1.5},
                                     {23, 1, 7.5},
                                     {29, 1, 1.5},
                                     {36, 1, 1.5},
                                     {60, 1, 1.5}};
    const NetDeviceContainer cell = lte->InstallEnbDevice(example::CreateNodesAt({mast}));
    const NetDeviceContainer users = lte->InstallUeDevice(example::CreateNodesAt(places));
    lte->Attach(users, cell.Get(0));

    std::map<Ptr<NetDevice>, double> gains;
    lte->GetDownlinkSpectrumChannel()->TraceConnectWithoutContext(
        "PathLoss",
        example::ToCallback<void, Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
            [&](const auto&, const auto& receiver, double loss) {
                gains[receiver->GetDevice()] = -loss;
            }));
    Simulator::Stop(Seconds(0.05));
    Simulator::Run();

    const double wavelength = 299792458 / LteSpectrumValueHelper::GetCarrierFrequency(BAND_5);
    std::cout << "        user   gain (dB)  free space\n" << std::fixed << std::setprecision(1);
    for (uint32_t i = 0; i < users.GetN(); ++i)
    {
        const double friis =
            20 * std::log10(wavelength / (4 * M_PI * CalculateDistance(mast, places[i])));
        std::cout << std::setw(12) << names[i] << std::setw(12) << gains.at(users.Get(i))
                  << std::setw(12) << friis << '\n';
    }
    Simulator::Destroy();
    return 0;
}
