#ifndef MR_FDPF_CHANNEL_ENGINE_CHOICE_H
#define MR_FDPF_CHANNEL_ENGINE_CHOICE_H

#include "engine/engine.h"
#include "engine/sizing.h"

namespace mrfdpf
{

/// @return the engine for a scene and its settings, shared with all who asked for the same
std::shared_ptr<Engine> OpenEngine(const Scene& scene, double frequency, const Settings& settings);

/// @return the settings that an engine's results depend on, as text
std::string DescribeGrid(const Scene& scene, double frequency, const Settings& settings);

/// @return where that engine will put its cells, at the set frequency
GridSummary SummarizeGrid(const Scene& scene, const Settings& settings);

/// @return the sizing of each tree that it needs at the set frequency: one for each distinct storey
std::vector<std::unique_ptr<Sizing>> ListSizings(const Scene& scene, const Settings& settings);

} // namespace mrfdpf

#endif
