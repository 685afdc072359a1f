#include "channel/engine.h"

#include "channel/plan-engine.h"
#include "channel/shared-registry.h"

namespace mrfdpf
{

std::string
Engine::DescribeGrid(double frequency, const Settings& settings)
{
    return Concat(std::hexfloat,
                  settings.engine,
                  ' ',
                  settings.doublePrecision,
                  ' ',
                  frequency,
                  ' ',
                  settings.frequencyScale,
                  ' ',
                  settings.pointsPerWavelength,
                  '\n');
}

std::shared_ptr<Engine>
Engine::Open(const Scene& scene, double frequency, const Settings& settings)
{
    const std::string key = Concat(DescribeGrid(frequency, settings),
                                   settings.method == BandMethod::EXACT,
                                   ' ',
                                   settings.threads,
                                   ' ',
                                   settings.memoryLimit,
                                   ' ',
                                   settings.cacheLimit,
                                   ' ',
                                   settings.cache,
                                   '\n');
    return FindOrMakeShared<Engine>(key + scene.GetFingerprint(), [&] {
        return std::make_shared<PlanEngine>(scene, frequency, settings);
    });
}

} // namespace mrfdpf
