#include "formats/yaml-plan.h"

#include "base/text.h"
#include "formats/walls/stated-lengths.h"
#include "formats/yaml-geometry.h"
#include "scene/scene-checks.h"

namespace mrfdpf
{
namespace
{

PlanRule
ReadRule(const YamlNode& node)
{
    if (node.IsText())
    {
        return {node.GetKey(), node.AsText(), {}, node.GetLocation()};
    }
    node.AllowKeys({"material", "thickness"});
    const std::optional<YamlNode> thickness = node.Find("thickness");
    return {node.GetKey(),
            node.Get("material").AsText(),
            thickness ? std::optional(thickness->AsPositive()) : std::nullopt,
            node.GetLocation()};
}

void
ReadScale(const YamlNode& scale, Plan& plan)
{
    if (!scale.IsText() || scale.AsText().find_first_of(":=") == std::string::npos)
    {
        plan.scale = scale.AsPositive();
    }
    else if (!(plan.paperScale = ParsePaperScale(scale.AsText())))
    {
        scale.GetLocation().Fail("scale must be metres a unit, or a ratio such as 1:100, not ",
                                 Quote(scale.AsText()));
    }
}

void
ReadChoices(const YamlNode& node, Plan& plan)
{
    if (const std::optional<YamlNode> region = node.Find("region"))
    {
        plan.region = ReadRectangle(region->AsNumbers({4}));
        CheckBounds(*plan.region, region->GetLocation());
    }
    if (const std::optional<YamlNode> page = node.Find("page"))
    {
        plan.page = static_cast<int>(std::min(page->AsPositive(), 1e6));
        if (plan.page != page->AsPositive())
        {
            page->GetLocation().Fail("page must be a whole number, from 1");
        }
    }
    if (const std::optional<YamlNode> up = node.Find("up"))
    {
        const std::string axis = NormalizeName(up->AsText());
        if (axis != "y" && axis != "z")
        {
            up->GetLocation().Fail("up must be y or z, not ", Quote(axis));
        }
        plan.upAxis = axis == "y" ? 1 : 2;
    }
}

} // namespace

Plan
ReadPlan(const YamlNode& node)
{
    Plan plan;
    plan.where = node.GetLocation();
    plan.file = (node.IsText() ? node : node.Get("file")).AsPath();
    if (node.IsText())
    {
        return plan;
    }
    node.AllowKeys({"file",
                    "scale",
                    "origin",
                    "layers",
                    "colors",
                    "widest",
                    "gap",
                    "thinnest",
                    "smallest",
                    "region",
                    "page",
                    "up",
                    "cut"});
    for (const char* key : {"layers", "colors"})
    {
        if (const std::optional<YamlNode> rules = node.Find(key))
        {
            constexpr size_t MOST_RULES = 256;
            const std::vector<YamlNode> entries = rules->AsMap();
            if (entries.empty() || entries.size() > MOST_RULES)
            {
                rules->GetLocation().Fail(key,
                                          " needs from 1 to ",
                                          MOST_RULES,
                                          " entries; a name that starts with # needs quotes");
            }
            std::transform(entries.begin(),
                           entries.end(),
                           std::back_inserter(plan.rules),
                           ReadRule);
        }
    }
    const auto length = [&](const char* key) {
        const std::optional<double> value = node.GetNumber(key);
        if (value && (*value < 0 || *value > 10))
        {
            node.Get(key).GetLocation().Fail(key, " must be from 0 to 10 m");
        }
        return value;
    };
    if (const std::optional<YamlNode> scale = node.Find("scale"))
    {
        ReadScale(*scale, plan);
    }
    ReadChoices(node, plan);
    plan.cut = length("cut").value_or(plan.cut);
    plan.origin = node.Find("origin") ? ReadPoint(node.Get("origin")) : Point{};
    plan.widest = length("widest").value_or(plan.widest);
    plan.gap = length("gap");
    plan.thinnest = length("thinnest");
    plan.smallest = length("smallest");
    return plan;
}

} // namespace mrfdpf
