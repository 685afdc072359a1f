#ifndef MR_FDPF_FORMATS_WALLS_DRAWING_PLAN_H
#define MR_FDPF_FORMATS_WALLS_DRAWING_PLAN_H

#include "formats/shapes/drawing.h"
#include "formats/shapes/plan.h"

#include <set>

namespace mrfdpf
{

/// Adds a drawing's walls, by the plan's rules or else by guess, and names what is left out.
void AddDrawing(const Plan& plan, const Drawing& drawing, Scene& scene);

/// Keeps an original with the scene, and warns of those of its omissions that are given.
void AddOriginal(Original original, const std::vector<Original::Omission>& suspect, Scene& scene);

/// Warns of what was guessed to be wall. @param names by material
void AnnounceGuess(const std::string& file,
                   const std::map<std::string, std::set<std::string>>& names);

} // namespace mrfdpf

#endif
