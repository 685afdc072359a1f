#include "base/units.h"
#include "bench/bench.h"
#include "bench/rooms.h"
#include "formats/scene-reader.h"
#include "statistics/delay-statistics.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// @return places of nodes, and the pairs of them that are 3.5 to 4.5 m apart
std::pair<std::vector<End>, std::vector<Segment>>
ScatterLinks(const Cuboid& box, size_t count)
{
    const std::vector<End> ends = ScatterEnds(box, count);
    std::vector<Segment> links;
    for (size_t i = 0; i < ends.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            if (std::abs(ends[i].position.GetDistance(ends[j].position) - 4) < 0.5)
            {
                links.push_back({ends[i].position.InPlan(), ends[j].position.InPlan()});
            }
        }
    }
    return {ends, links};
}

} // namespace

void
BenchCrossings()
{
    constexpr double STEP = 0.09;
    constexpr int STEPS_EACH_SIDE = 6;
    constexpr size_t CHANNELS = 8;
    Scene scene;
    const std::array<Point, 4> corners{{{0, 0}, {6, 0}, {6, 5}, {0, 5}}};
    for (size_t i = 0; i < corners.size(); ++i)
    {
        scene.AddWall({corners[i], corners[(i + 1) % corners.size()]}, 0.2, "concrete", {});
    }
    Settings settings = MakeReferenceSettings();
    settings.bandwidth = 80e6;
    const std::vector<double> frequencies = SpreadOverBand(settings, CHANNELS);
    const auto [ends, links] = ScatterLinks({{0.4, 0.4, 1}, {5.6, 4.6, 1}}, 18);
    Channel channel(scene, settings);
    channel.Expect(ends);
    std::vector<double> depths;
    std::vector<double> lengths;
    double integral = 0;
    for (const Segment& link : links)
    {
        const auto readDb = [&](const std::vector<Position>& people) -> Eigen::ArrayXd {
            channel.PlacePeople(people, true);
            const std::vector<Complex> response =
                channel.GetResponse(Position{link.from.x, link.from.y, 1},
                                    Position{link.to.x, link.to.y, 1},
                                    frequencies);
            return 10 * Eigen::Map<const Eigen::ArrayXcd>(response.data(), CHANNELS).abs2().log10();
        };
        const Eigen::ArrayXd empty = readDb({});
        Eigen::ArrayXXd losses(CHANNELS, 2 * STEPS_EACH_SIDE + 1);
        for (int step = -STEPS_EACH_SIDE; step <= STEPS_EACH_SIDE; ++step)
        {
            const Point place =
                (link.from + link.to) * 0.5 + link.GetDirection().TurnLeft() * (STEP * step);
            losses.col(step + STEPS_EACH_SIDE) = empty - readDb({{place.x, place.y, 0}});
        }
        for (const auto& loss : losses.rowwise())
        {
            depths.push_back(loss.maxCoeff());
            lengths.push_back(STEP * static_cast<double>((loss >= 3).count()));
            integral += STEP * loss.sum();
        }
    }
    std::cout << "Someone crosses each of " << links.size() << " links in a concrete room\n";
    ReportQuantiles("Deepest fade", depths, "dB");
    ReportQuantiles("Way that is 3 dB or more down", lengths, "m");
    ReportValue("Mean integral of the loss", integral / static_cast<double>(depths.size()), "dB m");
}

void
BenchMovingAmongPeople()
{
    std::cout << "A faded link among 4 people who walk in scenes/flat.yaml" << std::endl;
    const Settings settings = MakeReferenceSettings();
    const std::vector<double> frequencies = SpreadOverBand(settings, 64);
    const auto measure = [&](double stride) {
        constexpr int STEPS = 200;
        Channel channel(ReadScene(MR_FDPF_SOURCE_DIR "/scenes/flat.yaml"), settings);
        const Position fixed{1, 1, 1};
        const Position start{7, 1, 1};
        channel.Expect({fixed, start});
        const auto query = [&](int step) {
            const double way = 0.01 * step;
            channel.PlacePeople(
                {{4 + way, 2, 0}, {5, 1 + way, 0}, {8 - way, 4, 0}, {0.5 + way, 3, 0}},
                true);
            channel.GetResponse(fixed, start + Position{0, stride * step, 0}, frequencies);
        };
        query(0);
        query(1);
        return MeasureSeconds([&] {
                   for (int step = 2; step < 2 + STEPS; ++step)
                   {
                       query(step);
                   }
               }) *
               1e3 / STEPS;
    };
    ReportRatio("To a node that moves, against a fixed one",
                ComputeApart([&] { return measure(0.01); }),
                ComputeApart([&] { return measure(0); }),
                "ms");
}

} // namespace mrfdpf
