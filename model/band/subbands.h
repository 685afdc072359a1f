#ifndef MR_FDPF_BAND_SUBBANDS_H
#define MR_FDPF_BAND_SUBBANDS_H

#include "band/band-function.h"
#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/// @return whether the local mean at the set frequency stands for a carrier
bool IsNearSetBand(const Settings& settings, double carrier);

/**
 * Cuts the frequency axis into subbands that are solved apart, by the settings alone. Subband 0 is
 * the band that the settings name. Neighbouring subbands share a grid, and so join smoothly, as
 * far as its walls stay true.
 */
class Subbands
{
  public:
    Subbands(const Settings& settings, double scale);

    bool CanSolve(double frequency) const
    {
        return frequency >= m_step && frequency <= 1e12;
    }

    /// Throws for a frequency that cannot be solved.
    int FindSubband(double frequency) const;

    /// @return the subband whose local mean stands for a carrier: 0 for all in the set band's range
    int FindMeanSubband(double carrier) const;

    /// @return the frequency of the grid that solves a subband
    double GetGridFrequency(int subband) const;

    /// @return a subband's offsets from its grid's frequency
    Band GetBand(int subband) const;

  private:
    double GetCentre(int subband) const;

    double m_frequency;
    double m_halfWidth;
    double m_step;      ///< The width of the other subbands
    int m_gridSubbands; ///< On each side of a grid's frequency
};

/// Neighbouring bins of a spectrum that lie in one subband.
struct BinRun
{
    int subband{0};
    size_t first{0};
    std::vector<double> frequencies;
};

std::vector<BinRun> SplitIntoRuns(const Subbands& subbands, const std::vector<double>& frequencies);

} // namespace mrfdpf

#endif
