#include "plane/local-mean.h"

#include "base/progress-bar.h"
#include "plane/fields/placed-antenna.h"
#include "plane/grid/pattern-taps.h"

namespace mrfdpf
{

LocalMean::LocalMean(PlanSolver& solver)
    : m_solver(solver),
      m_footprints(solver.GetGrid(), solver.GetStencils(), solver.GetBudget().ForResults() / 4),
      m_recentFootprints(solver.GetBudget().ForResults() / 64),
      m_tiles(solver.GetBudget().ForEmissions()),
      m_pairs(solver.GetBudget().ForResults())
{
}

Footprint
LocalMean::GetFootprint(const Point& point, const Pattern* pattern)
{
    const Footprint* known = m_recentFootprints.Find({point.x, point.y});
    Footprint footprint = known ? *known
                                : m_recentFootprints.Insert({point.x, point.y},
                                                            m_footprints.Make(point),
                                                            4 * sizeof(Footprint::Part));
    for (Footprint::Part& part : footprint.parts)
    {
        part.tile.pattern = pattern;
    }
    return footprint;
}

std::vector<std::shared_ptr<const LocalMean::SolvedTile>>
LocalMean::GetTiles(const std::vector<SampleTile>& tiles)
{
    std::map<NumberKey<2>, std::shared_ptr<const SolvedTile>> byKey;
    std::vector<SampleTile> missing;
    for (const SampleTile& tile : tiles)
    {
        const auto* known = m_tiles.Find(tile.GetKey());
        if (byKey.emplace(tile.GetKey(), known ? *known : nullptr).second && !known)
        {
            missing.push_back(tile);
        }
    }
    if (!missing.empty())
    {
        const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(0);
        m_solver.RunEach(missing.size(), [&](size_t i) {
            std::vector<Stencil> samples = m_footprints.MakeStencils(missing[i]);
            std::vector<Source> sources = ToSources(samples);
            for (size_t j = 0; missing[i].pattern && j < samples.size(); ++j)
            {
                if (!sources[j].empty())
                {
                    sources[j] = SynthesizePattern(m_solver.GetStencils(),
                                                   samples[j].point,
                                                   *missing[i].pattern);
                }
            }
            std::shared_ptr<const Emission> emission = tree->Emit(sources);
            byKey.at(missing[i].GetKey()) =
                std::make_shared<SolvedTile>(SolvedTile{std::move(samples), std::move(emission)});
        });
    }
    for (const SampleTile& tile : missing)
    {
        const std::shared_ptr<const SolvedTile>& solved = byKey[tile.GetKey()];
        const size_t bytes =
            solved->emission->CountBytes() + CountBytes(ToSources(solved->samples));
        m_solver.GetTrees().Keep(m_tiles,
                                 tile.GetKey(),
                                 solved,
                                 bytes,
                                 m_mostTiles * static_cast<double>(bytes));
    }
    std::vector<std::shared_ptr<const SolvedTile>> solved;
    solved.reserve(tiles.size());
    for (const SampleTile& tile : tiles)
    {
        solved.push_back(byKey[tile.GetKey()]);
    }
    return solved;
}

void
LocalMean::SolveAllTiles(const Rectangle& area, bool showProgress)
{
    constexpr size_t AT_ONCE = 32;
    const std::vector<SampleTile> tiles = m_footprints.ListTiles(area);
    const auto each =
        static_cast<double>(GetTiles({tiles[tiles.size() / 2]})[0]->emission->CountBytes());
    if (each * static_cast<double>(tiles.size()) > m_solver.GetBudget().ForEmissions())
    {
        return;
    }
    m_holdsFloor = true;
    m_mostTiles = INFINITY;
    ProgressBar bar("the floor, for moving nodes", showProgress);
    for (size_t first = 0; first < tiles.size(); first += AT_ONCE)
    {
        const size_t last = std::min(first + AT_ONCE, tiles.size());
        GetTiles({&tiles[first], tiles.data() + last});
        bar.Update(static_cast<double>(last) / static_cast<double>(tiles.size()));
    }
}

LocalMean::PairExcess
LocalMean::SolvePair(const SolvedTile& a, const SolvedTile& b, const FreeField& free)
{
    const Eigen::MatrixXcd fields = a.emission->Couple(*b.emission);
    PairExcess excess = PairExcess::Zero();
    for (int i = 0; i < SampleTile::SAMPLES; ++i)
    {
        for (int j = 0; j < SampleTile::SAMPLES; ++j)
        {
            if (!a.samples[i].taps.empty() && !b.samples[j].taps.empty())
            {
                excess(i, j) = static_cast<float>(std::norm(fields(i, j)) /
                                                  free.GetPower(a.samples[i], b.samples[j]));
            }
        }
    }
    return excess;
}

double
LocalMean::Average(const Footprint& first, const Footprint& second)
{
    struct Term
    {
        const Footprint::Part* low;
        const Footprint::Part* high;
        float value;

        NumberKey<4> GetKey() const
        {
            return Append(low->tile.GetKey(), high->tile.GetId(), high->tile.GetKey()[1]);
        }

        void Weigh(const PairExcess& excess)
        {
            value = low->weights.dot(excess.lazyProduct(high->weights));
        }
    };

    std::vector<Term> terms;
    terms.reserve(first.parts.size() * second.parts.size());
    std::vector<Term*> missing;
    std::vector<SampleTile> needed;
    for (const Footprint::Part& from : first.parts)
    {
        for (const Footprint::Part& to : second.parts)
        {
            const bool ordered = from.tile.GetKey() <= to.tile.GetKey();
            Term& term = terms.emplace_back(Term{ordered ? &from : &to, ordered ? &to : &from, 0});
            if (const PairExcess* known = m_pairs.Find(term.GetKey()))
            {
                term.Weigh(*known);
                continue;
            }
            missing.push_back(&term);
            needed.insert(needed.end(), {term.low->tile, term.high->tile});
        }
    }
    if (!missing.empty())
    {
        const std::vector<std::shared_ptr<const SolvedTile>> tiles = GetTiles(needed);
        const FreeField& free = m_solver.GetFreeField(0);
        std::vector<PairExcess> solved(missing.size());
        m_solver.RunEach(missing.size(), [&](size_t i) {
            solved[i] = SolvePair(*tiles[2 * i], *tiles[2 * i + 1], free);
        });
        for (size_t i = 0; i < missing.size(); ++i)
        {
            missing[i]->Weigh(m_pairs.FindOrMake(missing[i]->GetKey(), [&] { return solved[i]; }));
        }
    }
    double sum = 0;
    for (const Term& term : terms)
    {
        sum += term.value;
    }
    return sum;
}

double
LocalMean::GetExcess(const End& a, const End& b)
{
    // Walkers would in time fill the memory with the whole floor.
    constexpr double TILES_PER_NODE = 20;
    if (!m_holdsFloor && (a.HasHeading() || b.HasHeading()))
    {
        m_mostTiles = TILES_PER_NODE * static_cast<double>(m_solver.CountNodes());
    }
    const std::vector<PlanSolver::AirPath> paths =
        m_solver.FindAirPaths(a.position.InPlan(), b.position.InPlan());
    const double straight = std::pow(GetStraightAmplitude(a, b), 2);
    double excess = paths.empty() ? straight : 0;
    for (const PlanSolver::AirPath& path : paths)
    {
        const double gap = (path.a - path.b).GetLength() - 2 * GetRadius();
        excess += OverlapPatterns(a, b, gap, m_solver.GetLayout())
                      ? path.weight * straight * Average(GetFootprint(path.a), GetFootprint(path.b))
                      : path.weight * Average(GetFootprint(path.a, a.GetPattern()),
                                              GetFootprint(path.b, b.GetPattern()));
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
            // Where it enters the grid depends on both ends.
            excess[i] = GetExcess(Position{from.x, from.y}, Position{to[i].x, to[i].y});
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
