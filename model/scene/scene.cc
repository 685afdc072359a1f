#include "scene/scene.h"

#include "scene/text-file.h"

#include <array>

namespace mrfdpf
{
namespace
{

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

void
CheckThickness(double thickness, const Location& where)
{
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
}

} // namespace

void
Surroundings::Check(const Location& where) const
{
    if (!(airLoss >= 0 && airLoss <= 10 && std::abs(guiding) <= 1 && bypassDb <= 0 &&
          standoff >= 0 && standoff <= 10))
    {
        where.Fail("air_loss and standoff must be from 0 to 10, guiding from -1 to 1, and "
                   "bypass_db at most 0");
    }
}

double
Surroundings::GetFactor(double meanExcess, double distance, double indoors) const
{
    constexpr double NEAREST = 0.01; // About where Friis's gain stops at 1
    const double bypass = bypassDb > Surroundings().bypassDb ? std::pow(10, bypassDb / 10) : 0;
    return std::pow(std::max(indoors, 1.0), guiding) * (1 + bypass / meanExcess) /
           (1 + std::pow(standoff / std::max(distance, NEAREST), 2));
}

size_t
Scene::FindMaterial(const std::string& name) const
{
    return std::find_if(
               m_materials.begin(),
               m_materials.end(),
               [normal = NormalizeName(name)](const auto& m) { return m.name == normal; }) -
           m_materials.begin();
}

size_t
Scene::GetMaterial(const std::string& name, const Location& where) const
{
    const size_t index = FindMaterial(name);
    if (index == m_materials.size())
    {
        std::vector<std::string> names;
        for (const Material& known : m_materials)
        {
            names.push_back(known.name);
        }
        where.Fail("unknown material ", Quote(name), "; ", Suggest(NormalizeName(name), names));
    }
    return index;
}

void
Scene::PutMaterial(Material material, const Location& where)
{
    constexpr size_t MAX_MATERIALS = 1000;
    const size_t index = FindMaterial(material.name);
    if (index == MAX_MATERIALS || material.name == "air")
    {
        where.Fail("a scene can define up to ", MAX_MATERIALS, " materials, and not air");
    }
    m_materials.resize(std::max(m_materials.size(), index + 1));
    m_materials[index] = std::move(material);
}

void
Scene::DefineLayers(const std::string& name,
                    const std::vector<std::pair<std::string, double>>& layers,
                    const Location& where)
{
    if (layers.empty() || FindMaterial(name) < m_materials.size())
    {
        where.Fail("a layered material needs layers, and a name that no other has");
    }
    Material material{NormalizeName(name), {}};
    for (const auto& [part, thickness] : layers)
    {
        CheckThickness(thickness, where);
        if (FindOwnThickness(part))
        {
            where.Fail("the layer ", Quote(part), " has layers itself");
        }
        material.layers.emplace_back(GetMaterial(part, where), thickness);
    }
    PutMaterial(std::move(material), where);
}

void
Scene::AdjustMaterial(const std::string& name,
                      double permittivityFactor,
                      double conductivityFactor,
                      const Location& where)
{
    if (!(permittivityFactor > 0 && conductivityFactor > 0) || FindOwnThickness(name))
    {
        where.Fail("factors must be positive, and belong to a material without layers");
    }
    Material& material = m_materials[GetMaterial(name, where)];
    material.permittivityFactor = permittivityFactor;
    material.conductivityFactor = conductivityFactor;
}

std::optional<double>
Scene::FindOwnThickness(const std::string& material) const
{
    const size_t index = FindMaterial(material);
    std::optional<double> total;
    for (size_t i = 0; index < m_materials.size() && i < m_materials[index].layers.size(); ++i)
    {
        total = total.value_or(0) + m_materials[index].layers[i].second;
    }
    return total;
}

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
    PutMaterial(Material::MakeConstant(NormalizeName(name), permittivity, conductivity), where);
}

void
Scene::AddWall(const Segment& line,
               double thickness,
               const std::string& material,
               const Location& where)
{
    CheckPoint(line.from, where);
    CheckPoint(line.to, where);
    CheckThickness(thickness, where);
    const size_t index = GetMaterial(material, where);
    const double own = FindOwnThickness(material).value_or(thickness);
    if (std::abs(own - thickness) > 0.005)
    {
        where.Fail("thickness is ",
                   thickness,
                   " m, but the layers of ",
                   Quote(material),
                   " add up to ",
                   own);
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
    if (m_materials[index].name != "air")
    {
        m_walls.push_back({line, own, index});
    }
}

void
Scene::CutOpening(const Segment& line, const Location& where)
{
    constexpr double SLACK = 0.02;
    std::vector<Wall> kept;
    bool found = false;
    for (const Wall& wall : m_walls)
    {
        const Point direction = wall.line.GetDirection();
        const Point from = line.from - wall.line.from;
        const Point to = line.to - wall.line.from;
        const double low = std::max(0.0, std::min(from.Dot(direction), to.Dot(direction)));
        const double high =
            std::min(wall.line.GetLength(), std::max(from.Dot(direction), to.Dot(direction)));
        const double aside =
            std::max(std::abs(direction.Cross(from)), std::abs(direction.Cross(to)));
        if (!(aside <= wall.thickness / 2 + SLACK && high - low > 1e-6))
        {
            kept.push_back(wall);
            continue;
        }
        found = true;
        for (const Segment& rest : {Segment{wall.line.from, wall.line.from + direction * low},
                                    Segment{wall.line.from + direction * high, wall.line.to}})
        {
            if (rest.GetLength() > 1e-6)
            {
                kept.push_back({rest, wall.thickness, wall.material});
            }
        }
    }
    if (!found)
    {
        where.Fail("the opening lies along no wall");
    }
    m_walls = std::move(kept);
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
    const Material& material = m_materials[wall.material];
    if (material.layers.empty())
    {
        return {{material.GetPermittivity(frequency), wall.thickness}};
    }
    std::vector<Layer> layers;
    for (const auto& [index, thickness] : material.layers)
    {
        layers.push_back({m_materials[index].GetPermittivity(frequency), thickness});
    }
    return layers;
}

std::string
Scene::GetFingerprint() const
{
    std::string bytes;
    const auto add = [&bytes](const auto& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
    };
    add(m_bounds.value_or(Rectangle{}));
    add(surroundings);
    add(m_materials.size());
    for (const Material& material : m_materials)
    {
        add(std::array{material.permittivityFactor, material.conductivityFactor});
        add(material.layers.size());
        std::for_each(material.layers.begin(), material.layers.end(), add);
        add(material.laws.size());
        std::for_each(material.laws.begin(), material.laws.end(), add);
    }
    std::for_each(m_walls.begin(), m_walls.end(), add);
    return bytes;
}

} // namespace mrfdpf
