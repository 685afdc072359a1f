// Wi-Fi sensing: someone opens a door and crosses a room, between two nodes that stand still.
//
//   csi = numpy.load("mr-fdpf-sensing.npy")
//
// gives the channel by time, subcarrier and antenna pair, with the transmitter's antenna running
// fastest. Two pictures show its amplitude and its Doppler spectrogram.

#include "example-support.h"
#include "heat-map.h"

#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/uniform-planar-array.h"
#include "ns3/waypoint-mobility-model.h"

#include <iostream>

using namespace ns3;

namespace
{

using Frame = std::vector<std::complex<float>>; // By subcarrier, then antenna pair

constexpr double CARRIER = 2.437e9;
constexpr int SUBCARRIERS = 57; // Those of 802.11n in 20 MHz, and the unused one in the middle
constexpr double SPACING = 312.5e3;
constexpr size_t PAIRS = 4;
constexpr double FRAMES_PER_SECOND = 100;

void
WriteNpy(const std::string& path, const std::vector<Frame>& frames)
{
    // Format 1.0: ten bytes, and a header that ends at a multiple of 64.
    constexpr char HEADER_BYTES = 118;
    std::ostringstream header;
    header << "{'descr': '<c8', 'fortran_order': False, 'shape': (" << frames.size() << ", "
           << SUBCARRIERS << ", " << PAIRS << ")}";
    std::ofstream file(path, std::ios::binary);
    file << "\x93NUMPY\1" << '\0' << HEADER_BYTES << '\0' << header.str()
         << std::string(HEADER_BYTES - 1 - header.str().size(), ' ') << '\n';
    for (const Frame& frame : frames)
    {
        file.write(reinterpret_cast<const char*>(frame.data()),
                   static_cast<std::streamsize>(frame.size() * sizeof(frame[0])));
    }
    NS_ABORT_MSG_IF(!file.flush(), "cannot write " << path);
}

/// Colours the top of the columns' range.
void
Draw(const std::string& path,
     const std::string& title,
     const example::Axis& y,
     double seconds,
     double rangeDb,
     const std::vector<std::vector<double>>& columns)
{
    double peak = -300;
    for (const std::vector<double>& column : columns)
    {
        peak = std::max(peak, *std::max_element(column.begin(), column.end()));
    }
    example::DrawHeatMap(path,
                         title,
                         {"time (s)", 0, seconds, std::ceil(seconds / 12)},
                         y,
                         {"gain (dB)", peak - rangeDb, peak, 5},
                         columns);
}

void
DrawAmplitude(const std::string& path, const std::vector<Frame>& frames, double seconds)
{
    std::vector<std::vector<double>> columns(frames.size(), std::vector<double>(SUBCARRIERS));
    for (size_t time = 0; time < frames.size(); ++time)
    {
        for (size_t i = 0; i < SUBCARRIERS; ++i)
        {
            columns[time][i] = 10 * std::log10(std::norm(frames[time][i * PAIRS]) + 1e-30);
        }
    }
    Draw(path,
         "Amplitude of the first antenna pair",
         {"subcarrier", -SUBCARRIERS / 2.0, SUBCARRIERS / 2.0, 7},
         seconds,
         20,
         columns);
}

/// \return in dB, the mean spectrum of a window of frames, without what stands still
std::vector<double>
FindDopplerSpectrum(const std::vector<Frame>& frames, int middle)
{
    constexpr int WINDOW = 50;
    constexpr int HIGHEST_HERTZ = 30;
    constexpr size_t EVERY = 7; // Neighbouring subcarriers add little
    const auto hann = [](int i) { return (1 - std::cos(2 * M_PI * i / WINDOW)) / WINDOW; };
    std::vector<double> powers(2 * HIGHEST_HERTZ + 1, 1e-30);
    for (size_t stream = 0; stream < frames[0].size(); stream += EVERY)
    {
        std::vector<std::complex<double>> samples(WINDOW);
        std::complex<double> still;
        for (int i = 0; i < WINDOW; ++i)
        {
            samples[i] = frames[std::clamp<int>(middle + i - WINDOW / 2,
                                                0,
                                                static_cast<int>(frames.size()) - 1)][stream];
            still += hann(i) * samples[i];
        }
        for (int i = 0; i < WINDOW; ++i)
        {
            samples[i] = hann(i) * (samples[i] - still);
        }
        for (int hertz = -HIGHEST_HERTZ; hertz <= HIGHEST_HERTZ; ++hertz)
        {
            const std::complex<double> turn = std::polar(1.0, 2 * M_PI * hertz / FRAMES_PER_SECOND);
            std::complex<double> sum;
            for (const std::complex<double>& sample : samples)
            {
                sum = sum * turn + sample;
            }
            powers[hertz + HIGHEST_HERTZ] +=
                std::norm(sum) * EVERY / static_cast<double>(frames[0].size());
        }
    }
    std::transform(powers.begin(), powers.end(), powers.begin(), [](double power) {
        return 10 * std::log10(power);
    });
    return powers;
}

void
DrawDoppler(const std::string& path, const std::vector<Frame>& frames, double seconds)
{
    std::vector<std::vector<double>> columns;
    for (int middle = 0; middle < static_cast<int>(frames.size()); middle += 4)
    {
        columns.push_back(FindDopplerSpectrum(frames, middle));
    }
    const double highest = static_cast<double>(columns[0].size()) / 2;
    Draw(path,
         "Doppler spectrogram",
         {"Doppler shift (Hz)", -highest, highest, 10},
         seconds,
         35,
         columns);
}

} // namespace

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/flat.yaml";
    std::string door = "living-room";
    std::string ends = "4,4.2,1.2 8,0.7,1.2";
    std::string path = "2.4,1.05,0 3.8,1.05,0 8.2,4,0";
    std::string output = "mr-fdpf-sensing";
    double speed = 1;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd, "door", "The door that opens after a second", door);
    example::AddText(cmd, "ends", "The transmitter and the receiver, as 'x,y,z x,y,z'", ends);
    example::AddText(cmd, "path", "The corners of the walk that starts a second later", path);
    cmd.AddValue("speed", "Of the walk, in metres a second", speed);
    example::AddText(cmd, "output", "The start of the files' names", output);
    cmd.Parse(argc, argv);
    const std::vector<Vector> places = example::ParsePositions(ends);
    NS_ABORT_MSG_IF(places.size() != 2 || !(speed > 0), "give two ends, and a speed above 0");

    const MrFdpfHelper building(scene, CARRIER, 20e6);
    const auto walker = CreateObject<WaypointMobilityModel>();
    const std::vector<Vector> corners = example::ParsePositions(path);
    double seconds = 2;
    walker->AddWaypoint({Seconds(0), corners[0]});
    for (size_t i = 0; i < corners.size(); ++i)
    {
        seconds += i > 0 ? CalculateDistance(corners[i - 1], corners[i]) / speed : 0;
        walker->AddWaypoint({Seconds(seconds), corners[i]});
    }
    seconds = std::ceil(seconds + 0.2);
    building.AddPerson(walker);
    building.SetDoorOpen(door, false);
    example::RunAfter(Seconds(1), [&] { building.SetDoorOpen(door, true); });

    const auto array = CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                                      UintegerValue(2),
                                                                      "NumRows",
                                                                      UintegerValue(1));
    const NodeContainer nodes = example::CreateNodesAt(places);
    MrFdpfHelper::SetAntennas(nodes.Get(0), array);
    MrFdpfHelper::SetAntennas(nodes.Get(1), array);
    const Ptr<MrFdpfChannelModel> channel = building.CreateChannelModel();
    channel->Precompute(nodes, true);

    std::vector<double> frequencies(SUBCARRIERS);
    for (int i = 0; i < SUBCARRIERS; ++i)
    {
        frequencies[i] = CARRIER + SPACING * (i - (SUBCARRIERS - 1) / 2.0);
    }
    std::vector<Frame> frames(static_cast<size_t>(seconds * FRAMES_PER_SECOND));
    for (size_t time = 0; time < frames.size(); ++time)
    {
        example::RunAfter(Seconds(static_cast<double>(time) / FRAMES_PER_SECOND), [&, time] {
            const auto h =
                channel->GetChannelMatrix(places[0], *array, places[1], *array, frequencies);
            for (size_t i = 0; i < SUBCARRIERS * PAIRS; ++i)
            {
                frames[time].emplace_back(h[i % PAIRS / 2][i % 2][i / PAIRS]);
            }
        });
    }
    Simulator::Run();
    Simulator::Destroy();

    WriteNpy(output + ".npy", frames);
    DrawAmplitude(output + "-amplitude.svg", frames, seconds);
    DrawDoppler(output + "-doppler.svg", frames, seconds);
    std::cout << frames.size() << " frames in " << output << ".npy, and pictures in " << output
              << "-amplitude.svg and " << output << "-doppler.svg\n";
    return 0;
}
