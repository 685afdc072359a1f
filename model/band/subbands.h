#ifndef MR_FDPF_BAND_SUBBANDS_H
#define MR_FDPF_BAND_SUBBANDS_H

#include "band/band-function.h"
#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/**
 * Cuts the frequency axis into subbands that are solved apart, by the settings alone. Subband 0 is
 * the band that the settings name. Neighbouring subbands share a grid, and so join smoothly, as
 * far as its walls stay true.
 */
class Subbands
{
  public:
    Subbands(const Settings& settings, double scale);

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

/// Tells the bins of a power spectral density that carry a signal from those in its skirts.
class Occupancy
{
  public:
    Occupancy(const double* density, size_t bins);

    /// @return whether the run needs the faded channel, and not only the local mean
    bool IsOccupied(const BinRun& run) const;

    bool IsSilent(const BinRun& run) const;

    size_t GetPeakBin() const
    {
        return m_peakBin;
    }

  private:
    double FindPeak(const BinRun& run) const;

    const double* m_density;
    size_t m_peakBin;
    double m_peak;
    bool m_onlySkirt;
};

} // namespace mrfdpf

#endif
