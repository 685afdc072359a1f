#include "scene/wall-leaves.h"

#include "scene/built-wall.h"
#include "scene/wall-index.h"

#include <map>

namespace mrfdpf
{
namespace
{

constexpr double TOUCHING = 0.005; // Closer faces are rounding in the drawing

/// A second wall, in the frame of a first.
struct Beside
{
    double from; ///< Along the first, where their shared stretch starts
    double to;
    double across; ///< From the first's centre line to the second's, leftwards
};

/// @return nothing unless the walls are parallel, and touch or overlap side by side
std::optional<Beside>
FindBeside(const Wall& wall, const Wall& other)
{
    const Point direction = wall.line.GetDirection();
    const Point start = other.line.from - wall.line.from;
    const Point end = other.line.to - wall.line.from;
    const double from = std::max(0.0, std::min(start.Dot(direction), end.Dot(direction)));
    const double to =
        std::min(wall.line.GetLength(), std::max(start.Dot(direction), end.Dot(direction)));
    const double across = direction.Cross(start + end) / 2;
    const double gap = std::abs(across) - (wall.thickness + other.thickness) / 2;
    // One that lies within the other adds nothing, and the more opaque of two that overlap counts.
    const bool adds = std::abs(across) > std::abs(wall.thickness - other.thickness) / 2 + 1e-4;
    if (std::abs(direction.Cross(end - start)) > TOUCHING || gap > TOUCHING || !adds ||
        to - from < std::max(wall.thickness, other.thickness) ||
        (gap < -TOUCHING && wall.material != other.material) || wall.storey != other.storey ||
        wall.heights.low != other.heights.low || wall.heights.high != other.heights.high)
    {
        return std::nullopt;
    }
    return Beside{from, to, across};
}

class LeafJoiner
{
  public:
    LeafJoiner(Scene scene, double frequency)
        : m_scene(std::move(scene)),
          m_frequency(frequency)
    {
    }

    /// Joins each wall to at most one other. @return whether any was joined
    bool JoinPairs()
    {
        const WallIndex index(m_scene.GetWalls());
        const std::vector<Wall>& walls = index.GetWalls();
        std::vector<bool> isUsed(walls.size());
        std::vector<Wall> joined;
        bool joinedAny = false;
        for (size_t i = 0; i < walls.size(); ++i)
        {
            const Wall& wall = walls[i];
            const Rectangle near =
                Rectangle::Around(wall.line).Grown(wall.thickness / 2 + TOUCHING);
            for (const size_t j : index.FindNear(near))
            {
                if (j > i && !isUsed[i] && !isUsed[j] && Join(wall, walls[j], joined))
                {
                    joinedAny = isUsed[i] = isUsed[j] = true;
                }
            }
            if (!isUsed[i])
            {
                joined.push_back(wall);
            }
        }
        if (joinedAny)
        {
            m_scene = m_scene.ReplaceWalls(std::move(joined));
        }
        return joinedAny;
    }

    Scene TakeScene()
    {
        return std::move(m_scene);
    }

  private:
    using Parts = std::vector<std::pair<std::string, double>>;

    /// @return whether the two are joined. Then `walls` gets the new wall, and what is left of them
    bool Join(const Wall& wall, const Wall& other, std::vector<Wall>& walls)
    {
        const std::optional<Beside> beside = FindBeside(wall, other);
        if (!beside || wall.adjustment.permittivityFactor != other.adjustment.permittivityFactor)
        {
            return false;
        }
        Wall both = wall;
        both.thickness = std::abs(beside->across) + (wall.thickness + other.thickness) / 2;
        both.tolerance = std::max(wall.tolerance, other.tolerance);
        both.adjustment.addedLossDb += other.adjustment.addedLossDb;
        if (wall.material != other.material ||
            !m_scene.GetMaterials()[wall.material].layers.empty())
        {
            const std::optional<size_t> material = MakeLayers(wall, other, beside->across);
            if (!material)
            {
                return false;
            }
            both.material = *material;
            both.thickness = wall.thickness + other.thickness;
        }
        const Point direction = wall.line.GetDirection();
        const Segment shared{wall.line.from + direction * beside->from,
                             wall.line.from + direction * beside->to};
        const Point aside = direction.TurnLeft() *
                            std::copysign((both.thickness - wall.thickness) / 2, beside->across);
        both.line = {shared.from + aside, shared.to + aside};
        walls.push_back(both);
        for (const Wall* leaf : {&wall, &other})
        {
            const Segment& line = leaf->line;
            const bool isAlong = line.GetDirection().Dot(direction) > 0;
            for (const Segment& rest :
                 {Segment{line.from, line.FindNearest(isAlong ? shared.from : shared.to)},
                  Segment{line.FindNearest(isAlong ? shared.to : shared.from), line.to}})
            {
                if (rest.GetLength() > TOUCHING)
                {
                    walls.emplace_back(*leaf).line = rest;
                }
            }
        }
        return true;
    }

    /// A layered material runs from a wall's right to its left.
    std::optional<size_t> MakeLayers(const Wall& wall, const Wall& other, double across)
    {
        constexpr double MOST_UNLIKE = 0.2; // In the amplitude of the echo
        constexpr size_t MOST_MATERIALS = 900;
        Parts parts = ListParts(wall);
        Parts more = ListParts(other);
        if (wall.line.GetDirection().Dot(other.line.GetDirection()) < 0)
        {
            std::reverse(more.begin(), more.end());
        }
        parts.insert(across > 0 ? parts.end() : parts.begin(), more.begin(), more.end());
        const auto [entry, isNew] = m_layered.try_emplace(parts);
        if (isNew && m_scene.GetMaterials().size() < MOST_MATERIALS)
        {
            const size_t material = m_scene.GetMaterials().size();
            m_scene.DefineLayers(Concat("joined leaves ", material), parts, {});
            BuiltWall built{m_scene.GetLayers(material, 0, m_frequency), Scene::USUAL_TOLERANCE};
            const double front = std::sqrt(built.Scatter(m_frequency, 0).reflected);
            std::reverse(built.layers.begin(), built.layers.end());
            if (std::abs(front - std::sqrt(built.Scatter(m_frequency, 0).reflected)) < MOST_UNLIKE)
            {
                entry->second = material;
            }
        }
        return entry->second;
    }

    Parts ListParts(const Wall& wall) const
    {
        const std::vector<Material>& materials = m_scene.GetMaterials();
        Parts parts;
        for (const auto& [part, thickness] : materials[wall.material].layers)
        {
            parts.emplace_back(materials[part].name, thickness);
        }
        return parts.empty() ? Parts{{materials[wall.material].name, wall.thickness}} : parts;
    }

    Scene m_scene;
    double m_frequency;
    std::map<Parts, std::optional<size_t>> m_layered;
};

} // namespace

Scene
JoinLeaves(const Scene& scene, double frequency)
{
    // Each pass halves the leaves of a wall, or joins one more short lining to a long wall.
    constexpr int MOST_PASSES = 64;
    LeafJoiner joiner(scene, frequency);
    for (int pass = 0; scene.joinsLeaves && pass < MOST_PASSES; ++pass)
    {
        if (!joiner.JoinPairs())
        {
            break;
        }
    }
    return joiner.TakeScene();
}

} // namespace mrfdpf
