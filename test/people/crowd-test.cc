#include "channel/channel.h"
#include "formats/scene-reader.h"
#include "statistics/block-statistics.h"
#include "statistics/delay-statistics.h"
#include "support/fixtures.h"

namespace mrfdpf::crowd_test
{

namespace
{

const std::vector<Position> PEOPLE{{1.6, 2.1, 1}, {2.2, 2.6, 1}, {4.3, 1.5, 1}, {3.12, 3, 1}};
const Position FIRST{0.8, 1.2, 1};
const Position SECOND{4.6, 4.1, 1.4};

Scene
ReadOffice(Law& law)
{
    return ReadScene(law.Write("office.csv", OFFICE_CSV));
}

std::vector<Complex>
Respond(Channel& channel, const End& a, const End& b)
{
    const Eigen::MatrixXcd response =
        channel.GetArrayResponse(a, b, SpreadOverBand(channel.GetSettings(), 6));
    return {response.data(), response.data() + response.size()};
}

void
AnswerDependsOnThePlacesAlone(Law& law)
{
    End array(SECOND);
    array.antenna = Antenna::MakeVertical(Antenna::LineUp(2, CARRIER));
    std::vector<Complex> standing;
    double standingMean = 0;
    {
        Channel channel(ReadOffice(law), MakeSettings(3));
        const std::vector<Complex> empty = Respond(channel, FIRST, array);
        channel.PlacePeople(PEOPLE);
        standing = Respond(channel, FIRST, array);
        standingMean = MeanDb(channel, FIRST, SECOND);
        law.ExpectAtLeast(ErrorDb(standing, empty), -20, "people matter");
        law.Expect(Respond(channel, array, FIRST) == standing &&
                       MeanDb(channel, SECOND, FIRST) == standingMean,
                   "reciprocity");
        channel.PlacePeople({});
        law.Expect(Respond(channel, FIRST, array) == empty, "after all have left");
    }
    Channel channel(ReadOffice(law), MakeSettings(3));
    channel.Expect({Position{7, 1, 1}, FIRST, array});
    for (const double behind : {0.9, 0.3, 0.01, 0.0})
    {
        std::vector<Position> people(PEOPLE.rbegin(), PEOPLE.rend());
        people[1].y -= behind;
        channel.PlacePeople(people, true);
        Respond(channel, Position{7, 1, 1}, FIRST);
    }
    law.ExpectAtMost(ErrorDb(Respond(channel, FIRST, array), standing),
                     -70,
                     "after a walk among fixed nodes");
    law.ExpectNear(MeanDb(channel, FIRST, SECOND), standingMean, 1e-3, "the mean after it");
    array.isMoving = true;
    law.ExpectAtMost(ErrorDb(Respond(channel, FIRST, array), standing),
                     -40,
                     "for a node that moves");
}

void
BandMeetsTheToleranceWithPeople(Law& law)
{
    Settings settings = MakeSettings(3, 40e6);
    settings.clutter = 0;
    Channel channel(ReadOffice(law), settings);
    settings.method = BandMethod::EXACT;
    Channel exact(ReadOffice(law), settings);
    channel.PlacePeople(PEOPLE);
    exact.PlacePeople(PEOPLE);
    for (const Position& other : {SECOND, Position{2.5, 3.5, 1}})
    {
        law.ExpectAtMost(ErrorDb(Respond(channel, FIRST, other), Respond(exact, FIRST, other)),
                         -28,
                         "against a tree for each frequency");
    }
}

void
MapsHaveTheShadowsOfLinks(Law& law)
{
    Channel channel(ReadOffice(law), MakeSettings(2));
    std::vector<Position> pixels = DrawPositions({{0, 0}, {8, 5}}, 30);
    pixels.insert(pixels.end(), {{1.9, 2.45, 1}, PEOPLE[0], {20, 3, 1}});
    const Position& behind = pixels[30];
    const BlockStatistics emptyBlock = MapBlockStatistics(channel, FIRST, {behind})[0];
    const double empty = MeanDb(channel, FIRST, behind);
    channel.PlacePeople(PEOPLE);
    const std::vector<double> map = channel.MapMeanGain(FIRST, pixels);
    for (size_t i = 0; i < pixels.size(); ++i)
    {
        law.ExpectNear(ToDb(map[i]), MeanDb(channel, FIRST, pixels[i]), 0.02, Concat("pixel ", i));
    }
    law.ExpectAtMost(ToDb(map[30]), empty - 2, "behind a body");
    const BlockStatistics block = MapBlockStatistics(channel, FIRST, {behind})[0];
    law.Expect(block.meanGain < emptyBlock.meanGain && block.riceK <= emptyBlock.riceK,
               "the block behind it");
}

void
BodyOnANodeIsSensible(Law& law)
{
    Channel channel(ReadOffice(law), MakeSettings(2, 0));
    const double emptyMean = MeanDb(channel, FIRST, SECOND);
    const double emptyPoint = PointDb(channel, FIRST, SECOND);
    channel.PlacePeople({FIRST});
    law.ExpectNear(PointDb(channel, FIRST, SECOND), emptyPoint, 0.01, "a carrier's own link");
    double before = NAN;
    for (int step = -60; step <= 60; ++step)
    {
        channel.PlacePeople({FIRST + Position{0.008, 0.006, 0} * step});
        const double change = MeanDb(channel, FIRST, SECOND) - emptyMean;
        // A body beside an antenna is at most a mirror, and leaves the echoes from one half.
        law.ExpectNear(change, -7, 13, Concat("the mean at step ", step));
        law.Expect(!(std::abs(change - before) > 2), Concat("a jump at step ", step));
        law.ExpectNear(PointDb(channel, FIRST, SECOND) - emptyMean,
                       -15,
                       25,
                       Concat("the point at step ", step));
        before = change;
    }
}

void
BodyCarriesNothingThroughMetal(Law& law)
{
    Scene scene;
    AddLoop(scene, {{0, 0}, {2, 0}, {2, 2}, {0, 2}}, 0.01, "metal");
    Channel channel(scene, MakeSettings(2, 0));
    channel.PlacePeople({{1.9, 1, 1}, {2.2, 1, 1}, {2, 1.4, 1}});
    law.ExpectAtMost(MeanDb(channel, {1.7, 1.1, 1}, {2.4, 1, 1}), -200, "the mean");
    law.ExpectAtMost(PointDb(channel, {1.7, 1.1, 1}, {2.4, 1, 1}), -200, "the point");
}

/// The values are those measured in a basement, which the manual's validation describes.
void
FadeOfACrossingIsAsMeasured(Law& law)
{
    constexpr double STEP = 0.09;
    Scene scene;
    AddLoop(scene, {{0, 0}, {6, 0}, {6, 5}, {0, 5}}, 0.2, "concrete");
    Channel channel(scene, MakeSettings(1, 0));
    const std::vector<Position> ends = DrawPositions({{0.4, 0.4}, {5.6, 4.6}}, 18);
    channel.Expect({ends.begin(), ends.end()});
    std::vector<std::pair<Segment, double>> links;
    for (size_t i = 0; i < ends.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            if (std::abs(ends[i].GetDistance(ends[j]) - 4) < 0.5)
            {
                links.emplace_back(Segment{ends[i].InPlan(), ends[j].InPlan()},
                                   PointDb(channel, ends[i], ends[j]));
            }
        }
    }
    std::vector<double> depths;
    std::vector<double> lengths;
    double area = 0;
    for (const auto& [line, empty] : links)
    {
        const Point crossing = line.from + (line.to - line.from) *
                                               (0.2 + 0.1 * static_cast<double>(depths.size() % 7));
        double& depth = depths.emplace_back();
        double& length = lengths.emplace_back();
        for (int step = -7; step <= 7; ++step)
        {
            channel.PlacePeople({At(crossing + line.GetDirection().TurnLeft() * (STEP * step))},
                                true);
            const double change = PointDb(channel, At(line.from), At(line.to)) - empty;
            depth = std::min(depth, change);
            length += change <= -3 ? STEP : 0;
            area += change * STEP / static_cast<double>(links.size());
        }
    }
    std::sort(depths.begin(), depths.end());
    std::sort(lengths.begin(), lengths.end());
    law.ExpectNear(depths.at(depths.size() / 2), -9, 3, "the median depth");
    law.ExpectNear(lengths.at(lengths.size() / 2), 0.35, 0.15, "the median length");
    law.ExpectNear(area, -1.65, 0.7, "decibels times metres");
}

void
PeopleAreRefusedIn3dAndNowhere(Law& law)
{
    Settings settings = MakeSettings(12);
    Channel plan(ReadOffice(law), settings);
    law.ExpectRefusal([&] { plan.PlacePeople({{NAN, 1, 1}}); }, {"person", "finite"});
    settings.engine = "3d";
    Channel space(ReadScene(law.Write("box.yaml", "bounds: [0, 0, 2, 2, 0, 2]\nwalls: []")),
                  settings);
    law.ExpectRefusal([&] { space.PlacePeople(PEOPLE); }, {"3D", "people"});
}

const LawSuite SUITE("crowds",
                     {LAW(AnswerDependsOnThePlacesAlone),
                      LAW(BandMeetsTheToleranceWithPeople),
                      LAW(MapsHaveTheShadowsOfLinks),
                      LAW(BodyOnANodeIsSensible),
                      LAW(BodyCarriesNothingThroughMetal),
                      LAW(FadeOfACrossingIsAsMeasured),
                      LAW(PeopleAreRefusedIn3dAndNowhere)});

} // namespace

} // namespace mrfdpf::crowd_test
