#ifndef MR_FDPF_PICTURES_CHART_H
#define MR_FDPF_PICTURES_CHART_H

#include "scene/geometry.h"

#include <string>
#include <vector>

namespace mrfdpf
{

/// A curve of decibels.
struct Chart
{
    std::string title;
    std::string xLabel;
    std::string yLabel;
    std::vector<Point> points;
};

/// @return a PNG with the charts one above the other
std::string DrawCharts(const std::vector<Chart>& charts);

/// @return a PNG of the points as dots on equal axes, with the line where x is y
std::string DrawScatter(const Chart& chart);

} // namespace mrfdpf

#endif
