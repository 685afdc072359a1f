#include "base/units.h"
#include "bench/bench.h"
#include "bench/meep-room.h"
#include "bench/rooms.h"
#include "statistics/delay-statistics.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// A room of 3.6 x 2.8 x 2.4 m, with a table, a cupboard, a sofa and a low partition.
std::vector<Dielectric>
Furnish()
{
    return {{{{-0.12, -0.12, -0.16}, {3.72, 2.92, 0}}, 5.2, 0.03},
            {{{-0.12, -0.12, 2.4}, {3.72, 2.92, 2.56}}, 5.2, 0.03},
            {{{-0.12, -0.12, 0}, {0, 2.92, 2.4}}, 3.9, 0.02},
            {{{3.6, -0.12, 0}, {3.72, 2.92, 2.4}}, 3.9, 0.02},
            {{{0, -0.12, 0}, {3.6, 0, 2.4}}, 3.9, 0.02},
            {{{0, 2.8, 0}, {3.6, 2.92, 2.4}}, 3.9, 0.02},
            {{{0.4, 2, 0.72}, {1.6, 2.8, 0.8}}, 2.6, 0.005},
            {{{3, 2, 0}, {3.6, 2.8, 2}}, 2, 0.004},
            {{{0.4, 0, 0}, {1.6, 0.72, 0.48}}, 1.6, 0.01},
            {{{2.2, 0, 0}, {2.32, 1.4, 1.6}}, 5.2, 0.03}};
}

void
CompareAround(const std::string& what, double meanDb, const BandScan& ours, const BandScan& meep)
{
    constexpr Eigen::Index NEAR_CENTRE = 5;
    const auto findMeanDb = [](const BandScan& scan) {
        return ToDb(scan.excess.middleRows((scan.excess.rows() - NEAR_CENTRE) / 2, NEAR_CENTRE)
                        .cwiseAbs2()
                        .mean());
    };
    ReportRatio(what + ": mean excess", findMeanDb(ours), findMeanDb(meep), "dB");
    ReportValue("  our local mean", meanDb, "dB");
    ReportRatio("  mean delay",
                FindDelayMoments(ours).mean * 1e9,
                FindDelayMoments(meep).mean * 1e9,
                "ns");
    ReportRatio("  delay spread",
                FindDelayMoments(ours).spread * 1e9,
                FindDelayMoments(meep).spread * 1e9,
                "ns");
    const std::vector<double> own = FindDelayProfile(ours).powers;
    const std::vector<double> peer = FindDelayProfile(meep).powers;
    const double peak = *std::max_element(peer.begin(), peer.end());
    double worstDb = 0;
    for (size_t i = 0; i < own.size(); ++i)
    {
        worstDb =
            peer[i] > 0.01 * peak ? std::max(worstDb, std::abs(ToDb(own[i] / peer[i]))) : worstDb;
    }
    ReportValue("  profiles apart at most, down to -20 dB", worstDb, "dB");
}

} // namespace

void
BenchMeepRoom()
{
    constexpr size_t PLACES = 20;
    std::cout << "A furnished room at 433 MHz over 120 MHz, against Meep" << std::endl;
    const std::vector<Dielectric> solids = Furnish();
    Scene scene;
    for (const auto& [box, permittivity, conductivity] : solids)
    {
        const std::string name = Concat("solid", scene.GetSpace().boxes.size());
        scene.DefineMaterial(name, permittivity, conductivity, {});
        scene.AddBox(box, name, {});
    }
    scene.SetBounds({{-0.2, -0.2}, {3.8, 3}}, {}, Heights{-0.25, 2.65});
    Settings settings = MakeRoomSettings(433e6, 1);
    settings.bandwidth = 120e6;
    settings.toleranceDb = -20;
    const Position source{0.6, 1.3, 1.3};
    const std::map<std::string, Position> sites{{"In sight", {2.5, 2.1, 1.4}},
                                                {"Behind the partition", {2.95, 0.6, 0.8}},
                                                {"Near the ceiling", {3, 1.2, 1.95}},
                                                {"Near the floor", {2.2, 2.1, 0.45}}};
    std::vector<End> ends{source};
    std::vector<Position> readers;
    for (const auto& [name, site] : sites)
    {
        for (const End& end :
             ScatterEnds({site - Position{0.35, 0.35, 0.35}, site + Position{0.35, 0.35, 0.35}},
                         PLACES))
        {
            ends.push_back(end);
            readers.push_back(end.position);
        }
    }
    const std::vector<double> frequencies = SpreadOverBand(settings, 61);
    Eigen::MatrixXcd meep;
    const double peer = MeasureSeconds(
        [&] { meep = SolveRoomWithMeep(solids, 0.04, source, readers, frequencies); });
    Channel channel(scene, settings);
    std::map<std::string, double> meansDb;
    ReportValue("The four local means",
                MeasureSeconds([&] {
                    for (const auto& [name, site] : sites)
                    {
                        meansDb[name] = ToDb(channel.GetMeanExcess(source, site));
                    }
                }),
                "s");
    Eigen::MatrixXcd ours(meep.rows(), meep.cols());
    const double seconds = MeasureSeconds([&] {
        channel.Expect(ends);
        for (Eigen::Index i = 0; i < ours.cols(); ++i)
        {
            ours.col(i) = channel.GetExcess(source, readers[i], {0, 0, frequencies});
        }
    });
    ReportRatio("All links among 81 places, against one source", seconds, peer, "s");
    Eigen::Index first = 0;
    for (const auto& [name, site] : sites)
    {
        const double step = frequencies[1] - frequencies[0];
        const double straight = source.GetDistance(site) / SPEED_OF_LIGHT;
        CompareAround(name,
                      meansDb[name],
                      {ours.middleCols(first, PLACES), step, straight},
                      {meep.middleCols(first, PLACES), step, straight});
        first += PLACES;
    }
}

} // namespace mrfdpf
