#include "engine/engine.h"

#include "band/band-solver.h"
#include "base/shared-registry.h"
#include "plane/grid/mode-choice.h"
#include "plane/plan-engine.h"
#include "plane/storey-engine.h"
#include "volume/volume-engine.h"

namespace mrfdpf
{

namespace
{

class UnjoinedNeighbourhoods : public Neighbourhoods
{
  public:
    explicit UnjoinedNeighbourhoods(Engine& engine)
        : m_engine(engine)
    {
    }

    Eigen::RowVectorXcd Sample(const End& a, const End& b) override
    {
        return m_engine.Sample(a, b);
    }

    size_t CountModes() const override
    {
        return 0;
    }

  private:
    Engine& m_engine;
};

std::shared_ptr<Engine>
MakeEngine(const Scene& scene, double frequency, const Settings& settings)
{
    if (settings.IsInSpace())
    {
        if (scene.surroundings.ScalesLinks())
        {
            WarnOnce("surroundings in " + settings.scene,
                     settings.scene + ": guiding, bypass_db and standoff stand for what the 2D "
                                      "engine lacks, so in 3D they count it twice");
        }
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
    if (scene.GetStoreys().empty())
    {
        return std::make_shared<PlanEngine>(scene, frequency, settings);
    }
    return std::make_shared<StoreyEngine>(scene, frequency, settings);
}

} // namespace

Eigen::RowVectorXcd
Engine::Sample(const End& a, const End& b)
{
    return Solve(a, b, *BandSolver::MakeExact())->Evaluate({0});
}

std::shared_ptr<Neighbourhoods>
Engine::JoinNeighbourhoods(const Position& /* a */,
                           const Position& /* b */,
                           double /* reach */,
                           double /* tolerance */)
{
    return std::make_shared<UnjoinedNeighbourhoods>(*this);
}

std::string
Engine::DescribeGrid(const Scene& scene, double frequency, const Settings& settings)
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
                  ' ',
                  ModeChoice(scene, frequency, settings).Describe(),
                  '\n');
}

std::shared_ptr<Engine>
Engine::Open(const Scene& scene, double frequency, const Settings& settings)
{
    const std::string key = Concat(DescribeGrid(scene, frequency, settings),
                                   settings.method == BandMethod::EXACT,
                                   ' ',
                                   std::min(settings.toleranceDb, Settings().toleranceDb),
                                   ' ',
                                   settings.threads,
                                   ' ',
                                   settings.memoryLimit,
                                   ' ',
                                   settings.cacheLimit,
                                   ' ',
                                   settings.cache,
                                   '\n');
    return FindOrMakeShared<Engine>(key + scene.GetFingerprint(),
                                    [&] { return MakeEngine(scene, frequency, settings); });
}

} // namespace mrfdpf
