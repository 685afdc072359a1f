#include "volume/volume-blocks.h"

#include "base/parallel.h"
#include "tree/block-modes.h"
#include "volume/volume-link.h"
#include "volume/volume-samples.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Takes the flows into one block.
class InflowCatcher : public Descent
{
  public:
    explicit InflowCatcher(const Placement& block)
        : m_block(block)
    {
    }

    Step Choose(const Placement& placement) const override
    {
        return placement.path == m_block.path        ? Step::STOP
               : placement.box.Overlaps(m_block.box) ? Step::ENTER
                                                     : Step::SKIP;
    }

    void Receive(const Placement& /* placement */, const Eigen::MatrixXcd& values) override
    {
        flows = values;
    }

    Eigen::RowVectorXcd flows;

  private:
    Placement m_block;
};

class BlockMapper
{
  public:
    BlockMapper(VolumeSolver& solver, const Position& from)
        : m_solver(solver),
          m_grid(solver.GetGrid()),
          m_source(VolumeLink::Place(m_grid, FindAir(from))),
          m_emission(solver.GetEmission(m_source.id, 0, [&] { return m_source.sources; })),
          m_spacing(VolumeSamples::SPACING * solver.GetLayout().GetWavelength())
    {
    }

    std::vector<BlockField> Map(const std::vector<Position>& to)
    {
        std::map<Index3, std::vector<Position>> samplesByCell;
        std::vector<Index3> cells;
        for (const Position& place : to)
        {
            cells.push_back(m_grid.FindCell(FindAir(place)));
            const auto [entry, isNew] = samplesByCell.try_emplace(cells.back());
            if (isNew)
            {
                entry->second = ListSamples(cells.back());
            }
        }
        ReadSamples();
        std::map<Index3, BlockField> byCell;
        for (const auto& [cell, samples] : samplesByCell)
        {
            byCell[cell] = Summarize(cell, samples);
        }
        std::vector<BlockField> blocks;
        for (size_t i = 0; i < to.size(); ++i)
        {
            BlockField& block = blocks.emplace_back(byCell.at(cells[i]));
            block.area = block.area.Including(to[i].InPlan());
        }
        if (to.size() == 1)
        {
            blocks[0].modePowers = FindModePowers(cells[0]);
        }
        return blocks;
    }

  private:
    static constexpr int SIDE = 7; ///< Samples along a block
    static constexpr size_t FEWEST = 12;

    Position FindAir(const Position& place) const
    {
        if (!m_grid.GetLayout().region.Contains(place))
        {
            throw InputError(Concat("block statistics need (",
                                    place.x,
                                    ", ",
                                    place.y,
                                    ", ",
                                    place.z,
                                    ") inside the solved region; widen the scene's bounds"));
        }
        return m_grid.FindNearestAir(place);
    }

    /// Taps that share cells would read each other's drive.
    bool IsClearOfSource(const Position& place) const
    {
        constexpr double CELLS_APART = 3.5;
        const Position& source = m_source.places[0];
        return place.GetDistance(source) >= CELLS_APART * m_grid.GetLayout().cellSize ||
               !m_grid.IsInSight(source, place);
    }

    /// @return those of a cube of places that the centre sees
    std::vector<Position> ListInSight(const Position& centre,
                                      const std::vector<Position>& viewpoints,
                                      const Position& origin) const
    {
        Box block{{}, {SIDE, SIDE, SIDE}};
        for (const int axis : {0, 1, 2})
        {
            block.origin[axis] =
                static_cast<int>(std::lround((centre[axis] - origin[axis]) / m_spacing)) - SIDE / 2;
        }
        std::vector<Position> places;
        block.ForEachCell([&](const Index3& step) {
            const Position place =
                origin + Position{1.0 * step[0], 1.0 * step[1], 1.0 * step[2]} * m_spacing;
            if (m_grid.IsInSightOfAny(viewpoints, place) && IsClearOfSource(place))
            {
                places.push_back(place);
            }
        });
        return places;
    }

