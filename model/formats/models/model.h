#ifndef MR_FDPF_FORMATS_MODELS_MODEL_H
#define MR_FDPF_FORMATS_MODELS_MODEL_H

#include "formats/shapes/drawing.h"
#include "formats/shapes/vocabulary.h"

namespace mrfdpf
{

/// A model may have this many corners, with its instances expanded.
constexpr size_t MAX_MODEL_CORNERS = 12000000;

/// Flat faces, which may close round a solid.
struct Body
{
    /// Holes are joined to the outline by a cut of no width.
    void AddFace(const std::vector<Position>& outline,
                 const std::vector<std::vector<Position>>& holes = {});

    /// Adds the faces that a region of the plane z = 0 sweeps. @param rings the outline, then holes
    void AddPrism(const std::vector<Path>& rings, const Position& sweep);

    std::vector<Position> GetFace(size_t face) const
    {
        return {corners.begin() + (face == 0 ? 0 : ends[face - 1]), corners.begin() + ends[face]};
    }

    Body Placed(const SpaceMap& place) const;

    void Exchange(Archive& archive)
    {
        archive(corners, ends);
    }

    std::vector<Position> corners;
    std::vector<uint32_t> ends; ///< Of each face, among the corners
};

/// One layer of what an element is made of.
struct Ply
{
    std::string material;
    double thickness{0};

    void Exchange(Archive& archive)
    {
        archive(material, thickness);
    }
};

/// One thing in a building.
struct Element
{
    std::string layer;              ///< What it is reported under
    std::vector<std::string> names; ///< Its own and its material's, the most specific first
    Role role{Role::UNKNOWN};
    std::string material;   ///< If the file says exactly
    double permittivity{0}; ///< Of a material of the file's own
    double conductivity{0};
    double thickness{0};    ///< Of each of its faces, if the file says
    std::vector<Ply> plies; ///< By the file's names
    std::vector<Body> bodies;
    std::vector<std::vector<Body>> voids; ///< What the bodies of each entry share is cut out

    /// @return nothing if it has no faces
    std::optional<Cuboid> FindBox() const;

    void Exchange(Archive& archive)
    {
        archive(layer,
                names,
                role,
                material,
                permittivity,
                conductivity,
                thickness,
                plies,
                bodies,
                voids);
    }
};

/// A building in space.
class Model
{
  public:
    /// Adds an element, and refuses a model that grows past the limit.
    void Add(Element element, const Location& where);

    void Move(const SpaceMap& place);

    void Exchange(Archive& archive)
    {
        archive(elements, storeys, skipped, upAxis, hasUnits, isForRadio);
    }

    std::vector<Element> elements;
    std::vector<double> storeys; ///< Elevations, if the file has them
    SkippedList skipped;
    std::optional<int> upAxis; ///< If the format says
    bool hasUnits{false};      ///< Whether it is surely in metres
    bool isForRadio{false};    ///< Whether all that it holds is meant to be solved

  private:
    size_t m_corners{0};
};

} // namespace mrfdpf

#endif
