// LTE femtocells that share one carrier and interfere. Each resource block has its own gain, so a
// scheduler that follows the sub-band reports carries more than round robin does.

#include "example-support.h"

#include "ns3/core-module.h"
#include "ns3/lte-module.h"
#include "ns3/mr-fdpf-module.h"

#include <iostream>
#include <numeric>

using namespace ns3;

namespace
{

constexpr uint16_t RESOURCE_BLOCKS = 100;

/// \return each user's downlink throughput in Mbit/s
std::vector<double>
Simulate(const MrFdpfHelper& building,
         const std::string& scheduler,
         const std::vector<Vector>& cells,
         const std::vector<Vector>& users,
         double seconds)
{
    const auto lte = CreateObject<LteHelper>();
    building.Install(lte);
    lte->SetSchedulerType(scheduler);
    lte->SetEnbDeviceAttribute("DlBandwidth", UintegerValue(RESOURCE_BLOCKS));
    lte->SetEnbDeviceAttribute("UlBandwidth", UintegerValue(RESOURCE_BLOCKS));
    const NetDeviceContainer cellDevices = lte->InstallEnbDevice(example::CreateNodesAt(cells));
    const NetDeviceContainer userDevices = lte->InstallUeDevice(example::CreateNodesAt(users));
    lte->AttachToClosestEnb(userDevices, cellDevices);
    // Without a core network, each bearer always has data to send.
    lte->ActivateDataRadioBearer(userDevices, EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));

    const Time start = Seconds(0.2);
    std::vector<double> rates(users.size());
    for (uint32_t i = 0; i < userDevices.GetN(); ++i)
    {
        DynamicCast<LteUeNetDevice>(userDevices.Get(i))
            ->GetPhy()
            ->GetDownlinkSpectrumPhy()
            ->TraceConnectWithoutContext(
                "DlPhyReception",
                example::ToCallback<void, PhyReceptionStatParameters>([&, i](const auto& block) {
                    if (block.m_correctness != 0 && Simulator::Now() >= start)
                    {
                        rates[i] += 8e-6 * block.m_size / seconds;
                    }
                }));
    }
    Simulator::Stop(start + Seconds(seconds));
    Simulator::Run();
    Simulator::Destroy();
    return rates;
}

} // namespace

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/office.yaml";
    std::string cells = "9,7,2.6 21,7,2.6";
    std::string users = "13,11,1 14,9,1 13,7,1 14,12.5,1 16,10,1 17,7,1 16.5,12,1 18,9,1";
    std::string output = "mr-fdpf-lte-femtocells.csv";
    double seconds = 0.5;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd, "cells", "Femtocells as 'x,y,z x,y,z'", cells);
    example::AddText(cmd, "users", "Users, likewise", users);
    cmd.AddValue("seconds", "How long to measure", seconds);
    example::AddText(cmd, "output", "The CSV to write", output);
    Config::SetDefault("ns3::LteEnbPhy::TxPower", DoubleValue(10));
    cmd.Parse(argc, argv);
    std::ofstream csv = example::OpenCsv(output, "scheduler,user,mbit_per_s");

    const MrFdpfHelper building(scene);
    for (const std::string scheduler : {"RrFfMacScheduler", "PfFfMacScheduler"})
    {
        const std::vector<double> rates = Simulate(building,
                                                   "ns3::" + scheduler,
                                                   example::ParsePositions(cells),
                                                   example::ParsePositions(users),
                                                   seconds);
        for (size_t i = 0; i < rates.size(); ++i)
        {
            csv << scheduler << ',' << i + 1 << ',' << rates[i] << '\n';
        }
        std::cout << scheduler << ": " << std::accumulate(rates.begin(), rates.end(), 0.0)
                  << " Mbit/s in all\n";
    }
    return 0;
}
