#include "plane/plan-engine.h"

#include "plane/block-link.h"
#include "plane/block-map.h"
#include "plane/grid/mode-choice.h"
#include "plane/mean-slopes.h"
#include "scene/wall-leaves.h"

namespace mrfdpf
{
namespace
{

std::vector<Point>
InPlan(const std::vector<Position>& positions)
{
    std::vector<Point> points;
    points.reserve(positions.size());
    for (const Position& position : positions)
    {
        points.push_back(position.InPlan());
    }
    return points;
}

} // namespace

std::optional<Scene>
PlanEngine::FindBase(const Scene& scene, double frequency, const Settings& settings)
{
    // An update leaves rounding's worth of what it takes away, which would pass a shut shield.
    constexpr double OPAQUE = 0.03;
    DoorStates atRest;
    for (const Door& door : scene.GetDoors())
    {
        atRest.push_back(
            door.restsOpen &&
            std::abs(SolveSlab(scene.GetLayers(door.leaf, frequency), frequency, 0).transmission) >
                OPAQUE);
    }
    if (atRest == scene.GetDoorStates() || ModeChoice::KeepsAllPorts(settings))
    {
        return std::nullopt;
    }
    Scene base = scene;
    base.SetDoorStates(atRest);
    const auto layOut = [&](const Scene& plan) {
        const GridLayout layout(plan,
                                frequency,
                                settings.frequencyScale,
                                settings.pointsPerWavelength);
        return std::tuple(layout.scale, layout.origin, layout.columns, layout.rows);
    };
    // A leaf that is joined to a wall is no door any more, and its cuts keep few modes.
    const Scene joined = JoinLeaves(base, frequency);
    return layOut(joined) == layOut(scene) && joined.GetDoors().size() == atRest.size()
               ? std::optional(std::move(base))
               : std::nullopt;
}

PlanEngine::PlanEngine(const Scene& scene,
                       double frequency,
                       const Settings& settings,
                       std::shared_ptr<PlanEngine> base)
    : m_base(std::move(base)),
      m_solver(scene, frequency, settings, m_base ? &m_base->m_solver : nullptr),
      m_mean(m_solver),
      m_points(m_solver),
      m_walkable(scene.GetBounds().value_or(scene.GetWallBounds()))
{
}

Engine::Outline
PlanEngine::GetOutline() const
{
    // A sweep is bound by memory, not by arithmetic; this is its measured worth.
    constexpr double SWEEP_FLOPS_PER_CELL = 12000;
    const GridLayout& layout = m_solver.GetLayout();
    const CostEstimate& cost = m_solver.GetCost();
    return {layout.scale,
            2 * PI * layout.cellSize / layout.GetWavenumber(),
            m_mean.GetRadius(),
            m_solver.GetSizing().Summarize().span,
            cost.treeBytes,
            cost.flops,
            SWEEP_FLOPS_PER_CELL * layout.CountCells(),
            !m_solver.GetShape().HasFunnels()};
}

double
PlanEngine::GetMeanExcess(const End& a, const End& b)
{
    return m_mean.GetExcess(a, b);
}

std::vector<double>
PlanEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    return m_mean.MapExcess(from.InPlan(), InPlan(to));
}

Eigen::MatrixXf
PlanEngine::FindSlopes(const LinkEnds& links, const SlopeColumns& columns)
{
    return FindMeanSlopes(m_solver, links, columns);
}

std::vector<BlockField>
PlanEngine::MapBlocks(const Position& from, const std::vector<Position>& to)
{
    return BlockMap(m_solver).Map(from.InPlan(), InPlan(to));
}

std::shared_ptr<Neighbourhoods>
PlanEngine::JoinNeighbourhoods(const Position& a, const Position& b, double reach, double tolerance)
{
    return std::make_shared<BlockLink>(m_solver,
                                       m_points,
                                       a.InPlan(),
                                       b.InPlan(),
                                       reach,
                                       tolerance);
}

std::shared_ptr<BandResponse>
PlanEngine::Solve(const End& a, const End& b, BandSolver& solver)
{
    return solver.Solve(std::make_shared<PlanLink>(m_solver, m_points, a, b));
}

