#include "scene/wall-index.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost 1.74's geometry includes some of its own
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace mrfdpf
{
namespace
{

namespace geometry = boost::geometry;
using IndexedBox = geometry::model::box<geometry::model::point<double, 2, geometry::cs::cartesian>>;
using Entry = std::pair<IndexedBox, size_t>;

IndexedBox
ToIndexedBox(const Rectangle& area)
{
    return {{area.low.x, area.low.y}, {area.high.x, area.high.y}};
}

} // namespace

struct WallIndex::Boxes
{
    geometry::index::rtree<Entry, geometry::index::quadratic<8>> tree;
};

WallIndex::WallIndex(std::vector<Wall> walls)
    : m_walls(std::move(walls))
{
    std::vector<Entry> entries;
    for (const Wall& wall : m_walls)
    {
        entries.emplace_back(ToIndexedBox(Rectangle::Around(wall.line).Grown(wall.thickness / 2)),
                             entries.size());
    }
    m_boxes = std::make_shared<Boxes>(Boxes{{entries.begin(), entries.end()}});
}

std::vector<size_t>
WallIndex::FindNear(const Rectangle& area) const
{
    std::vector<Entry> entries;
    m_boxes->tree.query(geometry::index::intersects(ToIndexedBox(area)),
                        std::back_inserter(entries));
    std::vector<size_t> found;
    found.reserve(entries.size());
    for (const Entry& entry : entries)
    {
        found.push_back(entry.second);
    }
    std::sort(found.begin(), found.end());
    return found;
}

bool
WallIndex::IsBlocked(const Segment& path, const std::vector<size_t>& candidates) const
{
    return std::any_of(candidates.begin(), candidates.end(), [&](size_t index) {
        return m_walls[index].line.Crosses(path);
    });
}

std::vector<WallIndex::Share>
WallIndex::MoveToAir(const Point& point) const
{
    std::vector<Share> shares;
    std::vector<size_t> left;
    AddShares({point, 1}, left, shares);
    return shares;
}

Point
WallIndex::FindNearestAir(const Point& point) const
{
    const std::vector<Share> shares = MoveToAir(point);
    return std::max_element(shares.begin(),
                            shares.end(),
                            [](const Share& a, const Share& b) { return a.weight < b.weight; })
        ->point;
}

void
WallIndex::AddShares(const Share& share,
                     std::vector<size_t>& left,
                     std::vector<Share>& shares) const
{
    constexpr size_t MAX_WALLS_TO_LEAVE = 4;
    constexpr double CLEARANCE = 1e-6;
    for (const size_t index : FindNear({share.point, share.point}))
    {
        const Wall& wall = m_walls[index];
        const Point direction = wall.line.GetDirection();
        const double along = (share.point - wall.line.from).Dot(direction);
        const double across = direction.Cross(share.point - wall.line.from);
        const double half = wall.thickness / 2;
        if (std::abs(across) >= half - CLEARANCE / 2 || along < 0 ||
            along > wall.line.GetLength() || left.size() == MAX_WALLS_TO_LEAVE ||
            std::count(left.begin(), left.end(), index) > 0)
        {
            continue;
        }
        // Cubes keep an antenna just under a face on that side: a tenth in, 0.1 % goes behind.
        const double total = std::pow(half + across, 3) + std::pow(half - across, 3);
        left.push_back(index);
        for (const double side : {-1.0, 1.0})
        {
            AddShares({share.point + direction.TurnLeft() * (side * (half + CLEARANCE) - across),
                       share.weight * std::pow(half + side * across, 3) / total},
                      left,
                      shares);
        }
        left.pop_back();
        return;
    }
    shares.push_back(share);
}

} // namespace mrfdpf
