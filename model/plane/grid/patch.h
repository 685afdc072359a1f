#ifndef MR_FDPF_PLANE_GRID_PATCH_H
#define MR_FDPF_PLANE_GRID_PATCH_H

#include "plane/grid/parflow-node.h"
#include "tree/lattice.h"

namespace mrfdpf
{

/**
 * The five-point equations of a small box that is cut out of a plan, with an absorbing rim.
 * Fields have a row for each source, and a column for each cell in the order of the box.
 */
class Patch
{
  public:
    /// @param admittance of the lines that end the rim
    Patch(const Lattice& lattice,
          const std::vector<CellMedium>& media,
          const Box& box,
          double stiffness,
          double admittance);

    /// Eliminates line by line along the longer side. @return the sources' fields
    template <typename Real>
    Eigen::Matrix<std::complex<Real>, Eigen::Dynamic, Eigen::Dynamic> Solve(
        Eigen::Matrix<std::complex<Real>, Eigen::Dynamic, Eigen::Dynamic> sources) const;

    /// @return what joins a cell's field to that of the next one along an axis
    Complex GetLink(const Index3& cell, int axis) const
    {
        return m_links[axis][m_box.IndexOf(cell)];
    }

  private:
    Box m_box;
    std::vector<Complex> m_loads;                ///< The diagonal; 0 marks a conductor
    std::array<std::vector<Complex>, 2> m_links; ///< 0 at the rim and at conductors
};

} // namespace mrfdpf

#endif
