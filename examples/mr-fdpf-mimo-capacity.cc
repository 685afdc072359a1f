// The capacity of a 4 x 4 link along a corridor and into rooms. The corridor is strong but guides
// few modes; a room behind a wall is weaker and richer.

#include "example-support.h"

#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/uniform-planar-array.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/office.yaml";
    std::string ap = "1,7,2";
    std::string places = "4,7,1 8,7,1 12,7,1 16,7,1 20,7,1 6,3,1 10,11,1 16,11,1 18,2,1 27,12,1";
    std::string output = "mr-fdpf-mimo-capacity.csv";
    double powerDbm = 16;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd, "ap", "The access point, x,y,z", ap);
    example::AddText(cmd, "places", "The station's places, as 'x,y,z x,y,z'", places);
    cmd.AddValue("power", "Transmitted power, in dBm", powerDbm);
    example::AddText(cmd, "output", "The CSV to write", output);
    cmd.Parse(argc, argv);
    std::ofstream csv = example::OpenCsv(
        output,
        "x,y,mean_gain_db,rice_k,condition_number,capacity,mean_capacity,single_capacity");

    constexpr double NOISE_DBM = -94; // 20 MHz, with a noise figure of 7 dB
    const double snr = std::pow(10, (powerDbm - NOISE_DBM) / 10);
    const Vector tx = example::ParsePositions(ap).front();
    const Ptr<MrFdpfChannelModel> channel = MrFdpfHelper(scene, 2.437e9).CreateChannelModel();
    const auto array = CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                                      UintegerValue(4),
                                                                      "NumRows",
                                                                      UintegerValue(1));
    for (const Vector& rx : example::ParsePositions(places))
    {
        const MrFdpfChannelModel::Matrix h = channel->GetCarrierMatrix(tx, *array, rx, *array);
        const auto statistics = channel->GetSpatialStatistics(tx, *array, rx, *array);
        MrFdpfRicianChannel draws(statistics);
        draws.AssignStreams(1);
        constexpr int DRAWS = 500;
        double mean = 0;
        double single = 0;
        for (int i = 0; i < DRAWS; ++i)
        {
            const MrFdpfChannelModel::Matrix drawn = draws.Draw();
            mean += MrFdpfChannelModel::GetCapacity(drawn, snr) / DRAWS;
            single += MrFdpfChannelModel::GetCapacity({{drawn[0][0]}}, snr) / DRAWS;
        }
        csv << rx.x << ',' << rx.y << ',' << statistics.meanGainDb << ',' << statistics.riceK << ','
            << MrFdpfChannelModel::GetConditionNumber(h) << ','
            << MrFdpfChannelModel::GetCapacity(h, snr) << ',' << mean << ',' << single << '\n';
        std::cout << rx << ": " << mean << " bit/s/Hz, " << mean / single
                  << " times one antenna's\n";
    }
    return 0;
}
