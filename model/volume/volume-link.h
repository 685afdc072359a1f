#ifndef MR_FDPF_VOLUME_VOLUME_LINK_H
#define MR_FDPF_VOLUME_VOLUME_LINK_H

#include "volume/volume-solver.h"

namespace mrfdpf
{

/// A link in space, between the elements of two antennas. It holds their patterns and
/// polarizations.
class VolumeLink : public Link
{
  public:
    /// Two dipoles this many cells apart are solved; nearer ones lose part of their direct path.
    static constexpr double NEAREST = 2;

    VolumeLink(VolumeSolver& solver, const End& a, const End& b);

    Eigen::MatrixXcd Sample(const std::vector<double>& offsets, const Band& band) override;
    std::vector<LinkTerm> GetTerms() override;
    Eigen::RowVectorXcd GetRest(double offset) override;
    Pencil GetPencil(double centre) override;

    /// @param place in air @return one vertical dipole there
    static PlacedSources PlaceDipole(const VolumeGrid& grid, const Position& place);

    /// @return the excess of the direct path between two elements in free space
    static Complex FindDirect(const SpacePattern& from,
                              const SpacePattern& to,
                              const Position& line);

  private:
    Eigen::RowVectorXcd SampleAt(double offset);
    Eigen::RowVectorXcd InvertFreeFields(double offset) const;

    VolumeSolver& m_solver;
    PlacedSources m_a;
    PlacedSources m_b;
    bool m_aMoves;
    bool m_bMoves;
    Eigen::RowVectorXd m_distances; ///< On the grid, for each channel
    Eigen::RowVectorXcd m_ownShares;
    Eigen::RowVectorXcd m_unsolved; ///< The direct path, as far as the grid lacks it
};

} // namespace mrfdpf

#endif
