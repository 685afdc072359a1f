#include "calibration/correction-fit.h"

#include "base/number-key.h"
#include "base/parallel.h"
#include "base/rounding.h"
#include "channel/correction-field.h"
#include "tree/algebra/linear-systems.h"

#include <map>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

constexpr double OFFSET_VARIANCE = 100; // So wide that the readings alone tell each offset
constexpr double ANYWHERE = 1e4;

/// What one transmitter's links share, then those of close ends, then all links to a place.
const std::vector<SurveyCorrection::Term>
    TERMS{{1, 3}, {1, 8}, {1, 20}, {4, 4}, {3, ANYWHERE}, {8, ANYWHERE}, {20, ANYWHERE}};

/// One reading, or the mean of close ones.
struct Datum
{
    SurveyCorrection::Link link;
    Position a; ///< With the storeys separated
    Position b;
    Index transmitter;
    double residual;
};

/// @param scatter is set to the variance of the readings about the means that stand for them
std::vector<Datum>
Gather(const Scene& scene, const Survey& survey, const VectorXd& residuals, double& scatter)
{
    constexpr size_t MOST_DATA = 5000;
    std::map<NumberKey<7>, Rows> cells;
    for (double side = 0.01; cells.empty() || cells.size() > MOST_DATA;
         side = std::max(0.3, 1.3 * side))
    {
        cells.clear();
        for (Index i = 0; i < survey.Count(); ++i)
        {
            NumberKey<7> key{static_cast<double>(survey.readings[i].transmitter)};
            const Position tx = survey.readings[i].tx;
            const Position rx = CorrectionField::Separate(scene, survey.readings[i].rx);
            for (int axis = 0; axis < 3; ++axis)
            {
                key[1 + axis] = std::round(tx[axis] / side);
                key[4 + axis] = std::round(rx[axis] / side);
            }
            cells[key].push_back(i);
        }
    }
    std::vector<Datum> data;
    scatter = 0;
    for (const auto& [key, rows] : cells)
    {
        // The middle one's place is in air, where a mean place might not be.
        const Survey::Reading& reading = survey.readings[rows[rows.size() / 2]];
        const double mean = residuals(rows).mean();
        data.push_back({{reading.tx, reading.rx},
                        CorrectionField::Separate(scene, reading.tx),
                        CorrectionField::Separate(scene, reading.rx),
                        reading.transmitter,
                        mean});
        scatter +=
            (residuals(rows).array() - mean).square().sum() / static_cast<double>(survey.Count());
    }
    return data;
}

CorrectionField::Distances
Measure(const Datum& x, const Datum& y)
{
    return {x.a.GetDistance(y.a), x.b.GetDistance(y.b), x.a.GetDistance(y.b), x.b.GetDistance(y.a)};
}

/// @return the lower triangle of a symmetric matrix over the data, and zero above it
template <typename Find>
Eigen::MatrixXd
Tabulate(const std::vector<Datum>& data, const Find& find)
{
    const auto count = static_cast<Index>(data.size());
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(count, count);
    ParallelFor(data.size(), [&](size_t j) {
        for (size_t i = j; i < data.size(); ++i)
        {
            matrix(static_cast<Index>(i), static_cast<Index>(j)) = find(data[i], data[j]);
        }
    });
    return matrix;
}

VectorXd
ListResiduals(const std::vector<Datum>& data)
{
    VectorXd residuals(data.size());
    std::transform(data.begin(), data.end(), residuals.begin(), [](const Datum& datum) {
        return datum.residual;
    });
    return residuals;
}

/// The likelihood of a part of the data, as a function of the terms' variances and then the
/// noise's.
class Part
{
  public:
    explicit Part(const std::vector<Datum>& data)
        : m_residuals(ListResiduals(data)),
          m_offsets(Tabulate(data, [](const Datum& x, const Datum& y) {
              return x.transmitter == y.transmitter ? OFFSET_VARIANCE : 0;
          }))
    {
        for (const SurveyCorrection::Term& term : TERMS)
        {
            const Eigen::MatrixXd lower = Tabulate(data, [&](const Datum& x, const Datum& y) {
                return CorrectionField::Covary(term, Measure(x, y));
            });
            m_terms.emplace_back(lower.selfadjointView<Eigen::Lower>());
        }
        m_terms.emplace_back(Eigen::MatrixXd::Identity(m_offsets.rows(), m_offsets.cols()));
    }

