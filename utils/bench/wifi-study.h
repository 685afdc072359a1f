#ifndef MR_FDPF_BENCH_WIFI_STUDY_H
#define MR_FDPF_BENCH_WIFI_STUDY_H

#include "bench/bench.h"

#include <optional>

namespace mrfdpf
{

/// Three Wi-Fi 6 access points along the middle of a floor, which send all they can.
struct WifiStudy
{
    enum class Model
    {
        YANS_FORMULA,
        YANS,
        FORMULA,
        FADED
    };

    Model model{Model::FADED};
    int channel{42};
    int megahertz{80};
    int stations{12};
    bool walking{false};
    double seconds{0};
    std::string cache{"off"};
    std::string scene{REFERENCE_OFFICE};
    std::optional<double> bandwidth{}; ///< To solve, if not the channel's
    double frequencyScale{0};
    int antennas{1};
    int people{0}; ///< Who wander through the rooms without a rest

    struct Cost
    {
        double setUp{0};
        double run{0};
        double megabits{0};
        double peakBytes{0};
        double trees{0};
    };

    /// Runs it in a process of its own.
    Cost Measure() const;

    /// @return the same study with log-distance loss
    WifiStudy WithFormula() const;
};

} // namespace mrfdpf

#endif
