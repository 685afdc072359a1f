#include "plane/block-link.h"

#include "tree/block-modes.h"

namespace mrfdpf
{
namespace
{

/// Modes are taken from inflows this many cells further out, where they have lost most near field.
constexpr int RIM = 8;

/// @return the box grown by some cells, and cut to a limit
Box
Grow(const Box& box, int cells, const Box& limit)
{
    return box.GrownInPlan(cells).Intersect(limit);
}

} // namespace

BlockLink::BlockLink(PlanSolver& solver,
                     PointFields& fields,
                     const Point& a,
                     const Point& b,
                     double reach,
                     double tolerance)
    : m_solver(solver),
      m_fields(fields)
{
    constexpr double LONGEST_REACH = 100;
    const GridLayout& layout = solver.GetLayout();
    if (!layout.region.Contains(a) || !layout.region.Contains(b) ||
        reach > LONGEST_REACH * layout.cellSize)
    {
        return;
    }
    const auto around = [&](const Point& point) {
        return Grow({layout.FindCell(point), {1, 1, 1}},
                    static_cast<int>(reach / layout.cellSize + StencilMaker::RADIUS + 1),
                    layout.GetInterior());
    };
    if (Grow(around(a), RIM, layout.GetBox()).Overlaps(around(b)))
    {
        return;
    }
    m_sides = {Side{around(a), FindModes(around(a), tolerance)},
               Side{around(b), FindModes(around(b), tolerance)}};
    const std::shared_ptr<const Tree> tree = solver.GetTrees().Get(0);
    m_matrix =
        tree->Emit(m_sides[0].MakeModeSources())->Couple(*tree->Emit(m_sides[1].MakeModeSources()));
}

Eigen::MatrixXcd
BlockLink::FindModes(const Box& box, double tolerance) const
{
    // A source in a rim cell is an inflow. The link's own tree carries it, with the same few modes.
    const Box outer = Grow(box, RIM, m_solver.GetLayout().GetBox());
    const Box inner = outer.GrownInPlan(-1);
    std::vector<Source> inflows;
    outer.ForEachCell([&](const Index3& cell) {
        if (!inner.Contains(cell))
        {
            inflows.push_back({{cell}});
        }
    });
    const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(0);
    Eigen::MatrixXcd modes;
    m_solver.RunEach(1, [&](size_t) {
        modes = BlockModes(tree->GetField(*tree->Emit(inflows), box), tolerance).fields;
    });
    return modes;
}

std::vector<Source>
BlockLink::Side::MakeModeSources() const
{
    std::vector<Source> sources(modes.rows());
    box.ForEachCell([&](const Index3& cell) {
        for (Eigen::Index mode = 0; mode < modes.rows(); ++mode)
        {
            sources[mode].push_back(
                {cell, std::conj(modes(mode, static_cast<Eigen::Index>(box.IndexOf(cell))))});
        }
    });
    return sources;
}

std::optional<Eigen::MatrixXcd>
BlockLink::Side::Project(const PlacedAntenna& antenna) const
{
    Eigen::MatrixXcd weights =
        Eigen::MatrixXcd::Zero(modes.rows(), static_cast<Eigen::Index>(antenna.sources.size()));
    for (Eigen::Index source = 0; source < weights.cols(); ++source)
    {
        for (const Tap& tap : antenna.sources[source])
        {
            if (modes.size() == 0 || !box.Contains(tap.cell))
            {
                return std::nullopt;
            }
            weights.col(source) +=
                tap.weight * modes.col(static_cast<Eigen::Index>(box.IndexOf(tap.cell)));
        }
    }
    return weights.transpose();
}

Eigen::RowVectorXcd
BlockLink::Sample(const End& a, const End& b)
{
    return PlanLink(m_solver, m_fields, a, b)
        .SampleWith({0}, [&](const PlacedEnd& from, const PlacedEnd& to) -> Eigen::MatrixXcd {
            const std::optional<Eigen::MatrixXcd> sent = m_sides[0].Project(*from.placed);
            const std::optional<Eigen::MatrixXcd> read = m_sides[1].Project(*to.placed);
            if (sent && read)
            {
                return (*sent * m_matrix * read->transpose()).reshaped().transpose();
            }
            return m_fields.Between(from, to, {0}, {});
        });
}

} // namespace mrfdpf
