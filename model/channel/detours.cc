#include "channel/detours.h"

#include "base/units.h"
#include "scene/aperture.h"
#include "tree/lattice.h"

namespace mrfdpf
{
namespace
{

constexpr double OFF_SLAB = 0.3; // Legs end this far from a slab's faces

} // namespace

Detours::Detours(const Scene& scene,
                 double frequency,
                 SolveLeg solveLeg,
                 Rooms& rooms,
                 double cacheBytes)
    : m_frequency(frequency),
      m_albedo(scene.surroundings.outsideDb > Surroundings::OFF_DB
                   ? FromDb(scene.surroundings.outsideDb)
                   : 0),
      m_solveLeg(std::move(solveLeg)),
      m_rooms(rooms),
      m_slabs(scene.ListSlabs()),
      m_walls(scene.GetWalls()),
      m_wallBounds(scene.GetWallBounds()),
      m_toFacade(cacheBytes)
{
}

std::vector<Detours::Portal>
Detours::ListHoles(const Slab& slab)
{
    constexpr double WIDEST_PART = 3;
    constexpr double MOST_PARTS = 4; // Along each side
    std::vector<Portal> portals;
    for (const Rectangle& hole : slab.holes)
    {
        const Point size = hole.GetSize();
        const auto columns =
            static_cast<int>(std::min(std::ceil(size.x / WIDEST_PART), MOST_PARTS));
        const auto rows = static_cast<int>(std::min(std::ceil(size.y / WIDEST_PART), MOST_PARTS));
        Box{{0, 0, 0}, {columns, rows, 1}}.ForEachCell([&](const Index3& part) {
            const Point place = hole.low + Point{(part[0] + 0.5) * size.x / columns,
                                                 (part[1] + 0.5) * size.y / rows};
            // In the open a hole only diffracts, which the slab's own passage holds.
            const double indoors = m_rooms.Find({place.x, place.y, slab.heights.low - 1}).indoors;
            if (indoors > 0)
            {
                portals.push_back({place, indoors * size.x * size.y / (columns * rows)});
            }
        });
    }
    return portals;
}

std::vector<Detours::Portal>
Detours::ListFacade(const Slab& slab)
{
    constexpr double MOST_PORTALS = 32;
    constexpr double NARROWEST = 1.5;
    constexpr double STOREY = 3;
    const Rectangle outline = slab.bounds.value_or(m_wallBounds).Grown(0.5);
    const Point size = outline.GetSize();
    const double spacing = std::max(NARROWEST, 2 * (size.x + size.y) / MOST_PORTALS);
    const std::array<Point, 4> corners{outline.low,
                                       {outline.high.x, outline.low.y},
                                       outline.high,
                                       {outline.low.x, outline.high.y}};
    std::vector<Portal> portals;
    for (int side = 0; side < 4; ++side)
    {
        const Segment edge{corners[side], corners[(side + 1) % 4]};
        const Point along = edge.GetDirection();
        const Point inward = along.TurnLeft();
        const auto count = static_cast<int>(std::ceil(edge.GetLength() / spacing));
        const double width = edge.GetLength() / count;
        for (int i = 0; i < count; ++i)
        {
            const Point start = edge.from + along * ((i + 0.5) * width);
            double outer = INFINITY; // To the faces of the first wall on the way in
            double inner = INFINITY;
            for (const Wall& wall : m_walls)
            {
                const double from = along.Dot(wall.line.from - start);
                const double to = along.Dot(wall.line.to - start);
                if ((from > 0) == (to > 0))
                {
                    continue;
                }
                const Point hit =
                    wall.line.from + (wall.line.to - wall.line.from) * (from / (from - to));
                const double depth = inward.Dot(hit - start);
                const double half = wall.thickness / 2 /
                                    std::max(std::abs(along.Dot(wall.line.GetDirection())), 0.3);
                if (outline.Contains(hit) && depth - half < outer)
                {
                    outer = depth - half;
                    inner = depth + half;
                }
            }
            if (!std::isfinite(outer))
            {
                continue;
            }
            const Point inside = start + inward * (inner + 0.75);
            const double indoors = m_rooms.Find({inside.x, inside.y, slab.heights.low - 1}).indoors;
            if (indoors > 0)
            {
                portals.push_back(
                    {start + inward * (outer - 0.01), indoors * width * STOREY, side});
            }
        }
    }
    return portals;
}

const Detours::Portals&
Detours::GetPortals(size_t slab)
{
    const auto [entry, isNew] = m_portals.try_emplace(slab);
    if (isNew)
    {
        entry->second = {ListHoles(m_slabs[slab]),
                         m_albedo > 0 ? ListFacade(m_slabs[slab]) : std::vector<Portal>{}};
    }
    return entry->second;
}

Detours::Flow
Detours::Follow(const Position& from, const Position& to, double area)
{
    const auto [low, high] = std::minmax(from, to);
    const double length = from.GetDistance(to);
    // However near, a portal takes no more than half of the power.
    const double power = m_solveLeg(low, high) / (length * length + area / (2 * PI));
    return {power, power * length};
}

Detours::Flow
Detours::PassHoles(const Position& low, const Position& high, const std::vector<size_t>& slabs)
{
    struct Exit
    {
        Position place;
        Flow flow;
    };

    Flow sum;
    std::vector<Exit> below;
    for (const size_t index : slabs)
    {
        const Slab& slab = m_slabs[index];
        // What goes straight through a hole is the engine's.
        const double blocked =
            1 - std::min(1.0, std::norm(mrfdpf::PassHoles(slab, low, high, m_frequency)));
        std::vector<Exit> exits;
        for (const auto& [place, area, side] : GetPortals(index).holes)
        {
            const Position entry{place.x, place.y, slab.heights.low - OFF_SLAB};
            Flow arriving = Follow(low, entry, area);
            for (const Exit& exit : below)
            {
                arriving += exit.flow.Then(Follow(exit.place, entry, area), 1);
            }
            // Of a diffuse field a quarter crosses an area, and then fills half of space.
            exits.push_back(
                {{place.x, place.y, slab.heights.high + OFF_SLAB},
                 arriving.Then({1, slab.thickness + 2 * OFF_SLAB}, blocked * area / (8 * PI))});
            sum += exits.back().flow.Then(Follow(exits.back().place, high, area), 1);
        }
        below = std::move(exits);
    }
    return sum;
}

std::vector<Detours::Flow>
Detours::ReachFacade(const Position& end, size_t slab)
{
    const NumberKey<4> key{end.x, end.y, end.z, static_cast<double>(slab)};
    if (const std::vector<Flow>* known = m_toFacade.Find(key))
    {
        return *known;
    }
    std::vector<Flow> flows;
    for (const Portal& portal : GetPortals(slab).facade)
    {
        flows.push_back(Follow(end, {portal.place.x, portal.place.y, end.z}, portal.area));
    }
    return m_toFacade.Insert(key, flows, flows.size() * sizeof(Flow));
}

Detours::Flow
Detours::PassOutside(const Position& low, const Position& high, size_t slab)
{
    // The ground, trees and neighbours send it back as a matt wall this far away and back would.
    constexpr double ROUND_TRIP = 10;
    const std::vector<Portal>& portals = GetPortals(slab).facade;
    const std::vector<Flow> leaving = ReachFacade(low, slab);
    const std::vector<Flow> entering = ReachFacade(high, slab);
    Flow sum;
    for (size_t i = 0; i < portals.size(); ++i)
    {
        for (size_t j = 0; j < portals.size(); ++j)
        {
            if (portals[i].side == portals[j].side)
            {
                const Point apart = portals[i].place - portals[j].place;
                const double squared =
                    ROUND_TRIP * ROUND_TRIP + apart.Dot(apart) + std::pow(high.z - low.z, 2);
                const double back = m_albedo * ROUND_TRIP * ROUND_TRIP / (PI * squared * squared);
                sum += leaving[i]
                           .Then({1, std::sqrt(squared)}, back)
                           .Then(entering[j], portals[i].area * portals[j].area / (4 * PI));
            }
        }
    }
    return sum;
}

Detours::Sum
Detours::Find(const Position& a, const Position& b)
{
    const Position& low = a.z < b.z ? a : b;
    const Position& high = a.z < b.z ? b : a;
    std::vector<size_t> between;
    for (size_t index = 0; index < m_slabs.size(); ++index)
    {
        const Slab& slab = m_slabs[index];
        if (low.z < slab.heights.GetMiddle() && slab.heights.GetMiddle() <= high.z &&
            (!slab.bounds ||
             (slab.bounds->Contains(a.InPlan()) && slab.bounds->Contains(b.InPlan()))))
        {
            between.push_back(index);
        }
    }
    if (between.empty())
    {
        return {};
    }
    const Flow holes = PassHoles(low, high, between);
    const Flow outside = PassOutside(low, high, between.front());
    const double distance = a.GetDistance(b);
    const double power = holes.power + outside.power;
    return {holes.power * distance * distance,
            outside.power * distance * distance,
            power > 0
                ? std::max(0.0, (holes.moment + outside.moment) / power - distance) / SPEED_OF_LIGHT
                : 0};
}

} // namespace mrfdpf
