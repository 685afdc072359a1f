#ifndef MR_FDPF_PICTURES_PLAN_PICTURE_H
#define MR_FDPF_PICTURES_PLAN_PICTURE_H

#include "scene/scene.h"

namespace mrfdpf
{

/// One quantity over the plan.
struct MapLayer
{
    std::string column; ///< Its name in a CSV
    std::string title;
    std::string label;          ///< Of the colour bar; without one, values number the transmitters
    std::vector<double> values; ///< By rows from the lowest y
};

struct PlanMaps
{
    Rectangle area;
    double height{0};
    bool showsBoxes{false};
    int columns{0};
    std::vector<MapLayer> layers;
    std::vector<Position> transmitters;
    std::vector<Position> receivers;
    std::vector<Point> people;
};

/// @return a PNG of the walls, coloured by material, over their original, with a plot for each
/// storey
std::string DrawScene(const Scene& scene, const Rectangle& solved, const std::string& title);

/// @return a PNG with a plot for each layer, each with the walls and the antennas
std::string DrawMaps(const Scene& scene, const PlanMaps& maps);

} // namespace mrfdpf

#endif
