#ifndef MR_FDPF_PEOPLE_BODY_COUPLING_H
#define MR_FDPF_PEOPLE_BODY_COUPLING_H

#include "people/harmonics.h"
#include "tree/algebra/dense.h"

namespace mrfdpf
{

/// Waves that bodies scatter to each other. Each has a row for each source, and a column for each
/// harmonic.
template <typename Real>
class BodyCoupling
{
  public:
    using Waves = std::vector<PlainMatrix<Real>>; ///< By body

    /// @param scattering of each body, by harmonic
    explicit BodyCoupling(const std::vector<Eigen::VectorXcd>& scattering);

    /**
     * @param first,second bodies, in this order
     * @param translation takes what leaves the first to what enters the second
     * @param turns multiply it for each source; empty is 1
     */
    void Join(size_t first,
              size_t second,
              const Eigen::MatrixXcd& translation,
              const Eigen::VectorXcd& turns = {});

    /**
     * Two symmetric sweeps of Gauss and Seidel's method. They follow a queue of any length both
     * ways, and keep reciprocity. @param waves that enter each body, and then those that leave it
     */
    void Scatter(Waves& waves) const;

  private:
    using Vector = Eigen::Matrix<std::complex<Real>, Eigen::Dynamic, 1>;

    struct Pair
    {
        std::array<size_t, 2> bodies;
        PlainMatrix<Real> translation;
        Vector turns;
    };

    /// Adds what a body gets from the pairs in which it is the first (0) or the second (1).
    void Hear(size_t body, int own, const Waves& leaving, PooledMatrix<Real>& sum) const;

    std::vector<Vector> m_scattering;
    std::vector<Pair> m_pairs;
    std::vector<std::array<std::vector<size_t>, 2>>
        m_pairsOf; ///< In which a body is the first, and the second
};

} // namespace mrfdpf

#endif
