#include "calibration/survey.h"

#include "scene/slab-stack.h"
#include "scene/wall-index.h"
#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

SurveyScore
ScoreLinearModel(const Survey& survey, const Eigen::MatrixXd& extra)
{
    constexpr double NEAREST = 0.1;
    constexpr double RIDGE = 1e-6; // For a material that no link crosses
    Eigen::MatrixXd features(survey.readings.size(), 2 + extra.cols());
    for (Index i = 0; i < features.rows(); ++i)
    {
        const Survey::Reading& reading = survey.readings[i];
        features.row(i).head<2>() << 1,
            std::log10(std::max(reading.tx.GetDistance(reading.rx), NEAREST));
    }
    features.rightCols(extra.cols()) = extra;
    const auto score = [&](const Eigen::VectorXd& measured) {
        return SurveyScore(survey, survey.LeaveEachOut([&](Index transmitter) -> Eigen::VectorXd {
            const std::vector<Index> rows = survey.ListWithout(transmitter);
            const Eigen::MatrixXd known = features(rows, Eigen::all);
            Eigen::MatrixXd normal = known.transpose() * known;
            normal.diagonal().array() += RIDGE;
            return features * SolvePositive(normal, known.transpose() * measured(rows).eval());
        }));
    };
    SurveyScore result = score(survey.GetMeasured());
    // A model that is scored with an offset for each transmitter is fitted with one too.
    for (auto column : features.colwise())
    {
        column = survey.CentreEach(column);
    }
    result.offsetEach = score(survey.CentreEach(survey.GetMeasured())).offsetEach;
    return result;
}

} // namespace

Eigen::VectorXd
Survey::GetMeasured() const
{
    Eigen::VectorXd measured(readings.size());
    std::transform(readings.begin(), readings.end(), measured.begin(), [](const Reading& reading) {
        return reading.dbm;
    });
    return measured;
}

std::vector<Index>
Survey::ListWithout(Index transmitter) const
{
    std::vector<Index> rows;
    for (Index i = 0; i < static_cast<Index>(readings.size()); ++i)
    {
        if (readings[i].transmitter != transmitter)
        {
            rows.push_back(i);
        }
    }
    return rows;
}

Eigen::VectorXd
Survey::LeaveEachOut(const std::function<Eigen::VectorXd(Index)>& predict) const
{
    Eigen::VectorXd predicted(readings.size());
    for (Index transmitter = 0; transmitter < static_cast<Index>(transmitters.size());
         ++transmitter)
    {
        const Eigen::VectorXd all = predict(transmitter);
        for (Index i = 0; i < all.size(); ++i)
        {
            predicted[i] = readings[i].transmitter == transmitter ? all[i] : predicted[i];
        }
    }
    return predicted;
}

Eigen::VectorXd
Survey::CentreEach(Eigen::VectorXd values) const
{
    std::vector<std::pair<double, double>> sums(transmitters.size());
    for (Index i = 0; i < values.size(); ++i)
    {
        sums[readings[i].transmitter].first += values[i];
        ++sums[readings[i].transmitter].second;
    }
    for (Index i = 0; i < values.size(); ++i)
    {
        values[i] -= sums[readings[i].transmitter].first / sums[readings[i].transmitter].second;
    }
    return values;
}

SurveyScore::SurveyScore(const Survey& survey, const Eigen::VectorXd& predicted)
    : commonOffset(std::sqrt((survey.GetMeasured() - predicted).cwiseAbs2().mean())),
      offsetEach(std::sqrt(survey.CentreEach(survey.GetMeasured() - predicted).cwiseAbs2().mean()))
{
}

SurveyScore
ScoreLogDistance(const Survey& survey)
{
    return ScoreLinearModel(survey, Eigen::MatrixXd(survey.readings.size(), 0));
}

SurveyScore
ScoreMultiWall(const Survey& survey, const Scene& scene, double frequency)
{
    const WallIndex index(scene.GetWalls());
    const SlabStack slabs(scene, frequency);
    const auto materials = static_cast<Index>(scene.GetMaterials().size());
    Eigen::MatrixXd crossed = Eigen::MatrixXd::Zero(survey.readings.size(), materials + 1);
    for (Index i = 0; i < crossed.rows(); ++i)
    {
        const Position& tx = survey.readings[i].tx;
        const Position& rx = survey.readings[i].rx;
        for (const size_t near : index.FindNear(Rectangle::Around({tx.InPlan(), rx.InPlan()})))
        {
            const Wall& wall = index.GetWalls()[near];
            const auto inStorey =
                Cuboid::Extrude(Rectangle{}.Grown(INFINITY), scene.GetStoreyHeights(wall.storey))
                    .Clip(tx, rx);
            if (inStorey &&
                wall.line.Crosses({inStorey->first.InPlan(), inStorey->second.InPlan()}))
            {
                ++crossed(i, static_cast<Index>(wall.material));
            }
        }
        crossed(i, materials) = static_cast<double>(slabs.CountCrossed(tx, rx));
    }
    SurveyScore best = ScoreLinearModel(survey, crossed.rowwise().sum().array().log1p());
    const SurveyScore byMaterial = ScoreLinearModel(survey, crossed);
    best.commonOffset = std::min(best.commonOffset, byMaterial.commonOffset);
    best.offsetEach = std::min(best.offsetEach, byMaterial.offsetEach);
    return best;
}

} // namespace mrfdpf
