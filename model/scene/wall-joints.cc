#include "scene/wall-joints.h"

#include "scene/wall-index.h"

namespace mrfdpf
{
namespace
{

/// Gaps this small are rounding in the drawing, and a wave could not pass them either.
constexpr double TOLERANCE = 0.005;

/// @return how far a wall goes on past its end, to meet another
double
FindReach(const Joint& joint, const Wall& wall, const Wall& other)
{
    const Point otherDirection = other.line.GetDirection();
    const double sine = otherDirection.Cross(joint.inward);
    if (std::abs(sine) < 0.5)
    {
        return std::max(0.0, (joint.end - joint.onOther).Dot(joint.inward));
    }
    const double toCentre = otherDirection.Cross(joint.end - other.line.from) / sine;
    const double toOtherEnd = std::min((joint.onOther - other.line.from).GetLength(),
                                       (joint.onOther - other.line.to).GetLength());
    const bool corner = toOtherEnd < wall.thickness / 2 + TOLERANCE;
    return std::max(0.0, toCentre + (corner ? other.thickness / 2 : TOLERANCE / 10));
}

bool
LeavesBounds(const Point& end, const Point& inward, const Rectangle& bounds)
{
    return !bounds.Contains(end - inward * TOLERANCE);
}

/// @return whether the end of a wall lies in or against the other wall
bool
Touches(const Point& end, const Wall& wall, const Wall& other)
{
    const Point direction = other.line.GetDirection();
    const double along = (end - other.line.from).Dot(direction);
    const double slack =
        TOLERANCE + wall.thickness / 2 * std::abs(direction.Cross(wall.line.GetDirection()));
    return std::abs(direction.Cross(end - other.line.from)) <= other.thickness / 2 + TOLERANCE &&
           along >= -slack && along <= other.line.GetLength() + slack;
}

} // namespace

JoinedWalls
JoinWalls(const std::vector<Wall>& walls,
          const std::optional<Rectangle>& bounds,
          const Rectangle& whole)
{
    JoinedWalls joined;
    for (size_t source = 0; source < walls.size(); ++source)
    {
        Wall wall = walls[source];
        const auto inside = whole.Grown(wall.thickness).Clip(wall.line);
        if (inside && inside->GetLength() > 0)
        {
            wall.line = *inside;
            joined.walls.push_back(wall);
            joined.sources.push_back(source);
        }
    }
    const WallIndex index(joined.walls);
    for (size_t i = 0; i < joined.walls.size(); ++i)
    {
        const Wall& wall = index.GetWalls()[i];
        for (const auto end : {&Segment::from, &Segment::to})
        {
            const Point at = wall.line.*end;
            const Point inward = wall.line.GetDirection() * (end == &Segment::from ? 1 : -1);
            std::optional<double> reach;
            const Rectangle near = Rectangle{at, at}.Grown(wall.thickness / 2 + TOLERANCE);
            for (const size_t j : index.FindNear(near))
            {
                const Wall& other = index.GetWalls()[j];
                if (j != i && Touches(at, wall, other))
                {
                    joined.joints.push_back({i, j, at, inward, other.line.FindNearest(at)});
                    reach =
                        std::max(reach.value_or(0), FindReach(joined.joints.back(), wall, other));
                }
            }
            if (!reach && bounds && LeavesBounds(at, inward, *bounds) &&
                bounds->Grown(TOLERANCE).Clip(wall.line))
            {
                reach = whole.GetSize().GetLength();
            }
            joined.walls[i].line.*end = at - inward * reach.value_or(0);
        }
    }
    return joined;
}

} // namespace mrfdpf
