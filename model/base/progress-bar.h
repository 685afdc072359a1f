#ifndef MR_FDPF_BASE_PROGRESS_BAR_H
#define MR_FDPF_BASE_PROGRESS_BAR_H

#include <chrono>
#include <string>

namespace mrfdpf
{

/**
 * A bar on standard error, with the time left. In a log it only ever appends. A bar that is made
 * while another counts its parts draws nothing itself, and advances that one.
 */
class ProgressBar
{
  public:
    /// @param delay seconds before it first shows, so that quick work prints nothing
    ProgressBar(std::string label, bool enabled, double delay = 0.5);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// Says how many inner bars the work will have, all about as long.
    void ExpectParts(double count);

    /// @param done the share of the work, from 0 to 1
    void Update(double done);

    /// Completes a bar that has been drawn, and ends its line so that output may follow.
    void Finish();

    /// @return whether a new bar would be a part of another
    static bool IsCountingParts();

  private:
    bool HasOpenLine() const;
    double GetSeconds() const;
    void UpdatePart(double done);
    void Draw();
    void EndLine();

    std::string m_label;
    bool m_enabled;
    double m_delay;
    std::chrono::steady_clock::time_point m_start{std::chrono::steady_clock::now()};
    ProgressBar* m_outer;
    double m_parts{0};
    double m_finishedParts{0};
    double m_done{0};
    double m_lastForecast{0}; ///< When the time left was last shown, in seconds
    int m_drawn{0};
};

} // namespace mrfdpf

#endif
