#ifndef MR_FDPF_CALIBRATION_CALIBRATION_H
#define MR_FDPF_CALIBRATION_CALIBRATION_H

#include "base/mr-fdpf-settings.h"
#include "calibration/survey.h"

namespace mrfdpf
{

struct Calibration
{
    Scene scene;
    Eigen::VectorXd offsets;        ///< dBm at 0 dB of gain, by transmitter
    Eigen::VectorXd predicted;      ///< dBm for each reading, by the scene and those offsets
    Eigen::VectorXd crossValidated; ///< The same from fits without the reading's transmitter
    Eigen::VectorXd uncalibrated;   ///< The same for the scene as it was given
};

/**
 * Fits each material's loss and reflection, the surroundings and the offsets to a survey.
 *
 * Each round solves the survey's links on the full grid, takes their derivatives by differences on
 * a coarse one, and fits that linear model. Cross-validation refits the last such model.
 */
Calibration Calibrate(const Scene& scene, const Survey& survey, Settings settings);

} // namespace mrfdpf

#endif
