#include "calibration/formulas.h"

#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

Eigen::VectorXd
FitCentred(const Eigen::MatrixXd& features, const Eigen::VectorXd& measured)
{
    constexpr double RIDGE = 1e-6; // For a material that no link crosses
    Eigen::MatrixXd normal = features.transpose() * features;
    normal.diagonal().array() += RIDGE;
    return SolvePositive(normal, features.transpose() * measured);
}

} // namespace

Formulas::Formulas(const Scene& scene, double frequency)
    : m_scene(scene),
      m_walls(scene.GetWalls()),
      m_slabs(scene, frequency)
{
}

Eigen::MatrixXd
Formulas::ListLogDistances(const Survey& survey)
{
    constexpr double NEAREST = 0.1;
    Eigen::MatrixXd features(survey.Count(), 1);
    for (Index i = 0; i < features.rows(); ++i)
    {
        const Survey::Reading& reading = survey.readings[i];
        features(i) = std::log10(std::max(reading.tx.GetDistance(reading.rx), NEAREST));
    }
    return features;
}

Eigen::MatrixXd
Formulas::CountCrossed(const Survey& survey) const
{
    const auto materials = static_cast<Index>(m_scene.GetMaterials().size());
    Eigen::MatrixXd crossed = Eigen::MatrixXd::Zero(survey.Count(), materials + 1);
    for (Index i = 0; i < crossed.rows(); ++i)
    {
        const Position& tx = survey.readings[i].tx;
        const Position& rx = survey.readings[i].rx;
        for (const size_t near : m_walls.FindNear(Rectangle::Around({tx.InPlan(), rx.InPlan()})))
        {
            const Wall& wall = m_walls.GetWalls()[near];
            if (!wall.line.Crosses({tx.InPlan(), rx.InPlan()}))
            {
                continue;
            }
            const auto inStorey =
                Cuboid::Extrude(Rectangle{}.Grown(INFINITY), m_scene.GetStoreyHeights(wall.storey))
                    .Clip(tx, rx);
            if (inStorey &&
                wall.line.Crosses({inStorey->first.InPlan(), inStorey->second.InPlan()}))
            {
                ++crossed(i, static_cast<Index>(wall.material));
            }
        }
        crossed(i, materials) = static_cast<double>(m_slabs.CountCrossed(tx, rx));
    }
    return crossed;
}

std::vector<Eigen::MatrixXd>
Formulas::ListMultiWallForms(const Survey& survey) const
{
    const Eigen::MatrixXd distances = ListLogDistances(survey);
    const Eigen::MatrixXd crossed = CountCrossed(survey);
    const Eigen::VectorXd all = crossed.rowwise().sum();
    std::vector<Eigen::MatrixXd> forms(3);
    forms[0].resize(survey.Count(), 2);
    forms[0] << distances, all.array().log1p();
    forms[1].resize(survey.Count(), 3);
    forms[1] << distances, (all - crossed.rightCols(1)).array().log1p(), crossed.rightCols(1);
    forms[2].resize(survey.Count(), 1 + crossed.cols());
    forms[2] << distances, crossed;
    return forms;
}

Eigen::VectorXd
FitWithOffsets(const Survey& survey, Eigen::MatrixXd features)
{
    for (auto column : features.colwise())
    {
        column = survey.CentreEach(column);
    }
    return FitCentred(features, survey.GetMeasured());
}

Eigen::VectorXd
FitWithOneOffset(const Survey& survey, const Eigen::MatrixXd& features)
{
    return FitCentred(features.rowwise() - features.colwise().mean(), survey.GetMeasured());
}

} // namespace mrfdpf
