#ifndef MR_FDPF_PLANE_BODIES_HARMONIC_PROBES_H
#define MR_FDPF_PLANE_BODIES_HARMONIC_PROBES_H

#include "base/lru-cache.h"
#include "people/tissue-cylinder.h"
#include "plane/grid/stencil.h"

namespace mrfdpf
{

/**
 * Reads the circular harmonics of a grid's field around a body. They are fitted on a ring of cells
 * around an *anchor*, which serves all places within a third of a wavelength, and then shifted.
 * The harmonics are made of the lattice's own plane waves.
 */
class HarmonicProbes
{
  public:
    struct Probe
    {
        Index3 anchor;
        Box box;
        std::vector<Index3> cells; ///< The ring's air that is in sight
        Eigen::MatrixXf weights;   ///< Cells by harmonics
    };

    /// @param offset from the grid's frequency; the probes serve a hundredth of it around that
    HarmonicProbes(const StencilMaker& stencils, double offset);

    double GetOffset() const
    {
        return m_offset;
    }

    const LatticeWave& GetWave() const
    {
        return m_wave;
    }

    /// @return a body of the true size, at the grid's wavelength
    const TissueCylinder& GetBody() const
    {
        return m_body;
    }

    /// @return that of an anchor's harmonics
    int GetOrder() const
    {
        return m_order;
    }

    /// @return metres from an anchor within which a source's own field does not fit the harmonics
    double GetNearRadius() const;

    /// @param place in air
    Index3 FindAnchor(const Point& place) const;

    std::shared_ptr<const Probe> Get(const Index3& anchor);

    /// @return what takes an anchor's harmonics (rows) to those of a body at a place
    Eigen::MatrixXf FindShift(const Index3& anchor, const Point& place) const;

  private:
    /// Plane waves over half a turn, and how harmonics are made of their cosines and sines.
    struct Fan
    {
        /// @param stencilWave whose anisotropy the harmonics are to have, as sources do; null for
        /// none
        Fan(const LatticeWave& wave, int order, const LatticeWave* stencilWave);

        /// @param place in cells
        Eigen::RowVectorXd Evaluate(const Point& place) const;

        std::vector<Point> waveVectors;
        Eigen::MatrixXd shares;
    };

    /// @param rows of the ring
    Eigen::MatrixXf Fit(const std::vector<Eigen::Index>& rows) const;

    const StencilMaker& m_stencils;
    double m_offset;
    LatticeWave m_wave;
    TissueCylinder m_body;
    double m_wavelength; ///< The grid's own, in cells
    double m_radius;     ///< Of the ring, in cells
    int m_order;         ///< At an anchor
    Fan m_shifts;
    std::vector<Index3> m_ring;
    Eigen::MatrixXd m_ringHarmonics;
    Eigen::MatrixXf m_openWeights; ///< Where no wall is near
    LruCache<NumberKey<2>, std::shared_ptr<const Probe>> m_probes;
};

} // namespace mrfdpf

#endif
