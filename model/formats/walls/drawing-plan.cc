#include "formats/walls/drawing-plan.h"

#include "base/rounding.h"
#include "base/text.h"
#include "formats/walls/layer-walls.h"
#include "formats/walls/scale-choice.h"

#include <set>

namespace mrfdpf
{
namespace
{

/// Sorts a drawing's styles into the groups that walls are traced in.
class Grouping
{
  public:
    Grouping(const Plan& plan, const Drawing& drawing)
    {
        const bool isAllDashed = std::all_of(drawing.styles.begin(),
                                             drawing.styles.end(),
                                             [](const Style& style) { return style.isDashed; });
        for (const PlanRule& rule : plan.rules)
        {
            groups.push_back(
                {NormalizeName(rule.material) == "glass" ? Role::GLAZING : Role::WALL, rule, {}});
        }
        for (const Style& style : drawing.styles)
        {
            roles.push_back(FindRole(style.hints));
            groupOf.push_back(plan.rules.empty() ? Guess(plan, style, isAllDashed)
                                                 : Follow(plan, style));
        }
        for (const Shape& shape : drawing.shapes)
        {
            if (const std::optional<size_t>& group = groupOf[shape.style])
            {
                groups[*group].shapes.push_back(shape);
            }
        }
    }

    std::vector<ShapeGroup> groups;
    std::vector<Role> roles; ///< By style
    std::vector<std::optional<size_t>> groupOf;

  private:
    std::optional<size_t> Follow(const Plan& plan, const Style& style) const
    {
        std::vector<std::string> names = style.names;
        names.push_back(style.color);
        const PlanRule* rule = plan.FindRule(names);
        // A door's block is a door on whichever layer it lies.
        const bool isStray = (roles.back() == Role::DOOR || roles.back() == Role::FURNITURE) &&
                             FindRole(style.names) != roles.back();
        return rule && !isStray ? std::optional<size_t>(rule - plan.rules.data()) : std::nullopt;
    }

    std::optional<size_t> Guess(const Plan& plan, const Style& style, bool isAllDashed)
    {
        const Role role = roles.back();
        const bool isDoor = role == Role::DOOR || role == Role::OPENING;
        if (!isDoor &&
            ((!MayBeWall(role) && role != Role::HATCHING) || (style.isDashed && !isAllDashed)))
        {
            return std::nullopt;
        }
        const std::string stated = FindNamedMaterial(style.hints);
        const std::string material = role == Role::GLAZING || isDoor ? "glass"
                                     : stated.empty()                ? PlanRule().material
                                                                     : stated;
        const bool isNamed = role != Role::UNKNOWN && role != Role::HATCHING;
        const auto [place, isNew] =
            m_places.try_emplace({role, material, isNamed ? "" : style.layer + style.color},
                                 groups.size());
        if (isNew)
        {
            groups.push_back({role, {style.layer, material, {}, plan.where}, {}});
        }
        return place->second;
    }

