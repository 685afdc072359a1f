#ifndef MR_FDPF_CHANNEL_BINS_H
#define MR_FDPF_CHANNEL_BINS_H

#include "channel/channel.h"

namespace mrfdpf
{

struct Bin
{
    double low;
    double centre;
    double high;
};

/**
 * The bins of a spectrum, cut into runs. A bin that is wide against the fading has several samples,
 * which may lie in more than one run.
 */
class Bins
{
  public:
    struct Run
    {
        BinRun samples;                    ///< Its `first` is the first bin
        std::vector<size_t> binOfSample;   ///< From that one
        std::vector<double> shareOfSample; ///< In its bin's mean

        Eigen::Index GetFirstBin() const
        {
            return static_cast<Eigen::Index>(samples.first);
        }

        Eigen::Index CountBins() const
        {
            return static_cast<Eigen::Index>(binOfSample.back() + 1);
        }

        /// @return each bin's mean power, as far as this run covers it
        Eigen::ArrayXd Average(const Eigen::ArrayXd& powers) const;
    };

    Bins(const Channel& channel, const std::vector<Bin>& bins);

    size_t Count() const
    {
        return m_centres.size();
    }

    double GetCentre(size_t bin) const
    {
        return m_centres[bin];
    }

    /// @return whether each bin is one sample
    bool AreNarrow() const
    {
        return m_areNarrow;
    }

    const std::vector<Run>& GetRuns() const
    {
        return m_runs;
    }

    /// Throws if there is power at a frequency that cannot be solved.
    void Check(const double* density) const;

  private:
    const Subbands& m_subbands;
    std::vector<double> m_centres;
    std::vector<Run> m_runs;
    std::vector<std::pair<size_t, double>> m_unsolvable; ///< A bin, and a frequency in it
    bool m_areNarrow{true};
};

/// Tells the bins of a power spectral density that carry a signal from those in its skirts.
class Occupancy
{
  public:
    Occupancy(const double* density, size_t bins);

    /// @return whether the run needs the faded channel, and not only the local mean
    bool IsOccupied(const Bins::Run& run) const;

    bool IsSilent(const Bins::Run& run) const;

    size_t GetPeakBin() const
    {
        return m_peakBin;
    }

  private:
    double FindPeak(const Bins::Run& run) const;

    const double* m_density;
    double m_peak;
    size_t m_peakBin;
    bool m_onlySkirt;
};

} // namespace mrfdpf

#endif
