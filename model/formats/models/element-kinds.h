#ifndef MR_FDPF_FORMATS_MODELS_ELEMENT_KINDS_H
#define MR_FDPF_FORMATS_MODELS_ELEMENT_KINDS_H

#include "formats/models/model.h"
#include "formats/shapes/plan.h"

namespace mrfdpf
{

/// What an element is made of, in the scene's materials.
struct ElementKind
{
    static constexpr double SIONNA_THICKNESS = 0.1;

    ElementKind(const Element& element, const Plan& plan, bool isForRadio, Scene& scene);

    bool operator<(const ElementKind& other) const
    {
        return std::tie(material, layered, sheet, widest, isGlazing) <
               std::tie(other.material, other.layered, other.sheet, other.widest, other.isGlazing);
    }

    std::string material;
    std::string layered;                 ///< For where it is as thick as its layers; may be empty
    double sheet{Plan::USUAL_THICKNESS}; ///< The thickness of a face that closes round nothing
    double widest{0};                    ///< Of a solid. A broader body is hollow
    bool isGlazing{false};
    bool isGuessed{false};
    bool isRuled{false};
};

} // namespace mrfdpf

#endif
