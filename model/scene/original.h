#ifndef MR_FDPF_SCENE_ORIGINAL_H
#define MR_FDPF_SCENE_ORIGINAL_H

#include "scene/geometry.h"

#include <string>
#include <vector>

namespace mrfdpf
{

/// A file that walls were read from, and what became of it. It is for the user to check.
struct Original
{
    /// What the file has, and the scene lacks.
    struct Omission
    {
        std::string name;
        size_t count{0};
        std::string reason;
    };

    /// A line of the original, in the scene's metres.
    struct Line
    {
        std::vector<Point> points;
        size_t storey{0};
        bool isLeftOut{false};
    };

    /// The original, if it is an image.
    struct Backdrop
    {
        std::string file;
        size_t storey{0};
        Point corner; ///< Of the first pixel
        Point right;  ///< From one pixel to the next
        Point down;
        std::vector<bool> isMarked; ///< By pixel: whether it has a wall's colour
    };

    std::string file;
    double scale{1}; ///< Metres for each unit or pixel
    std::string scaleFrom;
    std::vector<Omission> omissions;
    std::vector<Line> lines;
    std::vector<Line> doorways;
    std::optional<Backdrop> backdrop;
};

} // namespace mrfdpf

#endif
