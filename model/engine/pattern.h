#ifndef MR_FDPF_ENGINE_PATTERN_H
#define MR_FDPF_ENGINE_PATTERN_H

#include "scene/geometry.h"

#include <functional>
#include <vector>

namespace mrfdpf
{

/// A radiation pattern in the plan: the field's amplitude by azimuth, with 1 for isotropic.
class Pattern
{
  public:
    /// @param amplitude takes radians anticlockwise from x
    explicit Pattern(const std::function<double(double)>& amplitude);

    double GetAmplitude(const Point& direction) const;

    double GetPeak() const
    {
        return m_peak;
    }

    /// @return the highest circular harmonic that matters; 0 for an isotropic pattern
    int GetOrder() const
    {
        return m_order;
    }

    /// @return a number that is equal for equal patterns
    double GetId() const
    {
        return m_id;
    }

  private:
    std::vector<double> m_amplitudes;
    double m_peak{0};
    int m_order{0};
    double m_id{0};
};

} // namespace mrfdpf

#endif
