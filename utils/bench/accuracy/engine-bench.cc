#include "base/units.h"
#include "bench/bench.h"
#include "bench/rooms.h"
#include "statistics/delay-statistics.h"
#include "statistics/fading-statistics.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// Two storeys of 4.2 x 2.6 m in brick, each with one partition.
Scene
MakeCottage()
{
    Scene scene;
    const std::array<Point, 4> corners{{{0, 0}, {4.2, 0}, {4.2, 2.6}, {0, 2.6}}};
    for (const auto& [elevation, partition] : {std::pair{0.0, 1.4}, {2.5, 2.8}})
    {
        scene.AddStorey(elevation, SlabRecipe{0.15, "concrete", {}}, {});
        for (size_t i = 0; i < corners.size(); ++i)
        {
            scene.AddWall({corners[i], corners[(i + 1) % corners.size()]}, 0.12, "brick", {});
        }
        scene.AddWall({{partition, 0}, {partition, 2.6}}, 0.12, "brick", {});
    }
    scene.SetCeiling(4.85, {0.15, "concrete", {}}, {});
    return scene;
}

/// A row for each link among the sites: its mean gain and K in dB, and its delay spread in ns.
Eigen::ArrayX3d
DescribeLinks(const Scene& scene, Settings settings, const std::vector<End>& sites)
{
    constexpr size_t PLACES = 6;
    constexpr double RAYLEIGH = 0.1; // Lower K cannot be told from 0
    settings.toleranceDb = -15;      // Enough for statistics, and most links are far better
    Channel channel(scene, settings);
    Eigen::ArrayX3d links(sites.size() * (sites.size() - 1) / 2, 3);
    std::vector<std::vector<Position>> around;
    std::vector<End> all;
    Eigen::Index row = 0;
    for (size_t i = 0; i < sites.size(); ++i)
    {
        around.push_back(channel.GetEngine().FindPlacesAround(sites[i].position, PLACES));
        all.insert(all.end(), around[i].begin(), around[i].end());
        for (size_t j = 0; j < i; ++j)
        {
            links(row++, 0) = ToDb(channel.GetMeanGain(sites[i], sites[j]));
        }
    }
    channel.Expect(all);
    const std::vector<double> frequencies = SpreadOverBand(settings, 65);
    row = 0;
    for (size_t i = 0; i < sites.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j, ++row)
        {
            BandScan scan{Eigen::MatrixXcd(frequencies.size(), around[i].size() * around[j].size()),
                          frequencies[1] - frequencies[0]};
            for (Eigen::Index pair = 0; pair < scan.excess.cols(); ++pair)
            {
                scan.excess.col(pair) = channel.GetExcess(around[i][pair % around[i].size()],
                                                          around[j][pair / around[i].size()],
                                                          {0, 0, frequencies});
            }
            links(row, 1) = ToDb(std::max(EstimateRiceK(scan.excess.reshaped()), RAYLEIGH));
            links(row, 2) = FindDelayMoments(scan).spread * 1e9;
        }
    }
    return links;
}

double
FindMedian(Eigen::ArrayXd values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void
CompareEngines(const std::string& what, const Scene& scene, const std::vector<End>& sites)
{
    std::map<std::string, std::vector<Eigen::Index>> groups;
    std::vector<double> dipolesDb;
    for (size_t i = 0; i < sites.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            const Position line = sites[i].position - sites[j].position;
            const double sine = line.InPlan().GetLength() / line.GetDistance({});
            const bool crosses =
                scene.FindStorey(sites[i].position.z) != scene.FindStorey(sites[j].position.z);
            groups[!crosses     ? "on a storey"
                   : sine > 0.5 ? "across"
                                : "within 30 degrees of the vertical"]
                .push_back(static_cast<Eigen::Index>(dipolesDb.size()));
            dipolesDb.push_back(4 * ToDb(sine));
        }
    }
    const Eigen::ArrayX3d space = DescribeLinks(scene, MakeRoomSettings(BENCH_FREQUENCY, 6), sites);
    for (const double clutter : {1, 0})
    {
        Settings settings = MakeReferenceSettings();
        settings.clutter = clutter;
        const Eigen::ArrayX3d plane = DescribeLinks(scene, settings, sites);
        for (const auto& [name, rows] : groups)
        {
            std::cout << what << ", " << rows.size() << " links " << name << ": 2D with clutter "
                      << clutter << ", against 3D" << std::endl;
            const Eigen::ArrayXd apart = plane(rows, 0) - space(rows, 0);
            ReportValue("Mean power, over that in 3D", apart.mean(), "dB");
            ReportValue("  standard deviation",
                        std::sqrt((apart - apart.mean()).square().mean()),
                        "dB");
            ReportValue("  with the dipoles' pattern along the line",
                        apart.mean() +
                            Eigen::Map<Eigen::ArrayXd>(dipolesDb.data(), space.rows())(rows).mean(),
                        "dB");
            ReportRatio("Median K", FindMedian(plane(rows, 1)), FindMedian(space(rows, 1)), "dB");
            ReportRatio("Median delay spread",
                        FindMedian(plane(rows, 2)),
                        FindMedian(space(rows, 2)),
                        "ns");
        }
    }
}

} // namespace

void
BenchEngines()
{
    CompareEngines("A room",
                   MakeBrickRoom({4.4, 3.4, 2.5}),
                   ScatterEnds({{0.5, 0.5, 0.8}, {3.9, 2.9, 1.9}}, 7));
    CompareEngines("A corridor",
                   MakeBrickRoom({10, 1.6, 2.5}),
                   ScatterEnds({{0.5, 0.5, 0.8}, {9.5, 1.1, 1.9}}, 7));
    std::vector<End> sites = ScatterEnds({{0.4, 0.4, 0.7}, {3.8, 2.2, 1.7}}, 10);
    for (size_t i = 0; i < sites.size(); i += 2)
    {
        sites[i].position.z += 2.5;
    }
    CompareEngines("Two storeys", MakeCottage(), sites);
}

} // namespace mrfdpf
