#include "base/units.h"
#include "bench/bench.h"
#include "channel/channel.h"

#include <iostream>
#include <random>

namespace mrfdpf
{
namespace
{

/// Two storeys of 4.2 x 2.6 m in brick, each with one partition.
Scene
MakeCottage(double upperPartition)
{
    Scene scene;
    const std::array<Point, 4> corners{{{0, 0}, {4.2, 0}, {4.2, 2.6}, {0, 2.6}}};
    for (const auto& [elevation, partition] : {std::pair{0.0, 1.4}, {2.5, upperPartition}})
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

void
ReportDifferences(const std::string& what, std::vector<double> differences)
{
    const Eigen::Map<Eigen::ArrayXd> values(differences.data(),
                                            static_cast<Eigen::Index>(differences.size()));
    ReportValue(Concat(what, ": mean of ", values.size()), values.mean(), "dB");
    ReportValue("  Standard deviation", std::sqrt((values - values.mean()).square().mean()), "dB");
}

} // namespace

void
BenchStoreys()
{
    std::mt19937 random(1);
    const auto draw = [&](double low, double high) {
        return low + (high - low) * random() / std::mt19937::max();
    };
    std::vector<Position> places(40);
    for (size_t i = 0; i < places.size(); ++i)
    {
        places[i] = {draw(0.3, 3.9), draw(0.3, 2.3), draw(0.7, 1.7) + (i % 2 == 0 ? 0 : 2.5)};
    }
    for (const double partition : {1.4, 2.8})
    {
        Settings settings = MakeReferenceSettings();
        Channel flat(MakeCottage(partition), settings);
        settings.engine = "3d";
        settings.frequencyScale = 6;
        Channel volume(MakeCottage(partition), settings);
        std::array<std::vector<double>, 3> differences;
        for (size_t i = 0; i < places.size(); ++i)
        {
            for (size_t j = 0; j < i; ++j)
            {
                const double sine =
                    (places[i] - places[j]).InPlan().GetLength() / places[i].GetDistance(places[j]);
                const double difference = ToDb(flat.GetMeanGain(places[i], places[j]) /
                                               volume.GetMeanGain(places[i], places[j]));
                differences[i % 2 == j % 2          ? 0
                            : sine > std::sqrt(0.5) ? 1
                                                    : 2]
                    .push_back(difference);
                if (i % 2 == j % 2 || sine > std::sqrt(0.5))
                {
                    differences[i % 2 == j % 2 ? 0 : 1].back() += 4 * ToDb(sine);
                }
            }
        }
        std::cout << "The 2D engine's local mean over the 3D one's, with "
                  << (partition == 1.4 ? "equal" : "unequal") << " storeys\n";
        ReportDifferences("On one storey, as dipoles", differences[0]);
        ReportDifferences("Between, over 45 degrees, as dipoles", differences[1]);
        ReportDifferences("Between, steeper, as it is", differences[2]);
    }
}

} // namespace mrfdpf
