#include "plane/plan-link.h"

namespace mrfdpf
{

PlanLink::PlanLink(PlanSolver& solver, PointFields& fields, const End& a, const End& b)
    : m_solver(solver),
      m_fields(fields)
{
    const Point from = a.position.InPlan();
    const Point to = b.position.InPlan();
    const double straight = GetStraightAmplitude(a, b);
    const auto place = [&](const End& end, const End& peer, const Point& point, bool withPattern) {
        // The stand-in for an end outside the grid moves when the other end does.
        const bool isInside = solver.GetLayout().region.Contains(end.position.InPlan());
        return PlacedEnd{fields.Place(point, end.antenna.get(), withPattern),
                         end.antenna,
                         end.position.InPlan(),
                         end.isMoving || (peer.isMoving && !isInside),
                         isInside ? end.heading : Point{}};
    };
    for (const PlanSolver::AirPath& path : solver.FindAirPaths(from, to))
    {
        const bool overlap =
            OverlapPatterns(a, b, (path.a - path.b).GetLength(), solver.GetLayout());
        m_paths.push_back({place(a, b, path.a, !overlap),
                           place(b, a, path.b, !overlap),
                           path.weight * (overlap ? straight : 1)});
    }
    m_offGrid.setConstant(static_cast<Eigen::Index>(a.CountRadiators() * b.CountRadiators()),
                          m_paths.empty() ? straight : 0);
}

Eigen::RowVectorXcd
PlanLink::Path::GetFactors(const FreeField& free) const
{
    return weight * InvertFreeFields(*a.placed, *b.placed, free).reshaped().transpose();
}

Eigen::MatrixXcd
PlanLink::SampleWith(const std::vector<double>& offsets, const Couple& couple)
{
    Eigen::MatrixXcd excess = m_offGrid.replicate(static_cast<Eigen::Index>(offsets.size()), 1);
    for (const Path& path : m_paths)
    {
        const Eigen::MatrixXcd fields = couple(path.a, path.b);
        for (Eigen::Index i = 0; i < excess.rows(); ++i)
        {
            excess.row(i) +=
                path.GetFactors(m_solver.GetFreeField(offsets[i])).cwiseProduct(fields.row(i));
        }
    }
    return excess;
}

Eigen::MatrixXcd
PlanLink::Sample(const std::vector<double>& offsets, const Band& band)
{
    return SampleWith(offsets, [&](const PlacedEnd& a, const PlacedEnd& b) {
        return m_fields.Between(a, b, offsets, band);
    });
}

std::vector<LinkTerm>
PlanLink::GetTerms()
{
    std::vector<LinkTerm> terms;
    for (const Path& path : m_paths)
    {
        terms.push_back({path.a.placed->sources,
                         path.b.placed->sources,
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
