#include "formats/models/model-plan.h"

#include "base/rounding.h"
#include "formats/models/model-frame.h"
#include "formats/models/section.h"
#include "formats/models/storey-walls.h"
#include "formats/models/storeys.h"
#include "formats/walls/drawing-plan.h"
#include "formats/walls/solid-walls.h"

namespace mrfdpf
{
namespace
{

class ModelPlanner
{
  public:
    ModelPlanner(const Plan& plan, const Model& model, Scene& scene)
        : m_plan(plan),
          m_model(model),
          m_scene(scene),
          m_omitted(model.skipped)
    {
        std::map<ElementKind, size_t> places;
        for (const Element& element : model.elements)
        {
            const ElementKind kind(element, plan, model.isForRadio, scene);
            const auto [place, isNew] = places.try_emplace(kind, m_kinds.size());
            if (isNew)
            {
                m_kinds.push_back(kind);
            }
            m_parts.push_back({&element, *element.FindBox(), place->second});
            m_own.push_back(kind);
        }
    }

    void Run(const ScaleChoice& scale)
    {
        m_original = {m_plan.file, scale.scale, scale.from, {}, {}, {}, {}};
        const Storeys stack(m_model, [&](size_t element) {
            return m_model.isForRadio ? m_own[element].sheet : Storeys::USUAL_SLAB;
        });
        // Under `floors`, or beside `floor`, the scene has the slabs.
        const bool isPlaced = !m_scene.GetStoreys().empty();
        if (isPlaced && stack.storeys.size() > 1)
        {
            m_plan.where.Fail(
                m_plan.file,
                " has ",
                stack.storeys.size(),
                " storeys of its own, so it cannot stand under floors or beside floor");
        }
        for (const auto& [room, floor] : stack.storeys)
        {
            const bool isTop = &room == &stack.storeys.back().room;
            if (!isPlaced && (floor || stack.storeys.size() > 1 || room.low != 0))
            {
                AddStorey(room.low, floor);
            }
            AddWalls(room, !isTop || stack.ceiling);
        }
        if (stack.ceiling && !isPlaced)
        {
            m_scene.SetCeiling(stack.ceiling->heights.low, MakeSlab(*stack.ceiling), m_plan.where);
        }
        for (const Deck& deck : isPlaced ? std::vector<Deck>() : stack.others)
        {
            AddDeck(deck, stack.storeys[m_scene.FindStorey(deck.heights.high)].room.low);
        }
        Report();
    }

  private:
    std::string ChooseMaterial(const ElementKind& kind, double thickness) const
    {
        const std::optional<double> own = m_scene.FindOwnThickness(kind.layered);
        return own && std::abs(*own - thickness) < 0.01 ? kind.layered : kind.material;
    }

    SlabRecipe MakeSlab(const Deck& deck)
    {
        const ElementKind& kind = m_own[deck.element];
        SlabRecipe slab = deck.MakeSlab(
            kind.isGuessed ? "concrete"
                           : ChooseMaterial(kind, deck.heights.high - deck.heights.low),
            m_plan.origin);
        slab.thickness =
            m_scene.FindOwnThickness(slab.material).value_or(std::max(slab.thickness, 0.001));
        // All that was merged into it is used.
        for (ModelPart& part : m_parts)
        {
            const bool isFlat = part.box.GetSize().z < 0.8 &&
                                part.box.low.z < deck.heights.high + 0.3 &&
                                part.box.high.z > deck.heights.low - 0.3;
            if (&part == &m_parts[deck.element] ||
                (isFlat && (part.element->role == Role::SLAB || m_model.isForRadio)))
            {
                part.isUsed = part.isInPlan = true;
            }
        }
        return slab;
    }

