#include "channel/engine.h"

#include "channel/plan-engine.h"
#include "channel/shared-registry.h"
#include "channel/units.h"

namespace mrfdpf
{

std::shared_ptr<Engine>
Engine::Open(const Scene& scene, double frequency, const Settings& settings)
{
    std::string key = Concat(settings.engine, settings.doublePrecision, settings.cache, '\n');
    for (const double number : {frequency,
                                settings.frequencyScale,
                                settings.pointsPerWavelength,
                                settings.memoryLimit,
                                1.0 * settings.threads})
    {
        key += FormatExactly(number) + ' ';
    }
    return FindOrMakeShared<Engine>(key + scene.GetFingerprint(), [&] {
        return std::make_shared<PlanEngine>(scene, frequency, settings);
    });
}

} // namespace mrfdpf
