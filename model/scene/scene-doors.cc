// The part of Scene that keeps doors.

#include "base/text.h"
#include "scene/scene-checks.h"
#include "scene/scene.h"

#include <algorithm>

namespace mrfdpf
{

namespace
{

double
MeasureTo(const Segment& line, const Point& point)
{
    return (line.FindNearest(point) - point).GetLength();
}

bool
IsParallel(const Segment& a, const Segment& b)
{
    return std::abs(a.GetDirection().Cross(b.GetDirection())) < 0.2;
}

/// @return whether two leaves would hang in one doorway
bool
ShareDoorway(const Wall& a, const Wall& b)
{
    constexpr double DEEPEST = 0.3;
    const auto holdsMiddle = [](const Segment& line, const Segment& other) {
        const Point middle = (other.from + other.to) * 0.5 - line.from;
        const double along = middle.Dot(line.GetDirection());
        return along > 0 && along < line.GetLength() &&
               std::abs(line.GetDirection().Cross(middle)) < DEEPEST;
    };
    return a.storey == b.storey && IsParallel(a.line, b.line) &&
           !a.heights.Meet(b.heights).IsEmpty() &&
           (holdsMiddle(a.line, b.line) || holdsMiddle(b.line, a.line));
}

/// @return the stretch of a line that lies in a wall, in metres from its start
std::optional<std::pair<double, double>>
FindStretchInWall(const Segment& line, const Wall& wall)
{
    const Point direction = wall.line.GetDirection();
    const auto toWall = [&](const Point& point) {
        return Point{direction.Dot(point - wall.line.from),
                     direction.Cross(point - wall.line.from)};
    };
    const Rectangle body{{0, -wall.thickness / 2}, {wall.line.GetLength(), wall.thickness / 2}};
    const Point start = toWall(line.from);
    const std::optional<Segment> inside = body.Clip({start, toWall(line.to)});
    if (!inside)
    {
        return std::nullopt;
    }
    return std::pair((inside->from - start).GetLength(), (inside->to - start).GetLength());
}

/// A drawn doorway lies along a face of its wall, and ends a frame's width short of the jambs.
std::optional<Wall>
FitLeaf(Segment line, const std::vector<Wall>& walls, size_t storey)
{
    constexpr double REACH = 0.35;
    constexpr double NARROWEST = 0.3;
    Wall leaf;
    leaf.storey = storey;
    const Wall* jamb = nullptr;
    double nearest = REACH;
    for (const Wall& wall : walls)
    {
        const double distance =
            std::min(MeasureTo(wall.line, line.from), MeasureTo(wall.line, line.to)) -
            wall.thickness / 2;
        if (wall.storey == storey && distance < nearest && IsParallel(wall.line, line))
        {
            jamb = &wall;
            nearest = distance;
        }
    }
    if (jamb)
    {
        const Point direction = jamb->line.GetDirection();
        for (Point* end : {&line.from, &line.to})
        {
            *end = jamb->line.from + direction * direction.Dot(*end - jamb->line.from);
        }
        leaf.heights = jamb->heights;
    }
    const Point middle = (line.from + line.to) * 0.5;
    for (const auto end : {&Segment::from, &Segment::to})
    {
        const Point outward = Segment{middle, line.*end}.GetDirection();
        const Segment march{middle, line.*end + outward * REACH};
        std::optional<double> free;
        for (const Wall& wall : walls)
        {
            if (const auto inside =
                    wall.storey == storey ? FindStretchInWall(march, wall) : std::nullopt)
            {
                free = std::min(free.value_or(INFINITY), inside->first);
            }
        }
        leaf.line.*end = free ? middle + outward * *free : line.*end;
    }
    return leaf.line.GetLength() > NARROWEST ? std::optional(leaf) : std::nullopt;
}

} // namespace

void
Scene::AddDoor(Door door,
               double thickness,
               const std::string& material,
               const Location& where,
               const WallOptions& options)
{
    constexpr double FURTHEST_JAMB = 0.5;
    const Segment line = door.leaf.line;
    CheckPoint(line.from, where);
    CheckPoint(line.to, where);
    CheckHeights(door.leaf.heights, where);
    const size_t index = CheckLayers(material, thickness, where).first;
    if (door.name.empty() || line.GetLength() == 0 || m_materials[index].name == "air")
    {
        where.Fail("a door needs a name, a width, and a leaf that is not air");
    }
    door.leaf.storey = GetLastStorey();
    // It takes the place of a door that was found there.
    KeepOpenDoors(
        [&](const Door& other) { return !other.isFound || !ShareDoorway(other.leaf, door.leaf); });
    for (const Door& other : m_doors)
    {
        if (other.name == door.name)
        {
            where.Fail("another door is named ", Quote(door.name), " too");
        }
        if (ShareDoorway(other.leaf, door.leaf) &&
            MeasureTo(other.leaf.line, (line.from + line.to) * 0.5) < other.leaf.thickness / 2)
        {
            where.Fail("the door ", Quote(door.name), " lies in the door ", Quote(other.name));
        }
    }
    const auto isJamb = [&](const Wall& wall) {
        return wall.storey == door.leaf.storey &&
               std::min(MeasureTo(wall.line, line.from), MeasureTo(wall.line, line.to)) <
                   FURTHEST_JAMB + wall.thickness / 2;
    };
    if (!CutWalls(line, door.leaf.heights) && !m_walls.empty() &&
        std::none_of(m_walls.begin(), m_walls.end(), isJamb) &&
        std::none_of(m_doors.begin(), m_doors.end(), [&](const Door& other) {
            return isJamb(other.leaf);
        }))
    {
        where.Fail("the opening lies along no wall");
    }
    AddWall(line, thickness, material, where, door.leaf.heights, options);
    door.leaf = m_walls.back();
    door.restsOpen = door.isOpen;
    if (door.isOpen)
    {
        m_walls.pop_back();
    }
    m_doors.push_back(std::move(door));
}

void
Scene::AddFoundDoor(const Segment& doorway, size_t storey)
{
    constexpr double THICKNESS = 0.04;
    std::optional<Wall> leaf =
        doorway.GetLength() > 0 ? FitLeaf(doorway, m_walls, storey) : std::nullopt;
    if (!leaf)
    {
        return;
    }
    // The two leaves of a double door reach to each other, and no further.
    for (const Door& other : m_doors)
    {
        if (ShareDoorway(other.leaf, *leaf))
        {
            return;
        }
        for (Point* end : {&leaf->line.from, &leaf->line.to})
        {
            if (other.leaf.storey == storey && MeasureTo(other.leaf.line, *end) < THICKNESS)
            {
                const auto [from, to] = other.leaf.line;
                *end = (from - *end).GetLength() < (to - *end).GetLength() ? from : to;
            }
        }
    }
    leaf->thickness = THICKNESS;
    leaf->material = FindMaterial("wood");
    leaf->tolerance = wallTolerance;
    std::string name;
    for (size_t number = m_doors.size() + 1;
         name.empty() || std::any_of(m_doors.begin(),
                                     m_doors.end(),
                                     [&](const Door& door) { return door.name == name; });
         ++number)
    {
        name = Concat("door-", number);
    }
    m_doors.push_back({name, *leaf, true, true, true});
}

bool
Scene::HasNamedDoors() const
{
    return std::any_of(m_doors.begin(), m_doors.end(), [](const Door& door) {
        return !door.isFound;
    });
}

size_t
Scene::FindDoor(const std::string& name) const
{
    std::vector<std::string> names;
    for (const Door& door : m_doors)
    {
        if (door.name == name)
        {
            return names.size();
        }
        names.push_back(door.name);
    }
    throw InputError(Concat("no door or window is named ",
                            Quote(name),
                            "; ",
                            names.empty()
                                ? "the scene has none, since no entry of openings has a name"
                                : Suggest(name, names)));
}

DoorStates
Scene::GetDoorStates() const
{
    DoorStates states;
    for (const Door& door : m_doors)
    {
        states.push_back(door.isOpen);
    }
    return states;
}

void
Scene::SetDoorStates(const DoorStates& states)
{
    for (size_t i = 0; i < m_doors.size(); ++i)
    {
        Door& door = m_doors[i];
        if (!door.isOpen)
        {
            const auto leaf = std::find_if(m_walls.rbegin(), m_walls.rend(), [&](const Wall& wall) {
                return door.HasLeaf(wall);
            });
            m_walls.erase(std::next(leaf).base());
        }
        door.isOpen = states.at(i);
        if (!door.isOpen)
        {
            m_walls.push_back(door.leaf);
        }
    }
}

void
Scene::KeepOpenDoors(const std::function<bool(const Door&)>& isKept)
{
    m_doors.erase(std::remove_if(m_doors.begin(),
                                 m_doors.end(),
                                 [&](const Door& door) { return door.isOpen && !isKept(door); }),
                  m_doors.end());
}

void
Scene::DropLostDoors()
{
    const auto isLost = [&](const Door& door) {
        return !door.isOpen && std::none_of(m_walls.rbegin(),
                                            m_walls.rend(),
                                            [&](const Wall& wall) { return door.HasLeaf(wall); });
    };
    m_doors.erase(std::remove_if(m_doors.begin(), m_doors.end(), isLost), m_doors.end());
}

void
Scene::AdjustWall(size_t wall, const Adjustment& adjustment)
{
    m_walls.at(wall).adjustment = adjustment;
    for (Door& door : m_doors)
    {
        if (!door.isOpen && door.HasLeaf(m_walls[wall]))
        {
            door.leaf.adjustment = adjustment;
        }
    }
}

} // namespace mrfdpf
