#include "plane/block-map.h"

#include <mutex>

namespace mrfdpf
{
namespace
{

/// Collects the inward flows of each placement of the blocks that a pass stops at.
class FlowCollector : public Descent
{
  public:
    using Stops = std::vector<std::pair<Placement, Eigen::RowVectorXcd>>;

    FlowCollector(const TreeShape& shape, size_t mostCells, const Box& area)
        : m_shape(shape),
          m_mostCells(mostCells),
          m_area(area)
    {
    }

    Step Choose(const Placement& placement) const override
    {
        const bool small =
            placement.box.CountCells() <= m_mostCells || m_shape.GetBlock(placement).isLeaf;
        return !placement.box.Overlaps(m_area) ? Step::SKIP : small ? Step::STOP : Step::ENTER;
    }

    void Receive(const Placement& placement, const Eigen::MatrixXcd& values) override
    {
        const std::lock_guard lock(m_mutex);
        byBlock[placement.block].emplace_back(placement, values);
    }

    std::map<int, Stops> byBlock;

  private:
    const TreeShape& m_shape;
    size_t m_mostCells;
    Box m_area;
    std::mutex m_mutex;
};

Index3
GetCell(const Box& box, Eigen::Index index)
{
    const auto at = static_cast<int>(index);
    return {box.origin[0] + at % box.size[0], box.origin[1] + at / box.size[0], 0};
}

Rectangle
GetArea(const GridLayout& layout, const Box& box)
{
    const Index3 last = GetCell(box, static_cast<Eigen::Index>(box.CountCells() - 1));
    return Rectangle{layout.GetCentre(box.origin), layout.GetCentre(last)}.Grown(layout.cellSize /
                                                                                 2);
}

void
TakeFromModes(const BlockModes& modes, const Eigen::RowVectorXcd& flows, BlockMap::Moments& zone)
{
    zone.power = modes.GetMeanPower(flows);
    zone.envelope = modes.GetMeanEnvelope(flows);
    zone.modePowers = modes.FindShares(flows);
}

} // namespace

BlockMap::BlockMap(PlanSolver& solver)
    : m_solver(solver),
      m_mostCells(
          static_cast<size_t>(std::pow(std::min(64.0, 38 / solver.GetLayout().GetWavenumber()), 2)))
{
}

std::vector<BlockMap::Moments>
BlockMap::ListZones(const Box& box) const
{
    const GridLayout& layout = m_solver.GetLayout();
    const WallIndex& walls = m_solver.GetGrid().GetWalls();
    const Rectangle area = GetArea(layout, box);
    std::vector<Segment> lines;
    for (const size_t wall : walls.FindNear(area))
    {
        if (area.Clip(walls.GetWalls()[wall].line))
        {
            lines.push_back(walls.GetWalls()[wall].line);
        }
    }
    std::vector<Moments> zones;
    std::map<std::vector<bool>, size_t> bySides;
    std::vector<bool> sides(lines.size());
    box.ForEachCell([&](const Index3& cell) {
        if (m_solver.GetGrid().IsAir(cell))
        {
            for (size_t i = 0; i < lines.size(); ++i)
            {
                sides[i] =
                    (lines[i].to - lines[i].from).Cross(layout.GetCentre(cell) - lines[i].from) > 0;
            }
            const size_t zone = bySides.try_emplace(sides, zones.size()).first->second;
            zones.resize(bySides.size(), {box, {}});
            zones[zone].cells.push_back(static_cast<Eigen::Index>(box.IndexOf(cell)));
        }
    });
    return zones;
}

std::vector<BlockMap::Moments>
BlockMap::Solve(const Source& source, const Box& area, bool withAllModes)
{
    const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(0);
    const std::shared_ptr<const Emission> emission = tree->Emit({source});
    FlowCollector collector(tree->GetShape(), m_mostCells, area);
    tree->Descend(*emission, collector);
    std::vector<const FlowCollector::Stops*> groups;
    for (const auto& entry : collector.byBlock)
    {
        groups.push_back(&entry.second);
    }
    std::vector<std::vector<Moments>> solved(groups.size());
    m_solver.RunEach(groups.size(), [&](size_t group) {
        // Equal blocks have the same air, and so the same modes where no wall divides it.
        Eigen::MatrixXcd downward;
        std::optional<BlockModes> undivided;
        for (const auto& [placement, flows] : *groups[group])
        {
            const Box& box = placement.box;
            std::vector<Moments> zones = ListZones(box);
            const bool holdsSource = std::any_of(source.begin(), source.end(), [&](const Tap& tap) {
                return box.Contains(tap.cell);
            });
            if (!holdsSource && !zones.empty() && downward.size() == 0)
            {
                downward = tree->GetDownward(placement.block);
            }
            Eigen::MatrixXcd field;
            for (Moments& zone : zones)
            {
                constexpr double ROUNDING = 1e-7;
                if (!holdsSource && zones.size() == 1)
                {
                    if (!undivided)
                    {
                        undivided.emplace(downward(Eigen::all, zone.cells), ROUNDING);
                    }
                    TakeFromModes(*undivided, flows, zone);
                }
                else if (!holdsSource && withAllModes)
                {
                    TakeFromModes({downward(Eigen::all, zone.cells), ROUNDING}, flows, zone);
                }
                else
                {
                    if (field.size() == 0)
                    {
                        field = holdsSource ? tree->GetField(*emission, box) : flows * downward;
                    }
                    const Eigen::RowVectorXd powers = field(0, zone.cells).cwiseAbs2();
                    zone.power = powers.mean();
                    zone.envelope = powers.cwiseSqrt().mean();
                }
            }
            std::move(zones.begin(), zones.end(), std::back_inserter(solved[group]));
        }
    });
    std::vector<Moments> all;
    for (std::vector<Moments>& group : solved)
    {
        std::move(group.begin(), group.end(), std::back_inserter(all));
    }
    return all;
}

bool
BlockMap::AreInSight(const Moments& a, const Moments& b) const
{
    constexpr size_t PROBES = 8;
    const GridLayout& layout = m_solver.GetLayout();
    const WallIndex& walls = m_solver.GetGrid().GetWalls();
    const std::vector<size_t> near = walls.FindNear(GetArea(layout, a.box.Including(b.box)));
    const auto probe = [&](const Moments& zone, size_t i) {
        return layout.GetCentre(
            GetCell(zone.box, zone.cells[(zone.cells.size() - 1) * i / (PROBES - 1)]));
    };
    for (size_t i = 0; i < PROBES * PROBES; ++i)
    {
        if (walls.IsBlocked({probe(a, i / PROBES), probe(b, i % PROBES)}, near))
        {
            return false;
        }
    }
    return true;
}

std::vector<const BlockMap::Moments*>
BlockMap::Pool(const Moments& zone, const Zones& zones) const
{
    std::vector<const Moments*> pool{&zone};
    size_t cells = zone.cells.size();
    const auto add = [&](const Box& box) {
        const auto found = zones.find(box.origin);
        for (size_t i = 0; found != zones.end() && i < found->second.size(); ++i)
        {
            const Moments& other = found->second[i];
            if (&other != &zone && AreInSight(zone, other))
            {
                pool.push_back(&other);
                cells += other.cells.size();
            }
        }
    };
    add(zone.box);
    // A sliver along a wall holds too few fades of its own.
    if (3 * cells < zone.box.CountCells())
    {
        for (const Placement& block :
             m_solver.GetShape().FindBlocks(zone.box.GrownInPlan(1), m_mostCells))
        {
            if (block.box.origin != zone.box.origin)
            {
                add(block.box);
            }
        }
    }
    return pool;
}

BlockField
BlockMap::Summarize(const std::vector<const Moments*>& pool, const Point& source) const
{
    const GridLayout& layout = m_solver.GetLayout();
    const LatticeWave wave(layout.GetWavenumber());
    Box around{GetCell(pool[0]->box, pool[0]->cells[0])};
    double free = 0;
    double power = 0;
    double envelope = 0;
    double count = 0;
    for (const Moments* zone : pool)
    {
        // The source undoes its half of the lattice's anisotropy, and bare cells read the rest.
        for (const Eigen::Index index : zone->cells)
        {
            const Index3 cell = GetCell(zone->box, index);
            const Point apart = Point{1.0 * cell[0], 1.0 * cell[1]} - source;
            const double distance = std::max(apart.GetLength(), 0.5);
            free += wave.GetFarAmplitude(apart * (1 / distance)) /
                    (8 * PI * wave.GetWavenumber() * distance);
            around = around.Including({cell});
        }
        const auto cells = static_cast<double>(zone->cells.size());
        power += cells * zone->power;
        envelope += cells * zone->envelope;
        count += cells;
    }
    return {GetArea(layout, around),
            power / free,
            envelope / std::sqrt(free * count),
            pool[0]->modePowers};
}

std::vector<BlockField>
BlockMap::Map(const Point& from, const std::vector<Point>& to)
{
    const GridLayout& layout = m_solver.GetLayout();
    const auto findAir = [&](const Point& point) {
        if (!layout.region.Contains(point))
        {
            throw InputError(Concat("block statistics need (",
                                    point.x,
                                    ", ",
                                    point.y,
                                    ") inside the solved region; widen the scene's bounds"));
        }
        return m_solver.GetGrid().GetWalls().FindNearestAir(point);
    };
    const Stencil source = m_solver.GetStencils().Make(findAir(from));
    std::vector<Index3> cells;
    cells.reserve(to.size());
    for (const Point& point : to)
    {
        const Source near = m_solver.GetStencils().FindAirNear(findAir(point));
        cells.push_back(std::max_element(near.begin(), near.end(), [](const Tap& a, const Tap& b) {
                            return a.weight.real() < b.weight.real();
                        })->cell);
    }
    const auto findBlock = [&](const Index3& cell) {
        return m_solver.GetShape().FindBlock(cell, m_mostCells).box;
    };
    const bool isSingle = cells.size() == 1;
    Zones zones;
    for (Moments& zone : Solve(source.taps,
                               isSingle ? findBlock(cells[0]).GrownInPlan(1) : layout.GetBox(),
                               isSingle))
    {
        zones[zone.box.origin].push_back(std::move(zone));
    }
    std::map<const Moments*, BlockField> byZone;
    std::vector<BlockField> statistics;
    statistics.reserve(cells.size());
    for (const Index3& cell : cells)
    {
        const Box box = findBlock(cell);
        const std::vector<Moments>& inBlock = zones.at(box.origin);
        const Moments& zone =
            *std::find_if(inBlock.begin(), inBlock.end(), [&](const Moments& one) {
                return std::binary_search(one.cells.begin(),
                                          one.cells.end(),
                                          static_cast<Eigen::Index>(box.IndexOf(cell)));
            });
        const auto [entry, isNew] = byZone.try_emplace(&zone);
        if (isNew)
        {
            entry->second = Summarize(Pool(zone, zones), layout.ToCells(source.point));
            entry->second.modePowers.resize(isSingle ? zone.modePowers.size()
                                                     : 0); // A map would hold them for each pixel
        }
        const Point place = to[statistics.size()];
        statistics.push_back(entry->second);
        statistics.back().area = entry->second.area.Including(place);
    }
    return statistics;
}

} // namespace mrfdpf
