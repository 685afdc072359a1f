#ifndef MR_FDPF_FORMATS_WALLS_PROPORTIONS_H
#define MR_FDPF_FORMATS_WALLS_PROPORTIONS_H

#include "formats/shapes/drawing.h"

namespace mrfdpf
{

/// Sizes that tell a drawing's scale, in its own units.
struct Proportions
{
    /// @param doors shapes that are named so @param others all that may have a door's arc or leaf
    Proportions(const std::vector<Shape>& walls,
                const std::vector<Shape>& doors,
                const std::vector<Shape>& others);

    /**
     * @param isLenient for a scale that the file states, where a hall is no surprise
     * @return how unlike a building it is at this scale: minus the logarithm of a likelihood
     */
    double FindMisfit(double scale, bool isLenient = false) const;

    /// @return the scale that makes it most like a building
    double GuessScale() const;

    /// @return the sizes in metres, for a message
    std::string Describe(double scale) const;

    double size{0};
    std::optional<double> wall;   ///< The usual thickness
    std::optional<double> room;   ///< The usual distance across one
    std::optional<double> door;   ///< The usual radius of a swing
    std::optional<double> leaf;   ///< The usual long line of what is named as doors
    std::optional<double> height; ///< Of a model
};

} // namespace mrfdpf

#endif