    /// Lists them to be read too. Blocks share the places of one lattice, where they can.
    std::vector<Position> ListSamples(const Index3& cell)
    {
        const Position centre = m_grid.GetCentre(cell);
        const Position shared = m_grid.GetLayout().region.low + Position{1, 1, 1} * (m_spacing / 2);
        std::vector<Position> places = ListInSight(centre, m_grid.ListViewpoints(centre), shared);
        if (places.size() < FEWEST)
        {
            places = ListInSight(centre, {centre}, centre); // That lattice misses a narrow gap
        }
        if (places.empty())
        {
            places = {centre};
        }
        for (const Position& place : places)
        {
            m_excesses.try_emplace(place);
        }
        return places;
    }

    void ReadSamples()
    {
        std::vector<Position> places;
        for (const auto& entry : m_excesses)
        {
            places.push_back(entry.first);
        }
        std::vector<Source> readers(places.size());
        RunNumerics(m_solver.GetSettings().threads, [&] {
            ParallelFor(places.size(), [&](size_t i) {
                readers[i] = VolumeLink::Place(m_grid, places[i]).sources[0];
            });
        });
        const Eigen::MatrixXcd fields = m_solver.GetTrees().Get(0)->Read(*m_emission, readers);
        Index next = 0;
        for (auto& [place, excess] : m_excesses)
        {
            excess = std::abs(fields(0, next++) *
                              m_solver.InvertFreeField(place.GetDistance(m_source.places[0]), 0));
        }
    }

    BlockField Summarize(const Index3& cell, const std::vector<Position>& samples) const
    {
        const Point centre = m_grid.GetCentre(cell).InPlan();
        BlockField block{{centre, centre}, 0, 0, {}};
        for (const Position& sample : samples)
        {
            const double excess = m_excesses.at(sample);
            block.meanEnvelope += excess / static_cast<double>(samples.size());
            block.meanExcess += excess * excess / static_cast<double>(samples.size());
            block.area = block.area.Including(sample.InPlan());
        }
        return block;
    }

    /// Equations (3) to (5), in the tree's block of up to 8 x 8 x 8 cells.
    std::vector<double> FindModePowers(const Index3& cell)
    {
        constexpr size_t MOST_CELLS = 512;
        constexpr int VERTICAL = 2;
        constexpr double ROUNDING = 1e-6;
        const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(0);
        const Placement block = tree->GetShape().FindBlock(cell, MOST_CELLS);
        const Source& taps = m_source.sources[0];
        if (std::any_of(taps.begin(), taps.end(), [&](const Tap& tap) {
                return block.box.Contains(tap.cell);
            }))
        {
            return {};
        }
        std::vector<Index> fields;
        block.box.ForEachCell([&](const Index3& other) {
            if (m_grid.IsInSight(m_grid.GetCentre(cell), m_grid.GetCentre(other)) &&
                m_grid.IsAir(other))
            {
                fields.push_back(static_cast<Index>(block.box.IndexOf(other)) * TlmNode::FIELDS +
                                 VERTICAL);
            }
        });
        InflowCatcher catcher(block);
        tree->Descend(*m_emission, catcher);
        const Eigen::MatrixXcd downward = tree->GetDownward(block.block)(Eigen::all, fields);
        std::vector<double> shares;
        RunNumerics(m_solver.GetSettings().threads,
                    [&] { shares = BlockModes(downward, ROUNDING).FindShares(catcher.flows); });
        return shares;
    }

    VolumeSolver& m_solver;
    const VolumeGrid& m_grid;
    PlacedSources m_source;
    VolumeSolver::SharedEmission m_emission;
    double m_spacing;
    std::map<Position, double> m_excesses; ///< Of the amplitude, by sample
};

} // namespace

std::vector<BlockField>
MapVolumeBlocks(VolumeSolver& solver, const Position& from, const std::vector<Position>& to)
{
    return BlockMapper(solver, from).Map(to);
}

} // namespace mrfdpf
