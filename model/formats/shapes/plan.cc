#include "formats/shapes/plan.h"

#include "base/rounding.h"
#include "base/text.h"
#include "formats/shapes/colors.h"

#include <boost/algorithm/string/predicate.hpp>
#include <fnmatch.h>

namespace mrfdpf
{

bool
PlanRule::Matches(const std::string& layer) const
{
    const std::string wanted = NormalizeName(name);
    const std::string given = NormalizeName(layer);
    const std::optional<Rgb> color = StartsWith(given, "#") ? ParseColor(name) : std::nullopt;
    return wanted == given || (color && FormatColor(*color) == given) || wanted == "." + given ||
           wanted == "#" + given || boost::ends_with(given, "$" + wanted) ||
           boost::ends_with(given, "|" + wanted) ||
           (wanted.find('*') != std::string::npos &&
            fnmatch(wanted.c_str(), given.c_str(), 0) == 0);
}

void
Plan::AddWall(const Segment& line,
              double thickness,
              const PlanRule& rule,
              Scene& scene,
              const Heights& heights,
              bool inPlan) const
{
    constexpr double SHORTEST = 1e-4;
    // Rounding spares those who edit the scene the arithmetic's last digits.
    const auto place = [&](const Point& point) {
        return Point{Round(point.x + origin.x, 1e9), Round(point.y + origin.y, 1e9)};
    };
    const Segment placed{place(line.from), place(line.to)};
    const std::optional<Segment> kept = region ? region->Clip(placed) : placed;
    if (kept && kept->GetLength() >= SHORTEST)
    {
        scene.AddWall(*kept,
                      scene.FindOwnThickness(rule.material).value_or(thickness),
                      rule.material,
                      rule.where,
                      heights,
                      {{}, {}, inPlan});
    }
}

const PlanRule*
Plan::FindRule(const std::vector<std::string>& names) const
{
    for (const std::string& name : names)
    {
        for (const PlanRule& rule : rules)
        {
            if (rule.Matches(name))
            {
                return &rule;
            }
        }
    }
    return nullptr;
}

void
Plan::CheckRules(const std::vector<std::string>& names) const
{
    for (const PlanRule& rule : rules)
    {
        if (std::none_of(names.begin(), names.end(), [&](const std::string& name) {
                return rule.Matches(name);
            }))
        {
            rule.where.Fail("the drawing has no lines under ",
                            Quote(rule.name),
                            "; ",
                            Suggest(rule.name, names));
        }
    }
}

} // namespace mrfdpf
