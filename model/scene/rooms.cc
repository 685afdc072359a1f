#include "scene/rooms.h"

namespace mrfdpf
{
namespace
{

constexpr double STEP = 0.5; // Between the places that are looked from, in metres
constexpr int RAYS = 32;

} // namespace

Rooms::Rooms(const Scene& scene, double cacheBytes)
    : m_walls(scene.GetWalls()),
      m_bounds(scene.GetWallBounds()),
      m_corners(cacheBytes)
{
    for (const Wall& wall : scene.GetWalls())
    {
        Heights storey = scene.GetStoreyHeights(wall.storey);
        storey.low = wall.storey == 0 ? -INFINITY : storey.low;
        const Heights& heights = m_heights.emplace_back(scene.GetHeights(wall).Meet(storey));
        m_hasHeights = m_hasHeights || std::isfinite(heights.low) || std::isfinite(heights.high);
    }
}

Rooms::Room
Rooms::LookAround(const Position& position) const
{
    constexpr double CEILING = 3;
    constexpr double OPEN_SHARE = 0.8; // Of the rays that meet a wall; a corner has up to 0.75
    constexpr double SHUT_SHARE = 0.95;
    const Point centre = position.InPlan();
    std::array<double, RAYS> lengths;
    lengths.fill(INFINITY);
    std::array<Point, RAYS> rays;
    for (int i = 0; i < RAYS; ++i)
    {
        const double angle = 2 * PI * (i + 0.37) / RAYS;
        rays[i] = {std::cos(angle), std::sin(angle)};
    }
    for (const double reach : {8.0, 32.0, 128.0})
    {
        for (const size_t index : m_walls.FindNear(Rectangle{centre, centre}.Grown(reach)))
        {
            const Segment& line = m_walls.GetWalls()[index].line;
            const bool stands =
                position.z >= m_heights[index].low && position.z < m_heights[index].high;
            for (int i = 0; stands && i < RAYS; ++i)
            {
                const double from = rays[i].Cross(line.from - centre);
                const double to = rays[i].Cross(line.to - centre);
                if ((from > 0) != (to > 0))
                {
                    const Point hit = line.from + (line.to - line.from) * (from / (from - to));
                    const double length = rays[i].Dot(hit - centre);
                    lengths[i] =
                        length >= 0 && length <= reach ? std::min(lengths[i], length) : lengths[i];
                }
            }
        }
        if (std::isfinite(*std::max_element(lengths.begin(), lengths.end())))
        {
            break;
        }
    }
    double hits = 0;
    double sum = 0;
    for (const double length : lengths)
    {
        hits += std::isfinite(length) ? 1 : 0;
        sum += std::isfinite(length) ? length : 0;
    }
    // The free path is 4 V / S, and a square's side is about twice its mean ray.
    const double side = std::max(2 * sum / std::max(hits, 1.0), STEP);
    return {std::clamp((hits / RAYS - OPEN_SHARE) / (SHUT_SHARE - OPEN_SHARE), 0.0, 1.0),
            1 / (1 / side + 1 / (2 * CEILING))};
}

Rooms::Room
Rooms::Find(const Position& position)
{
    if (m_heights.empty() || !m_bounds.Grown(STEP).Contains(position.InPlan()))
    {
        return {};
    }
    // Off whole numbers, on which walls tend to lie.
    constexpr double SHIFT = 0.23;
    Position at = (position - Position{m_bounds.low.x, m_bounds.low.y, 0}) * (1 / STEP) -
                  Position{SHIFT, SHIFT, SHIFT};
    at.z = m_hasHeights ? at.z : 0;
    Room sum;
    for (int corner = 0; corner < 8; ++corner)
    {
        const Position whole{std::floor(at.x) + (corner & 1),
                             std::floor(at.y) + (corner >> 1 & 1),
                             std::floor(at.z) + (corner >> 2)};
        const double weight = (1 - std::abs(whole.x - at.x)) * (1 - std::abs(whole.y - at.y)) *
                              (1 - std::abs(whole.z - at.z));
        if (weight > 0)
        {
            const Room room = m_corners.FindOrMake({whole.x, whole.y, whole.z}, [&] {
                return LookAround((whole + Position{SHIFT, SHIFT, SHIFT}) * STEP +
                                  Position{m_bounds.low.x, m_bounds.low.y, 0});
            });
            sum.indoors += weight * room.indoors;
            sum.freePath += weight * room.indoors * room.freePath;
        }
    }
    return {sum.indoors, sum.indoors > 0 ? sum.freePath / sum.indoors : 0};
}

Rooms::Way
Rooms::FindAlong(const Position& a, const Position& b)
{
    constexpr int STEPS = 5;
    constexpr double WEIGHT_ON_THE_WAY = 0.01;
    const auto inside =
        Cuboid::Extrude(m_bounds.Grown(STEP), {}).Clip(std::min(a, b), std::max(a, b));
    if (!inside)
    {
        return {};
    }
    Way way;
    double weights = 0;
    const auto look = [&](const Position& place, double weight) {
        const Room room = Find(place);
        way.freePath += weight * room.indoors * room.freePath;
        weights += weight * room.indoors;
        return room.indoors;
    };
    const auto& [from, to] = *inside;
    look(from, 1);
    look(to, 1);
    for (int step = 0; step < STEPS; ++step)
    {
        way.metres += look(from + (to - from) * ((step + 0.5) / STEPS), WEIGHT_ON_THE_WAY) *
                      from.GetDistance(to) / STEPS;
    }
    way.freePath /= weights > 0 ? weights : 1;
    return way;
}

} // namespace mrfdpf
