#ifndef MR_FDPF_BAND_BAND_PLAN_H
#define MR_FDPF_BAND_BAND_PLAN_H

#include "band/band-solver.h"

namespace mrfdpf
{

/**
 * Cuts the frequency axis into segments that are solved apart, by the settings alone. Segment 0 is
 * the band that the settings name. Neighbouring segments share a grid, and so join smoothly, as
 * far as its walls stay true.
 */
class BandPlan
{
  public:
    BandPlan(const Settings& settings, double scale);

    int FindSegment(double frequency) const;

    /// @return the segment whose local mean stands for a carrier: 0 for all in the set band's range
    int FindMeanSegment(double carrier) const;

    /// @return the frequency of the grid that solves a segment
    double GetGridFrequency(int segment) const;

    /// @return a segment's offsets from its grid's frequency
    Band GetBand(int segment) const;

  private:
    double GetCentre(int segment) const;

    double m_frequency;
    double m_halfWidth;
    double m_step;      ///< The width of the other segments
    int m_gridSegments; ///< On each side of a grid's frequency
};

/// Neighbouring bins of a spectrum that lie in one segment.
struct BinRun
{
    int segment{0};
    size_t first{0};
    std::vector<double> frequencies;
};

std::vector<BinRun> SplitIntoRuns(const BandPlan& plan, const std::vector<double>& frequencies);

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
