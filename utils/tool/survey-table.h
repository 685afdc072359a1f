#ifndef MR_FDPF_TOOL_SURVEY_TABLE_H
#define MR_FDPF_TOOL_SURVEY_TABLE_H

#include "calibration/survey.h"
#include "tool/arguments.h"

namespace mrfdpf
{

/// Reads the readings in the set band from --links, in an order that keeps neighbours together.
Survey ReadSurvey(const Arguments& arguments);

} // namespace mrfdpf

#endif
