#ifndef MR_FDPF_TREE_BLOCK_MODES_H
#define MR_FDPF_TREE_BLOCK_MODES_H

#include <Eigen/Core>
#include <vector>

namespace mrfdpf
{

/// The singular value decomposition of a block's downward matrix: equations (3) to (6).
struct BlockModes
{
    /**
     * @param downward the field in each cell (columns) for a unit flow into each port (rows)
     * @param tolerance modes weaker than this share of the strongest one's amplitude are dropped
     */
    BlockModes(const Eigen::MatrixXcd& downward, double tolerance);

    /// Equation (5). @param flows inward, as a row
    double GetMeanPower(const Eigen::RowVectorXcd& flows) const;

    /// Equation (6).
    double GetMeanEnvelope(const Eigen::RowVectorXcd& flows) const;

    /// @return each mode's share of the mean power
    std::vector<double> FindShares(const Eigen::RowVectorXcd& flows) const;

    Eigen::MatrixXcd inflows;  ///< Ports by modes, the strongest first; flows times this is G
    Eigen::VectorXd strengths; ///< The singular values
    Eigen::MatrixXcd fields;   ///< Modes by cells; its rows are orthonormal
};

} // namespace mrfdpf

#endif
