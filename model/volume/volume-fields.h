#ifndef MR_FDPF_VOLUME_VOLUME_FIELDS_H
#define MR_FDPF_VOLUME_VOLUME_FIELDS_H

#include "store/link-tables.h"
#include "volume/grid/spread-source.h"
#include "volume/volume-solver.h"

namespace mrfdpf
{

/**
 * The fields between antennas in a volume, with a row for each source of the first.
 *
 * Near a source, its field has waves that no mode carries. So of two antennas within a few
 * wavelengths, one is a SpreadSource.
 */
class VolumeFields
{
  public:
    explicit VolumeFields(VolumeSolver& solver);

    /// Has each tree give all links among these at once, so that none is kept or built twice.
    void Expect(std::vector<PlacedSources> antennas);

    Eigen::MatrixXcd Between(const PlacedSources& a, const PlacedSources& b, double offset);

    /// The same from a map of the fixed end's field, which serves the other end wherever it goes.
    Eigen::MatrixXcd ToMoving(const PlacedSources& fixed,
                              const PlacedSources& moving,
                              double offset);

    /// @return what Between() has beyond the tree's own answer
    Eigen::MatrixXcd FindNearPart(const PlacedSources& a, const PlacedSources& b, double offset);

    /// @return whether the disk cache has the expected links now, or else the tree
    bool Store(double offset)
    {
        return m_tables.Store(offset);
    }

  private:
    using SharedEmission = VolumeSolver::SharedEmission;

    /// An antenna's sources after their upward pass. Without `near`, they were not spread.
    struct Sent
    {
        std::vector<LocalField> near;
        SharedEmission emission;

        void AddNear(const std::vector<Source>& readers, Eigen::Ref<Eigen::MatrixXcd> fields) const;
    };

    bool AreNear(const PlacedSources& a, const PlacedSources& b) const;
    Sent Spread(const Tree& tree, const std::vector<Source>& sources, double offset) const;
    std::shared_ptr<const Sent> Send(const PlacedSources& antenna, double offset, bool spreads);
    Eigen::MatrixXcd Couple(const PlacedSources& a,
                            const PlacedSources& b,
                            double offset,
                            bool spreads);
    Eigen::MatrixXcd Solve(const PlacedSources& a, const PlacedSources& b, double offset);

    /// Puts the links of some expected antennas to the near ones after them right.
    void MendTable(const Tree& tree,
                   double offset,
                   const Emission& all,
                   const std::vector<size_t>& senders,
                   Eigen::MatrixXcd& table) const;

    Eigen::MatrixXcd SolveTable(double offset);

    VolumeSolver& m_solver;
    std::vector<PlacedSources> m_expected;      ///< In the order in which they are spread
    std::map<double, Eigen::Index> m_firstRows; ///< Of each in a table, by its id
    LinkTables m_tables;
    LruCache<NumberKey<2>, std::shared_ptr<const Sent>> m_spread{0};
    LruCache<NumberKey<3>, Eigen::MatrixXcf> m_maps{0};
};

} // namespace mrfdpf

#endif
