#include "formats/models/storeys.h"

#include "base/rounding.h"
#include "formats/models/section.h"
#include "formats/walls/solid-walls.h"

namespace mrfdpf
{
namespace
{

constexpr double LOWEST_STOREY = 1.9;

/// A plate's two faces are one deck. Wall tops are none.
void
AddDecks(const Element& element, size_t index, double sheetThickness, std::vector<Deck>& decks)
{
    constexpr double THICKEST_PLATE = 0.7;
    constexpr double NARROWEST = 0.7;
    std::vector<Deck> faces;
    for (const auto& [millimetres, area] : FindLevelFaces(element))
    {
        const double z = static_cast<double>(millimetres) / 1000;
        std::vector<Path> rings;
        for (const Region& part : area.GetArea() > NARROWEST * NARROWEST ? area.Closed(0.01).Split()
                                                                         : std::vector<Region>())
        {
            if (IsBroad(part, NARROWEST))
            {
                rings.insert(rings.end(), part.GetRings().begin(), part.GetRings().end());
            }
        }
        const Region wide(rings);
        Deck* below = faces.empty() ? nullptr : &faces.back();
        if (below && z - below->heights.low <= THICKEST_PLATE &&
            wide.Within(below->area).GetArea() > wide.GetArea() / 2)
        {
            below->heights.high = z;
            below->area = wide.GetArea() > below->area.GetArea() / 2 && !element.voids.empty()
                              ? wide
                              : below->area;
        }
        else if (!wide.IsEmpty())
        {
            faces.push_back({{z, z}, wide, index});
        }
    }
    const Cuboid box = *element.FindBox();
    for (Deck& deck : faces)
    {
        // A sheet's body lies away from the room.
        const bool isTop =
            deck.heights.low > box.low.z + LOWEST_STOREY && deck.heights.low > box.high.z - 0.01;
        if (deck.heights.IsEmpty())
        {
            (isTop ? deck.heights.high : deck.heights.low) +=
                isTop ? sheetThickness : -sheetThickness;
        }
        decks.push_back(std::move(deck));
    }
}

/// The rooms' floors, their screeds and the structure are one slab, made like the bulkiest.
std::vector<Deck>
MergeDecks(std::vector<Deck> decks)
{
    constexpr double APART = 0.06;
    std::stable_sort(decks.begin(), decks.end(), [](const Deck& a, const Deck& b) {
        return a.heights.low < b.heights.low;
    });
    const auto getBulk = [](const Deck& deck) {
        return deck.area.GetArea() * (deck.heights.high - deck.heights.low);
    };
    std::vector<Deck> merged;
    for (auto first = decks.begin(), last = first; first != decks.end(); first = last)
    {
        std::vector<Path> rings;
        for (double top = first->heights.high;
             last != decks.end() &&
             last->heights.low < std::min(top + APART, first->heights.low + 0.8);
             ++last)
        {
            top = std::max(top, last->heights.high);
            rings.insert(rings.end(), last->area.GetRings().begin(), last->area.GetRings().end());
        }
        Deck deck = *std::max_element(first, last, [&](const Deck& a, const Deck& b) {
            return getBulk(a) < getBulk(b);
        });
        for (const Region& part : Region(rings).Closed(0.6).Split())
        {
            deck.area = part;
            merged.push_back(deck);
        }
    }
    return merged;
}

/// The boxes of what may be walls.
class Standing
{
  public:
    explicit Standing(const Model& model)
    {
        const bool hasNamed =
            std::any_of(model.elements.begin(), model.elements.end(), [](const Element& element) {
                return element.role == Role::WALL;
            });
        for (const Element& element : model.elements)
        {
            const Cuboid box = *element.FindBox();
            if ((hasNamed && !model.storeys.empty() ? element.role == Role::WALL
                                                    : MayBeWall(element.role)) &&
                box.GetSize().z > 0.5)
            {
                m_boxes.push_back(box);
                all = {std::min(all.low, box.low.z), std::max(all.high, box.high.z)};
            }
        }
    }

    std::optional<Rectangle> FindAt(double z) const
    {
        std::optional<Rectangle> area;
        for (const Cuboid& box : m_boxes)
        {
            area = box.low.z < z && z < box.high.z ? Unite(area, box.InPlan()) : area;
        }
        return area;
    }

    /// @return whether a deck spans most of the walls at a height
    bool IsSpanned(const Deck& deck, double z) const
    {
        const std::optional<Rectangle> walls = FindAt(z);
        const Region box({TraceRectangle(walls.value_or(Rectangle()).Grown(0.01))});
        return walls &&
               Region({TraceRectangle(*FindBounds(deck.area.GetRings()))}).Within(box).GetArea() >
                   0.5 * box.GetArea();
    }

    Heights all{INFINITY, -INFINITY};

