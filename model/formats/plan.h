#ifndef MR_FDPF_FORMATS_PLAN_H
#define MR_FDPF_FORMATS_PLAN_H

#include "formats/drawing.h"
#include "scene/scene.h"

namespace mrfdpf
{

/// What a layer, a class or a colour of a drawing stands for.
struct PlanRule
{
    std::string name;
    std::string material{"brick"};
    std::optional<double> thickness; ///< Without one it is measured, or 12 cm for a single line
    Location where;
};

/// A drawing, and how to read it. Lengths are in metres.
struct Plan
{
    std::string file;
    Location where;                 ///< What named the file
    std::optional<double> scale;    ///< Metres for each unit or pixel
    Point origin;                   ///< Where the drawing's own origin goes
    std::vector<PlanRule> rules;    ///< None guesses the walls
    double widest{0.6};             ///< Between the two faces of a wall; 0 pairs no lines
    std::optional<double> gap;      ///< In an image, narrower gaps are filled
    std::optional<double> thinnest; ///< In an image, thinner lines are dropped
    std::optional<double> smallest; ///< In an image, smaller marks are dropped

    /// Adds a wall that was found, given in metres from the drawing's origin.
    void AddWall(const Segment& line, double thickness, const PlanRule& rule, Scene& scene) const;
};

/// @return whether the file's extension is that of a drawing or an image
bool IsDrawingFile(const std::string& path);

/// Adds the walls of a DXF, SVG, PNG or PGM file, or of a ROS map.
void AddPlan(const Plan& plan, Scene& scene);

void AddVectorPlan(const Plan& plan, const Drawing& drawing, Scene& scene);
void AddImagePlan(const Plan& plan, Scene& scene);
void AddRosMap(const Plan& plan, Scene& scene);

} // namespace mrfdpf

#endif