    void AddStorey(double elevation, const std::optional<Deck>& floor)
    {
        std::optional<SlabRecipe> slab = floor ? std::optional(MakeSlab(*floor)) : std::nullopt;
        if (!slab && !m_scene.GetStoreys().empty())
        {
            slab = SlabRecipe{Storeys::USUAL_SLAB, "concrete", {}};
            WarnOnce("slab of " + m_plan.file,
                     Concat(m_plan.file,
                            ": a storey has no slab under it, and gets ",
                            slab->thickness,
                            " m of concrete"));
        }
        m_scene.AddStorey(Round(elevation, 1000), slab, m_plan.where);
    }

    /// A roof or a gallery is a slab. A table's top is for the 3D engine.
    void AddDeck(const Deck& deck, double floor)
    {
        constexpr double SMALLEST_SLAB = 4;
        const SlabRecipe slab = deck.MakeSlab(m_own[deck.element].material, m_plan.origin);
        if (deck.area.GetArea() > SMALLEST_SLAB &&
            (deck.heights.low > floor + 1.9 || deck.heights.high < floor + 0.3))
        {
            m_scene.AddSlab(deck.heights.high, MakeSlab(deck), m_plan.where);
        }
        else if (m_model.isForRadio && !m_scene.FindOwnThickness(slab.material))
        {
            m_scene.AddBox(Cuboid::Extrude(slab.bounds->Grown(-Deck::UNDER_WALLS), deck.heights),
                           slab.material,
                           m_plan.where);
            m_parts[deck.element].isUsed = true;
        }
    }

    void AddWalls(const Heights& room, bool isClosed)
    {
        std::vector<ModelPart*> standing;
        for (size_t i = 0; i < m_parts.size() && !room.IsEmpty(); ++i)
        {
            const Role role = m_parts[i].element->role;
            const bool isSure = m_own[i].isRuled || m_model.isForRadio ||
                                (MayBeWall(role) && role != Role::UNKNOWN);
            const bool stands =
                m_own[i].material != "air" &&
                !room.Meet({m_parts[i].box.low.z, m_parts[i].box.high.z}).IsEmpty() &&
                (isSure || (role == Role::UNKNOWN && StandsLikeWall(m_parts[i], room)));
            if (stands)
            {
                standing.push_back(&m_parts[i]);
            }
            AddLines(m_parts[i], room, stands);
            const Cuboid& box = m_parts[i].box;
            m_parts[i].isInPlan =
                m_parts[i].isInPlan ||
                (stands && box.low.z < room.low + m_plan.cut &&
                 box.high.z > room.low + (box.low.z < room.low + 0.1 ? 1 : m_plan.cut));
        }
        for (const auto& [piece, heights, isInPlan] :
             standing.empty() ? std::vector<StandingWall>()
                              : FindStoreyWalls(standing,
                                                m_kinds,
                                                room,
                                                m_plan.cut,
                                                m_model.isForRadio ? 0 : m_plan.widest))
        {
            const Heights own{
                heights.low == room.low ? Heights().low : Round(heights.low - room.low, 1000),
                heights.high == room.high && isClosed ? Heights().high
                                                      : Round(heights.high - room.low, 1000)};
            if (!own.IsEmpty())
            {
                m_plan.AddWall(
                    piece.line,
                    piece.thickness,
                    {"", ChooseMaterial(m_kinds[piece.group], piece.thickness), {}, m_plan.where},
                    m_scene,
                    own,
                    isInPlan);
            }
        }
    }

    /// What is left out is drawn even if the plan passes over it.
    void AddLines(const ModelPart& part, const Heights& room, bool stands)
    {
        const Heights own = room.Meet({part.box.low.z, part.box.high.z});
        const double cut = room.low + m_plan.cut + 1e-4;
        const bool isCut = own.low < cut && cut < own.high;
        const std::vector<Path> lines =
            isCut || (!stands && own.high - own.low > 0.1)
                ? CutElement(*part.element, isCut ? cut : own.GetMiddle(), INFINITY).ListLines()
                : std::vector<Path>();
        const Transform shift = Transform::Shift(m_plan.origin);
        for (const Path& line : lines)
        {
            m_original.lines.push_back({shift(line), m_scene.GetLastStorey(), !stands});
        }
        if (const Region leaf = part.element->role == Role::DOOR && !stands && isCut
                                    ? Region::Stroke(lines, 0.002)
                                    : Region();
            !leaf.IsEmpty())
        {
            const Segment doorway = FindEnvelope(leaf).line;
            m_original.doorways.push_back(
                {shift({doorway.from, doorway.to}), m_scene.GetLastStorey()});
        }
    }

