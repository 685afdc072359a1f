#ifndef MR_FDPF_FORMATS_MODELS_STOREYS_H
#define MR_FDPF_FORMATS_MODELS_STOREYS_H

#include "formats/models/model.h"
#include "formats/shapes/region.h"
#include "scene/scene.h"

#include <functional>

namespace mrfdpf
{

/// A level sheet or plate.
struct Deck
{
    static constexpr double UNDER_WALLS = 0.3; ///< How far its slab reaches past it

    Heights heights;
    Region area;
    size_t element{0};

    /// @return with the bounds and the holes of its area
    SlabRecipe MakeSlab(const std::string& material, const Point& origin) const;
};

/// How a model's decks divide it.
struct Storeys
{
    static constexpr double USUAL_SLAB = 0.2;

    struct Storey
    {
        Heights room; ///< From its floor to the slab above, or to its walls' top
        std::optional<Deck> floor;
    };

    /// @param sheetThickness gives that of an element's faces
    Storeys(const Model& model, const std::function<double(size_t)>& sheetThickness);

    std::vector<Storey> storeys;
    std::optional<Deck> ceiling;
    std::vector<Deck> others;
};

} // namespace mrfdpf

#endif