    /// Adds the two sides of the likelihood's derivative by each variance, which balance at its
    /// peak.
    void Weigh(const Eigen::ArrayXd& variances,
               Eigen::ArrayXd& seen,
               Eigen::ArrayXd& expected) const
    {
        Eigen::MatrixXd covariance = m_offsets;
        for (Index k = 0; k < variances.size(); ++k)
        {
            covariance += variances[k] * m_terms[k];
        }
        const Eigen::MatrixXd inverse = InvertLargePositive(std::move(covariance));
        const VectorXd weights = inverse * m_residuals;
        for (Index k = 0; k < variances.size(); ++k)
        {
            seen[k] += weights.dot(m_terms[k] * weights);
            expected[k] += inverse.cwiseProduct(m_terms[k]).sum();
        }
    }

  private:
    VectorXd m_residuals;
    Eigen::MatrixXd m_offsets;
    std::vector<Eigen::MatrixXd> m_terms;
};

/// Each part takes whole squares of the plan from all over it, so it has near and far pairs.
Eigen::ArrayXd
FitVariances(const std::vector<Datum>& data)
{
    constexpr size_t PART_SIZE = 700;
    constexpr double SQUARE = 4;
    constexpr int ROUNDS = 15;
    constexpr double LEAST_NOISE = 0.05; // Of the whole variance
    std::vector<std::vector<Datum>> groups((data.size() + PART_SIZE - 1) / PART_SIZE);
    std::map<NumberKey<3>, size_t> squares;
    for (const Datum& datum : data)
    {
        const NumberKey<3> square{std::floor(datum.b.x / SQUARE),
                                  std::floor(datum.b.y / SQUARE),
                                  std::floor(datum.b.z / SQUARE)};
        std::vector<Datum>& group =
            groups[squares.try_emplace(square, squares.size()).first->second % groups.size()];
        if (group.size() < 2 * PART_SIZE)
        {
            group.push_back(datum);
        }
    }
    std::vector<Part> parts;
    for (const std::vector<Datum>& group : groups)
    {
        if (!group.empty())
        {
            parts.emplace_back(group);
        }
    }
    const auto count = static_cast<Index>(TERMS.size() + 1);
    const double whole = ListResiduals(data).cwiseAbs2().mean() + 1e-2;
    Eigen::ArrayXd variances = Eigen::ArrayXd::Constant(count, whole / static_cast<double>(count));
    for (int round = 0; round < ROUNDS; ++round)
    {
        Eigen::ArrayXd seen = Eigen::ArrayXd::Zero(count);
        Eigen::ArrayXd expected = seen;
        for (const Part& part : parts)
        {
            part.Weigh(variances, seen, expected);
        }
        variances = (variances * seen / expected).max(0).min(4 * whole);
        variances[count - 1] = std::max(variances[count - 1], LEAST_NOISE * whole);
    }
    return variances;
}

} // namespace

FittedCorrection
FitCorrection(const Scene& scene, const Survey& survey, const VectorXd& residuals)
{
    // A wild reading would dent the map around it.
    const double limit = std::max(1.0, 5 * FindQuantile(residuals.cwiseAbs(), 0.5));
    double scatter = 0;
    const std::vector<Datum> data =
        Gather(scene, survey, residuals.cwiseMax(-limit).cwiseMin(limit), scatter);
    const Eigen::ArrayXd variances = FitVariances(data);
    const double noise = variances[variances.size() - 1];
    FittedCorrection fitted{{{}, Round(std::sqrt(noise + scatter), 100), {}},
                            VectorXd::Zero(static_cast<Index>(survey.transmitters.size()))};
    fitted.correction.spreadDb =
        Round(std::sqrt(survey.CentreEach(residuals).cwiseAbs2().mean()), 100);
    for (size_t k = 0; k < TERMS.size(); ++k)
    {
        const double deviation = Round(std::sqrt(variances[static_cast<Index>(k)]), 100);
        if (deviation > 0)
        {
            fitted.correction.terms.push_back({TERMS[k].reach, TERMS[k].otherReach, deviation});
        }
    }
    Eigen::MatrixXd covariance = Tabulate(data, [&](const Datum& x, const Datum& y) {
        return CorrectionField::Covary(fitted.correction, Measure(x, y)) +
               (x.transmitter == y.transmitter ? OFFSET_VARIANCE : 0);
    });
    covariance.diagonal().array() += noise;
    const VectorXd weights = SolveLargePositive(std::move(covariance), ListResiduals(data));
    for (Index i = 0; i < weights.size(); ++i)
    {
        fitted.correction.links.push_back({data[i].link.a, data[i].link.b, Round(weights[i], 1e6)});
        fitted.offsets[data[i].transmitter] += OFFSET_VARIANCE * weights[i];
    }
    return fitted;
}

} // namespace mrfdpf
