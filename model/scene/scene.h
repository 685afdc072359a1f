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

/// A floor plan in metres. Every way of adding to it checks what is added.
class Scene
{
  public:
    /// Adds a material, or replaces the one of that name. Conductivity is in S/m.
    void DefineMaterial(const std::string& name,
                        double permittivity,
                        double conductivity,
                        const Location& where);

    void AddWall(const Segment& line,
                 double thickness,
                 const std::string& material,
                 const Location& where);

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

    /// @return what a wave meets as it crosses a wall
    std::vector<Layer> GetLayers(const Wall& wall, double frequency) const;

    /// @return bytes that are equal for two scenes exactly when the scenes are
    std::string GetFingerprint() const;

  private:
    std::vector<Material> m_materials{Material::GetBuiltIn()};
    std::vector<Wall> m_walls;
    std::optional<Rectangle> m_bounds;
};

} // namespace mrfdpf

#endif
