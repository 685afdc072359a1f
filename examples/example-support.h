#ifndef MR_FDPF_EXAMPLE_SUPPORT_H
#define MR_FDPF_EXAMPLE_SUPPORT_H

// What the examples share: placing nodes, saturating traffic and opening a CSV.

#include "release-support.h"

#include "ns3/command-line.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/node-container.h"
#include "ns3/packet-socket-client.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/packet-socket-server.h"
#include "ns3/packet.h"
#include "ns3/uinteger.h"

#include <fstream>
#include <memory>
#include <sstream>

namespace example
{

using namespace ns3;

/// Adds a flag whose value may hold spaces, at which some releases of ns-3 cut a plain string.
inline void
AddText(CommandLine& cmd, const std::string& name, const std::string& help, std::string& value)
{
#if MR_FDPF_FLAGS_PASS_REFERENCES
    using Text = const std::string&;
#else
    using Text = std::string;
#endif
    cmd.AddValue(name,
                 help,
                 ToCallback<bool, Text>([&value](const std::string& text) {
                     value = text;
                     return true;
                 }),
                 value);
}

/// Reads positions written as "x,y,z x,y,z".
inline std::vector<Vector>
ParsePositions(const std::string& text)
{
    std::vector<Vector> positions;
    std::istringstream words(text);
    for (std::string word; words >> word;)
    {
        Vector& position = positions.emplace_back();
        std::istringstream numbers(word);
        char first = 0;
        char second = 0;
        numbers >> position.x >> first >> position.y >> second >> position.z;
        NS_ABORT_MSG_IF(!numbers || !numbers.eof() || first != ',' || second != ',',
                        "a position must be x,y,z in metres, not " << word);
    }
    NS_ABORT_MSG_IF(positions.empty(), "a list of positions is empty");
    return positions;
}

inline NodeContainer
CreateNodesAt(const std::vector<Vector>& positions)
{
    NodeContainer nodes;
    for (const Vector& position : positions)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        nodes.Create(1);
        nodes.Get(nodes.GetN() - 1)->AggregateObject(mobility);
    }
    return nodes;
}

/// Sends packets from `start` on. \return a running count of the bits that arrive
inline std::shared_ptr<double>
SendTraffic(const Ptr<NetDevice>& from,
            const Ptr<NetDevice>& to,
            double bitsPerSecond,
            const Time& start)
{
    constexpr uint32_t PACKET_BYTES = 1400;
    for (const Ptr<Node>& node : {from->GetNode(), to->GetNode()})
    {
        if (!node->GetObject<PacketSocketFactory>())
        {
            PacketSocketHelper().Install(node);
        }
    }
    PacketSocketAddress address;
    address.SetSingleDevice(from->GetIfIndex());
    address.SetPhysicalAddress(to->GetAddress());
    address.SetProtocol(1);
    const auto client = CreateObject<PacketSocketClient>();
    client->SetRemote(address);
    client->SetAttribute("PacketSize", UintegerValue(PACKET_BYTES));
    client->SetAttribute("MaxPackets", UintegerValue(0));
    client->SetAttribute("Interval", TimeValue(Seconds(8 * PACKET_BYTES / bitsPerSecond)));
    client->SetStartTime(start);
    from->GetNode()->AddApplication(client);

    address.SetSingleDevice(to->GetIfIndex());
    const auto server = CreateObject<PacketSocketServer>();
    server->SetLocal(address);
    to->GetNode()->AddApplication(server);
    auto bits = std::make_shared<double>(0);
    server->TraceConnectWithoutContext(
        "Rx",
        ToCallback<void, Ptr<const Packet>, const Address&>(
            [bits](Ptr<const Packet> packet, const Address&) { *bits += 8 * packet->GetSize(); }));
    return bits;
}

inline std::ofstream
OpenCsv(const std::string& path, const std::string& header)
{
    std::ofstream csv(path);
    NS_ABORT_MSG_IF(!csv, "cannot write " << path);
    csv << header << '\n';
    return csv;
}

} // namespace example

#endif
