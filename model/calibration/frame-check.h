#ifndef MR_FDPF_CALIBRATION_FRAME_CHECK_H
#define MR_FDPF_CALIBRATION_FRAME_CHECK_H

#include "calibration/survey.h"

namespace mrfdpf
{

/// A way to lay a survey over its plan.
struct SurveyFrame
{
    bool swapsAxes{false}; ///< First
    Point signs{1, 1};     ///< Then these multiply x and y
    Point shift{};         ///< And this is added

    Position Apply(const Position& position) const;

    /// @return formulas for the new x and y
    std::string Describe() const;
};

/**
 * Tries a multi-wall formula with the survey flipped, turned and shifted.
 * @return why the survey cannot be in the plan's frame, or nothing
 */
std::optional<std::string> FindFrameFault(const Scene& scene,
                                          const Survey& survey,
                                          double frequency);

} // namespace mrfdpf

#endif
