#ifndef MR_FDPF_PLANE_BODIES_BODY_ECHOES_H
#define MR_FDPF_PLANE_BODIES_BODY_ECHOES_H

#include "base/lru-cache.h"
#include "plane/bodies/stance.h"

#include <Eigen/Core>
#include <map>

namespace mrfdpf
{

class ProbePasses;

/// Couples bodies through the trees, with each wave that the walls send from one to another or
/// back.
class BodyEchoes
{
  public:
    explicit BodyEchoes(ProbePasses& passes);

    /// @return what leaves all bodies, for each harmonic that the empty plan sends into one;
    /// symmetric
    const Eigen::MatrixXcf& GetResponse(const Stance& stance, double offset);

  private:
    struct Coupling
    {
        Eigen::MatrixXcf harmonics; ///< What leaves one anchor (rows) enters the other with
        bool isNear;                ///< Then the straight wave is left out
    };

    const Coupling& Couple(const Index3& from, const Index3& to, double offset, size_t people);

    ProbePasses& m_passes;
    LruCache<NumberKey<5>, Coupling> m_couplings;
    double m_crowd{0};
    std::map<double, Eigen::MatrixXcf> m_responses;
};

} // namespace mrfdpf

#endif
