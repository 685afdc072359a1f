#include "channel/plan-link.h"

namespace mrfdpf
{

PlanLink::PlanLink(FloorSolver& solver, PointFields& fields, const End& a, const End& b)
    : m_solver(solver),
      m_fields(fields)
{
    const Point from = a.position.InPlan();
    const Point to = b.position.InPlan();
    const double straight = GetStraightAmplitude(a, b);
    for (const FloorSolver::AirPath& path : solver.FindAirPaths(from, to))
    {
        const bool overlap =
            OverlapPatterns(a, b, (path.a - path.b).GetLength(), solver.GetLayout());
        m_paths.push_back({fields.Place(path.a, a.antenna.get(), !overlap),
                           fields.Place(path.b, b.antenna.get(), !overlap),
                           path.weight * (overlap ? straight : 1)});
    }
    m_offGrid.setConstant(static_cast<Eigen::Index>(a.CountRadiators() * b.CountRadiators()),
                          m_paths.empty() ? straight : 0);
    // The stand-in for an end outside the grid moves when the other end does.
    const Rectangle& region = solver.GetLayout().region;
    m_aMoves = a.isMoving || (b.isMoving && !region.Contains(from));
    m_bMoves = b.isMoving || (a.isMoving && !region.Contains(to));
    // Two antennas that cover many tiles are cheaper to solve afresh.
    if (m_aMoves && m_bMoves && (a.antenna || b.antenna))
    {
        m_aMoves = m_bMoves = false;
    }
}

Eigen::RowVectorXcd
PlanLink::Path::GetFactors(const FreeField& free) const
{
    return weight * InvertFreeFields(*a, *b, free).reshaped().transpose();
}

Eigen::MatrixXcd
PlanLink::GetFields(const PlacedAntenna& a, const PlacedAntenna& b, double offset)
{
    if (m_aMoves == m_bMoves)
    {
        return m_aMoves ? m_fields.BetweenMoving(a, b, offset)
                        : m_fields.BetweenFixed(a, b, offset);
    }
    if (m_aMoves)
    {
        return m_fields.FixedToMoving(b, a, offset).transpose();
    }
    return m_fields.FixedToMoving(a, b, offset);
}

Eigen::RowVectorXcd
PlanLink::SampleWith(
    double offset,
    const std::function<Eigen::MatrixXcd(const PlacedAntenna&, const PlacedAntenna&)>& couple)
{
    Eigen::RowVectorXcd excess = m_offGrid;
    for (const Path& path : m_paths)
    {
        excess += path.GetFactors(m_solver.GetFreeField(offset))
                      .cwiseProduct(couple(*path.a, *path.b).reshaped().transpose());
    }
    return excess;
}

Eigen::RowVectorXcd
PlanLink::Sample(double offset)
{
    return SampleWith(offset,
                      [&](const auto& a, const auto& b) { return GetFields(a, b, offset); });
}

std::vector<LinkTerm>
PlanLink::GetTerms()
{
    std::vector<LinkTerm> terms;
    for (const Path& path : m_paths)
    {
        terms.push_back({path.a->sources,
                         path.b->sources,
                         [path, layout = m_solver.GetLayout()](double offset) {
                             return path.GetFactors(FreeField(layout, offset));
                         }});
    }
    return terms;
}

Eigen::RowVectorXcd
PlanLink::GetRest(double /* offset */)
{
    return m_offGrid;
}

Pencil
PlanLink::GetPencil(double centre)
{
    return m_solver.GetPencil(centre);
}

} // namespace mrfdpf
