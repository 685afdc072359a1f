#ifndef MR_FDPF_PEOPLE_BODY_COUPLING_H
#define MR_FDPF_PEOPLE_BODY_COUPLING_H

#include "people/harmonics.h"
#include "tree/algebra/pooled-matrix.h"

#include <array>

namespace mrfdpf
{

/// Waves that bodies scatter to each other. Each has a row for each source, and a column for each
/// harmonic.
class BodyCoupling
{
  public:
    using Waves = std::vector<Eigen::MatrixXcf>; ///< By body

    /// @param scattering of each body, by harmonic. It must outlive this, as each translation must
    explicit BodyCoupling(const std::vector<Eigen::VectorXcd>& scattering);

    /**
     * @param first,second bodies, in this order
     * @param translation takes what leaves the first to what enters the second, times `share`
     * @param turns multiply it for each source; empty is 1
     */
    void Join(size_t first,
              size_t second,
              const Eigen::MatrixXcf& translation,
              float share,
              Eigen::VectorXcf turns = {});

    /**
     * Gauss and Seidel's method, forwards and back. That follows a queue of any length both ways,
     * and keeps reciprocity. @param waves that enter each body, and then those that leave it
     */
    void Scatter(Waves& waves, int sweeps) const;

  private:
    struct Pair
    {
        std::array<size_t, 2> bodies;
        const Eigen::MatrixXcf& translation;
        float share;
        Eigen::VectorXcf turns;
    };

    /// Adds what a body gets from the pairs in which it is the first (0) or the second (1).
    void Hear(size_t body, int own, const Waves& leaving, Eigen::MatrixXcf& sum) const;

    const std::vector<Eigen::VectorXcd>& m_scattering;
    std::vector<Pair> m_pairs;
    std::vector<std::array<std::vector<size_t>, 2>> m_pairsOf;
};

} // namespace mrfdpf

#endif
