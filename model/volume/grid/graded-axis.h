#ifndef MR_FDPF_VOLUME_GRID_GRADED_AXIS_H
#define MR_FDPF_VOLUME_GRID_GRADED_AXIS_H

#include "volume/grid/volume-layout.h"

namespace mrfdpf
{

/// The cells of a volume along one axis, numbered from the outside of the lower border.
class GradedAxis
{
  public:
    GradedAxis(const VolumeLayout& layout, int axis);

    int CountCells() const
    {
        return static_cast<int>(m_stretch.size());
    }

    /// @return the first cell of the region
    int GetFirst() const
    {
        return m_first;
    }

    int GetLast() const
    {
        return m_first + static_cast<int>(m_faces.size()) - 2;
    }

    /// @return where a cell of the region begins, or where the region ends
    double GetFace(int cell) const
    {
        return m_faces[cell - m_first];
    }

    double GetCentre(int cell) const
    {
        return (GetFace(cell) + GetFace(cell + 1)) / 2;
    }

    /// @return the cell of the region that holds a place, or the nearest
    int FindCell(double place) const;

    /// @return the cell that begins at the face nearest to a place
    int FindFace(double place) const;

    /// @return a cell's size as its node takes it; in the absorbing border it is complex
    Complex GetStretch(int cell) const
    {
        return m_stretch[cell];
    }

    /**
     * A slanted wall is fitted to full cells, and one cell more or less would change its loss.
     * @return a cell's size as such a wall takes it, which is full if it nearly is
     */
    Complex GetStepStretch(int cell) const;

    /// @return how far a place is from the region's start, with cells of those sizes
    double CountSteps(double place) const;

  private:
    int m_first;
    std::vector<double> m_faces;
    std::vector<Complex> m_stretch;
};

using GradedAxes = std::array<GradedAxis, 3>;

} // namespace mrfdpf

#endif
