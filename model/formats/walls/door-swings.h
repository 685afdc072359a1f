#ifndef MR_FDPF_FORMATS_WALLS_DOOR_SWINGS_H
#define MR_FDPF_FORMATS_WALLS_DOOR_SWINGS_H

#include "formats/shapes/drawing.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// The arc that a door's leaf sweeps.
struct Swing
{
    Point hinge;
    std::array<Point, 2> tips; ///< The arc's ends, anticlockwise
    std::array<bool, 2> hasLeaf{};

    double degrees{0};

    double GetRadius() const
    {
        return (tips[0] - hinge).GetLength();
    }

    /// @return whether a point lies in the sector, or on its leaf
    bool Holds(const Point& point) const;
};

/**
 * Finds arcs with a line from their centre to one end, in any unit.
 * @param lines that may be leaves
 * @param areDoors whether the shapes are named so, and need no leaf
 */
std::vector<Swing> FindSwings(const std::vector<Shape>& shapes,
                              const PieceIndex& lines,
                              bool areDoors);

/// @return the shapes without the arcs and leaves
std::vector<Shape> EraseSwings(std::vector<Shape> shapes, const std::vector<Swing>& swings);

/// @return the radius that the door lies along when it is shut, if the walls tell
std::optional<Segment> FindDoorway(const Swing& swing, const PieceIndex& walls);

} // namespace mrfdpf

#endif
