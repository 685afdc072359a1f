#ifndef MR_FDPF_CALIBRATION_SURVEY_H
#define MR_FDPF_CALIBRATION_SURVEY_H

#include "scene/scene.h"

#include <Eigen/Core>

namespace mrfdpf
{

using Rows = std::vector<Eigen::Index>;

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

    Eigen::Index Count() const
    {
        return static_cast<Eigen::Index>(readings.size());
    }

    Eigen::VectorXd GetMeasured() const;

    Rows ListAll() const;

    /// @return each reading's transmitter
    Rows ListSenders() const;

    /// @return for each transmitter, the place of one of its readings, if it has any
    std::vector<std::optional<Position>> ListTransmitterPlaces() const;

    /// @return the survey of these readings alone, with the same list of transmitters
    Survey Keep(const Rows& rows) const;

    /// @return each transmitter's mean of the values; the mean of those for one without readings
    Eigen::VectorXd AverageEach(const Eigen::VectorXd& values) const;

    /// @return the values less their mean for each transmitter
    Eigen::VectorXd CentreEach(const Eigen::VectorXd& values) const;

    /// @return the weakest signal that is heard, in dBm
    double FindFloor() const;
};

/// @param share from 0 for the lowest to 1 for the highest
double FindQuantile(Eigen::VectorXd values, double share);

} // namespace mrfdpf

#endif
