// Three 5G cells in the corridor of an office serve twelve users, with four ports at each end.
// It is built in an ns-3 tree that has 5G-LENA's nr module.

#include "ns3/antenna-module.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/nr-module.h"

#include <chrono>
#include <iomanip>

using namespace ns3;

namespace
{

constexpr uint32_t CELLS = 3;
constexpr uint32_t PACKET_BYTES = 1400;

struct Study
{
    std::string scene{MR_FDPF_SCENES "/office-40x20.csv"};
    std::string channel{"building"};
    std::string beams{"scan"};
    uint32_t users{12};
    double megahertz{100};
    double seconds{0.2};
    uint32_t mapColumns{0};
};

/// What a user's PHY reports of the blocks that it receives.
struct Reception
{
    double sinrDb{0};
    double rank{0};
    double lost{0};
    int blocks{0};
};

NodeContainer
PlaceNodes(uint32_t count, const std::function<Vector(uint32_t)>& locate)
{
    NodeContainer nodes(count);
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(locate(i));
        nodes.Get(i)->AggregateObject(mobility);
    }
    return nodes;
}

void
InstallChannel(const Study& study, OperationBandInfo& band)
{
    if (study.channel == "building")
    {
        MrFdpfHelper(study.scene).InstallOnBand(band);
        return;
    }
    NS_ABORT_MSG_IF(study.channel != "3gpp", "--channel must be building or 3gpp");
    const auto formula = CreateObject<NrChannelHelper>();
    formula->ConfigureFactories("InH-OfficeMixed", "Default", "ThreeGpp");
    formula->AssignChannelsToBands({band});
}

void
ChooseBeams(const Study& study, NrHelper& nr)
{
    if (study.beams == "realistic")
    {
        const auto beams = CreateObject<RealisticBeamformingHelper>();
        beams->SetBeamformingMethod(RealisticBeamformingAlgorithm::GetTypeId());
        nr.SetGnbBeamManagerTypeId(RealisticBfManager::GetTypeId());
        nr.SetBeamformingHelper(beams);
        return;
    }
    NS_ABORT_MSG_IF(study.beams != "scan" && study.beams != "direct",
                    "--beams must be direct, scan or realistic");
    const auto beams = CreateObject<IdealBeamformingHelper>();
    beams->SetBeamformingMethod(study.beams == "scan" ? CellScanBeamforming::GetTypeId()
                                                      : DirectPathBeamforming::GetTypeId());
    nr.SetBeamformingHelper(beams);
}

void
ConfigureRadios(const Study& study, NrHelper& nr)
{
    NrHelper::AntennaParams array;
    array.isDualPolarized = true;
    array.nHorizPorts = 2;
    array.nAntCols = 2;
    nr.SetupUeAntennas(array);
    array.nAntCols = 4;
    array.nAntRows = 2;
    nr.SetupGnbAntennas(array);

    NrHelper::MimoPmiParams precoding;
    precoding.pmSearchMethod = "ns3::NrPmSearchFast";
    precoding.fullSearchCb = "ns3::NrCbTypeOneSp";
    precoding.subbandSize = study.megahertz < 30 ? 8 : 16; // As TS 38.214 allows
    nr.SetupMimoPmi(precoding);
    nr.SetGnbPhyAttribute("Numerology", UintegerValue(1));
    nr.SetGnbPhyAttribute("TxPower", DoubleValue(24));
    nr.SetUePhyAttribute("TxPower", DoubleValue(20));
    // With several beams in a cell, nr 4.1 writes past an array as it schedules retransmissions.
    nr.SetSchedulerAttribute("EnableHarqReTx", BooleanValue(false));
    // So a lost block never comes, and is not waited for.
    Config::SetDefault("ns3::NrRlcUm::ReorderingTimer", TimeValue(MilliSeconds(1)));
    Config::SetDefault("ns3::NrRlcUm::MaxTxBufferSize", UintegerValue(1000000));
    nr.SetDlErrorModel("ns3::NrEesmIrT2");
    nr.SetUlErrorModel("ns3::NrEesmIrT2");
}

/// Writes nr-rem-office.out and a gnuplot script, and ends the simulation.
Ptr<NrRadioEnvironmentMapHelper>
ScheduleMap(const Study& study, const NetDeviceContainer& cells, const Ptr<NetDevice>& user)
{
    const Box walls = MrFdpfHelper(study.scene).CreateChannelModel()->GetWallBounds();
    const double step = (walls.xMax - walls.xMin) / study.mapColumns;
    auto map = CreateObject<NrRadioEnvironmentMapHelper>();
    map->SetMinX(walls.xMin + step / 2);
    map->SetMaxX(walls.xMax - step / 2);
    map->SetResX(study.mapColumns - 1);
    map->SetMinY(walls.yMin + step / 2);
    map->SetMaxY(walls.yMax - step / 2);
    map->SetResY(std::max(1L, std::lround((walls.yMax - walls.yMin) / step) - 1));
    map->SetZ(1);
    map->SetSimTag("office");
    map->SetRemMode(NrRadioEnvironmentMapHelper::COVERAGE_AREA);
    map->CreateRem(cells, user, 0);
    return map;
}

