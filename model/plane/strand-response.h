#ifndef MR_FDPF_PLANE_STRAND_RESPONSE_H
#define MR_FDPF_PLANE_STRAND_RESPONSE_H

#include "band/band-solver.h"

namespace mrfdpf
{

/// A link through several plans: a sum of strands, each the product of its legs, times a common
/// factor.
class StrandResponse : public BandResponse
{
  public:
    /// Two legs meet in one radiator.
    using Legs = std::vector<std::shared_ptr<BandResponse>>;

    /// @param factor takes an offset in hertz; empty is 1
    explicit StrandResponse(std::function<Complex(double)> factor = {});

    void Add(Complex weight, Legs legs);

    /// Adds a strand through free space, which is the same for each pair of radiators.
    void AddStraight(Complex weight, Eigen::Index pairs);

    Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) override;
    size_t CountBytes() const override;
    size_t CountSamples() const override;

  private:
    std::function<Complex(double)> m_factor;
    std::vector<std::pair<Complex, Legs>> m_strands;
    Eigen::RowVectorXcd m_straight;
};

} // namespace mrfdpf

#endif
