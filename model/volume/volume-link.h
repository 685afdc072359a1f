#ifndef MR_FDPF_VOLUME_VOLUME_LINK_H
#define MR_FDPF_VOLUME_VOLUME_LINK_H

#include "volume/volume-fields.h"

namespace mrfdpf
{

/// A link in space, between the elements of two antennas. It holds their patterns and
/// polarizations.
class VolumeLink : public Link
{
  public:
    /// Two dipoles this many cells apart are solved; nearer ones lose part of their direct path.
    static constexpr double NEAREST = 2;

    VolumeLink(VolumeSolver& solver, VolumeFields& fields, const End& a, const End& b);

    Eigen::MatrixXcd Sample(const std::vector<double>& offsets, const Band& band) override;
    std::vector<LinkTerm> GetTerms() override;
    Eigen::RowVectorXcd GetRest(double offset) override;
    Pencil GetPencil(double centre) override;
    Eigen::RowVectorXcd Assemble(double offset,
                                 const std::vector<Eigen::RowVectorXcd>& readings) override;

    /// @param end in the region @return its elements, as they are for a peer that is not too near
    static PlacedSources Place(const VolumeGrid& grid, const End& end);

    /// @return the excess of the direct path between two elements in free space
    static Complex FindDirect(const SpacePattern& from,
                              const SpacePattern& to,
                              const Position& line);

  private:
    Eigen::RowVectorXcd SampleAt(double offset);
    Eigen::RowVectorXcd InvertFreeFields(double offset) const;

    VolumeSolver& m_solver;
    VolumeFields& m_fields;
    PlacedSources m_a;
    PlacedSources m_b;
    bool m_aMoves;
    bool m_bMoves;
    Eigen::RowVectorXd m_distances; ///< On the grid, for each channel
    Eigen::RowVectorXcd m_ownShares;
    Eigen::RowVectorXcd m_unsolved; ///< The direct path, as far as the grid lacks it
    std::map<double, Eigen::RowVectorXcd> m_nearParts; ///< At the centre of each expansion
};

} // namespace mrfdpf

#endif
