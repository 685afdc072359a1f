#ifndef MR_FDPF_CALIBRATION_CORRECTION_FIT_H
#define MR_FDPF_CALIBRATION_CORRECTION_FIT_H

#include "calibration/survey.h"
#include "scene/survey-correction.h"

namespace mrfdpf
{

struct FittedCorrection
{
    SurveyCorrection correction;
    Eigen::VectorXd offsets; ///< What it adds to each transmitter's
};

/**
 * Kriging. The terms' reaches are fixed, and their deviations are the most likely ones.
 * @param residuals each reading less what the model and its offsets predict, in dB
 */
FittedCorrection FitCorrection(const Scene& scene,
                               const Survey& survey,
                               const Eigen::VectorXd& residuals);

} // namespace mrfdpf

#endif
