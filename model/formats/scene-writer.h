#ifndef MR_FDPF_FORMATS_SCENE_WRITER_H
#define MR_FDPF_FORMATS_SCENE_WRITER_H

#include "scene/scene.h"

#include <map>

namespace mrfdpf
{

/**
 * @param offsets from a survey, in dBm by transmitter, which are kept for the user to read
 * @return YAML that reads back as the same scene, and needs no other file
 */
std::string FormatScene(const Scene& scene, const std::map<std::string, double>& offsets = {});

} // namespace mrfdpf

#endif
