#include "plane/fields/field-maps.h"

#include "plane/fields/missing.h"

#include <mutex>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

constexpr size_t MAP_CELLS = 1 << 12;

class InflowCollector : public Descent
{
  public:
    explicit InflowCollector(const Box& region)
        : m_region(region)
    {
    }

    Step Choose(const Placement& placement) const override
    {
        if (!placement.box.Overlaps(m_region))
        {
            return Step::SKIP;
        }
        return placement.box.CountCells() <= MAP_CELLS ? Step::STOP : Step::ENTER;
    }

    void Receive(const Placement& placement, const Eigen::MatrixXcd& values) override
    {
        const std::lock_guard lock(m_mutex);
        inflows[placement.path] = values;
    }

    std::map<uint64_t, Eigen::MatrixXcd> inflows;

  private:
    Box m_region;
    std::mutex m_mutex;
};

} // namespace

FieldMaps::FieldMaps(PlanSolver& solver, StillEmissions& emissions)
    : m_solver(solver),
      m_emissions(emissions),
      m_inflows(0),
      m_maps(0)
{
}

Placement
FieldMaps::FindRegion(const PlacedAntenna& still, const Placement& mapped)
{
    if (m_stills.size() < m_solver.CountNodes())
    {
        m_stills.insert(still.key);
    }
    // One pass through the top of the tree, which costs most, serves all maps of a region. That
    // is the whole floor, if its flows can be kept.
    constexpr size_t REGION_CELLS = 1 << 17;
    constexpr double BYTES_PER_CELL = 0.5;
    const size_t passes =
        m_stills.size() * still.sources.size() * m_solver.GetTrees().CountOffsets();
    const bool fits =
        static_cast<double>(passes) * m_solver.GetLayout().CountCells() * BYTES_PER_CELL <
        m_solver.GetBudget().ForIdleTrees();
    return fits ? m_solver.GetShape().GetRoot()
                : m_solver.GetShape().FindBlock(mapped.box.origin, REGION_CELLS);
}

FieldMaps::Maps
FieldMaps::GetMaps(const PlacedAntenna& still,
                   const Placement& mapped,
                   const std::vector<double>& offsets)
{
    const auto find = [&](auto& cache, const Placement& block) {
        const auto* known = cache.Find(Append(still.key, block.path));
        return known ? *known : std::make_shared<std::decay_t<decltype(**known)>>();
    };
    Maps maps = find(m_maps, mapped);
    const Missing missing(offsets, [&](size_t i) { return maps->values.count(offsets[i]) > 0; });
    if (missing.offsets.empty())
    {
        return maps;
    }
    const Placement region = FindRegion(still, mapped);
    const auto inflows = find(m_inflows, region);
    const std::vector<SharedEmission> emissions = m_emissions.Get(still, missing.offsets);
    std::vector<Inflows> collected(missing.offsets.size());
    std::vector<Eigen::MatrixXcd> fields(missing.offsets.size());
    TreeSeries& trees = m_solver.GetTrees();
    trees.Visit(missing.offsets, [&](size_t i, const Tree& tree) {
        const auto known = inflows->values.find(missing.offsets[i]);
        if (known == inflows->values.end())
        {
            InflowCollector collector(region.box);
            tree.Descend(*emissions[i], collector);
            collected[i] = std::move(collector.inflows);
        }
        const Inflows& flows = known == inflows->values.end() ? collected[i] : known->second;
        fields[i] = tree.GetField(mapped, flows.at(mapped.path), emissions[i].get(), mapped.box);
    });
    for (size_t i = 0; i < fields.size(); ++i)
    {
        for (const auto& [path, flows] : collected[i])
        {
            inflows->bytes += flows.size() * sizeof(Complex);
        }
        inflows->values.try_emplace(missing.offsets[i], std::move(collected[i]));
        maps->bytes += fields[i].size() * sizeof(Complex);
        maps->values.emplace(missing.offsets[i], std::move(fields[i]));
    }
    // Each still antenna keeps room for all other nodes, or for the line that a radio map scans.
    const auto keep = [&](auto& cache, const Placement& block, const auto& results) {
        const auto line = static_cast<size_t>(m_solver.GetLayout().rows / std::sqrt(MAP_CELLS));
        cache.Erase(Append(still.key, block.path));
        cache.ShrinkTo(0, 2 * m_stills.size() * std::max(line, m_solver.CountNodes()));
        trees.Keep(cache, Append(still.key, block.path), results, results->bytes, INFINITY);
    };
    keep(m_inflows, region, inflows);
    keep(m_maps, mapped, maps);
    return maps;
}

Eigen::MatrixXcd
FieldMaps::Read(const PlacedAntenna& still,
                const PlacedAntenna& probe,
                const std::vector<double>& offsets)
{
    const auto sources = static_cast<Index>(still.sources.size());
    Eigen::MatrixXcd fields =
        Eigen::MatrixXcd::Zero(offsets.size(), sources * probe.sources.size());
    for (const Placement& mapped : m_solver.GetShape().FindBlocks(probe.box, MAP_CELLS))
    {
        const Maps kept = GetMaps(still, mapped, offsets);
        std::vector<const Eigen::MatrixXcd*> maps(offsets.size());
        std::transform(offsets.begin(), offsets.end(), maps.begin(), [&](double offset) {
            return &kept->values.at(offset);
        });
        for (Index reader = 0; reader < static_cast<Index>(probe.sources.size()); ++reader)
        {
            for (const Tap& tap : probe.sources[reader])
            {
                if (!mapped.box.Contains(tap.cell))
                {
                    continue;
                }
                const auto cell = static_cast<Index>(mapped.box.IndexOf(tap.cell));
                for (Index source = 0; source < sources; ++source)
                {
                    for (Index i = 0; i < fields.rows(); ++i)
                    {
                        fields(i, reader * sources + source) +=
                            tap.weight * (*maps[i])(source, cell);
                    }
                }
            }
        }
    }
    return fields;
}

} // namespace mrfdpf
