#include "channel/unplanned.h"

#include "base/units.h"
#include "channel/free-space.h"

namespace mrfdpf
{
namespace
{

ScatteredPaths
MakeDetourPaths(const Detours::Sum& detour, const End& a, const End& b)
{
    constexpr double SHORTEST = 1e-9;
    const double delay = std::max(detour.delay, SHORTEST);
    return {ScatteredPaths::Family::DETOUR, {delay, delay / 2}, a, b};
}

} // namespace

Unplanned::Unplanned(const Scene& scene,
                     const Settings& settings,
                     double frequency,
                     SolveMean solveMean,
                     Detours::SolveLeg solveLeg)
    : m_scene(scene),
      m_wallBounds(scene.GetWallBounds()),
      m_density(settings.IsInSpace() ? 0 : settings.clutter),
      m_solveMean(std::move(solveMean)),
      m_rooms(scene, MemoryBudget{settings.memoryLimit}.ForResults() / 8),
      m_additions(MemoryBudget{settings.memoryLimit}.ForResults() / 4)
{
    const double cacheBytes = MemoryBudget{settings.memoryLimit}.ForResults() / 8;
    if (!settings.IsInSpace() && !scene.ListSlabs().empty())
    {
        m_detours.emplace(scene, frequency, std::move(solveLeg), m_rooms, cacheBytes);
    }
    if (scene.correction)
    {
        m_correction.emplace(scene, cacheBytes);
    }
}

Unplanned::Addition
Unplanned::Find(double solved, const Position& still, const Position& other)
{
    Addition addition;
    if (m_detours)
    {
        addition.detour = m_detours->Find(still, other);
    }
    addition.factor = m_scene.surroundings.GetFactor(solved + addition.detour.GetPower(),
                                                     still.GetDistance(other),
                                                     m_wallBounds.MeasureInside(still, other));
    if (m_correction)
    {
        addition.factor *= FromDb(m_correction->GetDb(still, other));
    }
    return addition;
}

Unplanned::Addition
Unplanned::Get(const End& a, const End& b)
{
    const bool scales = m_scene.surroundings.ScalesLinks();
    if (!scales && !m_correction && (!m_detours || a.position.z == b.position.z))
    {
        return {};
    }
    const Position& low = std::min(a.position, b.position);
    const Position& high = std::max(a.position, b.position);
    return m_additions.FindOrMake({low.x, low.y, low.z, high.x, high.y, high.z}, [&] {
        const bool isFirst = std::tie(a.isMoving, a.position) < std::tie(b.isMoving, b.position);
        return Find(scales ? m_solveMean(a.WithAntenna({}), b.WithAntenna({})) : 1,
                    (isFirst ? a : b).position,
                    (isFirst ? b : a).position);
    });
}

double
Unplanned::AddToMean(double solved, const End& a, const End& b)
{
    const auto [detour, factor] = Get(a, b);
    const bool isWeighed = detour.GetPower() > 0 && (a.GetPattern() || b.GetPattern());
    return factor * (solved + detour.GetPower() *
                                  (isWeighed ? MakeDetourPaths(detour, a, b).GetPower() : 1));
}

double
Unplanned::AddToPixel(double solved,
                      const Position& from,
                      const Position& pixel,
                      double crowdFactor)
{
    solved = std::max(solved, LOWEST_GAIN);
    const auto [detour, factor] = Find(solved, from, pixel);
    return factor * (crowdFactor * solved + detour.GetPower());
}

double
Unplanned::FindSolvedShare(double solved, const Position& a, const Position& b)
{
    solved = std::max(solved, LOWEST_GAIN);
    const double detour = m_detours ? m_detours->Find(a, b).GetPower() : 0;
    return (1 - Clutter(m_rooms, m_density, a, b).Find(solved).share) * solved / (solved + detour);
}

Eigen::MatrixXcd
Unplanned::Faded::AddTo(Eigen::MatrixXcd excess, double crowdFactor) const
{
    excess *= scale;
    if (clutter.size() > 0)
    {
        excess += std::sqrt(crowdFactor) * clutter;
    }
    if (detours.size() > 0)
    {
        excess += detours;
    }
    return excess;
}

Unplanned::Faded
Unplanned::FindFaded(const End& a,
                     const End& b,
                     double frequency,
                     const std::vector<double>& offsets)
{
    const auto [detour, factor] = Get(a, b);
    Faded faded{std::sqrt(factor), {}, {}};
    const Clutter clutter(m_rooms, m_density, a.position, b.position);
    if (!clutter.IsNone())
    {
        const double isotropic = m_solveMean(a.WithAntenna({}), b.WithAntenna({}));
        const double mean = a.GetPattern() || b.GetPattern() ? m_solveMean(a, b) : isotropic;
        const auto [share, delays] = clutter.Find(isotropic);
        const ScatteredPaths paths(ScatteredPaths::Family::CLUTTER, delays, a, b);
        // Patterns weigh the two parts unlike, and together they keep the link's local mean.
        const double scale = mean / ((1 - share) * mean + share * isotropic * paths.GetPower());
        faded.scale *= std::sqrt(scale * (1 - share));
        faded.clutter = std::sqrt(factor * scale * share * isotropic) *
                        paths.Evaluate(m_wallBounds.low, frequency, offsets);
    }
    if (detour.GetPower() > 0)
    {
        faded.detours =
            std::sqrt(factor * detour.GetPower()) *
            MakeDetourPaths(detour, a, b).Evaluate(m_wallBounds.low, frequency, offsets);
    }
    return faded;
}

} // namespace mrfdpf
