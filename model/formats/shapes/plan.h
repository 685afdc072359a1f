#ifndef MR_FDPF_FORMATS_SHAPES_PLAN_H
#define MR_FDPF_FORMATS_SHAPES_PLAN_H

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

    /// It names a layer, with or without its external reference's prefix; or a colour; or has a *.
    bool Matches(const std::string& layer) const;
};

/// A drawing or a model, and how to read it. Lengths are in metres.
struct Plan
{
    static constexpr double USUAL_THICKNESS = 0.12;
    static constexpr double USUAL_PANE = 0.006;

    std::string file;
    Location where;                   ///< What named the file
    std::optional<double> scale;      ///< Metres for each unit or pixel
    std::optional<double> paperScale; ///< 100 for 1:100
    Point origin;                     ///< Where the drawing's own origin goes
    std::optional<Rectangle> region;  ///< The part of the sheet to read, after scale and origin
    std::vector<PlanRule> rules;      ///< None guesses the walls
    double widest{0.6};               ///< Between the two faces of a wall; 0 pairs no lines
    std::optional<double> gap;        ///< In an image, narrower gaps are filled
    std::optional<double> thinnest;   ///< In an image, thinner lines are dropped
    std::optional<double> smallest;   ///< In an image, smaller marks are dropped
    int page{0};                      ///< Of a PDF, from 1; 0 is its only one
    std::optional<int> upAxis;        ///< Of a mesh
    double cut{1.5};                  ///< Above a model's floors, where its plans are taken

    /// Adds a wall that was found, given in metres from the drawing's origin.
    void AddWall(const Segment& line,
                 double thickness,
                 const PlanRule& rule,
                 Scene& scene,
                 const Heights& heights = {},
                 bool inPlan = true) const;

    /// @return the first rule for the first of the names that has one, or null
    const PlanRule* FindRule(const std::vector<std::string>& names) const;

    /// Refuses a rule that matches none of the file's names.
    void CheckRules(const std::vector<std::string>& names) const;
};

} // namespace mrfdpf

#endif