    std::map<std::tuple<Role, std::string, std::string>, size_t> m_places;
};

Proportions
MeasureGroups(const Grouping& grouping, const Drawing& drawing)
{
    constexpr size_t FEWEST_WALL_POINTS = 8;
    std::vector<Shape> named;
    std::vector<Shape> all;
    size_t points = 0;
    for (const ShapeGroup& group : grouping.groups)
    {
        for (const Shape& shape : group.shapes)
        {
            if (MayBeWall(group.role) || group.role == Role::HATCHING)
            {
                all.push_back(shape);
            }
            if (group.role == Role::WALL)
            {
                named.push_back(shape);
            }
            points += group.role == Role::WALL && !shape.paths.empty()
                          ? shape.paths.size() * shape.paths[0].size()
                          : 0;
        }
    }
    std::vector<Shape> doors;
    std::vector<Shape> others;
    for (const Shape& shape : drawing.shapes)
    {
        const Role role = grouping.roles[shape.style];
        const bool isDoor = role == Role::DOOR || role == Role::OPENING;
        if (isDoor)
        {
            doors.push_back(shape);
        }
        if (isDoor || MayBeWall(role))
        {
            others.push_back(shape);
        }
    }
    return {points >= FEWEST_WALL_POINTS ? named : all, doors, others};
}

void
Rescale(Shape& shape, double scale)
{
    std::transform(shape.paths.begin(),
                   shape.paths.end(),
                   shape.paths.begin(),
                   [&](const Path& path) { return Transform::Scale(scale, scale)(path); });
    shape.width *= scale;
    shape.pen *= scale;
}

/// Tells what became of each line of a drawing.
class Account
{
  public:
    Account(const Plan& plan,
            const Drawing& drawing,
            const Grouping& grouping,
            const FoundWalls& found,
            const ScaleChoice& scale,
            size_t storey)
    {
        original = {plan.file, scale.scale, scale.from, {}, {}, {}, {}};
        std::vector<Piece> pieces = found.walls;
        pieces.insert(pieces.end(), found.frames.begin(), found.frames.end());
        const PieceIndex index(pieces);
        std::vector<bool> contributes(grouping.groups.size());
        for (size_t i = 0; i < pieces.size(); ++i)
        {
            contributes[pieces[i].group] =
                contributes[pieces[i].group] || i < found.walls.size() ||
                grouping.groups[pieces[i].group].rule.material == "glass";
        }
        const Transform place =
            Transform::Shift(plan.origin) * Transform::Scale(scale.scale, scale.scale);
        SkippedList omitted;
        std::set<std::string> mayBeWalls;
        for (const Shape& shape : drawing.shapes)
        {
            const Style& style = drawing.styles[shape.style];
            const Role role = grouping.roles[shape.style];
            const std::optional<size_t>& group = grouping.groupOf[shape.style];
            for (const Path& path : shape.paths)
            {
                const bool isUsed = group && (role != Role::DOOR || !plan.rules.empty()) &&
                                    LiesOn(Transform::Scale(scale.scale, scale.scale)(path), index);
                original.lines.push_back({place(path), storey, !isUsed});
                const std::string material =
                    isUsed && contributes[*group] ? grouping.groups[*group].rule.material : "";
                Count(style, shape.isOutlined ? 0 : 1, material, plan);
                if (!isUsed && !shape.isOutlined)
                {
                    omitted.Add(style.layer,
                                !plan.rules.empty() && !group ? "no rule"
                                : !group && MayBeWall(role)   ? "dashed"
                                                              : DescribeRole(role));
                    mayBeWalls.insert(plan.rules.empty() ||
                                              (MayBeWall(role) && role != Role::UNKNOWN)
                                          ? style.layer
                                          : "");
                }
            }
        }
        for (const Segment& doorway : found.doorways)
        {
            original.doorways.push_back(
                {{doorway.from + plan.origin, doorway.to + plan.origin}, storey});
        }
        for (const auto& [name, reason, count] : drawing.skipped.GetAll())
        {
            original.omissions.push_back({name, count, reason});
            if (MayBeWall(FindRole(name)) || plan.FindRule({name}))
            {
                suspect.push_back(original.omissions.back());
            }
        }
        for (const auto& [name, reason, count] : omitted.GetAll())
        {
            original.omissions.push_back({name, count, reason});
            suspect.insert(suspect.end(), mayBeWalls.count(name), original.omissions.back());
        }
    }

    Original original;
    std::vector<Original::Omission> suspect;
    std::map<std::string, Scene::Finding> findings;
    std::map<std::string, std::set<std::string>> layersByMaterial;

  private:
    static bool LiesOn(const Path& path, const PieceIndex& pieces)
    {
        constexpr double NEAR = 0.03;
        double covered = 0;
        for (const Segment& line : ListSegments(path))
        {
            covered += line.GetLength() * pieces.FindCoveredShare(line, NEAR);
        }
        return covered > MeasurePath(path) / 2;
    }

