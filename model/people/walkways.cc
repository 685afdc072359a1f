#include "people/walkways.h"

#include "people/crowd.h"
#include "scene/rooms.h"

#include <boost/graph/astar_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/property_map/function_property_map.hpp>

namespace mrfdpf
{

namespace
{

using PlaceGraph = boost::compressed_sparse_row_graph<boost::directedS>;

void
AddOutline(const Rectangle& area, std::vector<Wall>& obstacles)
{
    const auto [low, high] = area;
    const Point middle = (low + high) * 0.5;
    obstacles.push_back({{{low.x, middle.y}, {high.x, middle.y}}, high.y - low.y});
}

std::vector<Wall>
ListObstacles(const Scene& scene, double z)
{
    constexpr double KNEE = 0.3;
    const double head = Crowd(scene, {{0, 0, z}}, false).GetPeople()[0].heights.high;
    const Heights body{head - Crowd::HEIGHT + KNEE, head};
    const size_t storey = scene.FindStorey(body.GetMiddle());
    std::vector<Wall> obstacles;
    const auto addIfMet = [&](const Wall& wall) {
        if (wall.storey == storey && !scene.GetHeights(wall).Meet(body).IsEmpty())
        {
            obstacles.push_back(wall);
        }
    };
    std::for_each(scene.GetWalls().begin(), scene.GetWalls().end(), addIfMet);
    std::for_each(scene.GetSpace().lintels.begin(),
                  scene.GetSpace().lintels.end(),
                  addIfMet); // Sills
    for (const auto& [box, material] : scene.GetSpace().boxes)
    {
        if (scene.GetMaterials()[material].name != "air" &&
            !body.Meet({box.low.z, box.high.z}).IsEmpty())
        {
            AddOutline(box.InPlan(), obstacles);
        }
    }
    for (const Slab& slab : scene.ListSlabs())
    {
        for (const Rectangle& hole : slab.holes)
        {
            if (std::abs(slab.heights.high + KNEE - body.low) < KNEE)
            {
                AddOutline(hole, obstacles);
            }
        }
    }
    return obstacles;
}

/// @return the distance between a way and a wall's body
double
MeasureGap(const Segment& way, const Wall& wall)
{
    const Point direction = wall.line.GetDirection();
    const auto toWall = [&](const Point& point) {
        return Point{direction.Dot(point - wall.line.from),
                     direction.Cross(point - wall.line.from)};
    };
    const Segment local{toWall(way.from), toWall(way.to)};
    const Rectangle body{{0, -wall.thickness / 2}, {wall.line.GetLength(), wall.thickness / 2}};
    if (body.Clip(local))
    {
        return 0;
    }
    double gap = INFINITY;
    for (const Point& end : {local.from, local.to})
    {
        gap = std::min(
            gap,
            (Cuboid::Extrude(body, {}).Clamp({end.x, end.y, 0}).InPlan() - end).GetLength());
    }
    for (const Point& corner :
         {body.low, body.high, Point{body.low.x, body.high.y}, Point{body.high.x, body.low.y}})
    {
        gap = local.from == local.to
                  ? gap
                  : std::min(gap, (local.FindNearest(corner) - corner).GetLength());
    }
    return gap;
}

struct GoalReached
{
};

/// Boost's search ends early only by an exception.
struct StopAtGoal : boost::default_astar_visitor
{
    size_t goal{0};

