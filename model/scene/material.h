#ifndef MR_FDPF_SCENE_MATERIAL_H
#define MR_FDPF_SCENE_MATERIAL_H

#include "scene/geometry.h"

#include <string>
#include <vector>

namespace mrfdpf
{

/// A material in the form of ITU-R P.2040: permittivity a f^b and conductivity c f^d, f in GHz.
struct Material
{
    struct Law
    {
        double a{1};
        double b{0};
        double c{0}; ///< S/m
        double d{0};
        double lowestGhz{0};
        double highestGhz{INFINITY};
    };

    std::string name;
    std::vector<Law> laws;        ///< One for each range of frequencies
    double permittivityFactor{1}; ///< On the part above 1
    double conductivityFactor{1};
    std::vector<std::pair<size_t, double>>
        layers{}; ///< In place of laws: materials and thicknesses

    /// @return a material that is the same at each frequency; conductivity in S/m
    static Material MakeConstant(const std::string& name, double permittivity, double conductivity);

    /// @return the materials of ITU-R P.2040-3
    static const std::vector<Material>& GetBuiltIn();

    /**
     * Outside its ranges of validity, the nearest law is extrapolated, with one warning.
     * @return the complex relative permittivity; loss makes its imaginary part negative
     */
    Complex GetPermittivity(double frequency) const;
};

/// A stretch of one material across a wall or a slab.
struct Layer
{
    Complex permittivity{1};
    double thickness{0};
};

/// How one wall or slab differs from its material. Air and metal in it stay as they are.
struct Adjustment
{
    double addedLossDb{0}; ///< Absorbed in one pass straight through; it leaves no gain
    double permittivityFactor{
        1}; ///< On the part above 1. It moves the echo, and not the absorption

    bool IsNone() const
    {
        return addedLossDb == 0 && permittivityFactor == 1;
    }

    std::vector<Layer> Apply(std::vector<Layer> layers, double frequency) const;

    /// @return what the layers that it can change absorb in such a pass; nothing if there are none
    static std::optional<double> FindAbsorptionDb(const std::vector<Layer>& layers,
                                                  double frequency);
};

struct SlabResponse
{
    Complex transmission; ///< From the front face to the back face
    Complex reflection;
};

/// Where a plane wave's electric field lies as it meets a wall or a slab.
enum class Transverse
{
    ELECTRIC, ///< Along the faces, as a vertical antenna's does at a wall
    MAGNETIC  ///< In the plane of incidence, as a vertical antenna's does at a floor
};

/**
 * The exact response of parallel layers in air to a plane wave, for the electric field along them.
 * @param angle from the normal, in radians
 */
SlabResponse SolveSlab(const std::vector<Layer>& layers,
                       double frequency,
                       double angle,
                       Transverse transverse = Transverse::ELECTRIC);

} // namespace mrfdpf

#endif
