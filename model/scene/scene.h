#ifndef MR_FDPF_SCENE_SCENE_H
#define MR_FDPF_SCENE_SCENE_H

#include "base/diagnostics.h"
#include "scene/material.h"
#include "scene/surroundings.h"

#include <array>
#include <functional>
#include <memory>

namespace mrfdpf
{

struct Wall
{
    Segment line; ///< The centre line
    double thickness{0};
    size_t material{0}; ///< Index into the scene's materials
    Heights heights{};  ///< Above its storey's floor
    size_t storey{0};
    double tolerance{0}; ///< The standard deviation of its thickness
    Adjustment adjustment{};
};

/// What most walls leave unsaid.
struct WallOptions
{
    std::optional<double> tolerance; ///< By default, the scene's
    Adjustment adjustment{};
    bool inPlan{true}; ///< False leaves the wall to the 3D engine
};

/// A door or a window that can be opened. While it is shut, its leaf is one of the scene's walls.
struct Door
{
    std::string name;
    Wall leaf;
    bool isOpen{false};
    bool restsOpen{false}; ///< As the scene was written
    bool isFound{false};   ///< In a drawing, and not named by the user

    bool HasLeaf(const Wall& wall) const
    {
        return wall.line.from == leaf.line.from && wall.line.to == leaf.line.to &&
               wall.storey == leaf.storey && wall.material == leaf.material &&
               wall.thickness == leaf.thickness && wall.heights.low == leaf.heights.low;
    }
};

/// For each of a scene's doors, whether it is open.
using DoorStates = std::vector<bool>;

/// A floor or a ceiling.
struct Slab
{
    Heights heights;
    double thickness{0};
    size_t material{0};
    std::optional<Rectangle> bounds; ///< Without them it has no end
    std::vector<Rectangle> holes{};  ///< Stairwells and atria
    Adjustment adjustment{};
};

struct Storey
{
    double elevation{0}; ///< Of its floor's upper face
    std::optional<Slab> slab;
};

/// What a slab is made of, as the user names it.
struct SlabRecipe
{
    double thickness{0};
    std::string material;
    std::optional<Rectangle> bounds;
    std::vector<Rectangle> holes{};
    Adjustment adjustment{};
};

/// A piece of furniture or, if it is air, a hole.
struct FilledBox
{
    Cuboid box;
    size_t material{0};
};

/// What only the 3D engine reads.
struct Space
{
    static constexpr std::array<const char*, 6> FACES{"x0", "x1", "y0", "y1", "z0", "z1"};

    std::optional<Heights> bounds;
    std::array<std::optional<double>, 6> reflections; ///< Of the bounds' faces; the others absorb
    std::vector<Wall> lintels; ///< What is left of walls above and below openings
    std::vector<FilledBox> boxes;
};

struct Original;
struct SurveyCorrection;

/// A floor plan in metres, or several above each other. Every way of adding to it checks what is
/// added.
class Scene
{
  public:
    static constexpr size_t MAX_WALLS = 200000;
    static constexpr double USUAL_TOLERANCE = 0.015;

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

    /// Adds to the last storey.
    void AddWall(const Segment& line,
                 double thickness,
                 const std::string& material,
                 const Location& where,
                 const Heights& heights = {},
                 const WallOptions& options = {});

    void AdjustWall(size_t wall, const Adjustment& adjustment);

    /// Adjusts each slab, in the order of ListSlabs().
    void AdjustSlabs(const std::vector<Adjustment>& adjustments);

    /// Opens the slab under the last storey.
    void AddSlabHole(const Rectangle& hole, const Location& where);

    /// Takes away the part of each of the last storey's walls that a line runs along, as for a
    /// door.
    void CutOpening(const Segment& line, const Location& where, const Heights& heights = {});

    /**
     * Cuts an opening as CutOpening() does, or takes a gap beside a wall, and hangs a door in it.
     * @param door whose leaf has only its line and heights
     */
    void AddDoor(Door door,
                 double thickness,
                 const std::string& material,
                 const Location& where,
                 const WallOptions& options = {});

    /// Hangs an open door of wood from jamb to jamb, with a name of its own. It changes no wall.
    void AddFoundDoor(const Segment& doorway, size_t storey);

    const std::vector<Door>& GetDoors() const
    {
        return m_doors;
    }

    /// @return whether the user has named any, and so may open it
    bool HasNamedDoors() const;

    /// @return the door's index. Throws with the names that there are
    size_t FindDoor(const std::string& name) const;

    DoorStates GetDoorStates() const;

    /// The walls' order follows from the states alone.
    void SetDoorStates(const DoorStates& states);

    /// Forgets the open doors that fail a test.
    void KeepOpenDoors(const std::function<bool(const Door&)>& isKept);

    /// Starts a storey above the others. Walls that were added before the first one belong to it.
    void AddStorey(double elevation, const std::optional<SlabRecipe>& slab, const Location& where);

    /// Closes the last storey. @param elevation of the lower face
    void SetCeiling(double elevation, const SlabRecipe& slab, const Location& where);

