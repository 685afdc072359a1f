#ifndef MR_FDPF_CALIBRATION_SURVEY_FIT_H
#define MR_FDPF_CALIBRATION_SURVEY_FIT_H

#include "calibration/survey.h"

namespace mrfdpf
{

/// What a fit believes of one unknown before it sees the survey.
struct Belief
{
    double mean{0};
    double deviation{1};
    double lowest{-INFINITY};
    double highest{INFINITY};
};

/// Takes the unknowns, and gives each reading's gain in dB and, if asked, its derivatives.
using GainModel =
    std::function<Eigen::VectorXd(const Eigen::VectorXd& unknowns, Eigen::MatrixXd* slopes)>;

/**
 * The most probable unknowns and offsets. Errors are logistic, a few readings are wild, and a
 * reading exists only if it was above the receiver's sensitivity, which lifts the weak ones.
 */
class SurveyFit
{
  public:
    /// @param leftOut a transmitter whose readings are not used, or -1
    SurveyFit(const Survey& survey,
              const GainModel& model,
              const std::vector<Belief>& beliefs,
              Eigen::VectorXd start,
              Eigen::Index leftOut = -1);

    Eigen::VectorXd unknowns;
    Eigen::VectorXd offsets; ///< dBm at 0 dB of gain, by transmitter; the mean for one left out
    double cost{0};          ///< The negative logarithm of the probability
};

} // namespace mrfdpf

#endif
