#ifndef MR_FDPF_CHANNEL_PROGRESS_BAR_H
#define MR_FDPF_CHANNEL_PROGRESS_BAR_H

#include <chrono>
#include <string>

namespace mrfdpf
{

/// A bar on standard error. It only ever appends, so it reads as well in a log as on a terminal.
class ProgressBar
{
  public:
    /// @param delay seconds before it first shows, so that quick work prints nothing
    ProgressBar(std::string label, bool enabled, double delay = 0.5);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// @param done the share of the work, from 0 to 1
    void Update(double done);

  private:
    double GetSeconds() const;

    std::string m_label;
    bool m_enabled;
    double m_delay;
    std::chrono::steady_clock::time_point m_start{std::chrono::steady_clock::now()};
    int m_drawn{0};
};

} // namespace mrfdpf

#endif