    void examine_vertex(size_t place, const PlaceGraph& /* graph */)
        const // NOLINT(readability-identifier-naming)
    {
        if (place == goal)
        {
            throw GoalReached();
        }
    }
};

} // namespace

struct Walkways::Graph
{
    PlaceGraph steps;
};

Walkways::Walkways(const Scene& scene, double z)
    : m_obstacles(ListObstacles(scene, z))
{
    constexpr double STEP = 0.15; // Which finds each doorway from 0.65 m, at any angle
    constexpr double MOST_PLACES = 2e7;
    const Rectangle area = scene.GetBounds().value_or(scene.GetWallBounds());
    const Point size = area.GetSize() * (1 / STEP);
    if (size.x * size.y > MOST_PLACES)
    {
        throw InputError(Concat("a floor of ",
                                area.GetSize().x,
                                " x ",
                                area.GetSize().y,
                                " m is too large to find routes on"));
    }
    const auto columns = static_cast<size_t>(size.x);
    std::vector<std::optional<size_t>> before(columns + 2);
    std::vector<std::pair<size_t, size_t>> steps;
    for (size_t row = 0; row < static_cast<size_t>(size.y); ++row)
    {
        std::vector<std::optional<size_t>> own(columns + 2);
        for (size_t column = 1; column <= columns; ++column)
        {
            const Point place =
                area.low +
                Point{static_cast<double>(column) - 0.5, static_cast<double>(row) + 0.5} * STEP;
            if (!IsClear({place, place}))
            {
                continue;
            }
            // Neighbours are nearer than twice the clearance, so no wall is between them.
            own[column] = m_places.size();
            for (const std::optional<size_t>& other :
                 {own[column - 1], before[column - 1], before[column], before[column + 1]})
            {
                if (other)
                {
                    steps.insert(steps.end(),
                                 {{*other, m_places.size()}, {m_places.size(), *other}});
                }
            }
            m_places.push_back(place);
        }
        before = std::move(own);
    }
    if (m_places.empty())
    {
        throw InputError("the scene has no room to walk in; give it bounds, or walls round a room");
    }
    const auto graph = std::make_shared<Graph>(
        Graph{{boost::edges_are_unsorted_multi_pass, steps.begin(), steps.end(), m_places.size()}});
    m_graph = graph;
    m_components.resize(m_places.size());
    m_goals.resize(boost::connected_components(graph->steps, m_components.data()));
    std::vector<std::vector<size_t>> outdoors(m_goals.size());
    Rooms rooms(scene, 16e6);
    for (size_t i = 0; i < m_places.size(); ++i)
    {
        const bool isIndoors = rooms.Find({m_places[i].x, m_places[i].y, z}).indoors > 0.5;
        (isIndoors ? m_goals : outdoors)[m_components[i]].push_back(i);
    }
    for (size_t i = 0; i < m_goals.size(); ++i)
    {
        if (m_goals[i].empty())
        {
            m_goals[i] = std::move(outdoors[i]);
        }
    }
}

bool
Walkways::IsClear(const Segment& way) const
{
    const std::vector<size_t> near = m_obstacles.FindNear(Rectangle::Around(way).Grown(CLEARANCE));
    return std::none_of(near.begin(), near.end(), [&](size_t wall) {
        return MeasureGap(way, m_obstacles.GetWalls()[wall]) < CLEARANCE;
    });
}

size_t
Walkways::FindPlace(const Point& point) const
{
    constexpr double BEHIND_A_WALL = 1e3;
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < m_places.size(); ++i)
    {
        const Segment way{point, m_places[i]};
        if (double cost = way.GetLength(); cost < least)
        {
            cost += cost > 2 || m_obstacles.IsBlocked(way) ? BEHIND_A_WALL : 0;
            best = cost < least ? i : best;
            least = std::min(least, cost);
        }
    }
    return best;
}

size_t
Walkways::ChooseGoal(size_t from, double share) const
{
    const std::vector<size_t>& goals = m_goals[m_components[from]];
    return goals[std::min(goals.size() - 1,
                          static_cast<size_t>(share * static_cast<double>(goals.size())))];
}

std::vector<Point>
Walkways::FindRoute(const Point& from, size_t to) const
{
    const size_t start = FindPlace(from);
    const PlaceGraph& graph = m_graph->steps;
    const auto measure = [&](size_t a, size_t b) {
        return (m_places[a] - m_places[b]).GetLength();
    };
    const auto lengths = boost::make_function_property_map<PlaceGraph::edge_descriptor>(
        [&](const PlaceGraph::edge_descriptor& step) {
            return measure(source(step, graph), target(step, graph));
        });
    std::vector<size_t> previous(m_places.size());
    std::vector<double> distances(m_places.size());
    std::vector<double> ranks(m_places.size());
    std::vector<boost::default_color_type> colors(m_places.size());
    StopAtGoal stop;
    stop.goal = to;
    std::vector<Point> raster;
    try
    {
        boost::astar_search(
            graph,
            start,
            [&](size_t place) { return measure(place, to); },
            stop,
            previous.data(),
            ranks.data(),
            distances.data(),
            lengths,
            get(boost::vertex_index, graph),
            colors.data(),
            std::less<>(),
            std::plus<>(),
            double{INFINITY},
            0.0);
    }
    catch (const GoalReached&)
    {
        for (size_t place = to; place != start; place = previous[place])
        {
            raster.push_back(m_places[place]);
        }
    }
    raster.push_back(m_places[start]);
    std::reverse(raster.begin(), raster.end());
    // Each leg goes as far along the raster's way as it can in a straight line.
    std::vector<Point> route;
    for (size_t next = 0; next < raster.size(); ++next)
    {
        while (next + 1 < raster.size() &&
               IsClear({route.empty() ? from : route.back(), raster[next + 1]}))
        {
            ++next;
        }
        route.push_back(raster[next]);
    }
    return route;
}

} // namespace mrfdpf