std::vector<Position>
PlanEngine::FindPlacesAround(const Position& position, size_t count)
{
    const double radius = m_mean.GetRadius();
    const WallIndex& walls = m_solver.GetGrid().GetWalls();
    const Point centre = walls.FindNearestAir(position.InPlan());
    const std::vector<size_t> near = walls.FindNear(Rectangle{centre, centre}.Grown(radius));
    std::vector<Position> places{position};
    for (size_t i = 1; i < count; ++i)
    {
        const Point place = centre + FindOnSunflower(i, count) * (0.8 * radius);
        if (!walls.IsBlocked({centre, place}, near) && walls.MoveToAir(place).size() == 1)
        {
            places.push_back({place.x, place.y, position.z});
        }
    }
    return places;
}

bool
PlanEngine::StoreTree(double offset)
{
    return m_solver.GetTrees().Store(offset);
}

void
PlanEngine::PrepareForWalks()
{
    m_mean.SolveAllTiles(m_walkable, m_solver.GetSettings().showProgress);
}

bool
PlanEngine::StoreLinks(double offset)
{
    return m_points.StoreLinks(offset);
}

void
PlanEngine::HoldTrees(const std::vector<double>& offsets)
{
    m_solver.GetTrees().Hold(offsets);
}

void
PlanEngine::Expect(const std::vector<End>& ends)
{
    std::vector<SharedAntenna> antennas;
    for (const End& end : ends)
    {
        if (IsOnGrid(end.position))
        {
            for (const auto& share : m_solver.GetGrid().GetWalls().MoveToAir(end.position.InPlan()))
            {
                antennas.push_back(m_points.Place(share.point, end.antenna.get()));
            }
        }
    }
    m_solver.SetNodeCount(ends.size());
    m_points.Expect(std::move(antennas));
}

bool
PlanEngine::IsOnGrid(const Position& position) const
{
    return m_solver.GetLayout().region.Contains(position.InPlan());
}

std::optional<Eigen::MatrixXcd>
PlanEngine::ScatterByCrowd(const Crowd& crowd,
                           const End& a,
                           const End& b,
                           const std::vector<double>& offsets)
{
    return IsOnGrid(a.position) && IsOnGrid(b.position)
               ? std::optional(m_crowd.Scatter(crowd, a, b, offsets))
               : std::nullopt;
}

std::optional<double>
PlanEngine::FindCrowdFactor(const Crowd& crowd, const End& a, const End& b)
{
    return IsOnGrid(a.position) && IsOnGrid(b.position)
               ? std::optional(m_crowdMean.FindFactor(crowd, a, b))
               : std::nullopt;
}

std::vector<std::optional<double>>
PlanEngine::MapCrowdFactors(const Crowd& crowd,
                            const Position& from,
                            const std::vector<Position>& to)
{
    const auto isSolved = [&](const Position& place) { return IsOnGrid(from) && IsOnGrid(place); };
    std::vector<Position> solved;
    std::copy_if(to.begin(), to.end(), std::back_inserter(solved), isSolved);
    const std::vector<double> found = m_crowdMean.MapFactors(crowd, from, solved);
    std::vector<std::optional<double>> factors(to.size());
    for (size_t i = 0, next = 0; i < to.size(); ++i)
    {
        factors[i] = isSolved(to[i]) ? std::optional(found[next++]) : std::nullopt;
    }
    return factors;
}

void
PlanEngine::ExpectCrowd(const Crowd& crowd, const std::vector<End>& ends, size_t offsets)
{
    const bool bodyEchoes = m_solver.GetSettings().bodyEchoes;
    if (bodyEchoes && m_solver.GetLayout().scale != 1)
    {
        throw InputError(Concat(DescribeOption("BodyEchoes"),
                                " needs the true wavelength; set ",
                                DescribeOption("FrequencyScale"),
                                " to 1"));
    }
    std::vector<End> fixed;
    size_t sources = 0;
    for (const End& end : ends)
    {
        if (IsOnGrid(end.position))
        {
            fixed.push_back(end);
            sources += end.CountRadiators() * offsets + CrowdMean::SAMPLES;
        }
    }
    if (!crowd.Walks() || bodyEchoes || fixed.empty() || !m_solver.GetShape().HasFunnels() ||
        FloorReader::EstimateBytes(m_solver.GetLayout(), static_cast<double>(sources)) >
            m_solver.GetBudget().ForEmissions())
    {
        m_solver.GetTrees().KeepAll();
        return;
    }
    m_crowd.Fix(fixed);
    m_crowdMean.Fix(fixed);
    m_solver.GetTrees().Watch([this](double offset, const Tree& tree) {
        m_crowd.Take(offset, tree);
        if (offset == 0)
        {
            m_crowdMean.Take(tree);
        }
    });
}

} // namespace mrfdpf
