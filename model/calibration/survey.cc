#include "calibration/survey.h"

#include <numeric>

namespace mrfdpf
{

namespace
{

using Eigen::Index;
using Eigen::VectorXd;

} // namespace

VectorXd
Survey::GetMeasured() const
{
    VectorXd measured(readings.size());
    std::transform(readings.begin(), readings.end(), measured.begin(), [](const Reading& reading) {
        return reading.dbm;
    });
    return measured;
}

Rows
Survey::ListAll() const
{
    Rows all(readings.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

Rows
Survey::ListSenders() const
{
    Rows senders(readings.size());
    std::transform(readings.begin(), readings.end(), senders.begin(), [](const Reading& reading) {
        return reading.transmitter;
    });
    return senders;
}

std::vector<std::optional<Position>>
Survey::ListTransmitterPlaces() const
{
    std::vector<std::optional<Position>> places(transmitters.size());
    for (const Reading& reading : readings)
    {
        places[reading.transmitter] = reading.tx;
    }
    return places;
}

Survey
Survey::Keep(const Rows& rows) const
{
    Survey kept{{}, transmitters, sensitivityDbm};
    for (const Index row : rows)
    {
        kept.readings.push_back(readings[row]);
    }
    return kept;
}

VectorXd
Survey::AverageEach(const VectorXd& values) const
{
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(static_cast<Index>(transmitters.size()));
    Eigen::ArrayXd counts = sums;
    for (Index i = 0; i < values.size(); ++i)
    {
        sums[readings[i].transmitter] += values[i];
        ++counts[readings[i].transmitter];
    }
    const Eigen::ArrayXd means = sums / counts.max(1);
    return (counts > 0).select(means, means.sum() / static_cast<double>((counts > 0).count()));
}

VectorXd
Survey::CentreEach(const VectorXd& values) const
{
    const VectorXd means = AverageEach(values);
    return values - means(ListSenders());
}

double
Survey::FindFloor() const
{
    return sensitivityDbm.value_or(FindQuantile(GetMeasured(), 0.005) - 0.5);
}

double
FindQuantile(VectorXd values, double share)
{
    const auto at =
        values.begin() + static_cast<Index>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

} // namespace mrfdpf
