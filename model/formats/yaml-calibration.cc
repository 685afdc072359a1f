#include "formats/yaml-calibration.h"

#include "formats/yaml-geometry.h"
#include "scene/scene-checks.h"
#include "scene/survey-correction.h"

namespace mrfdpf
{
namespace
{

/// The first calibrations knew no outside_db. Their fit holds only under the model of their time.
bool
IsFirstCalibration(const YamlNode& root)
{
    const std::optional<YamlNode> node = root.Find("surroundings");
    if (!node || node->Find("outside_db"))
    {
        return false;
    }
    // A scene builder saved them with all four keys, and without the offsets.
    return root.Find("survey_offsets_dbm") ||
           (node->Find("air_loss") && node->Find("guiding") && node->Find("standoff") &&
            node->GetNumber("bypass_db").value_or(Surroundings::OFF_DB) > Surroundings::OFF_DB);
}

void
ReadSurroundings(const YamlNode& node, Surroundings& surroundings)
{
    node.AllowKeys({"air_loss", "guiding", "bypass_db", "standoff", "outside_db"});
    surroundings = {node.GetNumber("air_loss").value_or(surroundings.airLoss),
                    node.GetNumber("guiding").value_or(surroundings.guiding),
                    node.GetNumber("bypass_db").value_or(surroundings.bypassDb),
                    node.GetNumber("standoff").value_or(surroundings.standoff),
                    node.GetNumber("outside_db").value_or(surroundings.outsideDb)};
    surroundings.Check(node.GetLocation());
}

std::vector<YamlNode>
ListUpTo(const YamlNode& list, size_t most)
{
    std::vector<YamlNode> entries = list.AsList();
    if (entries.size() > most)
    {
        list.GetLocation().Fail(list.GetKey(), " has more entries than the limit of ", most);
    }
    return entries;
}

/// @return a number that must lie in a range
double
ReadWithin(const YamlNode& node, const std::string& key, double lowest, double highest)
{
    const double value = node.Get(key).AsNumber();
    if (value < lowest || value > highest)
    {
        node.Get(key).GetLocation().Fail(key, " must be from ", lowest, " to ", highest);
    }
    return value;
}

SurveyCorrection
ReadCorrection(const YamlNode& node)
{
    constexpr size_t MOST_TERMS = 32;
    constexpr size_t MOST_LINKS = 100000;
    constexpr double LARGEST_WEIGHT = 1e4;
    node.AllowKeys({"terms", "noise_db", "spread_db", "links"});
    SurveyCorrection correction;
    correction.noiseDb = ReadWithin(node, "noise_db", 0.01, 100);
    correction.spreadDb = ReadWithin(node, "spread_db", 0, 1000);
    for (const YamlNode& term : ListUpTo(node.Get("terms"), MOST_TERMS))
    {
        term.AllowKeys({"reach", "other_reach", "deviation_db"});
        correction.terms.push_back({ReadWithin(term, "reach", 0.01, 1e4),
                                    ReadWithin(term, "other_reach", 0.01, 1e4),
                                    ReadWithin(term, "deviation_db", 0, 100)});
    }
    for (const YamlNode& link : ListUpTo(node.Get("links"), MOST_LINKS))
    {
        const std::vector<double> n = link.AsNumbers({7});
        CheckPoint({n[0], n[1]}, link.GetLocation());
        CheckPoint({n[3], n[4]}, link.GetLocation());
        if (std::abs(n[6]) > LARGEST_WEIGHT)
        {
            link.GetLocation().Fail("a link's weight must be within ", LARGEST_WEIGHT, " of 0");
        }
        correction.links.push_back({{n[0], n[1], n[2]}, {n[3], n[4], n[5]}, n[6]});
    }
    return correction;
}

} // namespace

void
ReadCalibration(const YamlNode& root, Scene& scene)
{
    constexpr size_t MOST_AREAS = 10000;
    if (IsFirstCalibration(root))
    {
        scene.wallTolerance = 0;
        scene.joinsLeaves = false;
        scene.surroundings.outsideDb = Surroundings::OFF_DB;
    }
    if (const auto node = root.Find("surroundings"))
    {
        ReadSurroundings(*node, scene.surroundings);
    }
    if (const auto areas = root.Find("loss_areas"))
    {
        for (const YamlNode& area : ListUpTo(*areas, MOST_AREAS))
        {
            area.AllowKeys({"bounds", "air_loss"});
            scene.lossAreas.push_back({ReadRectangle(area.Get("bounds").AsNumbers({4})),
                                       area.Get("air_loss").AsNumber()});
            scene.lossAreas.back().Check(area.GetLocation());
        }
    }
    if (const auto node = root.Find("survey_correction"))
    {
        scene.correction = std::make_shared<SurveyCorrection>(ReadCorrection(*node));
    }
}

Adjustment
ReadAdjustment(const YamlNode& node)
{
    return {node.GetNumber("added_loss_db").value_or(0),
            node.GetNumber("permittivity_factor").value_or(1)};
}

} // namespace mrfdpf
