#ifndef MR_FDPF_EXAMPLES_HEAT_MAP_H
#define MR_FDPF_EXAMPLES_HEAT_MAP_H

// Draws values over two axes as an SVG, which any browser shows.

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

namespace example
{

struct Axis
{
    std::string label;
    double low;
    double high;
    double tick;

    /// Calls draw(value, share of the way from low to high) for each tick.
    template <typename Draw>
    void ForEachTick(const Draw& draw) const
    {
        for (auto i = static_cast<int>(std::ceil(low / tick)); i * tick <= high; ++i)
        {
            draw(i * tick, (i * tick - low) / (high - low));
        }
    }
};

/// \param columns from the left, each from the bottom. \param color the range of their values
inline void
DrawHeatMap(const std::string& path,
            const std::string& title,
            const Axis& x,
            const Axis& y,
            const Axis& color,
            const std::vector<std::vector<double>>& columns)
{
    constexpr int LEVELS = 32;
    constexpr double WIDTH = 800;
    constexpr double HEIGHT = 300;
    std::ofstream svg(path);
    svg << "<svg xmlns='http://www.w3.org/2000/svg' width='980' height='400' viewBox='-70 -40 980 "
           "400' "
           "font-family='sans-serif' font-size='14' text-anchor='middle' "
           "shape-rendering='crispEdges'>\n"
           "<rect x='-70' y='-40' width='980' height='400' fill='white'/>\n";
    const size_t rows = columns.at(0).size();
    for (int level = 0; level < LEVELS; ++level)
    {
        // From dark blue through red to pale yellow, ever lighter.
        const double share = level / (LEVELS - 1.0);
        svg << "<g fill='rgb(" << std::lround(255 * std::min(1.0, 1.5 * share)) << ','
            << std::lround(250 * share * share) << ','
            << std::lround(60 + 110 * std::pow(std::sin(4.7 * share), 2) * (0.5 + share / 2))
            << ")'><rect x='815' width='16' y='" << HEIGHT * (LEVELS - 1 - level) / LEVELS
            << "' height='" << HEIGHT / LEVELS << "'/><path transform='scale("
            << WIDTH / static_cast<double>(columns.size()) << ' '
            << HEIGHT / static_cast<double>(rows) << ")' d='";
        for (size_t i = 0; i < columns.size() * rows; ++i)
        {
            const double value =
                (columns[i / rows][i % rows] - color.low) / (color.high - color.low);
            if (std::clamp(std::floor(value * LEVELS), 0.0, LEVELS - 1.0) == level)
            {
                svg << 'M' << i / rows << ' ' << rows - i % rows << "h1v-1h-1z";
            }
        }
        svg << "'/></g>\n";
    }
    const auto write = [&](const auto& text, double left, double top, int degrees = 0) {
        svg << "<text transform='translate(" << left << ' ' << top << ") rotate(" << degrees
            << ")'>" << text << "</text>\n";
    };
    x.ForEachTick([&](double value, double share) { write(value, WIDTH * share, HEIGHT + 20); });
    y.ForEachTick([&](double value, double share) { write(value, -20, HEIGHT * (1 - share) + 5); });
    color.ForEachTick(
        [&](double value, double share) { write(value, 852, HEIGHT * (1 - share) + 5); });
    write(title, WIDTH / 2, -15);
    write(x.label, WIDTH / 2, HEIGHT + 45);
    write(y.label, -48, HEIGHT / 2, -90);
    write(color.label, 893, HEIGHT / 2, -90);
    NS_ABORT_MSG_IF(!(svg << "</svg>\n" << std::flush), "cannot write " << path);
}

} // namespace example

#endif
