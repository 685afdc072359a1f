#include "scene/scene.h"

#include "scene/text-file.h"

namespace mrfdpf
{
namespace
{

constexpr size_t MAX_WALLS = 200000;
constexpr double MAX_COORDINATE = 1e7; // Room for UTM coordinates
constexpr double MAX_THICKNESS = 10;

void
CheckPoint(const Point& point, const Location& where)
{
    if (!(std::abs(point.x) <= MAX_COORDINATE && std::abs(point.y) <= MAX_COORDINATE))
    {
        where.Fail("the point (",
                   point.x,
                   ", ",
                   point.y,
                   ") must be finite and within ",
                   MAX_COORDINATE,
                   " m of the origin");
    }
}

std::vector<Material>::iterator
FindMaterial(std::vector<Material>& materials, const std::string& name)
{
    return std::find_if(materials.begin(),
                        materials.end(),
                        [normal = NormalizeName(name)](const auto& m) { return m.name == normal; });
}

} // namespace

void
Scene::DefineMaterial(const std::string& name,
                      double permittivity,
                      double conductivity,
                      const Location& where)
{
    if (!(permittivity >= 1 && std::isfinite(permittivity)))
    {
        where.Fail("permittivity is relative to air and must be at least 1, not ", permittivity);
    }
    if (!(conductivity >= 0 && std::isfinite(conductivity)))
    {
        where.Fail("conductivity must not be negative, and is ", conductivity);
    }
    auto slot = FindMaterial(m_materials, name);
    slot = slot == m_materials.end() ? m_materials.emplace(slot) : slot;
    *slot = Material::MakeConstant(NormalizeName(name), permittivity, conductivity);
}

void
Scene::AddWall(const Segment& line,
               double thickness,
               const std::string& material,
               const Location& where)
{
    CheckPoint(line.from, where);
    CheckPoint(line.to, where);
    if (!(thickness > 0))
    {
        where.Fail("thickness must be positive, not ",
                   thickness < 0 ? "negative: " : "",
                   thickness);
    }
    if (thickness > MAX_THICKNESS)
    {
        where.Fail("thickness is ",
                   thickness,
                   " m, over the limit of ",
                   MAX_THICKNESS,
                   " m; lengths are in metres");
    }
    const auto found = FindMaterial(m_materials, material);
    if (found == m_materials.end())
    {
        std::vector<std::string> names;
        for (const Material& known : m_materials)
        {
            names.push_back(known.name);
        }
        where.Fail("unknown material ",
                   Quote(material),
                   "; ",
                   Suggest(NormalizeName(material), names));
    }
    if (m_walls.size() == MAX_WALLS)
    {
        where.Fail("the scene has more walls than the limit of ", MAX_WALLS);
    }
    if (line.GetLength() == 0)
    {
        WarnOnce("empty wall in " + where.file,
                 where.Describe() + ": a wall starts where it ends; such walls are left out");
        return;
    }
    m_walls.push_back({line, thickness, static_cast<size_t>(found - m_materials.begin())});
}

void
Scene::SetBounds(const Rectangle& bounds, const Location& where)
{
    CheckPoint(bounds.low, where);
    CheckPoint(bounds.high, where);
    if (bounds.low.x >= bounds.high.x || bounds.low.y >= bounds.high.y)
    {
        where.Fail("bounds must be [x0, y0, x1, y1] with x0 < x1 and y0 < y1");
    }
    m_bounds = bounds;
}

Rectangle
Scene::GetWallBounds() const
{
    if (m_walls.empty())
    {
        return m_bounds.value_or(Rectangle{});
    }
    Rectangle box = Rectangle::Around(m_walls.front().line);
    for (const Wall& wall : m_walls)
    {
        box = box.Including(wall.line.from).Including(wall.line.to);
    }
    return box;
}

std::vector<Layer>
Scene::GetLayers(const Wall& wall, double frequency) const
{
    return {{m_materials[wall.material].GetPermittivity(frequency), wall.thickness}};
}

std::string
Scene::GetFingerprint() const
{
    std::string bytes;
    const auto add = [&bytes](const auto& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
    };
    add(m_bounds.value_or(Rectangle{}));
    add(m_materials.size());
    for (const Material& material : m_materials)
    {
        add(material.laws.size());
        std::for_each(material.laws.begin(), material.laws.end(), add);
    }
    std::for_each(m_walls.begin(), m_walls.end(), add);
    return bytes;
}

} // namespace mrfdpf
