#ifndef MR_FDPF_PLANE_BLOCK_LINK_H
#define MR_FDPF_PLANE_BLOCK_LINK_H

#include "engine/engine.h"
#include "plane/plan-link.h"

namespace mrfdpf
{

/**
 * Equation (14): the matrix from the modes of a block around one end to those of a block around
 * the other. Any antennas inside the blocks then cost only products with it.
 */
class BlockLink : public Neighbourhoods
{
  public:
    /// @param reach metres from each end within which antennas will lie, with all their sources
    BlockLink(PlanSolver& solver,
              PointFields& fields,
              const Point& a,
              const Point& b,
              double reach,
              double tolerance);

    /// Antennas that leave the blocks, and all where the blocks would overlap, go through the tree.
    Eigen::RowVectorXcd Sample(const End& a, const End& b) override;

    size_t CountModes() const override
    {
        return m_matrix.rows();
    }

  private:
    struct Side
    {
        Box box;
        Eigen::MatrixXcd modes; ///< Modes by cells

        /// @return the antenna's sources (rows) in modes, or nothing if one leaves the block
        std::optional<Eigen::MatrixXcd> Project(const PlacedAntenna& antenna) const;

        std::vector<Source> MakeModeSources() const;
    };

    Eigen::MatrixXcd FindModes(const Box& box, double tolerance) const;

    PlanSolver& m_solver;
    PointFields& m_fields;
    std::array<Side, 2> m_sides;
    Eigen::MatrixXcd m_matrix;
};

} // namespace mrfdpf

#endif