  private:
    std::vector<Cuboid> m_boxes;
};

/// The file's storeys, or else the decks that walls stand on; but not those with no room above.
std::vector<double>
ListElevations(const Model& model, const std::vector<Deck>& decks, const Standing& standing)
{
    std::vector<double> all = model.storeys;
    for (const Deck& deck : all.empty() ? decks : std::vector<Deck>())
    {
        // In a town, the floor of one tower is no storey.
        const Point site = standing.FindAt(standing.all.low + 1.5).value_or(Rectangle()).GetSize();
        if (standing.IsSpanned(deck, deck.heights.high + 1.5) &&
            deck.area.GetArea() > site.x * site.y / 20)
        {
            all.push_back(deck.heights.high);
        }
    }
    std::sort(all.begin(), all.end());
    std::vector<double> elevations;
    for (size_t i = 0; i < all.size(); ++i)
    {
        // Of two close ones, a file's lower storey is a foundation, and a mesh's upper deck is
        // furniture.
        const bool isLow = model.storeys.empty()
                               ? !elevations.empty() && all[i] < elevations.back() + LOWEST_STOREY
                               : i + 1 < all.size() && all[i + 1] < all[i] + LOWEST_STOREY;
        if (!isLow && standing.FindAt(all[i] + 1.5))
        {
            elevations.push_back(all[i]);
        }
    }
    if (elevations.empty() || elevations[0] > standing.all.low + LOWEST_STOREY)
    {
        // Shapes that hover are in a frame whose floor is at 0.
        const double lowest = std::isfinite(standing.all.low) ? standing.all.low : 0;
        elevations.insert(
            elevations.begin(),
            lowest < LOWEST_STOREY && standing.all.high > 1.5 && lowest > -LOWEST_STOREY ? 0
                                                                                         : lowest);
    }
    return elevations;
}

} // namespace

SlabRecipe
Deck::MakeSlab(const std::string& material, const Point& origin) const
{
    constexpr size_t MOST_HOLES = 100;
    const Transform shift = Transform::Shift(origin);
    SlabRecipe slab{Round(heights.high - heights.low, 1000),
                    material,
                    FindBounds({shift(area.GetRings()[0])})->Grown(UNDER_WALLS)};
    std::vector<Path> rings = area.GetRings();
    for (const Region& notch :
         Region({TraceRectangle(*FindBounds(rings))}).Without(Region({rings[0]})).Opened(1).Split())
    {
        const Path box = TraceRectangle(*FindBounds(notch.GetRings()));
        if (notch.GetArea() > 0.85 * MeasureArea(box))
        {
            rings.push_back(Path(box.rbegin(), box.rend()));
        }
    }
    for (const Path& ring : rings)
    { // A hole that is no upright box keeps its area and its middle.
        const Rectangle box = *FindBounds({shift(ring)});
        const Point half =
            box.GetSize() *
            (std::sqrt(std::max(0.0, -MeasureArea(ring)) / (box.GetSize().x * box.GetSize().y)) /
             2);
        const Rectangle hole{(box.low + box.high) * 0.5 - half, (box.low + box.high) * 0.5 + half};
        const bool isFree =
            std::none_of(slab.holes.begin(), slab.holes.end(), [&](const Rectangle& other) {
                return Overlap(hole, other);
            });
        if (half.x > 0 && isFree && slab.holes.size() < MOST_HOLES)
        {
            slab.holes.push_back(hole);
        }
    }
    return slab;
}

Storeys::Storeys(const Model& model, const std::function<double(size_t)>& sheetThickness)
{
    constexpr double NEAR_FLOOR = 0.5;
    std::vector<Deck> decks;
    for (size_t i = 0; i < model.elements.size(); ++i)
    {
        const Role role = model.elements[i].role;
        if (role == Role::SLAB || role == Role::UNKNOWN ||
            (role == Role::WALL && model.storeys.empty()))
        {
            AddDecks(model.elements[i], i, sheetThickness(i), decks);
        }
    }
    decks = MergeDecks(std::move(decks));
    const Standing standing(model);
    const auto take = [&](const std::function<bool(const Deck&)>& suits) {
        auto best = decks.end();
        for (auto deck = decks.begin(); deck != decks.end(); ++deck)
        {
            best =
                suits(*deck) && (best == decks.end() || deck->area.GetArea() > best->area.GetArea())
                    ? deck
                    : best;
        }
        std::optional<Deck> taken = best == decks.end() ? std::nullopt : std::optional(*best);
        decks.erase(best, taken ? best + 1 : best);
        return taken;
    };
    for (const double elevation : ListElevations(model, decks, standing))
    {
        const auto isFloor = [&](const Deck& deck) {
            return std::abs(deck.heights.high - elevation) < NEAR_FLOOR;
        };
        std::optional<Deck> floor = take(isFloor);
        // A storey has one slab, which spans the wings of its building.
        while (const std::optional<Deck> wing = floor ? take(isFloor) : std::nullopt)
        {
            std::vector<Path> rings = floor->area.GetRings();
            rings[0] =
                TraceRectangle(Unite(FindBounds({rings[0]}), *FindBounds(wing->area.GetRings())));
            floor->area = Region(rings);
        }
        if (!storeys.empty())
        {
            storeys.back().room.high =
                floor ? std::min(floor->heights.low,
                                 elevation - (floor->heights.high - floor->heights.low))
                      : elevation - USUAL_SLAB;
        }
        storeys.push_back({{elevation, standing.all.high}, floor});
    }
    Heights& top = storeys.back().room;
    ceiling = take([&](const Deck& deck) {
        return deck.heights.low > top.low + LOWEST_STOREY &&
               standing.IsSpanned(deck, top.low + 1.5) && !standing.FindAt(deck.heights.high + 1.5);
    });
    top.high = ceiling ? ceiling->heights.low : top.high;
    others = std::move(decks);
}

} // namespace mrfdpf
