#include "channel/correction-field.h"

#include "tree/algebra/linear-systems.h"

#include <map>
#include <numeric>

namespace mrfdpf
{
namespace
{

/// @return 1 near the survey, and 0 away from it, however far the terms reach
double
FindTrust(const Eigen::ArrayXd& distances)
{
    constexpr double NEAR = 5;
    constexpr double FAR = 15;
    const double near = distances.size() == 0
                            ? 0
                            : std::clamp((FAR - distances.minCoeff()) / (FAR - NEAR), 0.0, 1.0);
    return near * near * (3 - 2 * near);
}

Eigen::ArrayXd
FadeAll(const Eigen::ArrayXd& distances, double reach)
{
    return (distances / reach).unaryExpr([](double share) { return CorrectionField::Fade(share); });
}

} // namespace

Position
CorrectionField::Separate(const Scene& scene, const Position& position)
{
    constexpr double STOREYS_APART = 100;
    return position +
           Position{0, 0, STOREYS_APART * static_cast<double>(scene.FindStorey(position.z))};
}

double
CorrectionField::Covary(const SurveyCorrection::Term& term, const Distances& apart)
{
    const double near = 1 / term.reach;
    const double far = 1 / term.otherReach;
    double sum = 0;
    for (size_t i = 0; i < apart.size(); ++i)
    {
        sum += Fade(apart[i] * near) * Fade(apart[i ^ 1] * far);
    }
    return sum / 2;
}

CorrectionField::CorrectionField(const Scene& scene, double cacheBytes)
    : m_scene(scene),
      m_correction(*scene.correction),
      m_weights(cacheBytes)
{
    std::map<Position, Eigen::Index> known;
    const auto find = [&](const Position& end) {
        const auto [entry, isNew] = known.try_emplace(end, m_places.size());
        if (isNew)
        {
            m_places.push_back(Separate(scene, end));
        }
        return entry->second;
    };
    for (const SurveyCorrection::Link& link : m_correction.links)
    {
        m_ends.push_back({find(link.a), find(link.b)});
    }
    for (const SurveyCorrection::Term& term : m_correction.terms)
    {
        m_reaches.insert(m_reaches.end(), {term.reach, term.otherReach});
    }
    std::sort(m_reaches.begin(), m_reaches.end());
    m_reaches.erase(std::unique(m_reaches.begin(), m_reaches.end()), m_reaches.end());
}

Eigen::ArrayXd
CorrectionField::MeasureFrom(const Position& position) const
{
    const Position at = Separate(m_scene, position);
    Eigen::ArrayXd distances(m_places.size());
    std::transform(m_places.begin(), m_places.end(), distances.begin(), [&](const Position& place) {
        return place.GetDistance(at);
    });
    return distances;
}

Eigen::ArrayXXd
CorrectionField::WeighPlaces(const Position& end) const
{
    const Eigen::ArrayXd distances = MeasureFrom(end);
    Eigen::ArrayXXd weights =
        Eigen::ArrayXXd::Zero(distances.size(), static_cast<Eigen::Index>(m_reaches.size()));
    for (const auto& [reach, otherReach, deviationDb] : m_correction.terms)
    {
        for (const auto& [own, other] : {std::pair{reach, otherReach}, {otherReach, reach}})
        {
            const Eigen::ArrayXd near = FadeAll(distances, own) * (deviationDb * deviationDb / 2);
            auto column = weights.col(std::find(m_reaches.begin(), m_reaches.end(), other) -
                                      m_reaches.begin());
            for (size_t link = 0; link < m_ends.size(); ++link)
            {
                const auto [a, b] = m_ends[link];
                column[b] += m_correction.links[link].weight * near[a];
                column[a] += m_correction.links[link].weight * near[b];
            }
        }
    }
    return weights * FindTrust(distances);
}

double
CorrectionField::GetDb(const Position& still, const Position& other)
{
    const NumberKey<3> key{still.x, still.y, still.z};
    const Eigen::ArrayXXd* weights = m_weights.Find(key);
    if (!weights)
    {
        weights = &m_weights.Insert(key,
                                    WeighPlaces(still),
                                    m_places.size() * m_reaches.size() * sizeof(double));
    }
    const Eigen::ArrayXd distances = MeasureFrom(other);
    double sum = 0;
    for (Eigen::Index reach = 0; reach < weights->cols(); ++reach)
    {
        sum += (weights->col(reach) * FadeAll(distances, m_reaches[reach])).sum();
    }
    return sum * FindTrust(distances);
}

double
CorrectionField::Covary(const SurveyCorrection& correction, const Distances& apart)
{
    double sum = 0;
    for (const SurveyCorrection::Term& term : correction.terms)
    {
        sum += term.deviationDb * term.deviationDb * Covary(term, apart);
    }
    return sum;
}

double
CorrectionField::FindErrorDb(const Position& a, const Position& b) const
{
    // The readings that share most with the link screen the others off.
    constexpr size_t NEIGHBOURS = 32;
    const Eigen::ArrayXd fromA = MeasureFrom(std::min(a, b));
    const Eigen::ArrayXd fromB = MeasureFrom(std::max(a, b));
    Eigen::VectorXd shared(m_ends.size());
    std::transform(m_ends.begin(), m_ends.end(), shared.begin(), [&](const auto& ends) {
        return Covary(m_correction,
                      {fromA[ends[0]], fromB[ends[1]], fromA[ends[1]], fromB[ends[0]]});
    });
    std::vector<Eigen::Index> nearest(m_ends.size());
    std::iota(nearest.begin(), nearest.end(), 0);
    const auto count = static_cast<Eigen::Index>(std::min(NEIGHBOURS, nearest.size()));
    std::partial_sort(nearest.begin(), nearest.begin() + count, nearest.end(), [&](auto x, auto y) {
        return shared[x] > shared[y];
    });
    nearest.resize(count);
    const double noise = std::pow(m_correction.noiseDb, 2);
    Eigen::MatrixXd among = noise * Eigen::MatrixXd::Identity(count, count);
    for (Eigen::Index i = 0; i < count; ++i)
    {
        for (Eigen::Index j = 0; j <= i; ++j)
        {
            const auto measure = [&](int first, int second) {
                return m_places[m_ends[nearest[i]][first]].GetDistance(
                    m_places[m_ends[nearest[j]][second]]);
            };
            among(i, j) +=
                Covary(m_correction, {measure(0, 0), measure(1, 1), measure(0, 1), measure(1, 0)});
        }
    }
    const double trust = FindTrust(fromA) * FindTrust(fromB);
    const Eigen::VectorXd own = trust * shared(nearest);
    const double length = Separate(m_scene, a).GetDistance(Separate(m_scene, b));
    const double prior = Covary(m_correction, {0, 0, length, length});
    // The terms are fitted to what neighbours tell, and may understate errors that are smoother.
    const double understated = std::max(0.0, std::pow(m_correction.spreadDb, 2) - noise - prior);
    return std::sqrt(noise + std::max(0.0, prior - own.dot(SolvePositive(among, own))) +
                     (1 - trust) * understated);
}

} // namespace mrfdpf
