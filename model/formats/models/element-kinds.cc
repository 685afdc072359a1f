#include "formats/models/element-kinds.h"

#include "base/rounding.h"
#include "base/text.h"

namespace mrfdpf
{
namespace
{

/// Merges neighbours of one material. Studs and insulation are air, and so is a foil or a finish.
std::vector<std::pair<std::string, double>>
TranslatePlies(const std::vector<Ply>& plies, const std::string& fallback)
{
    constexpr double THICKEST_BOARD = 0.04;
    std::vector<std::pair<std::string, double>> layers;
    for (const Ply& ply : plies)
    {
        const std::string stated = FindNamedMaterial({ply.material});
        const std::string material =
            IsCavity(ply.material) && stated != "concrete" && stated != "brick" ? "air"
            : !stated.empty()                                                   ? stated
            : ply.thickness > THICKEST_BOARD                                    ? fallback
                                                                                : "plasterboard";
        if (ply.thickness >= 0.0005 && ply.thickness < 3)
        {
            if (layers.empty() || layers.back().first != material)
            {
                layers.push_back({material, 0});
            }
            layers.back().second = Round(layers.back().second + ply.thickness, 1e4);
        }
    }
    return layers;
}

/// @return a name such as brick_417, for its main layer and its millimetres
std::string
DefineLayered(const std::string& main,
              const std::vector<std::pair<std::string, double>>& layers,
              const Location& where,
              Scene& scene)
{
    double whole = 0;
    for (const auto& layer : layers)
    {
        whole += layer.second;
    }
    const std::vector<Material>& known = scene.GetMaterials();
    for (std::string name = Concat(main, '_', std::lround(1000 * whole));; name += '+')
    {
        const auto found = std::find_if(known.begin(), known.end(), [&](const Material& each) {
            return each.name == name;
        });
        if (found == known.end())
        {
            scene.DefineLayers(name, layers, where);
            return name;
        }
        if (std::equal(layers.begin(),
                       layers.end(),
                       found->layers.begin(),
                       found->layers.end(),
                       [&](const auto& a, const auto& b) {
                           return a.first == known[b.first].name && a.second == b.second;
                       }))
        {
            return name;
        }
    }
}

} // namespace

ElementKind::ElementKind(const Element& element, const Plan& plan, bool isForRadio, Scene& scene)
{
    const PlanRule* rule = plan.FindRule(element.names);
    const std::string fallback = element.role == Role::SLAB ? "concrete" : PlanRule().material;
    isRuled = rule != nullptr;
    material = rule ? rule->material : element.material;
    if (!rule && element.permittivity > 0)
    {
        material =
            scene.HasMaterial(material) && FindNamedMaterial({material}) == NormalizeName(material)
                ? "own_" + material
                : material;
        if (!scene.HasMaterial(material))
        {
            scene.DefineMaterial(material, element.permittivity, element.conductivity, {plan.file});
        }
    }
    const auto own =
        std::find_if(element.names.begin(), element.names.end(), [&](const std::string& name) {
            return scene.HasMaterial(name) && NormalizeName(name) != "air";
        });
    isGlazing =
        !isForRadio && (rule ? NormalizeName(material) == "glass" : element.role == Role::GLAZING);
    const auto layers = material.empty() && !isGlazing
                            ? TranslatePlies(element.plies, fallback)
                            : std::vector<std::pair<std::string, double>>();
    const auto main =
        std::max_element(layers.begin(), layers.end(), [](const auto& a, const auto& b) {
            return std::pair(a.first != "air", a.second) < std::pair(b.first != "air", b.second);
        });
    if (layers.size() > 1)
    {
        material = main->first;
        layered = DefineLayered(material, layers, {plan.file}, scene);
    }
    if (material.empty())
    {
        material = isGlazing                    ? "glass"
                   : own != element.names.end() ? *own
                                                : FindNamedMaterial(element.names);
        isGuessed = material.empty();
        material = isGuessed ? fallback : material;
    }
    const double usual = isForRadio  ? SIONNA_THICKNESS
                         : isGlazing ? Plan::USUAL_PANE
                                     : Plan::USUAL_THICKNESS;
    sheet = rule && rule->thickness ? *rule->thickness
            : element.thickness > 0 ? element.thickness
                                    : usual;
    // In Sionna each face is a slab. A body that is hardly thicker than two of them is meant as
    // one.
    widest = isForRadio ? (element.thickness > 0 ? std::max(2.05 * sheet, 0.03) : plan.widest)
             : element.role == Role::UNKNOWN ? 1.2
                                             : 2.5;
    // Nothing passes metal, and it reflects at the face itself.
    sheet = material == "metal" ? std::min(sheet, 0.01) : sheet;
}

} // namespace mrfdpf
