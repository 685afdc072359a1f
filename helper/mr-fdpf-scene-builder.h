#ifndef MR_FDPF_SCENE_BUILDER_H
#define MR_FDPF_SCENE_BUILDER_H

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/ptr.h"
#include "ns3/vector.h"

#include <memory>
#include <string>
#include <vector>

namespace mrfdpf
{
class Scene;
}

namespace ns3
{

class Building;

/**
 * \ingroup mr-fdpf
 * \brief Makes a scene in C++. Lengths are in metres.
 *
 * \code
 *   MrFdpfSceneBuilder scene;
 *   scene.AddBuildings();
 *   MrFdpfHelper building(scene.Register());
 * \endcode
 */
class MrFdpfSceneBuilder
{
  public:
    MrFdpfSceneBuilder();

    /// \param path a scene to start from
    explicit MrFdpfSceneBuilder(const std::string& path);

    /// Adds a material, with its relative permittivity and its conductivity in S/m.
    void DefineMaterial(const std::string& name, double permittivity, double conductivity);

    /// Adds a kind of wall, from materials and their thicknesses. A cavity is "air".
    void DefineLayers(const std::string& name,
                      const std::vector<std::pair<std::string, double>>& layers);

    /// Adds a wall along a centre line.
    void AddWall(const Vector2D& from,
                 const Vector2D& to,
                 double thickness,
                 const std::string& material);

    /// Adds a wall that ends at a height above its floor.
    void AddWall(const Vector2D& from,
                 const Vector2D& to,
                 double thickness,
                 const std::string& material,
                 double height);

    /// Takes away the part of each wall that a line runs along. AddWall() can put a door there.
    void AddOpening(const Vector2D& from, const Vector2D& to);

    /// Cuts such an opening, and hangs a door or a window in it that MrFdpfHelper::SetDoorOpen()
    /// opens.
    void AddDoor(const std::string& name,
                 const Vector2D& from,
                 const Vector2D& to,
                 double thickness,
                 const std::string& material,
                 bool open = false);

#if MR_FDPF_HAS_BUILDINGS
    /**
     * Adds each building in BuildingList: its walls and rooms, and its floors and roof of 20 cm of
     * concrete. Rooms have no doors. All go into one plan.
     * \param thickness,material of the walls between rooms
     */
    void AddBuildings(double thickness = 0.1, const std::string& material = "plasterboard");

    /**
     * Adds one building in the same way, with each floor as a storey. Beside storeys that are there
     * already, all become one plan.
     */
    void AddStoreys(const Building& building,
                    double thickness = 0.1,
                    const std::string& material = "plasterboard");

    /// The same, by pointer.
    void AddStoreys(const Ptr<const Building>& building,
                    double thickness = 0.1,
                    const std::string& material = "plasterboard");
#endif

    /// Starts a storey above the others, on a slab. Walls and openings go to the last storey.
    void AddStorey(double elevation, double slabThickness, const std::string& slabMaterial);

    /// Opens the slab under the last storey between two corners, for a stairwell or an atrium.
    void AddSlabHole(const Vector2D& low, const Vector2D& high);

    /// Sets the doubt in the thickness of the walls that are added from now on. 0 is the exact
    /// slab.
    void SetWallTolerance(double tolerance);

    /// Closes the last storey with a slab whose lower face is at `elevation`.
    void SetCeiling(double elevation, double thickness, const std::string& material);

    /// Adds furniture between two corners, for the 3D engine.
    void AddBox(const Vector& from, const Vector& to, const std::string& material);

    /// Sets the corners of the volume that the 3D engine solves.
    void SetVolume(const Vector& low, const Vector& high);

    /// Sets the corners of the region that is solved.
    void SetBounds(const Vector2D& low, const Vector2D& high);

    /// \return a value for the attribute Scene, which names the scene as it is now
    std::string Register() const;

    /// Writes the scene as YAML, for the tool.
    void Save(const std::string& path) const;

  private:
    /// \return the scene, which no copy of this builder shares
    mrfdpf::Scene& Edit();

    std::shared_ptr<mrfdpf::Scene> m_scene; //!< What has been added
};

} // namespace ns3

#endif
