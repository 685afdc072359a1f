#include "scene/scene.h"

#include "base/text.h"
#include "scene/scene-checks.h"
#include "scene/survey-correction.h"

namespace mrfdpf
{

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

std::pair<size_t, double>
Scene::CheckLayers(const std::string& material, double thickness, const Location& where) const
{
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
    return {index, own};
}

void
Scene::AddWall(const Segment& line,
               double thickness,
               const std::string& material,
               const Location& where,
               const Heights& heights,
               const WallOptions& options)
{
    CheckPoint(line.from, where);
    CheckPoint(line.to, where);
    CheckHeights(heights, where);
    const double tolerance = options.tolerance.value_or(wallTolerance);
    CheckTolerance(tolerance, where);
    CheckAdjustment(options.adjustment, where);
    const auto [index, own] = CheckLayers(material, thickness, where);
    if (m_walls.size() + m_space.lintels.size() >= MAX_WALLS)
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
        (options.inPlan ? m_walls : m_space.lintels)
            .push_back({line, own, index, heights, GetLastStorey(), tolerance, options.adjustment});
    }
}

void
Scene::CutOpening(const Segment& line, const Location& where, const Heights& heights)
{
    CheckHeights(heights, where);
    if (!CutWalls(line, heights))
    {
        where.Fail("the opening lies along no wall");
    }
}

bool
Scene::CutWalls(const Segment& line, const Heights& heights)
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
        if (wall.storey != GetLastStorey() || wall.heights.Meet(heights).IsEmpty() ||
            !(aside <= wall.thickness / 2 + SLACK && high - low > 1e-6))
        {
            kept.push_back(wall);
            continue;
        }
        found = true;
        const Segment gap{wall.line.from + direction * low, wall.line.from + direction * high};
        for (const Segment& rest :
             {Segment{wall.line.from, gap.from}, Segment{gap.to, wall.line.to}})
        {
            if (rest.GetLength() > 1e-6)
            {
                kept.emplace_back(wall).line = rest;
            }
        }
        for (const Heights& rest :
             {Heights{wall.heights.low, heights.low}, Heights{heights.high, wall.heights.high}})
        {
            if (!rest.IsEmpty())
            {
                Wall& lintel = m_space.lintels.emplace_back(wall);
                lintel.line = gap;
                lintel.heights = rest;
            }
        }
    }
    m_walls = std::move(kept);
    DropLostDoors();
    return found;
}

void
Scene::AddBox(const Cuboid& box, const std::string& material, const Location& where)
{
    const Cuboid sorted =
        Cuboid::Extrude(Rectangle::Around({box.low.InPlan(), box.high.InPlan()}),
                        {std::min(box.low.z, box.high.z), std::max(box.low.z, box.high.z)});
    CheckPoint(box.low.InPlan(), where);
    CheckPoint(box.high.InPlan(), where);
    CheckElevation(box.low.z, where);
    CheckElevation(box.high.z, where);
    const Position size = sorted.GetSize();
    if (!(std::min({size.x, size.y, size.z}) > 0) || FindOwnThickness(material))
    {
        where.Fail("a box needs corners that differ in x, y and z, and a material without layers");
    }
    m_space.boxes.push_back({sorted, GetMaterial(material, where)});
}

void
Scene::SetBounds(const Rectangle& bounds,
                 const Location& where,
                 const std::optional<Heights>& heights)
{
    CheckBounds(bounds, where);
    m_bounds = bounds;
    m_space.bounds = heights;
}

void
Scene::SetReflection(int face, double reflection, const Location& where)
{
    if (!m_space.bounds || !(std::abs(reflection) <= 1))
    {
        where.Fail("a reflecting boundary needs a factor from -1 to 1, and bounds with z0 and z1");
    }
    m_space.reflections.at(face) = reflection;
}

Rectangle
Scene::GetWallBounds() const
{
    if (m_outline)
    {
        return *m_outline;
    }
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
Scene::GetLayers(size_t materialIndex, double whole, double frequency) const
{
    const Material& material = m_materials[materialIndex];
    if (material.layers.empty())
    {
        return {{material.GetPermittivity(frequency), whole}};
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
    const auto addAll = [&add](const auto& values) {
        add(values.size());
        std::for_each(values.begin(), values.end(), add);
    };
    add(surroundings);
    addAll(lossAreas);
    add(joinsLeaves);
    add(correction != nullptr);
    if (correction)
    {
        addAll(correction->terms);
        add(std::array{correction->noiseDb, correction->spreadDb});
        addAll(correction->links);
    }
    add(m_materials.size());
    for (const Material& material : m_materials)
    {
        add(std::array{material.permittivityFactor, material.conductivityFactor});
        addAll(material.layers);
        addAll(material.laws);
    }
    add(m_outline.value_or(Rectangle{}));
    add(std::array{m_walls.size(), m_storeys.size(), m_space.lintels.size(), m_space.boxes.size()});
    std::for_each(m_walls.begin(), m_walls.end(), add);
    std::for_each(m_space.lintels.begin(), m_space.lintels.end(), add);
    std::for_each(m_space.boxes.begin(), m_space.boxes.end(), add);
    add(m_space.bounds.value_or(Heights{}));
    for (const std::optional<double>& reflection : m_space.reflections)
    {
        add(reflection.value_or(INFINITY));
    }
    for (const Storey& storey : m_storeys)
    {
        add(storey.elevation);
    }
    for (const Door& door : m_doors)
    {
        addAll(door.name);
        add(door.leaf);
        add(std::array{door.isOpen, door.restsOpen, door.isFound});
    }
    add(m_looseSlabs.size());
    for (const Slab& slab : ListSlabs())
    {
        add(slab.heights);
        add(slab.material);
        add(slab.bounds.value_or(Rectangle{}));
        add(slab.adjustment);
        addAll(slab.holes);
    }
    return bytes;
}

} // namespace mrfdpf
