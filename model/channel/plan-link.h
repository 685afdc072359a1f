#ifndef MR_FDPF_CHANNEL_PLAN_LINK_H
#define MR_FDPF_CHANNEL_PLAN_LINK_H

#include "channel/point-fields.h"

namespace mrfdpf
{

/// A link on a floor plan, between the radiators of two antennas.
class PlanLink : public Link
{
  public:
    PlanLink(FloorSolver& solver, PointFields& fields, const End& a, const End& b);

    Eigen::RowVectorXcd Sample(double offset) override;
    std::vector<LinkTerm> GetTerms() override;
    Eigen::RowVectorXcd GetRest(double offset) override;
    Pencil GetPencil(double centre) override;

    /// Takes the fields between the radiators from `couple`, in place of the tree.
    Eigen::RowVectorXcd SampleWith(
        double offset,
        const std::function<Eigen::MatrixXcd(const PlacedAntenna&, const PlacedAntenna&)>& couple);

    Eigen::MatrixXcd GetFields(const PlacedAntenna& a, const PlacedAntenna& b, double offset);

  private:
    struct Path
    {
        std::shared_ptr<const PlacedAntenna> a;
        std::shared_ptr<const PlacedAntenna> b;
        double weight;

        Eigen::RowVectorXcd GetFactors(const FreeField& free) const;
    };

    FloorSolver& m_solver;
    PointFields& m_fields;
    std::vector<Path> m_paths;
    Eigen::RowVectorXcd m_offGrid; ///< The excess of a link that passes the grid by
    bool m_aMoves{false};
    bool m_bMoves{false};
};

} // namespace mrfdpf

#endif
