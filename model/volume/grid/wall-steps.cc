#include "volume/grid/wall-steps.h"

#include "base/rounding.h"

namespace mrfdpf
{

WallSteps::WallSteps(const Solid& wall, int cells, const GradedAxes& axes, double cellSize)
    : m_line(wall.slant.value()),
      m_normal(wall.normal),
      m_slope(wall.GetSlope()),
      m_cells(cells),
      m_axes(axes),
      m_cellSize(cellSize)
{
}

Point
WallSteps::GetCentre(const Index3& cell) const
{
    return {m_axes[0].GetCentre(cell[0]), m_axes[1].GetCentre(cell[1])};
}

bool
WallSteps::IsOnEndlessWall(const Index3& cell) const
{
    const Point direction = m_line.GetDirection();
    const Point centre = GetCentre(cell);
    // The nudge settles ties alike all along a wall through the cells' centres.
    const double across = direction.Cross(centre - m_line.from) + 1e-6 * m_cellSize;
    const auto isNear = [&](int axis, double own, double onLine) {
        return std::abs(m_axes[axis].CountSteps(onLine) - m_axes[axis].CountSteps(own)) <=
               m_cells / 2.0;
    };
    return isNear(0, centre.x, centre.x + across / direction.y) ||
           isNear(1, centre.y, centre.y - across / direction.x);
}

bool
WallSteps::Covers(const Index3& cell) const
{
    const double along = (GetCentre(cell) - m_line.from).Dot(m_line.GetDirection());
    return along >= -m_cellSize / 2 && along <= m_line.GetLength() + m_cellSize / 2 &&
           IsOnEndlessWall(cell);
}

double
WallSteps::FindShortfall(const Index3& cell, int axis) const
{
    const GradedAxis& own = m_axes[axis];
    double drawn = own.GetStepStretch(cell[axis]).real();
    for (const int side : {0, 1})
    {
        const int face = 2 * axis + side;
        for (Index3 next = StepThrough(cell, face);; next = StepThrough(next, face))
        {
            if (next[axis] < own.GetFirst() || next[axis] > own.GetLast())
            {
                return 1; // The border goes on with the rest
            }
            if (!IsOnEndlessWall(next))
            {
                break;
            }
            drawn += own.GetStepStretch(next[axis]).real();
        }
    }
    // The treads of an even staircase have a whole number of cells, on either side of their mean.
    const double mean = axis == m_normal ? m_cells : Round(m_cells / m_slope, 1e6);
    return std::clamp(drawn, std::floor(mean), std::ceil(mean)) / drawn;
}

StepSize
WallSteps::Measure(const Index3& cell)
{
    constexpr double STEPS = 100; // Cells that are all but alike share a node
    StepSize size;
    for (const int axis : {0, 1})
    {
        const auto [known, isNew] = m_shortfalls[axis].try_emplace(cell[1 - axis]);
        if (isNew)
        {
            known->second = Round(FindShortfall(cell, axis), STEPS);
        }
        size.stretch[axis] = m_axes[axis].GetStepStretch(cell[axis]).real();
        size.depth[axis] = size.stretch[axis] * known->second;
    }
    return size;
}

TlmMedium
ResizeStep(TlmMedium medium, const StepSize& size, double shareOfX, const TlmAir& air)
{
    // A true node has lines of its own, and turns a wave too little to need this.
    if (medium.lines != TlmMedium().lines)
    {
        return medium;
    }
    // A level wave has its E upright and its H level, or the reverse.
    for (const auto& [upright, level] : {std::pair{&medium.conductance, &medium.resistance},
                                         {&medium.resistance, &medium.conductance}})
    {
        Complex factor = 1;
        for (const int axis : {0, 1})
        {
            // A node turns a wave by 2 atan(stretch tangent).
            const Complex tangent = std::sqrt(air.ToTangent((*upright)[2])) *
                                    std::sqrt(air.ToTangent((*level)[1 - axis]));
            const Complex wanted = std::tan(size.depth[axis] * std::atan(tangent));
            factor *= std::pow(wanted / (size.stretch[axis] * tangent),
                               axis == 0 ? shareOfX : 1 - shareOfX);
        }
        for (Complex* load : {&(*upright)[2], &(*level)[0], &(*level)[1]})
        {
            const Complex scaled = air.FromTangent(factor * air.ToTangent(*load));
            *load = {std::max(0.0, scaled.real()), scaled.imag()};
        }
    }
    return medium;
}

} // namespace mrfdpf
