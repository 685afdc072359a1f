#ifndef MR_FDPF_ENGINE_PATTERN_H
#define MR_FDPF_ENGINE_PATTERN_H

#include "plane/grid/stencil.h"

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

    /// @return how far its point sources spread, in cells
    double GetRadius(const GridLayout& layout) const;

  private:
    std::vector<double> m_amplitudes;
    double m_peak{0};
    int m_order{0};
    double m_id{0};
};

/**
 * Equations (9) and (10): point sources in the air around a place, fitted to radiate a pattern.
 * By reciprocity, (12) and (13), the same weights receive with it; they are not conjugated.
 */
Source SynthesizePattern(const StencilMaker& stencils, const Point& point, const Pattern& pattern);

/// @return a hash of the numbers that a double holds exactly, and that is never 0
double MakeId(const std::vector<double>& numbers);

} // namespace mrfdpf

#endif
