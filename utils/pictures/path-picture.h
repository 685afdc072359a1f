#ifndef MR_FDPF_PICTURES_PATH_PICTURE_H
#define MR_FDPF_PICTURES_PATH_PICTURE_H

#include "statistics/arrivals.h"

namespace mrfdpf
{

struct LinkPaths
{
    Position tx;
    Position rx;
    std::vector<Arrival> arrivals; ///< The strongest first
};

/// @return a PNG of the paths' directions on the plan, over a chart of their delays and gains
std::string DrawPaths(const Scene& scene, const LinkPaths& link, const std::string& title);

} // namespace mrfdpf

#endif
