#ifndef MR_FDPF_SCENE_SURVEY_CORRECTION_H
#define MR_FDPF_SCENE_SURVEY_CORRECTION_H

#include "scene/geometry.h"

#include <vector>

namespace mrfdpf
{

/**
 * What a survey knows and the plan does not: a Gaussian process over links, in dB, and what the
 * readings made of it. CorrectionField evaluates it.
 */
struct SurveyCorrection
{
    /// An error that two links share as far as one pair of their ends is within `reach`, and the
    /// other pair within `otherReach`.
    struct Term
    {
        double reach{0};
        double otherReach{0};
        double deviationDb{0};
    };

    struct Link
    {
        Position a;
        Position b;
        double weight{0}; ///< Of its covariance with another link, in that one's correction
    };

    std::vector<Term> terms;
    double noiseDb{0}; ///< The deviation of what no two readings share
    std::vector<Link> links;
    double spreadDb{0}; ///< Of the readings about the plan alone: the least error away from them
};

} // namespace mrfdpf

#endif
