#ifndef MR_FDPF_PLANE_FIELDS_NEAR_FIELD_H
#define MR_FDPF_PLANE_FIELDS_NEAR_FIELD_H

#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/**
 * The link between sources that lie beside one cut and near each other. Their near fields cross
 * that cut outside its modes. So a patch around both is solved with all its cells, and the tree
 * carries only what leaves the patch.
 */
class NearField
{
  public:
    /// @param shape of the trees; one that keeps all ports needs no such help
    NearField(const PlanGrid& grid, const TreeShape& shape);

    /// @return whether sources within these boxes need it
    bool Joins(const Box& a, const Box& b) const;

    /// Mends the pairs that need it. @param fields from the tree, with the sources of `a` in rows
    void Mend(const Tree& tree,
              double offset,
              const std::vector<Source>& a,
              const std::vector<Source>& b,
              Eigen::MatrixXcd& fields) const;

  private:
    /**
     * @param area that holds the source and all readers
     * @param direct gets the part of each reader's field that stays within the patch
     * @return sources around the area, whose field is the rest
     */
    Source Unfold(const Source& source,
                  const std::vector<Source>& readers,
                  const Box& area,
                  double offset,
                  Eigen::RowVectorXcd& direct) const;

    const PlanGrid& m_grid;
    bool m_isNeeded;
    int m_wavelength; ///< In cells
};

} // namespace mrfdpf

#endif
