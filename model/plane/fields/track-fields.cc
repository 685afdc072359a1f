#include "plane/fields/track-fields.h"

#include "plane/fields/missing.h"
#include "plane/grid/panel-modes.h"
#include "tree/algebra/dense.h"

#include <utility>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

bool
ShareBlock(const std::vector<Placement>& a, const std::vector<Placement>& b)
{
    return std::find_first_of(
               a.begin(),
               a.end(),
               b.begin(),
               b.end(),
               [](const Placement& x, const Placement& y) { return x.path == y.path; }) != a.end();
}

/// Adds a's weights times the fields times b's weights to a row, with a's sources running fastest.
void
AddProduct(const Skeleton::Share& a,
           const Eigen::MatrixXcf& fields,
           const Skeleton::Share& b,
           Eigen::MatrixXcf& scratch,
           Eigen::MatrixXcd::RowXpr row)
{
    scratch.resize(a.weights.rows(), b.weights.cols());
    Dense<float>::MultiplyByReal(scratch,
                                 fields.block(a.first, b.first, a.weights.rows(), b.weights.rows()),
                                 b.weights);
    for (Index j = 0; j < scratch.cols(); ++j)
    {
        for (Index i = 0; i < a.weights.cols(); ++i)
        {
            row[j * a.weights.cols() + i] += scratch.col(j).cwiseProduct(a.weights.col(i)).sum();
        }
    }
}

} // namespace

TrackFields::Solved::Solved(const Track& track, PlanSolver& solver)
    : block(track.GetBlock()),
      skeleton(track.MakeSkeleton(solver)),
      claim(static_cast<double>(skeleton.CountBytes()))
{
}

TrackFields::TrackFields(PlanSolver& solver)
    : m_solver(solver)
{
}

void
TrackFields::DropOldTracks()
{
    // A transmission reaches every node, so a track that many links have passed by is left behind.
    constexpr size_t MOST_SOURCES_PER_NODE = 120;
    const size_t nodes = std::max<size_t>(m_solver.CountNodes(), 16);
    const size_t longestRest = 64 * nodes;
    size_t sources = 0;
    for (const auto& [key, track] : m_tracks)
    {
        sources += track.skeleton.GetSources().size();
    }
    while (!m_tracks.empty())
    {
        const auto oldest =
            std::min_element(m_tracks.begin(), m_tracks.end(), [](auto& a, auto& b) {
                return a.second.lastLink < b.second.lastLink;
            });
        const Solved& track = oldest->second;
        const size_t rest = m_links - track.lastLink;
        const bool hasRoom = TreeSeries::MakeRoom(m_solver.GetBudget(), 0) >= 0;
        if (rest == 0 ||
            (hasRoom && rest < longestRest && sources <= MOST_SOURCES_PER_NODE * nodes))
        {
            return;
        }
        if (!hasRoom && rest < nodes)
        {
            WarnOnce(
                "walkers",
                Concat("the moving nodes do not fit in memory, which makes the run slow; raise ",
                       DescribeOption("MemoryLimit"),
                       " or ",
                       DescribeOption("FrequencyScale")));
        }
        for (auto pair = m_pairs.begin(); pair != m_pairs.end();)
        {
            pair = pair->first[0] == &track || pair->first[1] == &track ? m_pairs.erase(pair)
                                                                        : std::next(pair);
        }
        sources -= track.skeleton.GetSources().size();
        m_tracks.erase(oldest);
    }
}

std::optional<TrackFields::Tracks>
TrackFields::FindTracks(const PlacedEnd& a, const PlacedEnd& b, const Band& band) const
{
    if (!Track::IsStraight(a) || !Track::IsStraight(b))
    {
        if (a.antenna || b.antenna)
        {
            return std::nullopt;
        }
        return Tracks{Track::ListSquares(a.placed->box), Track::ListSquares(b.placed->box)};
    }
    // Large blocks cost least by the metre, but the ends must not share one.
    for (const size_t side : {COARSE_PANEL_SIDE, PANEL_SIDE})
    {
        const std::array blocks{m_solver.GetShape().FindBlocks(a.placed->box, side * side),
                                m_solver.GetShape().FindBlocks(b.placed->box, side * side)};
        if (ShareBlock(blocks[0], blocks[1]))
        {
            continue;
        }
        Tracks tracks;
        for (const int end : {0, 1})
        {
            for (const Placement& block : blocks[end])
            {
                tracks[end].emplace_back(end == 0 ? a : b, block, band);
            }
        }
        return tracks;
    }
    return std::nullopt;
}

