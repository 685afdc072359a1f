#ifndef MR_FDPF_FORMATS_WALLS_OPENINGS_H
#define MR_FDPF_FORMATS_WALLS_OPENINGS_H

#include "formats/walls/door-swings.h"
#include "formats/walls/glazing.h"
#include "formats/walls/shape-group.h"
#include "formats/walls/wall-choice.h"

namespace mrfdpf
{

/// Finds a drawing's doors and windows, in steps between which its walls are found.
class Openings
{
  public:
    Openings(std::vector<ShapeGroup>& groups, FoundWalls& found)
        : m_groups(groups),
          m_found(found)
    {
    }

    /// An arc and its leaf may be on two layers. A wall's layer loses only its own arcs.
    void TakeOutSwings();

    /// Among doors and windows, only what lies in line with a wall is a window.
    void AddPanes(Role role);

    /// Adds what is blue, or as thin as glass, and reaches from wall to wall.
    void AddGlassLike(const Candidates& candidates);

    void AddUnnamedWindows();

    /// Adds those that are not in the place of another.
    void AddNewPanes(const std::vector<Pane>& panes);

    /// A door that is named so cuts the wall that is drawn through it. Any door clears its
    /// threshold.
    void CutDoorways();

  private:
    void AddPane(const Pane& pane, size_t group);

    std::vector<ShapeGroup>& m_groups;
    FoundWalls& m_found;
    std::vector<std::pair<Swing, bool>> m_swings; ///< And whether it is named as a door
};

} // namespace mrfdpf

#endif
