#ifndef MR_FDPF_FORMATS_YAML_GEOMETRY_H
#define MR_FDPF_FORMATS_YAML_GEOMETRY_H

#include "formats/files/yaml-node.h"
#include "scene/geometry.h"

namespace mrfdpf
{

inline Point
ReadPoint(const YamlNode& node)
{
    const std::vector<double> numbers = node.AsNumbers({2});
    return {numbers[0], numbers[1]};
}

inline Rectangle
ReadRectangle(const std::vector<double>& numbers)
{
    return {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
}

} // namespace mrfdpf

#endif
