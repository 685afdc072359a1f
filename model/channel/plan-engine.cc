#include "channel/plan-engine.h"

namespace mrfdpf
{
namespace
{

/// A link between two isotropic antennas.
class PointLink : public Link
{
  public:
    PointLink(FloorSolver& solver, PointFields& fields, const End& a, const End& b)
        : m_solver(solver),
          m_fields(fields)
    {
        const Point from = a.position.InPlan();
        const Point to = b.position.InPlan();
        for (const FloorSolver::AirPath& path : solver.FindAirPaths(from, to))
        {
            m_paths.push_back({fields.GetStencil(path.a), fields.GetStencil(path.b), path.weight});
        }
        // The stand-in for an end outside the grid moves when the other end does.
        const Rectangle& region = solver.GetLayout().region;
        m_aMoves = a.isMoving || (b.isMoving && !region.Contains(from));
        m_bMoves = b.isMoving || (a.isMoving && !region.Contains(to));
    }

    Eigen::RowVectorXcd Sample(double offset) override
    {
        Complex excess = m_paths.empty() ? 1 : 0;
        for (const Path& path : m_paths)
        {
            excess +=
                GetFactor(m_solver.GetFreeField(offset), path) * GetField(*path.a, *path.b, offset);
        }
        return Eigen::RowVectorXcd::Constant(1, excess);
    }

    std::vector<LinkTerm> GetTerms() override
    {
        std::vector<LinkTerm> terms;
        for (const Path& path : m_paths)
        {
            terms.push_back({{path.a->taps},
                             {path.b->taps},
                             [path, layout = m_solver.GetLayout()](double offset) {
                                 return GetFactor(FreeField(layout, offset), path);
                             }});
        }
        return terms;
    }

    Pencil GetPencil(double centre) override
    {
        return m_solver.GetPencil(centre);
    }

  private:
    struct Path
    {
        std::shared_ptr<const Stencil> a;
        std::shared_ptr<const Stencil> b;
        double weight;
    };

    static Complex GetFactor(const FreeField& free, const Path& path)
    {
        return path.weight / free.Get(*path.a, *path.b);
    }

    Complex GetField(const Stencil& a, const Stencil& b, double offset)
    {
        if (m_aMoves == m_bMoves)
        {
            return m_aMoves ? m_fields.BetweenMoving(a, b, offset)
                            : m_fields.BetweenFixed(a, b, offset);
        }
        return m_aMoves ? m_fields.FixedToMoving(b, a, offset)
                        : m_fields.FixedToMoving(a, b, offset);
    }

    FloorSolver& m_solver;
    PointFields& m_fields;
    std::vector<Path> m_paths;
    bool m_aMoves{false};
    bool m_bMoves{false};
};

} // namespace

PlanEngine::PlanEngine(const Scene& scene, double frequency, const Settings& settings)
    : m_solver(scene, frequency, settings),
      m_mean(m_solver),
      m_points(m_solver),
      m_walkable(scene.GetBounds().value_or(scene.GetWallBounds())),
      m_showProgress(settings.showProgress)
{
}

Engine::Outline
PlanEngine::GetOutline() const
{
    // A sweep is bound by memory, not by arithmetic; this is its measured worth.
    constexpr double SWEEP_FLOPS_PER_CELL = 12000;
    const GridLayout& layout = m_solver.GetLayout();
    return {layout.scale,
            layout.region.GetSize().GetLength(),
            m_solver.GetPlan().EstimateCost().flops,
            SWEEP_FLOPS_PER_CELL * layout.CountCells()};
}

double
PlanEngine::GetMeanExcess(const Position& a, const Position& b)
{
    return m_mean.GetExcess(a.InPlan(), b.InPlan());
}

std::vector<double>
PlanEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    std::vector<Point> points;
    points.reserve(to.size());
    for (const Position& position : to)
    {
        points.push_back(position.InPlan());
    }
    return m_mean.MapExcess(from.InPlan(), points);
}

std::shared_ptr<Link>
PlanEngine::MakeLink(const End& a, const End& b)
{
    return std::make_shared<PointLink>(m_solver, m_points, a, b);
}

std::vector<Position>
PlanEngine::FindPlacesAround(const Position& position)
{
    // A sunflower spiral fills the disc evenly, and falls in step with no standing wave.
    constexpr int PLACES = 12;
    const double goldenAngle = PI * (3 - std::sqrt(5.0));
    const double radius = m_mean.GetFootprints().GetRadius();
    const WallIndex& walls = m_solver.GetGrid().GetWalls();
    const std::vector<WallIndex::Share> shares = walls.MoveToAir(position.InPlan());
    const Point centre = std::max_element(shares.begin(), shares.end(), [](auto& a, auto& b) {
                             return a.weight < b.weight;
                         })->point;
    const std::vector<size_t> near = walls.FindNear(Rectangle{centre, centre}.Grown(radius));
    std::vector<Position> places{position};
    for (int i = 1; i < PLACES; ++i)
    {
        const Point place = centre + Point{std::cos(i * goldenAngle), std::sin(i * goldenAngle)} *
                                         (0.8 * radius * std::sqrt(1.0 * i / PLACES));
        if (!walls.IsBlocked({centre, place}, near) && walls.MoveToAir(place).size() == 1)
        {
            places.push_back({place.x, place.y, position.z});
        }
    }
    return places;
}

void
PlanEngine::PrepareForWalks()
{
    m_mean.SolveAllTiles(m_walkable, m_showProgress);
}

void
PlanEngine::Expect(const std::vector<Position>& positions)
{
    std::set<Point> points;
    for (const Position& position : positions)
    {
        if (m_solver.GetLayout().region.Contains(position.InPlan()))
        {
            for (const auto& share : m_solver.GetGrid().GetWalls().MoveToAir(position.InPlan()))
            {
                points.insert(share.point);
            }
        }
    }
    m_points.Expect(points);
}

} // namespace mrfdpf
