#ifndef MR_FDPF_PLANE_PLAN_LINK_H
#define MR_FDPF_PLANE_PLAN_LINK_H

#include "plane/fields/point-fields.h"

namespace mrfdpf
{

/// A link on a floor plan, between the radiators of two antennas.
class PlanLink : public Link
{
  public:
    PlanLink(PlanSolver& solver, PointFields& fields, const End& a, const End& b);

    Eigen::MatrixXcd Sample(const std::vector<double>& offsets, const Band& band) override;
    std::vector<LinkTerm> GetTerms() override;
    Eigen::RowVectorXcd GetRest(double offset) override;
    Pencil GetPencil(double centre) override;

    /// Takes two ends, and gives the fields between their radiators as PointFields does.
    using Couple = std::function<Eigen::MatrixXcd(const PlacedEnd&, const PlacedEnd&)>;

    /// Takes the fields from `couple`, in place of the trees.
    Eigen::MatrixXcd SampleWith(const std::vector<double>& offsets, const Couple& couple);

    /// A share of the link, between two antennas in air.
    struct Path
    {
        PlacedEnd a;
        PlacedEnd b;
        double weight;

        Eigen::RowVectorXcd GetFactors(const FreeField& free) const;
    };

    const std::vector<Path>& GetPaths() const
    {
        return m_paths;
    }

  private:
    PlanSolver& m_solver;
    PointFields& m_fields;
    std::vector<Path> m_paths;
    Eigen::RowVectorXcd m_offGrid; ///< The excess of a link that passes the grid by
};

} // namespace mrfdpf

#endif
