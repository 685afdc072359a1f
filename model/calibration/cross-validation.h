#ifndef MR_FDPF_CALIBRATION_CROSS_VALIDATION_H
#define MR_FDPF_CALIBRATION_CROSS_VALIDATION_H

#include "calibration/calibration.h"

namespace mrfdpf
{

/// What each fold leaves out.
enum class HoldOut
{
    TRANSMITTERS, ///< With all others within half a metre, as the radios of one access point
    PLACES        ///< The receivers in squares of 3 m, storey by storey
};

/// @return the readings that each fold leaves out; fewer folds if there are fewer groups
std::vector<Rows> MakeFolds(const Scene& scene, const Survey& survey, HoldOut holdOut, size_t most);

/// Each reading's error in dB, by a fit that did not see it.
struct HeldOutErrors
{
    Eigen::VectorXd commonOffset;
    Eigen::VectorXd offsetEach; ///< A transmitter that is held out takes the mean of its own errors

    static double FindRms(const Eigen::VectorXd& errors)
    {
        return std::sqrt(errors.cwiseAbs2().mean());
    }
};

struct Validation
{
    HeldOutErrors calibrated;
    HeldOutErrors uncorrected; ///< The calibrated scene without its correction
    HeldOutErrors uncalibrated;
    HeldOutErrors multiWall;          ///< Its best form
    HeldOutErrors correctedMultiWall; ///< With a correction of the same kind
    HeldOutErrors logDistance;
    Eigen::VectorXd standardErrors; ///< That the calibrated scenes gave
};

/// Fits the scene and each formula anew for each fold. @param scene as it was given
Validation CrossValidate(const Scene& scene,
                         const Survey& survey,
                         const Calibrator& calibrator,
                         HoldOut holdOut,
                         const std::vector<Rows>& heldRows);

} // namespace mrfdpf

#endif
