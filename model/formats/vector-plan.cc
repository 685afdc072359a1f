#include "base/text.h"
#include "formats/plan.h"
#include "formats/svg-syntax.h"
#include "formats/wall-faces.h"

#include <boost/algorithm/string.hpp>
#include <fnmatch.h>

namespace mrfdpf
{
namespace
{

constexpr double DEFAULT_THICKNESS = 0.12;
constexpr double TYPICAL_METRES = 25;

/// A rule names a layer, with or without its external reference's prefix; or a colour; or has a *.
bool
Matches(const std::string& rule, const std::string& layer)
{
    const std::string wanted = NormalizeName(rule);
    const std::string name = NormalizeName(layer);
    return wanted == name || ParseColor(rule) == name || wanted == "." + name ||
           wanted == "#" + name || boost::ends_with(name, "$" + wanted) ||
           boost::ends_with(name, "|" + wanted) ||
           (wanted.find('*') != std::string::npos && fnmatch(wanted.c_str(), name.c_str(), 0) == 0);
}

bool
Mentions(const std::string& layer, const std::vector<std::string>& words)
{
    return std::any_of(words.begin(), words.end(), [name = NormalizeName(layer)](const auto& word) {
        return name.find(word) != std::string::npos;
    });
}

/// Takes the layers that are named as walls, or else all that are not named as something else.
std::vector<PlanRule>
GuessRules(const Plan& plan, const std::map<std::string, size_t>& layers)
{
    constexpr size_t FEWEST_WALL_LINES = 4;
    const std::vector<std::string> walls{"wall", "wand", "mur", "pared", "墙", "壁"};
    const std::vector<std::string>
        others{"dim", "text", "note", "anno", "defpoints", "grid", "hatch", "furn", "stem", "家具"};
    size_t wallLines = 0;
    for (const auto& [name, count] : layers)
    {
        wallLines += Mentions(name, walls) && !Mentions(name, others) ? count : 0;
    }
    std::vector<PlanRule> rules;
    std::vector<std::string> names;
    for (const auto& [name, count] : layers)
    {
        if (!Mentions(name, others) && (wallLines < FEWEST_WALL_LINES || Mentions(name, walls)))
        {
            rules.push_back({name, PlanRule().material, {}, plan.where});
            names.push_back(name);
        }
    }
    WarnOnce(
        "guess of " + plan.file,
        Concat(
            plan.file,
            ": taking ",
            ListSome(names),
            " as brick walls; to choose, name the file under plan: in a YAML scene, with layers:"));
    return rules;
}

/// @return the unit that makes a drawing most like a building
std::string
SuggestUnit(double size)
{
    const std::vector<std::pair<const char*, double>> units{{"millimetres", 0.001},
                                                            {"centimetres", 0.01},
                                                            {"inches", 0.0254},
                                                            {"feet", 0.3048},
                                                            {"metres", 1}};
    // The metric units are the commoner ones, so the others have to fit clearly better.
    const auto misfit = [size](const auto& unit) {
        return std::abs(std::log(size * unit.second / TYPICAL_METRES)) +
               (unit.second == 0.0254 || unit.second == 0.3048 ? 0.5 : 0);
    };
    const auto [name, metres] =
        *std::min_element(units.begin(), units.end(), [&](const auto& a, const auto& b) {
            return misfit(a) < misfit(b);
        });
    return Concat("the unit is likely ",
                  name,
                  ", which makes it ",
                  size * metres,
                  " m; for that, give scale: ",
                  metres,
                  " under plan: in a YAML scene");
}

double
FindScale(const Plan& plan,
          const Drawing& drawing,
          const Rectangle& box,
          const std::vector<std::string>& layers)
{
    constexpr double SMALLEST_METRES = 2;
    constexpr double LARGEST_METRES = 1000;
    const double size = std::max(box.GetSize().x, box.GetSize().y);
    const double scale = plan.scale.value_or(drawing.metresPerUnit);
    if (scale == 0)
    {
        Location{plan.file}.Fail("the drawing has no scale. It is ",
                                 size,
                                 " units long, so ",
                                 SuggestUnit(size),
                                 ". It has ",
                                 ListSome(layers));
    }
    if (size * scale < SMALLEST_METRES || size * scale > LARGEST_METRES)
    {
        WarnOnce("size of " + plan.file,
                 Concat(plan.file, " comes out ", size * scale, " m long; ", SuggestUnit(size)));
    }
    return scale;
}

void
AddStrokes(const Plan& plan,
           const PlanRule& rule,
           const std::vector<const Stroke*>& strokes,
           double scale,
           Scene& scene)
{
    std::vector<Segment> lines;
    for (const Stroke* stroke : strokes)
    {
        for (size_t i = 1; i < stroke->points.size(); ++i)
        {
            const Segment line{stroke->points[i - 1] * scale, stroke->points[i] * scale};
            if (stroke->width > 0)
            {
                plan.AddWall(line, rule.thickness.value_or(stroke->width * scale), rule, scene);
            }
            else if (line.GetLength() > 0)
            {
                lines.push_back(line);
            }
        }
    }
    if (lines.size() > 2 * Scene::MAX_WALLS)
    {
        plan.where.Fail("the drawing has more walls than the limit of ", Scene::MAX_WALLS);
    }
    for (const Wall& wall : PairFaces(lines, plan.widest))
    {
        plan.AddWall(wall.line,
                     wall.thickness > 0 ? wall.thickness
                                        : rule.thickness.value_or(DEFAULT_THICKNESS),
                     rule,
                     scene);
    }
}

} // namespace

void
AddVectorPlan(const Plan& plan, const Drawing& drawing, Scene& scene)
{
    std::map<std::string, size_t> layers;
    for (const Stroke& stroke : drawing.strokes)
    {
        for (const std::string& name : stroke.names)
        {
            ++layers[name];
        }
    }
    const std::vector<PlanRule> rules = plan.rules.empty() ? GuessRules(plan, layers) : plan.rules;
    std::map<std::string, size_t> ruleOf;
    std::vector<std::string> names;
    for (const auto& entry : layers)
    {
        const std::string& name = names.emplace_back(entry.first);
        const auto rule = std::find_if(rules.begin(), rules.end(), [&](const PlanRule& each) {
            return plan.rules.empty() ? each.name == name : Matches(each.name, name);
        });
        scene.findings.push_back({name, entry.second, rule == rules.end() ? "" : rule->material});
        if (rule != rules.end())
        {
            ruleOf[name] = rule - rules.begin();
        }
    }
    for (const PlanRule& rule : plan.rules)
    {
        const auto matches = [&](const std::string& name) { return Matches(rule.name, name); };
        for (const auto& [layer, types] : drawing.unread)
        {
            if (matches(layer))
            {
                WarnOnce("unread " + plan.file + layer,
                         Concat(plan.file,
                                ": ",
                                Quote(layer),
                                " has entities that are not read (",
                                boost::join(types, ", "),
                                "); if they are walls, explode them into lines"));
            }
        }
        if (std::none_of(names.begin(), names.end(), matches))
        {
            rule.where.Fail("the drawing has no lines under ",
                            Quote(rule.name),
                            "; ",
                            Suggest(rule.name, names));
        }
    }
    std::vector<std::vector<const Stroke*>> chosen(rules.size());
    std::optional<Rectangle> box;
    for (const Stroke& stroke : drawing.strokes)
    {
        const auto name = std::find_if(stroke.names.begin(),
                                       stroke.names.end(),
                                       [&](const auto& each) { return ruleOf.count(each) > 0; });
        if (name != stroke.names.end())
        {
            chosen[ruleOf[*name]].push_back(&stroke);
            for (const Point& point : stroke.points)
            {
                box = box.value_or(Rectangle{point, point}).Including(point);
            }
        }
    }
    const double scale = box ? FindScale(plan, drawing, *box, names) : 1;
    for (size_t i = 0; i < rules.size(); ++i)
    {
        AddStrokes(plan, rules[i], chosen[i], scale, scene);
    }
}

} // namespace mrfdpf
