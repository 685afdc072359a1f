#ifndef MR_FDPF_CALIBRATION_SURVEY_H
#define MR_FDPF_CALIBRATION_SURVEY_H

#include "scene/scene.h"

#include <Eigen/Core>
#include <functional>

namespace mrfdpf
{

/// Signal strengths that were measured in a building. Links that were not heard are absent.
struct Survey
{
    struct Reading
    {
        Position tx;
        Position rx;
        Eigen::Index transmitter{0}; ///< Index into the names
        double dbm{0};
    };

    std::vector<Reading> readings;
    std::vector<std::string> transmitters;
    std::optional<double> sensitivityDbm; ///< Without one, the weakest readings tell it

    Eigen::VectorXd GetMeasured() const;

    /// @return the readings of all transmitters but one; of all, for -1
    std::vector<Eigen::Index> ListWithout(Eigen::Index transmitter) const;

    /// @param predict takes a transmitter, and predicts all readings without knowing its own
    Eigen::VectorXd LeaveEachOut(const std::function<Eigen::VectorXd(Eigen::Index)>& predict) const;

    /// @return the values less their mean for each transmitter
    Eigen::VectorXd CentreEach(Eigen::VectorXd values) const;
};

/// Root mean square errors, in dB.
struct SurveyScore
{
    SurveyScore(const Survey& survey, const Eigen::VectorXd& predicted);

    double commonOffset;
    double offsetEach; ///< With each transmitter's mean error taken out
};

/// a + b log d, by least squares, with each transmitter left out in turn.
SurveyScore ScoreLogDistance(const Survey& survey);

/// The better of that plus c ln(1 + walls crossed), and that plus a loss for each material crossed.
SurveyScore ScoreMultiWall(const Survey& survey, const Scene& scene, double frequency);

} // namespace mrfdpf

#endif
