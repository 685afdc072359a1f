#include "plane/field-maps.h"

#include "plane/missing.h"

#include <mutex>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

constexpr size_t PATCH_CELLS = 1 << 12;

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
        return placement.box.CountCells() <= PATCH_CELLS ? Step::STOP : Step::ENTER;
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

FieldMaps::FieldMaps(FloorSolver& solver, StillEmissions& emissions)
    : m_solver(solver),
      m_emissions(emissions),
      m_inflows(0),
      m_maps(0)
{
}

Placement
FieldMaps::FindRegion(const PlacedAntenna& still, const Placement& patch)
{
    if (m_stills.size() < m_solver.CountNodes())
    {
        m_stills.insert(still.key);
    }
    // One pass through the top of the tree, which costs most, serves all patches of a region. That
    // is the whole floor, if its flows can be kept.
    constexpr size_t REGION_CELLS = 1 << 17;
    constexpr double BYTES_PER_CELL = 0.5;
    const size_t passes =
        m_stills.size() * still.sources.size() * m_solver.GetTrees().CountOffsets();
    const bool fits =
        static_cast<double>(passes) * m_solver.GetLayout().CountCells() * BYTES_PER_CELL <
        m_solver.GetBudget().ForIdleTrees();
    return fits ? m_solver.GetPlan().GetRoot()
                : m_solver.GetPlan().FindBlock(patch.box.origin, REGION_CELLS);
}

std::vector<FieldMaps::Map>
FieldMaps::GetMaps(const PlacedAntenna& still,
                   const Placement& patch,
                   const std::vector<double>& offsets)
{
    std::vector<Map> maps(offsets.size());
    const Missing missing(offsets, [&](size_t i) {
        const Map* known = m_maps.Find(Append(still.key, patch.path, offsets[i]));
        maps[i] = known ? *known : nullptr;
        return known != nullptr;
    });
    if (missing.offsets.empty())
    {
        return maps;
    }
    const Placement region = FindRegion(still, patch);
    const std::vector<SharedEmission> emissions = m_emissions.Get(still, missing.offsets);
    std::vector<std::shared_ptr<const Inflows>> inflows;
    for (const double offset : missing.offsets)
    {
        const auto* known = m_inflows.Find(Append(still.key, region.path, offset));
        inflows.push_back(known ? *known : nullptr);
    }
    TreeSeries& trees = m_solver.GetTrees();
    trees.Visit(missing.offsets, TreeSeries::Use::AGAIN, [&](size_t i, const Tree& tree) {
        if (!inflows[i])
        {
            InflowCollector collector(region.box);
            tree.Descend(*emissions[i], collector);
            inflows[i] = std::make_shared<Inflows>(std::move(collector.inflows));
        }
        maps[missing.indices[i]] = std::make_shared<Eigen::MatrixXcd>(
            tree.GetField(patch, inflows[i]->at(patch.path), emissions[i].get(), patch.box));
    });
    // Each still antenna keeps room for all other nodes, or for the line that a radio map scans.
    const GridLayout& layout = m_solver.GetLayout();
    const auto keep = [&](auto& cache,
                          const NumberKey<5>& key,
                          const auto& value,
                          size_t bytes,
                          size_t cells,
                          size_t ownCells) {
        const double places = std::max(1.5 * static_cast<double>(m_solver.CountNodes()),
                                       1.5 * layout.rows / std::sqrt(cells));
        if (!cache.Contains(key))
        {
            // Blocks at the floor's edge are smaller, and must not shrink the cache.
            const size_t usualBytes = bytes * cells / ownCells;
            trees.Keep(
                cache,
                key,
                value,
                bytes,
                places * static_cast<double>(m_stills.size() * trees.CountOffsets() * usualBytes));
        }
    };
    for (size_t i = 0; i < missing.offsets.size(); ++i)
    {
        const Map& map = maps[missing.indices[i]];
        keep(m_maps,
             Append(still.key, patch.path, missing.offsets[i]),
             map,
             map->size() * sizeof(Complex),
             PATCH_CELLS,
             patch.box.CountCells());
        size_t numbers = 0;
        for (const auto& [path, flows] : *inflows[i])
        {
            numbers += flows.size();
        }
        keep(m_inflows,
             Append(still.key, region.path, missing.offsets[i]),
             inflows[i],
             numbers * sizeof(Complex),
             region.box.CountCells(),
             region.box.CountCells());
    }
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
    for (const Placement& patch : m_solver.GetPlan().FindBlocks(probe.box, PATCH_CELLS))
    {
        const std::vector<Map> maps = GetMaps(still, patch, offsets);
        for (Index reader = 0; reader < static_cast<Index>(probe.sources.size()); ++reader)
        {
            for (const Tap& tap : probe.sources[reader])
            {
                if (!patch.box.Contains(tap.cell))
                {
                    continue;
                }
                const auto cell = static_cast<Index>(patch.box.IndexOf(tap.cell));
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