std::optional<std::vector<TrackFields::Part>>
TrackFields::Express(const PlacedAntenna& antenna, const std::vector<Track>& tracks)
{
    std::vector<Part> parts;
    for (const Track& track : tracks)
    {
        const auto [known, isNew] = m_tracks.try_emplace(track.GetKey(), track, m_solver);
        m_hasGrown = m_hasGrown || isNew;
        Solved& solved = known->second;
        solved.lastLink = m_links;
        std::optional<std::vector<Skeleton::Share>> shares =
            solved.skeleton.Express(antenna.sources);
        if (!shares)
        {
            return std::nullopt;
        }
        if (!shares->empty())
        {
            parts.push_back({&solved, std::move(*shares)});
        }
    }
    return parts;
}

std::vector<SharedEmission>
TrackFields::GetEmissions(Solved& track, const std::vector<double>& offsets)
{
    std::vector<SharedEmission> emissions(offsets.size());
    const Missing missing(offsets, [&](size_t i) {
        emissions[i] = track.emissions[offsets[i]];
        return emissions[i] != nullptr;
    });
    const std::vector<Source>& sources = track.skeleton.GetSources();
    m_solver.GetTrees().Visit(missing.offsets, [&](size_t i, const Tree& tree) {
        emissions[missing.indices[i]] =
            track.block ? tree.EmitFrom(*track.block, sources) : tree.Emit(sources);
    });
    for (const size_t i : missing.indices)
    {
        track.emissions[offsets[i]] = emissions[i];
        track.claim.Add(static_cast<double>(emissions[i]->CountBytes()));
        m_hasGrown = true;
    }
    return emissions;
}

std::optional<Eigen::MatrixXcd>
TrackFields::Between(const PlacedEnd& a,
                     const PlacedEnd& b,
                     const std::vector<double>& offsets,
                     const Band& band)
{
    if (std::exchange(m_hasGrown, false))
    {
        DropOldTracks();
    }
    m_links += offsets[0] == band.centre ? 1 : 0;
    const std::optional<Tracks> tracks = FindTracks(a, b, band);
    if (!tracks)
    {
        return std::nullopt;
    }
    const std::optional<std::vector<Part>> partsA = Express(*a.placed, (*tracks)[0]);
    const std::optional<std::vector<Part>> partsB = Express(*b.placed, (*tracks)[1]);
    if (!partsA || !partsB)
    {
        return std::nullopt;
    }
    Eigen::MatrixXcd fields =
        Eigen::MatrixXcd::Zero(offsets.size(), a.placed->sources.size() * b.placed->sources.size());
    Eigen::MatrixXcf scratch;
    std::vector<Eigen::MatrixXcf*> coupled(offsets.size());
    for (const Part& from : *partsA)
    {
        for (const Part& to : *partsB)
        {
            Pair& pair = m_pairs[{from.track, to.track}];
            const Missing missing(offsets, [&](size_t i) {
                coupled[i] = &pair.fields[offsets[i]];
                return coupled[i]->size() > 0;
            });
            if (!missing.offsets.empty())
            {
                const std::vector<SharedEmission> sent = GetEmissions(*from.track, missing.offsets);
                const std::vector<SharedEmission> read = GetEmissions(*to.track, missing.offsets);
                m_solver.RunEach(sent.size(), [&](size_t i) {
                    *coupled[missing.indices[i]] =
                        sent[i]->Couple(*read[i]).cast<std::complex<float>>();
                });
                pair.claim.Add(static_cast<double>(sent.size() * coupled[0]->size() *
                                                   sizeof(std::complex<float>)));
            }
            for (const Skeleton::Share& shareA : from.shares)
            {
                for (const Skeleton::Share& shareB : to.shares)
                {
                    for (Index i = 0; i < fields.rows(); ++i)
                    {
                        AddProduct(shareA, *coupled[i], shareB, scratch, fields.row(i));
                    }
                }
            }
        }
    }
    return fields;
}

} // namespace mrfdpf
