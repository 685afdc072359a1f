#include "channel/local-mean.h"

namespace mrfdpf
{

LocalMean::LocalMean(FloorSolver& solver)
    : m_solver(solver),
      m_footprints(solver.GetGrid(), solver.GetStencils(), solver.GetBudget().ForResults() / 4),
      m_recentFootprints(solver.GetBudget().ForResults() / 64),
      m_tiles(solver.GetBudget().ForEmissions()),
      m_pairs(solver.GetBudget().ForResults())
{
}

Footprint
LocalMean::GetFootprint(const Point& point)
{
    if (const Footprint* known = m_recentFootprints.Find({point.x, point.y}))
    {
        return *known;
    }
    return m_recentFootprints.Insert({point.x, point.y},
                                     m_footprints.Make(point),
                                     4 * sizeof(Footprint::Part));
}

std::shared_ptr<const LocalMean::SolvedTile>
LocalMean::GetTile(const SampleTile& tile)
{
    if (const auto* known = m_tiles.Find({tile.GetId()}))
    {
        return *known;
    }
    auto solved = std::make_shared<SolvedTile>();
    solved->samples = m_footprints.MakeStencils(tile);
    const std::vector<Source> sources = ToSources(solved->samples);
    solved->emission = m_solver.GetTrees().Get(0)->Emit(sources);
    return m_tiles.Insert({tile.GetId()},
                          solved,
                          solved->emission->CountBytes() + CountBytes(sources));
}

const LocalMean::PairExcess&
LocalMean::GetPair(const SampleTile& low, const SampleTile& high)
{
    const NumberKey<2> key{low.GetId(), high.GetId()};
    if (const PairExcess* known = m_pairs.Find(key))
    {
        return *known;
    }
    const std::shared_ptr<const SolvedTile> a = GetTile(low);
    const std::shared_ptr<const SolvedTile> b = GetTile(high);
    const Eigen::MatrixXcd fields = a->emission->Couple(*b->emission);
    const FreeField& free = m_solver.GetFreeField(0);
    PairExcess excess = PairExcess::Zero();
    for (int i = 0; i < SampleTile::SAMPLES; ++i)
    {
        for (int j = 0; j < SampleTile::SAMPLES; ++j)
        {
            if (!a->samples[i].taps.empty() && !b->samples[j].taps.empty())
            {
                excess(i, j) = static_cast<float>(std::norm(fields(i, j)) /
                                                  free.GetPower(a->samples[i], b->samples[j]));
            }
        }
    }
    return m_pairs.Insert(key, excess);
}

double
LocalMean::GetExcess(const Point& a, const Point& b)
{
    const std::vector<FloorSolver::AirPath> paths = m_solver.FindAirPaths(a, b);
    double excess = paths.empty() ? 1 : 0;
    for (const FloorSolver::AirPath& path : paths)
    {
        const Footprint first = GetFootprint(path.a);
        const Footprint second = GetFootprint(path.b);
        for (const Footprint::Part& from : first.parts)
        {
            for (const Footprint::Part& to : second.parts)
            {
                const bool ordered = from.tile.GetId() <= to.tile.GetId();
                const Footprint::Part& low = ordered ? from : to;
                const Footprint::Part& high = ordered ? to : from;
                excess += path.weight *
                          low.weights.dot(GetPair(low.tile, high.tile).lazyProduct(high.weights));
            }
        }
    }
    return excess;
}

std::map<double, Footprint::Weights>
LocalMean::MapSamples(const Point& from, const std::map<double, SampleTile>& tiles)
{
    std::vector<Stencil> sources;
    std::vector<double> weights;
    for (const Footprint::Part& part : GetFootprint(from).parts)
    {
        const std::vector<Stencil> samples = m_footprints.MakeStencils(part.tile);
        for (int i = 0; i < SampleTile::SAMPLES; ++i)
        {
            if (part.weights[i] > 0)
            {
                sources.push_back(samples[i]);
                weights.push_back(part.weights[i]);
            }
        }
    }
    std::vector<Stencil> readers;
    for (const auto& [id, tile] : tiles)
    {
        const std::vector<Stencil> samples = m_footprints.MakeStencils(tile);
        readers.insert(readers.end(), samples.begin(), samples.end());
    }
    const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(0);
    const Eigen::MatrixXcd fields = tree->Read(*tree->Emit(ToSources(sources)), ToSources(readers));
    const FreeField& free = m_solver.GetFreeField(0);
    std::map<double, Footprint::Weights> excess;
    Eigen::Index reader = 0;
    for (const auto& entry : tiles)
    {
        Footprint::Weights& means = excess[entry.first] = Footprint::Weights::Zero();
        for (int j = 0; j < SampleTile::SAMPLES; ++j, ++reader)
        {
            for (Eigen::Index i = 0; i < fields.rows() && !readers[reader].taps.empty(); ++i)
            {
                means[j] += static_cast<float>(weights[i] * std::norm(fields(i, reader)) /
                                               free.GetPower(sources[i], readers[reader]));
            }
        }
    }
    return excess;
}

std::vector<double>
LocalMean::MapExcess(const Point& from, const std::vector<Point>& to)
{
    const Rectangle& region = m_solver.GetLayout().region;
    const WallIndex& walls = m_solver.GetGrid().GetWalls();
    std::vector<double> excess(to.size());
    std::vector<Footprint> footprints(to.size());
    std::map<double, SampleTile> tiles;
    for (size_t i = 0; i < to.size(); ++i)
    {
        if (!region.Contains(from) || !region.Contains(to[i]))
        {
            excess[i] = GetExcess(from, to[i]); // Where it enters the grid depends on both ends
            continue;
        }
        for (const WallIndex::Share& share : walls.MoveToAir(to[i]))
        {
            for (const Footprint::Part& part : m_footprints.Make(share.point).parts)
            {
                footprints[i].Add(part.tile, static_cast<float>(share.weight) * part.weights);
                tiles[part.tile.GetId()] = part.tile;
            }
        }
    }
    if (tiles.empty())
    {
        return excess;
    }
    for (const WallIndex::Share& share : walls.MoveToAir(from))
    {
        const std::map<double, Footprint::Weights> samples = MapSamples(share.point, tiles);
        for (size_t i = 0; i < to.size(); ++i)
        {
            for (const Footprint::Part& part : footprints[i].parts)
            {
                excess[i] += share.weight * part.weights.dot(samples.at(part.tile.GetId()));
            }
        }
    }
    return excess;
}

} // namespace mrfdpf
