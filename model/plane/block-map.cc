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

} // namespace

BlockMap::BlockMap(PlanSolver& solver)
    : m_solver(solver),
      m_mostCells(
          static_cast<size_t>(std::pow(std::min(64.0, 38 / solver.GetLayout().GetWavenumber()), 2)))
{
}

std::vector<Eigen::Index>
BlockMap::ListAirCells(const Box& box) const
{
    std::vector<Eigen::Index> cells;
    box.ForEachCell([&](const Index3& cell) {
        if (m_solver.GetGrid().IsAir(cell))
        {
            cells.push_back(static_cast<Eigen::Index>(box.IndexOf(cell)));
        }
    });
    return cells;
}

std::vector<BlockMap::Moments>
BlockMap::Solve(const Source& source, const Box& area)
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
        const Placement& first = groups[group]->front().first;
        const std::vector<Eigen::Index> air = ListAirCells(first.box);
        std::optional<BlockModes> modes;
        for (const auto& [placement, flows] : *groups[group])
        {
            const Box& box = placement.box;
            Moments& moments = solved[group].emplace_back(Moments{box, 0, 0, {}});
            if (air.empty())
            {
                continue;
            }
            if (std::any_of(source.begin(), source.end(), [&](const Tap& tap) {
                    return box.Contains(tap.cell);
                }))
            {
                const Eigen::RowVectorXd powers =
                    tree->GetField(*emission, box)(0, air).cwiseAbs2();
                moments.power = powers.mean();
                moments.envelope = powers.cwiseSqrt().mean();
                continue;
            }
            if (!modes)
            {
                constexpr double ROUNDING = 1e-7;
                modes.emplace(tree->GetDownward(first.block)(Eigen::all, air), ROUNDING);
            }
            moments.power = modes->GetMeanPower(flows);
            moments.envelope = modes->GetMeanEnvelope(flows);
            Eigen::RowVectorXd shares =
                (flows * modes->inflows * modes->strengths.asDiagonal()).cwiseAbs2();
            shares /= std::max(shares.sum(), 1e-300);
            moments.modePowers.assign(shares.begin(), shares.end());
        }
    });
    std::vector<Moments> all;
    for (const std::vector<Moments>& group : solved)
    {
        all.insert(all.end(), group.begin(), group.end());
    }
    return all;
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
    std::map<Index3, BlockField> byOrigin;
    const Point at = layout.ToCells(source.point);
    const LatticeWave wave(layout.GetWavenumber());
    for (const Moments& moments :
         Solve(source.taps, cells.size() == 1 ? Box{cells[0], {1, 1, 1}} : layout.GetBox()))
    {
        // The source undoes its half of the lattice's anisotropy, and bare cells read the rest.
        double free = 0;
        double count = 0;
        moments.box.ForEachCell([&](const Index3& cell) {
            const Point apart = Point{1.0 * cell[0], 1.0 * cell[1]} - at;
            const double distance = std::max(apart.GetLength(), 0.5);
            if (m_solver.GetGrid().IsAir(cell))
            {
                free += wave.GetFarAmplitude(apart * (1 / distance)) /
                        (8 * PI * wave.GetWavenumber() * distance);
                ++count;
            }
        });
        const Box& box = moments.box;
        const Index3 last{box.origin[0] + box.size[0] - 1, box.origin[1] + box.size[1] - 1, 0};
        const double perPower = count / free;
        BlockField& statistics = byOrigin[box.origin];
        statistics.area = Rectangle{layout.GetCentre(box.origin), layout.GetCentre(last)}.Grown(
            layout.cellSize / 2);
        statistics.meanExcess = moments.power * perPower;
        statistics.meanEnvelope = moments.envelope * std::sqrt(perPower);

        statistics.modePowers = moments.modePowers;
    }
    std::vector<BlockField> statistics;
    statistics.reserve(cells.size());
    for (const Index3& cell : cells)
    {
        statistics.push_back(
            byOrigin.at(m_solver.GetShape().FindBlock(cell, m_mostCells).box.origin));
        if (cells.size() > 1)
        {
            statistics.back().modePowers = {}; // A map would hold them for each pixel
        }
    }
    return statistics;
}

} // namespace mrfdpf
