#include "channel/engine-choice.h"

#include "base/shared-registry.h"
#include "engine/mode-accuracy.h"
#include "plane/plan-engine.h"
#include "plane/storey-engine.h"
#include "plane/tier-engine.h"
#include "scene/wall-leaves.h"
#include "volume/volume-engine.h"

#include <set>

namespace mrfdpf
{

namespace
{

std::shared_ptr<Engine>
MakeEngine(const Scene& scene, double frequency, const Settings& settings)
{
    if (settings.IsInSpace())
    {
        return std::make_shared<VolumeEngine>(scene, frequency, settings);
    }
    const Space& space = scene.GetSpace();
    if (!space.boxes.empty() || space.reflections != Space().reflections)
    {
        WarnOnce("boxes in " + settings.scene,
                 Concat(settings.scene,
                        ": the 2D engine leaves out boxes and a reflecting boundary; see ",
                        DescribeOption("Engine")));
    }
    if (!HasHeights(scene))
    {
        const std::optional<Scene> base = PlanEngine::FindBase(scene, frequency, settings);
        return std::make_shared<PlanEngine>(
            scene,
            frequency,
            settings,
            base ? std::dynamic_pointer_cast<PlanEngine>(OpenEngine(*base, frequency, settings))
                 : nullptr);
    }
    const auto openPlan = [&](const Scene& plan) { return OpenEngine(plan, frequency, settings); };
    return std::make_shared<TierEngine>(scene,
                                        frequency,
                                        [&](const Scene& tier) -> std::shared_ptr<Engine> {
                                            if (tier.GetStoreys().size() > 1)
                                            {
                                                return std::make_shared<StoreyEngine>(tier,
                                                                                      openPlan);
                                            }
                                            return openPlan(tier.ExtractStorey(0));
                                        });
}

/// @return the scene without what is added to an engine's links, so that such scenes share one
Scene
KeepSolved(const Scene& scene)
{
    Scene solved = scene;
    solved.surroundings = {scene.surroundings.airLoss};
    solved.correction = nullptr;
    solved.SetDoorStates(scene.GetDoorStates()); // Which puts the walls in one order
    return solved;
}

std::unique_ptr<Sizing>
MakeSizing(const Scene& scene, double frequency, const Settings& settings)
{
    if (settings.IsInSpace())
    {
        return std::make_unique<VolumeSizing>(JoinLeaves(KeepSolved(scene), frequency),
                                              frequency,
                                              settings);
    }
    return std::make_unique<PlanSizing>(scene, frequency, settings);
}

} // namespace

std::string
DescribeGrid(const Scene& scene, double frequency, const Settings& settings)
{
    const double scale = MakeSizing(scene, frequency, settings)->Summarize().scale;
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
                  ' ',
                  ModeAccuracy(frequency, scale, settings).Describe(),
                  '\n');
}

std::shared_ptr<Engine>
OpenEngine(const Scene& scene, double frequency, const Settings& settings)
{
    if (settings.IsInSpace() &&
        (scene.surroundings.ScalesLinks() || scene.correction || !scene.lossAreas.empty()))
    {
        WarnOnce("surroundings in " + settings.scene,
                 settings.scene +
                     ": guiding, bypass_db, standoff and survey_correction stand for what the 2D "
                     "engine lacks, so in 3D they count it twice; and 3D has air_loss in place of "
                     "loss_areas");
    }
    const Scene solved = KeepSolved(scene);
    const std::string key = Concat(DescribeGrid(scene, frequency, settings),
                                   settings.method == BandMethod::EXACT,
                                   ' ',
                                   std::min(settings.toleranceDb, Settings().toleranceDb),
                                   ' ',
                                   settings.bodyEchoes,
                                   ' ',
                                   settings.threads,
                                   ' ',
                                   settings.memoryLimit,
                                   ' ',
                                   settings.cacheLimit,
                                   ' ',
                                   settings.cache,
                                   '\n');
    return FindOrMakeShared<Engine>(key + solved.GetFingerprint(), [&] {
        return MakeEngine(JoinLeaves(solved, frequency), frequency, settings);
    });
}

GridSummary
SummarizeGrid(const Scene& scene, const Settings& settings)
{
    return MakeSizing(scene, settings.frequency, settings)->Summarize();
}

std::vector<std::unique_ptr<Sizing>>
ListSizings(const Scene& scene, const Settings& settings)
{
    std::vector<std::unique_ptr<Sizing>> sizings;
    if (settings.IsInSpace())
    {
        sizings.push_back(MakeSizing(scene, settings.frequency, settings));
        return sizings;
    }
    std::set<std::string> known;
    for (const std::optional<Scene>& tier : TierEngine::ListTiers(scene, Skyline(scene)))
    {
        for (size_t storey = 0; tier && storey < std::max<size_t>(scene.GetStoreys().size(), 1);
             ++storey)
        {
            const Scene plan = tier->ExtractStorey(storey);
            if (known.insert(plan.GetFingerprint()).second)
            {
                sizings.push_back(MakeSizing(plan, settings.frequency, settings));
            }
        }
    }
    return sizings;
}

} // namespace mrfdpf
