#ifndef MR_FDPF_CHANNEL_CORRECTION_FIELD_H
#define MR_FDPF_CHANNEL_CORRECTION_FIELD_H

#include "base/lru-cache.h"
#include "scene/scene.h"
#include "scene/survey-correction.h"

#include <Eigen/Core>

namespace mrfdpf
{

/// A calibrated scene's correction, and the standard error of its gains, for any link.
class CorrectionField
{
  public:
    /// A place, with the storeys moved so far apart that only the longest reaches join them.
    static Position Separate(const Scene& scene, const Position& position);

    /// @return how much of an error two places share, at a distance over its reach
    static double Fade(double share)
    {
        const double left = std::max(0.0, 1 - share);
        return left * left * left;
    }

    /// The distances from one link's ends to another's: a to a, b to b, a to b, and b to a.
    using Distances = std::array<double, 4>;

    /// @return the covariance of two links under a term of unit deviation
    static double Covary(const SurveyCorrection::Term& term, const Distances& apart);

    /// @return that under all of a correction's terms
    static double Covary(const SurveyCorrection& correction, const Distances& apart);

    /// @param scene with a correction. It must outlive the field
    CorrectionField(const Scene& scene, double cacheBytes);

    /// @param still the end that is likely to be asked for again. Else the order only rounds
    double GetDb(const Position& still, const Position& other);

    /// @return the standard error of a reading's level, given its transmitter's offset
    double FindErrorDb(const Position& a, const Position& b) const;

  private:
    Eigen::ArrayXd MeasureFrom(const Position& position) const;

    /// @return for each place (rows) and reach, the weight of another end's nearness to it
    Eigen::ArrayXXd WeighPlaces(const Position& end) const;

    const Scene& m_scene;
    const SurveyCorrection& m_correction;
    std::vector<Position> m_places;                  ///< The survey's distinct ends, separated
    std::vector<std::array<Eigen::Index, 2>> m_ends; ///< Of each link, among the places
    std::vector<double> m_reaches;                   ///< The distinct ones
    LruCache<NumberKey<3>, Eigen::ArrayXXd> m_weights;
};

} // namespace mrfdpf

#endif
