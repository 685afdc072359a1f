#include "plane/fields/plan-solver.h"

#include "base/parallel.h"
#include "base/units.h"
#include "plane/grid/mode-choice.h"

namespace mrfdpf
{

PlanSolver::PlanSolver(const Scene& scene,
                       double frequency,
                       const Settings& settings,
                       PlanSolver* base)
    : m_settings(settings),
      m_sizing(scene, frequency, settings),
      m_grid(m_sizing.DrawGrid(GridUse::SOLVING, base ? &base->m_grid : nullptr)),
      m_modes(
          base ? base->m_modes
               : std::make_shared<PanelRule>(
                     ModeChoice(scene, frequency, settings).FindModes(m_grid, settings.threads))),
      m_shape(std::make_shared<TreeShape>(m_grid.GetLattice(), *m_modes)),
      m_stencils(m_grid),
      m_budget{settings.memoryLimit},
      m_trees(MakeSeries(m_shape)),
      m_warnedOfOutside(scene.GetWalls().empty())
{

    if (base)
    {
        m_trees->DeriveFrom(*base->m_trees);
    }
    else if (scene.HasNamedDoors())
    {
        m_trees->KeepAll();
    }
    m_sizing.AnnounceScale(frequency);
}

std::unique_ptr<TreeSeries>
PlanSolver::MakeSeries(const std::shared_ptr<const TreeShape>& shape) const
{
    m_sizing.Admit(shape.get());
    return std::make_unique<TreeSeries>(
        shape,
        [this](double offset) { return m_grid.MakeNodes(offset); },
        GetLayout().frequency,
        m_settings);
}

void
PlanSolver::RunEach(size_t count, const std::function<void(size_t)>& body) const
{
    RunNumerics(m_settings.threads, [&] { ParallelFor(count, body); });
}

const FreeField&
PlanSolver::GetFreeField(double offset)
{
    return m_freeFields.try_emplace(offset, GetLayout(), offset).first->second;
}

Pencil
PlanSolver::GetPencil(double centre)
{
    const auto stiffness = [layout = GetLayout()](double offset) {
        return LatticeWave(layout.GetWavenumber(offset)).GetStiffness();
    };
    if (m_shape->HasFunnels() && !m_fullTrees)
    {
        m_fullTrees = MakeSeries(std::make_shared<TreeShape>(m_grid.GetLattice()));
    }
    Pencil pencil{(m_fullTrees ? m_fullTrees : m_trees)->Get(centre),
                  &m_grid.GetLattice(),
                  {},
                  [=, atCentre = stiffness(centre)](double f) { return stiffness(f) - atCentre; }};
    for (const CellMedium& medium : m_grid.GetMedia())
    {
        pencil.slopes.push_back(-medium.permittivity);
    }
    return pencil;
}

std::vector<PlanSolver::AirPath>
PlanSolver::FindAirPaths(const Point& a, const Point& b) const
{
    const Rectangle& region = GetLayout().region;
    if (!m_warnedOfOutside && !(region.Contains(a) && region.Contains(b)))
    {
        m_warnedOfOutside = true;
        const Point outside = region.Contains(a) ? b : a;
        WarnOfOutside(Concat(outside.x, ", ", outside.y), m_settings.scene);
    }
    std::vector<AirPath> paths;
    if (const std::optional<Segment> inside = region.Clip({a, b}))
    {
        const std::vector<WallIndex::Share> ends = m_grid.GetWalls().MoveToAir(inside->to);
        for (const WallIndex::Share& start : m_grid.GetWalls().MoveToAir(inside->from))
        {
            for (const WallIndex::Share& end : ends)
            {
                paths.push_back({start.point, end.point, start.weight * end.weight});
            }
        }
    }
    return paths;
}

} // namespace mrfdpf
