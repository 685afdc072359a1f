#include "plane/fields/near-field.h"

#include "plane/grid/lattice-wave.h"
#include "plane/grid/panel-modes.h"
#include "plane/grid/patch.h"
#include "plane/grid/stencil.h"

namespace mrfdpf
{

NearField::NearField(const PlanGrid& grid, const TreeShape& shape)
    : m_grid(grid),
      m_isNeeded(shape.HasFunnels()),
      m_wavelength(static_cast<int>(std::lround(2 * PI / grid.GetLayout().GetWavenumber())))
{
}

bool
NearField::Joins(const Box& a, const Box& b) const
{
    constexpr int WAVELENGTHS_APART = 6;
    if (!m_isNeeded || !a.GrownInPlan(WAVELENGTHS_APART * m_wavelength).Overlaps(b))
    {
        return false;
    }
    const int reach = m_wavelength / 2;
    for (const int axis : {0, 1})
    {
        const int low = std::max(a.origin[axis], b.origin[axis]) - reach;
        const int high =
            std::min(a.origin[axis] + a.size[axis], b.origin[axis] + b.size[axis]) + reach;
        if (high / PANEL_SIDE * PANEL_SIDE >= low)
        {
            return true;
        }
    }
    return false;
}

Source
NearField::Unfold(const Source& source,
                  const std::vector<Source>& readers,
                  const Box& area,
                  double offset,
                  Eigen::RowVectorXcd& direct) const
{
    const GridLayout& layout = m_grid.GetLayout();
    const int ramp = 2 * m_wavelength;
    const Box box = area.GrownInPlan(ramp).Intersect(layout.GetBox());
    const auto indexOf = [&](const Index3& cell) {
        return static_cast<Eigen::Index>(box.IndexOf(cell));
    };
    Eigen::MatrixXcd field = Eigen::MatrixXcd::Zero(1, static_cast<Eigen::Index>(box.CountCells()));
    for (const Tap& tap : source)
    {
        field(indexOf(tap.cell)) += tap.weight;
    }
    const Patch patch(m_grid.GetLattice(),
                      m_grid.GetMedia(),
                      box,
                      LatticeWave(layout.GetWavenumber(offset)).GetStiffness(),
                      layout.GetWavenumber());
    field = patch.Solve<double>(std::move(field));
    direct.setZero(static_cast<Eigen::Index>(readers.size()));
    for (Eigen::Index i = 0; i < direct.size(); ++i)
    {
        for (const Tap& tap : readers[i])
        {
            direct[i] += tap.weight * field(indexOf(tap.cell));
        }
    }
    // The field is faded out smoothly towards the rim. What that takes from the equations is a
    // source with little near field.
    const auto window = [&](const Index3& cell) {
        double value = 1;
        for (const int axis : {0, 1})
        {
            const int beyond = std::max({0,
                                         area.origin[axis] - cell[axis],
                                         cell[axis] - area.origin[axis] - area.size[axis] + 1});
            value *= (1 + std::cos(PI * beyond / ramp)) / 2;
        }
        return value;
    };
    Eigen::VectorXcd rest = Eigen::VectorXcd::Zero(field.size());
    Source ring;
    box.ForEachCell([&](const Index3& cell) {
        const Eigen::Index own = indexOf(cell);
        for (const int axis : {0, 1})
        {
            const Index3 next = StepThrough(cell, 2 * axis + 1);
            if (box.Contains(next))
            {
                const Complex slope = patch.GetLink(cell, axis) * (window(next) - window(cell));
                rest[own] += slope * field(indexOf(next));
                rest[indexOf(next)] -= slope * field(own);
            }
        }
        if (rest[own] != 0.0)
        {
            ring.push_back({cell, rest[own]});
        }
    });
    return ring;
}

void
NearField::Mend(const Tree& tree,
                double offset,
                const std::vector<Source>& a,
                const std::vector<Source>& b,
                Eigen::MatrixXcd& fields) const
{
    for (Eigen::Index i = 0; i < fields.rows(); ++i)
    {
        const Box own = FindBox(a[i]);
        Box area = own;
        std::vector<Eigen::Index> near;
        std::vector<Source> readers;
        for (Eigen::Index j = 0; j < fields.cols(); ++j)
        {
            if (const Box other = FindBox(b[j]); Joins(own, other))
            {
                area = area.Including(other);
                near.push_back(j);
                readers.push_back(b[j]);
            }
        }
        if (!near.empty())
        {
            Eigen::RowVectorXcd direct;
            const Source ring = Unfold(a[i], readers, area, offset, direct);
            fields(i, near) = direct + tree.Emit({ring})->Couple(*tree.Emit(readers));
        }
    }
}

} // namespace mrfdpf