    /// Adds a floor or a roof that belongs to no storey. @param elevation of the upper face
    void AddSlab(double elevation, const SlabRecipe& slab, const Location& where);

    /// Makes the storeys one plan, whose walls have their heights and whose slabs belong to none.
    void MergeStoreys();

    void AddBox(const Cuboid& box, const std::string& material, const Location& where);

    void SetBounds(const Rectangle& bounds,
                   const Location& where,
                   const std::optional<Heights>& heights = {});

    /// Has a face of the bounds reflect the electric field by a factor, in place of absorbing.
    void SetReflection(int face, double reflection, const Location& where);

    /// @return none for a plain floor plan
    const std::vector<Storey>& GetStoreys() const
    {
        return m_storeys;
    }

    /// @return the storey that walls are added to
    size_t GetLastStorey() const;

    const std::optional<Slab>& GetCeiling() const
    {
        return m_ceiling;
    }

    /// @return those of AddSlab()
    const std::vector<Slab>& GetLooseSlabs() const
    {
        return m_looseSlabs;
    }

    const Space& GetSpace() const
    {
        return m_space;
    }

    /// @return all floors, roofs and the ceiling, from the lowest
    std::vector<Slab> ListSlabs() const;

    /// @return the range between the middles of a storey's slabs
    Heights GetStoreyHeights(size_t storey) const;

    /// @return where a wall stands in z, as far as its own heights say
    Heights GetHeights(const Wall& wall) const;

    /// @return the storey that a node at this height is in, or the nearest
    size_t FindStorey(double z) const;

    /// @return one storey as a plain floor plan, which spans the whole building
    Scene ExtractStorey(size_t storey) const;

    /// @return the scene with only the walls of these indices, which spans the same building
    Scene KeepWalls(const std::vector<size_t>& kept) const;

    /// @return the same with other walls, made of this scene's materials
    Scene ReplaceWalls(std::vector<Wall> walls) const;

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

    bool HasMaterial(const std::string& name) const
    {
        return FindMaterial(name) < m_materials.size();
    }

    /// @return the thickness of a layered material; nothing for any other name
    std::optional<double> FindOwnThickness(const std::string& material) const;

    /// @return what a wave meets as it crosses a wall or a slab, whose thickness is `whole`
    std::vector<Layer> GetLayers(size_t materialIndex, double whole, double frequency) const;

    std::vector<Layer> GetLayers(const Wall& wall, double frequency) const
    {
        return wall.adjustment.Apply(GetLayers(wall.material, wall.thickness, frequency),
                                     frequency);
    }

    std::vector<Layer> GetLayers(const Slab& slab, double frequency) const
    {
        return slab.adjustment.Apply(GetLayers(slab.material, slab.thickness, frequency),
                                     frequency);
    }

    bool HasLossyAir() const
    {
        return surroundings.airLoss > 0 || !lossAreas.empty();
    }

    /// @return bytes that are equal for two scenes exactly when their channels are
    std::string GetFingerprint() const;

    double wallTolerance{USUAL_TOLERANCE}; ///< For the walls that are added from now on
    bool joinsLeaves{true};                ///< Whether walls that lie face to face are one wall
    Surroundings surroundings;
    std::vector<LossArea> lossAreas;                    ///< Where they overlap, the last counts
    std::shared_ptr<const SurveyCorrection> correction; ///< Of a calibrated scene
    std::vector<Finding> findings; ///< For the user to check; they change no result
    std::vector<std::shared_ptr<const Original>> originals; ///< Likewise

  private:
    /// @return the index of a material, or their count
    size_t FindMaterial(const std::string& name) const;
    size_t GetMaterial(const std::string& name, const Location& where) const;
    void PutMaterial(Material material, const Location& where);

    /// @return the material, and the thickness that it has of its own or is given
    std::pair<size_t, double> CheckLayers(const std::string& material,
                                          double thickness,
                                          const Location& where) const;
    /// @return whether there was a wall to cut
    bool CutWalls(const Segment& line, const Heights& heights);

    /// Forgets the shut doors whose leaves are no walls any more.
    void DropLostDoors();

    Slab MakeSlab(const SlabRecipe& recipe, const Location& where) const;

    /// @return what ListSlabs() lists, of a scene that may be constant
    template <typename Self>
    static auto FindSlabs(Self& scene);

    /// Takes away the loose slabs that a storey's slab or the ceiling now stands in for.
    void DropSlabsAt(const Slab& slab);

    std::vector<Material> m_materials{Material::GetBuiltIn()};
    std::vector<Wall> m_walls;
    std::vector<Door> m_doors;
    std::optional<Rectangle> m_bounds;
    std::optional<Rectangle> m_outline; ///< Of the building that this is a storey of
    std::vector<Storey> m_storeys;
    std::optional<Slab> m_ceiling;
    std::vector<Slab> m_looseSlabs;
    Space m_space;
};

} // namespace mrfdpf

#endif