void
CountBlock(Reception* reception, RxPacketTraceParams block)
{
    reception->sinrDb += 10 * std::log10(block.m_sinr);
    reception->rank += block.m_rank;
    reception->lost += block.m_corrupt ? 1 : 0;
    ++reception->blocks;
}

} // namespace

int
main(int argc, char** argv)
{
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    Study study;
    CommandLine cmd(__FILE__);
    cmd.AddValue("scene", "The floor plan, of about 40 x 20 m", study.scene);
    cmd.AddValue("channel", "building, or 3gpp for TR 38.901's mixed office", study.channel);
    cmd.AddValue("beams", "direct, scan or realistic", study.beams);
    cmd.AddValue("users", "How many", study.users);
    cmd.AddValue("megahertz", "The band's width, at 3.5 GHz", study.megahertz);
    cmd.AddValue("seconds", "Of traffic", study.seconds);
    cmd.AddValue("map",
                 "Columns of a radio map, which takes the traffic's place",
                 study.mapColumns);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_IF(study.users == 0 || study.mapColumns == 1, "too few --users or --map columns");

    const auto locateCell = [](uint32_t i) { return Vector(7 + 13.0 * (i % CELLS), 10.2, 2.5); };
    const NodeContainer cellNodes = PlaceNodes(CELLS, locateCell);
    const NodeContainer userNodes = PlaceNodes(study.users, [&](uint32_t i) {
        return Vector(locateCell(i).x + 9 * std::fmod(0.381 * (i + CELLS), 1) - 4.5,
                      3 + 14 * std::fmod(0.707 * (i + CELLS), 1),
                      1);
    });

    OperationBandInfo band =
        CcBwpCreator().CreateOperationBandContiguousCc({3.5e9, study.megahertz * 1e6, 1});
    InstallChannel(study, band);

    const auto nr = CreateObject<NrHelper>();
    const auto core = CreateObject<NrPointToPointEpcHelper>();
    nr->SetEpcHelper(core);
    ChooseBeams(study, *nr);
    ConfigureRadios(study, *nr);
    const BandwidthPartInfoPtrVector parts = CcBwpCreator::GetAllBwps({band});
    const NetDeviceContainer cells = nr->InstallGnbDevice(cellNodes, parts);
    const NetDeviceContainer users = nr->InstallUeDevice(userNodes, parts);
    nr->AssignStreams({cells, users}, 1);
    const Ptr<Node> server = core->SetupRemoteHost("100Gb/s", 2500, Seconds(0)).first;
    InternetStackHelper().Install(userNodes);
    const Ipv4InterfaceContainer addresses = core->AssignUeIpv4Address(users);
    nr->AttachToMaxRsrpGnb(users, cells);

    constexpr uint16_t PORT = 1234;
    constexpr double OFFERED = 150e6; // Bits a second to each user
    const Time connected = MilliSeconds(100);
    const ApplicationContainer sinks = UdpServerHelper(PORT).Install(userNodes);
    std::vector<Reception> receptions(study.users);
    for (uint32_t i = 0; i < study.users; ++i)
    {
        UdpClientHelper stream(addresses.GetAddress(i), PORT);
        stream.SetAttribute("MaxPackets", UintegerValue(0));
        stream.SetAttribute("PacketSize", UintegerValue(PACKET_BYTES));
        stream.SetAttribute("Interval", TimeValue(Seconds(8 * PACKET_BYTES / OFFERED)));
        stream.Install(server).Start(connected);
        NrHelper::GetUePhy(users.Get(i), 0)
            ->GetSpectrumPhy()
            ->TraceConnectWithoutContext("RxPacketTraceUe",
                                         MakeBoundCallback(&CountBlock, &receptions[i]));
    }
    const auto map = study.mapColumns > 0 ? ScheduleMap(study, cells, users.Get(0)) : nullptr;

    Clock::time_point ready;
    Simulator::Schedule(NanoSeconds(1), [&] { ready = Clock::now(); });
    Simulator::Stop(connected + Seconds(study.seconds));
    Simulator::Run();

    std::cout << std::fixed << std::setprecision(1);
    for (uint32_t i = 0; i < study.users && !map; ++i)
    {
        const auto& [sinrDb, rank, lost, blocks] = receptions[i];
        const double bits =
            8.0 * PACKET_BYTES * DynamicCast<UdpServer>(sinks.Get(i))->GetReceived();
        const Vector place = userNodes.Get(i)->GetObject<MobilityModel>()->GetPosition();
        std::cout << "user at (" << place.x << ", " << place.y << "): cell "
                  << DynamicCast<NrUeNetDevice>(users.Get(i))->GetTargetGnb()->GetNode()->GetId()
                  << ", " << bits / study.seconds / 1e6 << " Mbit/s";
        if (blocks > 0)
        {
            std::cout << ", SINR " << sinrDb / blocks << " dB, rank " << rank / blocks << ", "
                      << 100 * lost / blocks << " % of blocks lost";
        }
        std::cout << '\n';
    }
    using Span = std::chrono::duration<double>;
    std::cout << "set-up " << Span(ready - start).count() << " s, run "
              << Span(Clock::now() - ready).count() << " s\n";
    Simulator::Destroy();
    return 0;
}
