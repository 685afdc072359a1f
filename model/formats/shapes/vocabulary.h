#ifndef MR_FDPF_FORMATS_SHAPES_VOCABULARY_H
#define MR_FDPF_FORMATS_SHAPES_VOCABULARY_H

#include <string>
#include <vector>

namespace mrfdpf
{

/// What the name of a layer, a block or an object says that it is.
enum class Role
{
    UNKNOWN,
    WALL,
    COLUMN,
    GLAZING,
    DOOR,
    OPENING, ///< Doors and windows together
    HATCHING,
    SLAB,
    FURNITURE,
    ANNOTATION,
    ELSEWHERE ///< Stairs, roofs, services, the site, and what is demolished
};

inline bool
MayBeWall(Role role)
{
    return role == Role::WALL || role == Role::COLUMN || role == Role::GLAZING ||
           role == Role::UNKNOWN;
}

/// Knows the main European languages, Chinese, Japanese and the AIA layers.
Role FindRole(const std::string& name);

/// @return the role of the first name that has one
Role FindRole(const std::vector<std::string>& names);

/// @return why shapes of this role are no walls
std::string DescribeRole(Role role);

/// @return whether a layer of a wall or a slab is mostly air: a gap, insulation or studs
bool IsCavity(const std::string& name);

/// @return the built-in material that the first such name states, or nothing
std::string FindNamedMaterial(const std::vector<std::string>& names);

} // namespace mrfdpf

#endif
