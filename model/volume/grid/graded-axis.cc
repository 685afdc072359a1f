#include "volume/grid/graded-axis.h"

#include "base/rounding.h"

namespace mrfdpf
{

namespace
{

/**
 * A stretched node reflects nothing, however great the stretch, so each cell of the border can take
 * up one range of angles whole. These are the cosines, from the inside; the matched edge takes 1.
 * Larger ones would amplify the lattice's checkerboard mode, which runs backwards, until it rings.
 */
constexpr std::array<double, VolumeLayout::ABSORBING_CELLS> ABSORBED_COSINES{0.5, 0.22, 0.08};

/// Short of a right angle, so that the border takes up near fields too.
constexpr double ABSORBING_ANGLE = -55 * PI / 180;

} // namespace

GradedAxis::GradedAxis(const VolumeLayout& layout, int axis)
    : m_first(layout.CountBorder(axis, 0)),
      m_faces(layout.ListFaces(axis))
{
    // A node turns a wave by 2 atan(stretch tan(k / 2)), which is made right for a slanted one.
    constexpr double STEPS = 1e9; // Equal cells get equal nodes, whatever the rounding
    const double half = 0.8 * layout.GetWavenumber() / 2;
    const auto addBorder = [&](int side) {
        for (int depth = 0; depth < layout.CountBorder(axis, side); ++depth)
        {
            const double size =
                1 / (ABSORBED_COSINES.at(depth) * std::tan(layout.GetWavenumber() / 2));
            m_stretch.push_back(std::polar(size, ABSORBING_ANGLE));
        }
    };
    addBorder(0);
    std::reverse(m_stretch.begin(), m_stretch.end());
    for (size_t i = 1; i < m_faces.size(); ++i)
    {
        const double width = (m_faces[i] - m_faces[i - 1]) / layout.cellSize;
        m_stretch.emplace_back(
            std::max(Round(std::tan(half * width) / std::tan(half), STEPS), 1 / STEPS));
    }
    addBorder(1);
}

int
GradedAxis::FindCell(double place) const
{
    const auto above = std::upper_bound(m_faces.begin() + 1, m_faces.end() - 1, place);
    return m_first + static_cast<int>(above - m_faces.begin()) - 1;
}

Complex
GradedAxis::GetStepStretch(int cell) const
{
    constexpr double NEARLY_FULL = 0.75;
    const bool isInRegion = cell >= GetFirst() && cell <= GetLast();
    return isInRegion ? std::min(1.0, m_stretch[cell].real() / NEARLY_FULL) : m_stretch[cell];
}

double
GradedAxis::CountSteps(double place) const
{
    const int last = FindCell(place);
    double steps =
        GetStepStretch(last).real() * (place - GetFace(last)) / (GetFace(last + 1) - GetFace(last));
    for (int cell = GetFirst(); cell < last; ++cell)
    {
        steps += GetStepStretch(cell).real();
    }
    return steps;
}

int
GradedAxis::FindFace(double place) const
{
    const int cell = FindCell(place);
    return place < GetCentre(cell) ? cell : cell + 1;
}

} // namespace mrfdpf
