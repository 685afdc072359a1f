#ifndef MR_FDPF_SCENE_SCENE_H
#define MR_FDPF_SCENE_SCENE_H

#include "scene/diagnostics.h"
#include "scene/material.h"

namespace mrfdpf
{

struct Wall
{
    Segment line; ///< The centre line
    double thickness{0};
    size_t material{0}; ///< Index into the scene's materials
};

/// What a plan leaves out, as a survey can show it. The defaults change nothing.
struct Surroundings
{
    double airLoss{0};     ///< dB a metre, for furniture and people
    double guiding{0};     ///< Floor and ceiling take this off free space's exponent of 2
    double bypassDb{-300}; ///< Power that passes all walls, as over a ceiling, against free space
    double standoff{0};    ///< Metres across each link, for unknown heights and elevation nulls

    void Check(const Location& where) const;

    /// @return what multiplies a link's power @param indoors metres of its distance among the walls
    double GetFactor(double meanExcess, double distance, double indoors) const;

    bool ScalesLinks() const
    {
        return guiding != 0 || standoff != 0 || bypassDb > Surroundings().bypassDb;
    }
};

/// A floor plan in metres. Every way of adding to it checks what is added.
class Scene
{
  public:
    static constexpr size_t MAX_WALLS = 200000;

    /// A layer, class or colour that a drawing has.
    struct Finding
    {
        std::string name;
        size_t count{0};      ///< Lines or pixels
        std::string material; ///< Empty if it was left out
    };

    /// Adds a material, or replaces the one of that name. Conductivity is in S/m.
    void DefineMaterial(const std::string& name,
                        double permittivity,
                        double conductivity,
                        const Location& where);

    /// Adds a kind of wall that is made of layers: materials and their thicknesses.
    void DefineLayers(const std::string& name,
                      const std::vector<std::pair<std::string, double>>& layers,
                      const Location& where);

    /// Sets the factors on a material's permittivity above 1, and on its conductivity.
    void AdjustMaterial(const std::string& name,
                        double permittivityFactor,
                        double conductivityFactor,
                        const Location& where);

    void AddWall(const Segment& line,
                 double thickness,
                 const std::string& material,
                 const Location& where);

    /// Takes away the part of each wall that a line runs along, as for a door or a window.
    void CutOpening(const Segment& line, const Location& where);

    void SetBounds(const Rectangle& bounds, const Location& where);

    const std::vector<Material>& GetMaterials() const
    {
        return m_materials;
    }

    const std::vector<Wall>& GetWalls() const
    {
        return m_walls;
    }

    /// @return the bounds that the user gave, if any
    const std::optional<Rectangle>& GetBounds() const
    {
        return m_bounds;
    }

    /// @return the box around the centre lines; without walls, the bounds or the origin
    Rectangle GetWallBounds() const;

    /// @return the thickness of a layered material; nothing for any other name
    std::optional<double> FindOwnThickness(const std::string& material) const;

    /// @return what a wave meets as it crosses a wall
    std::vector<Layer> GetLayers(const Wall& wall, double frequency) const;

    /// @return bytes that are equal for two scenes exactly when their channels are
    std::string GetFingerprint() const;

    Surroundings surroundings;
    std::vector<Finding> findings; ///< For the user to check; they change no result

  private:
    /// @return the index of a material, or their count
    size_t FindMaterial(const std::string& name) const;
    size_t GetMaterial(const std::string& name, const Location& where) const;
    void PutMaterial(Material material, const Location& where);

    std::vector<Material> m_materials{Material::GetBuiltIn()};
    std::vector<Wall> m_walls;
    std::optional<Rectangle> m_bounds;
};

} // namespace mrfdpf

#endif
