#include "calibration/survey-fit.h"
#include "channel/engine-choice.h"
#include "formats/scene-reader.h"
#include "support/fixtures.h"

namespace mrfdpf::slope_test
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

Survey
MakeLinks(const std::vector<Position>& transmitters, const std::vector<Position>& receivers)
{
    Survey survey;
    for (const Position& tx : transmitters)
    {
        for (const Position& rx : receivers)
        {
            survey.readings.push_back(
                {tx, rx, static_cast<Index>(survey.transmitters.size()), -60});
        }
        survey.transmitters.push_back(Concat(tx.x));
    }
    return survey;
}

/// Compares each slope by a wall or an area with the difference of two solves.
void
ExpectSlopes(Law& law, const Scene& scene, const Survey& survey, double bound)
{
    const Unknowns unknowns(scene, survey, CARRIER, 0);
    const SlopeColumns columns = unknowns.GetColumns();
    VectorXd at = unknowns.GetStart();
    const Index firstWall = Unknowns::CLOSED_COUNT + static_cast<Index>(scene.ListSlabs().size());
    const Index last = unknowns.GetShiftColumn(0);
    at.segment(firstWall, last - firstWall).setConstant(0.2);
    for (Index column = firstWall; column < columns.firstArea; column += 2)
    {
        at[column] = 2; // So that a step down leaves each wall some loss
    }
    LinkEnds links;
    for (const Survey::Reading& reading : survey.readings)
    {
        links.emplace_back(reading.tx, reading.rx);
    }
    const auto solve = [&](Index column, double step) {
        VectorXd moved = at;
        moved[column] += step;
        const std::shared_ptr<Engine> engine =
            OpenEngine(unknowns.Apply(moved), CARRIER, MakeSettings(4));
        VectorXd db(links.size());
        std::transform(links.begin(), links.end(), db.begin(), [&](const auto& link) {
            return ToDb(engine->GetMeanExcess(link.first, link.second));
        });
        return db;
    };
    const Eigen::MatrixXd slopes = OpenEngine(unknowns.Apply(at), CARRIER, MakeSettings(4))
                                       ->FindSlopes(links, columns)
                                       .cast<double>();
    std::array<double, 3> errors{};
    std::array<double, 3> sizes{};
    for (Index column = firstWall; column < last; ++column)
    {
        const Index kind = column >= columns.firstArea ? 2 : (column - firstWall) % 2;
        const double step = std::array{0.5, 0.25, 0.02}[kind];
        const VectorXd difference = (solve(column, step) - solve(column, -step)) / (2 * step);
        errors[kind] += (slopes.col(column) - difference).squaredNorm();
        sizes[kind] += difference.squaredNorm();
    }
    law.ExpectAtMost(std::sqrt(errors[0] / sizes[0]), bound, "by the walls' loss");
    law.ExpectAtMost(std::sqrt(errors[1] / sizes[1]), 2 * bound, "by their reflection");
    law.ExpectAtMost(std::sqrt(errors[2] / sizes[2]), bound, "by the loss of areas");
}

void
SlopesByReciprocityEqualDifferences(Law& law)
{
    ExpectSlopes(law,
                 ReadScene(law.Write("office.csv", OFFICE_CSV)),
                 MakeLinks({{1, 1, 1}, {7, 4, 1}}, DrawPositions({{0.5, 0.5}, {7.5, 4.5}}, 8)),
                 0.15);
}

void
SlopesFollowALinkThroughStoreys(Law& law)
{
    Scene scene = MakeEmptyScene({{0, 0}, {8, 4}});
    for (const double x : {2, 6})
    {
        scene.AddStorey(0.75 * (x - 2), SlabRecipe{0.2, "concrete", {}}, {});
        scene.AddWall({{x, 0}, {x, 4}}, 0.2, "brick", {});
    }
    ExpectSlopes(law,
                 scene,
                 MakeLinks({{0.5, 2, 1.5}}, {{7.5, 1, 4.5}, {7, 3, 1}, {5, 2, 4}}),
                 0.15);
}

void
TheModelsGradientEqualsItsDifferences(Law& law)
{
    const Survey survey =
        MakeLinks({{1, 1, 2}, {7, 4, 2}}, DrawPositions({{0.5, 0.5}, {7.5, 4.5}}, 8));
    const Unknowns unknowns(ReadScene(law.Write("office.csv", OFFICE_CSV)), survey, CARRIER, 1);
    SurveyModel model(unknowns, survey, MakeSettings(4), unknowns.GetStart());
    model.FindSlopes();
    const VectorXd at = unknowns.GetStart().array() + 0.2;
    const VectorXd weights = VectorXd::LinSpaced(survey.Count(), -1, 2);
    const VectorXd gradient = model.WeighSlopes(model.Evaluate(at), weights);
    for (Index k = 0; k < at.size(); ++k)
    {
        const VectorXd step = 0.01 * VectorXd::Unit(at.size(), k);
        const double difference =
            weights.dot(model.Evaluate(at + step).db - model.Evaluate(at - step).db) / 0.02;
        law.ExpectNear(gradient[k],
                       difference,
                       0.01 + 0.002 * std::abs(difference),
                       Concat("unknown ", k));
    }
}

const LawSuite SUITE("slopes",
                     {LAW(SlopesByReciprocityEqualDifferences),
                      LAW(SlopesFollowALinkThroughStoreys),
                      LAW(TheModelsGradientEqualsItsDifferences)});

} // namespace
} // namespace mrfdpf::slope_test