    void Count(const Style& style, size_t count, const std::string& material, const Plan& plan)
    {
        for (const std::string& name : style.names)
        {
            Scene::Finding& finding = findings[name];
            const PlanRule* rule = plan.FindRule({name});
            finding.name = name;
            finding.count += count;
            finding.material = rule                                             ? rule->material
                               : plan.rules.empty() && finding.material.empty() ? material
                                                                                : finding.material;
        }
        if (!material.empty())
        {
            layersByMaterial[material].insert(style.layer);
        }
    }
};

/// Like walls share one fit, and a short piece's thickness matters little.
double
ChooseThickness(const Piece& piece, const PlanRule& rule)
{
    constexpr double SHORT = 0.4;
    if (piece.thickness == 0 || (piece.isStroke && rule.thickness))
    {
        return rule.thickness.value_or(Plan::USUAL_THICKNESS);
    }
    return piece.line.GetLength() < SHORT && piece.thickness > 0.05 && !piece.isStroke
               ? Round(piece.thickness, 100)
               : piece.thickness;
}

} // namespace

void
AddDrawing(const Plan& plan, const Drawing& drawing, Scene& scene)
{
    std::set<std::string> names;
    std::vector<std::string> layers;
    for (const Style& style : drawing.styles)
    {
        names.insert(style.names.begin(), style.names.end());
        names.insert(style.color.empty() ? style.layer : style.color);
        layers.push_back(style.layer);
    }
    for (const Skipped& skipped : drawing.skipped.GetAll())
    {
        names.insert(skipped.name);
        layers.push_back(skipped.name + ": " + skipped.reason);
    }
    plan.CheckRules({names.begin(), names.end()});
    Grouping grouping(plan, drawing);
    const Proportions proportions = MeasureGroups(grouping, drawing);
    if (proportions.size == 0)
    {
        std::sort(layers.begin(), layers.end());
        layers.erase(std::unique(layers.begin(), layers.end()), layers.end());
        plan.where.Fail("no wall was found in ",
                        plan.file,
                        layers.empty() ? ", which shows nothing" : "; it has " + ListSome(layers));
    }
    const ScaleChoice scale = ChooseScale(plan, drawing, proportions);
    for (ShapeGroup& group : grouping.groups)
    {
        std::for_each(group.shapes.begin(), group.shapes.end(), [&](Shape& shape) {
            Rescale(shape, scale.scale);
        });
    }
    const FoundWalls found = plan.rules.empty() ? GuessWalls(grouping.groups, plan.widest)
                                                : FollowRules(grouping.groups, plan.widest);
    for (const Piece& piece : found.walls)
    {
        const PlanRule& rule = grouping.groups[piece.group].rule;
        plan.AddWall(piece.line, ChooseThickness(piece, rule), rule, scene);
    }
    for (const Piece& pane : found.panes)
    {
        plan.AddWall(pane.line, pane.thickness, {"", "glass", {}, plan.where}, scene);
    }
    Account account(plan, drawing, grouping, found, scale, scene.GetLastStorey());
    for (const auto& entry : account.findings)
    {
        scene.findings.push_back(entry.second);
    }
    if (plan.rules.empty())
    {
        AnnounceGuess(plan.file, account.layersByMaterial);
    }
    AddOriginal(std::move(account.original), account.suspect, scene);
}

void
AddOriginal(Original original, const std::vector<Original::Omission>& suspect, Scene& scene)
{
    constexpr size_t MOST_NAMED = 30;
    std::string list;
    for (size_t i = 0; i < std::min(suspect.size(), MOST_NAMED); ++i)
    {
        list += Concat(i == 0 ? "" : ", ",
                       Quote(suspect[i].name),
                       " (",
                       suspect[i].count,
                       ", ",
                       suspect[i].reason,
                       ")");
    }
    if (!suspect.empty())
    {
        WarnOnce("omissions of " + original.file,
                 Concat(original.file,
                        ": left out ",
                        list,
                        suspect.size() > MOST_NAMED
                            ? Concat(" and ", suspect.size() - MOST_NAMED, " more")
                            : "",
                        "; mr-fdpf inspect --png shows what was understood"));
    }
    scene.originals.push_back(std::make_shared<const Original>(std::move(original)));
}

void
AnnounceGuess(const std::string& file, const std::map<std::string, std::set<std::string>>& names)
{
    std::string list;
    for (const auto& [material, layers] : names)
    {
        list += Concat(list.empty() ? "" : "; ",
                       ListSome({layers.begin(), layers.end()}),
                       " as ",
                       material,
                       " walls");
    }
    if (!list.empty())
    {
        WarnOnce("guess of " + file,
                 Concat(file,
                        ": taking ",
                        list,
                        "; to choose, name the file under plan: in a YAML scene, with layers:"));
    }
}

} // namespace mrfdpf
