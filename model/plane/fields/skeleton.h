#ifndef MR_FDPF_PLANE_FIELDS_SKELETON_H
#define MR_FDPF_PLANE_FIELDS_SKELETON_H

#include "tree/tree.h"

#include <optional>

namespace mrfdpf
{

/**
 * A few sources within a block, which stand for many others there. To all that lies outside the
 * block, each of those is a weighted sum of the few.
 */
class Skeleton
{
  public:
    /// Takes the cells as readers. @return fields there (columns), from random flows into the block
    using Sketch = std::function<Eigen::MatrixXcd(const std::vector<Source>&)>;

    /// A run of the skeleton's sources, and their weights: a column for each source they stand for.
    struct Share
    {
        Eigen::Index first;
        Eigen::MatrixXf weights;
    };

    /**
     * @param samples with real weights, and all their taps in air within the box
     * @param error the most for a sample, as a share of the field's amplitude
     */
    Skeleton(const Box& box,
             const std::vector<Source>& samples,
             const Sketch& sketch,
             double error);

    /// Has a source in each cell, and so no error.
    explicit Skeleton(const Box& box);

    const std::vector<Source>& GetSources() const
    {
        return m_sources;
    }

    /**
     * Checks the weights against fields that they were not fitted to.
     * @return what stands for the sources' taps within the block, unless that fails the check
     */
    std::optional<std::vector<Share>> Express(const std::vector<Source>& sources) const;

    size_t CountBytes() const;

  private:
    /// Cells that no wall parts. Each has sources of its own, so that none leaks through a wall.
    struct Piece
    {
        Eigen::Index firstSource{0};
        Eigen::MatrixXd byCell; ///< The weights for a tap, and below them its errors in the check
    };

    struct Slot
    {
        int piece{-1};
        int column{0};
    };

    /// @return the cells of each piece
    std::vector<std::vector<Index3>> FindPieces(const std::vector<Source>& samples);

    /// @param fields at the piece's cells
    void Fit(int piece, const std::vector<Source>& samples, const Eigen::MatrixXcd& fields);

    Box m_box;
    double m_error{0};
    std::vector<Slot> m_slots;
    std::vector<Piece> m_pieces;
    std::vector<Source> m_sources;
};

} // namespace mrfdpf

#endif
