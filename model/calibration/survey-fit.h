#ifndef MR_FDPF_CALIBRATION_SURVEY_FIT_H
#define MR_FDPF_CALIBRATION_SURVEY_FIT_H

#include "calibration/survey-model.h"

namespace mrfdpf
{

/// Values of the unknowns, and each transmitter's level in dBm at 0 dB of gain.
struct Estimate
{
    Eigen::VectorXd values;
    Eigen::VectorXd offsets;
};

/**
 * The probability of an estimate. Errors are logistic, a few readings are wild, and a reading
 * exists only if it was above the receiver's sensitivity, which lifts the weak ones.
 */
class SurveyFit
{
  public:
    /// Takes the errors' width from those of the estimate. The unknowns must outlive it.
    SurveyFit(const Unknowns& unknowns, const SurveyModel& model, const Estimate& estimate);

    /// @return the negative logarithm of the probability
    double FindCost(const SurveyModel& model, const Estimate& estimate) const;

    /// @return the most probable estimate @param onlyClosed holds all that would need a solve
    Estimate Improve(const SurveyModel& model, const Estimate& start, bool onlyClosed) const;

    /// @return how much higher than its level a link is on average, if it is heard at all
    double FindLift(double levelDbm) const;

  private:
    /// @param packed the values and then the offsets
    double FindCost(const SurveyModel& model,
                    const Eigen::VectorXd& packed,
                    Eigen::VectorXd& gradient) const;

    /// @param gradient is added to
    double FindPriorCost(const Eigen::VectorXd& values, Eigen::VectorXd& gradient) const;

    const Unknowns* m_unknowns;
    Eigen::VectorXd m_measured;
    Rows m_senders;
    double m_floor;
    double m_width;
    double m_weight; ///< Of each reading
};

} // namespace mrfdpf

#endif
