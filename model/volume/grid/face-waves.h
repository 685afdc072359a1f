#ifndef MR_FDPF_VOLUME_GRID_FACE_WAVES_H
#define MR_FDPF_VOLUME_GRID_FACE_WAVES_H

#include "volume/grid/edge-map.h"

namespace mrfdpf
{

/// A rectangle on a cut: the cells behind it, of which there is one layer along the axis.
struct Face
{
    int axis;
    Box cells;

    /// @param index 0 for the one along which its cells are numbered first @return an axis in it
    int GetAlong(int index) const
    {
        return index == 0 ? (axis == 0 ? 1 : 0) : (axis == 2 ? 1 : 2);
    }
};

/**
 * The flows that far sources send through the cuts, as a covariance. It is that of the plane waves
 * that travel, of those within solids and the border, and of those that die away from an edge
 * or a guide. Both polarizations have the same.
 */
class FaceWaves
{
  public:
    /// @param wavenumber the highest in air, in radians a cell
    FaceWaves(const VolumeGrid& grid, double wavenumber);

    /// @return a number that is equal where the same things lie on both sides of a cut
    uint64_t Classify(int axis, const Index3& behind) const;

    /// @return whether nothing flows there
    bool IsBuried(int axis, const Index3& behind) const;

    /// @param face of one class @return that of its cells; waves of all lengths would give I
    Eigen::MatrixXd FindCovariance(const Face& face) const;

    /// @return all that the covariances within a face follow from
    std::string Describe(const Face& face) const;

  private:
    /// @return the axes along which the waves may be of any length
    std::bitset<MAX_AXES> FindUnbound(int axis, const Index3& behind) const;

    float GetDistance(int axis, const Index3& behind, int sort) const;

    /// @return the covariance along one axis of a face, of the waves between two wavenumbers
    Eigen::MatrixXd SumWaves(const Face& face, int index, double low, double high) const;

    const VolumeGrid& m_grid;
    double m_wavenumber;
    EdgeMap m_edges;
};

} // namespace mrfdpf

#endif
