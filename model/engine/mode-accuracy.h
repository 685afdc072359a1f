#ifndef MR_FDPF_ENGINE_MODE_ACCURACY_H
#define MR_FDPF_ENGINE_MODE_ACCURACY_H

#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/// How many modes the trees pass, so that their error lies well below the tolerance.
struct ModeAccuracy
{
    /// @param frequency the grid's
    ModeAccuracy(double frequency, double scale, const Settings& settings);

    /// @return the choice as text, for a key
    std::string Describe() const;

    static bool KeepsAllPorts(const Settings& settings);

    double threshold{0}; ///< The weakest mode to keep, as a share of the strongest; 0 keeps all
    double headroom{0};  ///< How far above the grid's frequency the modes serve, as a share of it
};

} // namespace mrfdpf

#endif