    void Report()
    {
        std::map<std::string, std::set<std::string>> guessed;
        std::map<std::string, Scene::Finding> findings;
        for (size_t i = 0; i < m_parts.size(); ++i)
        {
            const Element& element = *m_parts[i].element;
            Scene::Finding& finding = findings[element.layer];
            finding = {element.layer,
                       finding.count + 1,
                       m_parts[i].isUsed ? m_own[i].material : finding.material};
            if (!m_parts[i].isUsed)
            {
                m_omitted.Add(element.layer,
                              m_own[i].material == "air"   ? "air, by a rule"
                              : element.role == Role::SLAB ? "sloped, or no floor"
                              : MayBeWall(element.role) && element.role != Role::UNKNOWN
                                  ? "outside the storeys"
                                  : DescribeRole(element.role));
            }
            else if (!m_parts[i].isInPlan && element.role != Role::WALL)
            {
                m_omitted.Add(element.layer, "under or over the plan, for the 3D engine alone");
            }
            else if (m_own[i].isGuessed && m_parts[i].box.GetSize().z > 0.8)
            {
                guessed[m_own[i].material].insert(
                    element.plies.empty() ? element.layer : element.plies[0].material);
            }
        }
        for (const auto& entry : findings)
        {
            m_scene.findings.push_back(entry.second);
        }
        for (const auto& [name, reason, count] : m_omitted.GetAll())
        {
            m_original.omissions.push_back({name, count, reason});
        }
        AnnounceGuess(m_plan.file, guessed);
        const std::vector<Storey>& storeys = m_scene.GetStoreys();
        if (!storeys.empty() &&
            std::none_of(storeys.begin(), storeys.end(), [](const Storey& storey) {
                return std::abs(storey.elevation) < 0.5;
            }))
        {
            WarnOnce("floors of " + m_plan.file,
                     Concat(m_plan.file,
                            ": its lowest floor is at z = ",
                            storeys[0].elevation,
                            " m, and nodes must stand in that frame"));
        }
        AddOriginal(m_original, m_original.omissions, m_scene);
    }

    const Plan& m_plan;
    const Model& m_model;
    Scene& m_scene;
    std::vector<ElementKind> m_kinds; ///< Those that differ
    std::vector<ElementKind> m_own;   ///< By element
    std::vector<ModelPart> m_parts;
    SkippedList m_omitted;
    Original m_original;
};

} // namespace

void
AddModel(const Plan& plan, Model model, Scene& scene)
{
    std::set<std::string> names;
    for (const Element& element : model.elements)
    {
        names.insert(element.names.begin(), element.names.end());
    }
    plan.CheckRules({names.begin(), names.end()});
    if (model.elements.empty())
    {
        const std::vector<Skipped>& skipped = model.skipped.GetAll();
        plan.where.Fail("no wall was found in ",
                        plan.file,
                        skipped.empty()
                            ? ", which has no faces"
                            : Concat("; it has ", Quote(skipped[0].name), ": ", skipped[0].reason));
    }
    const ScaleChoice scale = SetUpright(plan, model);
    // One mesh may hold a whole building with its furniture.
    std::vector<Element> elements;
    for (Element& element : model.elements)
    {
        const bool isMixed =
            element.role == Role::UNKNOWN && !model.isForRadio && element.voids.empty();
        const std::vector<Element> parts =
            isMixed ? SplitElement(element) : std::vector{std::move(element)};
        elements.insert(elements.end(), parts.begin(), parts.end());
    }
    model.elements = std::move(elements);
    ModelPlanner(plan, model, scene).Run(scale);
}

} // namespace mrfdpf
