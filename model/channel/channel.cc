#include "channel/channel.h"

#include "base/memory-budget.h"
#include "base/progress-bar.h"
#include "base/shared-registry.h"
#include "base/units.h"
#include "channel/element-response.h"
#include "channel/forecast.h"
#include "channel/free-space.h"
#include "formats/scene-reader.h"
#include "statistics/delay-statistics.h"
#include "store/disk-cache.h"

#include <set>

namespace mrfdpf
{
namespace
{

void
CheckPosition(const Position& p)
{
    constexpr double FURTHEST = 1e12;
    if (!(std::abs(p.x) + std::abs(p.y) + std::abs(p.z) < FURTHEST))
    {
        throw InputError(
            Concat("the position (", p.x, ", ", p.y, ", ", p.z, ") is not a finite place"));
    }
}

/// Each link is solved from its lower end, which makes reciprocity exact.
std::pair<const End&, const End&>
Order(const End& a, const End& b)
{
    return std::minmax(a, b, [](const End& x, const End& y) {
        return std::tuple(x.position, x.isMoving, x.GetAntennaId()) <
               std::tuple(y.position, y.isMoving, y.GetAntennaId());
    });
}

/// Takes channels with the lower end's radiators running fastest, and has those of `a` do so.
Eigen::MatrixXcd
FromOrder(Eigen::MatrixXcd excess, const End& a, const End& b, const Settings& settings)
{
    for (Eigen::Index i = 0; i < excess.rows() && excess.cols() > 1 && &Order(a, b).first != &a;
         ++i)
    {
        excess.row(i) = ToChannelMatrix(excess.row(i), CountSolvedSources(b, settings)).reshaped();
    }
    return excess;
}

Subbands
MakeSubbands(const Scene& scene, const Settings& settings)
{
    if (settings.frequency == 0)
    {
        throw InputError("the frequency is missing: set " + DescribeOption("Frequency") +
                         ", for example to 2.437e9. Wi-Fi devices do not pass theirs on");
    }
    return {settings, GridSummary(scene, settings).scale};
}

} // namespace

std::shared_ptr<Channel>
Channel::Open(const Settings& settings)
{
    if (settings.scene.empty())
    {
        throw InputError("the floor plan is missing: set " + DescribeOption("Scene"));
    }
    Scene scene = ReadScene(settings.scene);
    std::string key;
    for (const Option& option : GetOptions())
    {
        key += option.get(settings) + '\n';
    }
    return FindOrMakeShared<Channel>(key + scene.GetFingerprint(), [&] {
        return std::make_shared<Channel>(std::move(scene), settings);
    });
}

Channel::Channel(Scene scene, const Settings& settings)
    : m_scene(std::move(scene)),
      m_wallBounds(m_scene.GetWallBounds()),
      m_settings(settings),
      m_subbands(MakeSubbands(m_scene, settings)),
      m_slabs(m_scene, settings.frequency),
      m_means(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_points(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_delays(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_responses(MemoryBudget{settings.memoryLimit}.ForResults())
{
}

Engine&
Channel::GetEngine(int subband)
{
    const double frequency = m_subbands.GetGridFrequency(subband);
    std::shared_ptr<Engine>& engine = m_engines[frequency];
    if (!engine)
    {
        engine = Engine::Open(m_scene, frequency, m_settings);
        if (!m_expected.empty())
        {
            engine->Expect(m_expected);
        }
    }
    return *engine;
}

Channel::LinkKey
Channel::MakeKey(const End& a, const End& b, int subband)
{
    CheckPosition(a.position);
    CheckPosition(b.position);
    const auto [low, high] = Order(a, b);
    return {low.position.x,
            low.position.y,
            low.position.z,
            low.isMoving ? 1.0 : 0.0,
            high.position.x,
            high.position.y,
            high.position.z,
            high.isMoving ? 1.0 : 0.0,
            low.GetAntennaId(),
            high.GetAntennaId(),
            1.0 * subband};
}

double
Channel::GetSolvedMean(const End& a, const End& b, int subband)
{
    LinkKey key = MakeKey(a, b, subband);
    key[3] = key[7] = 0; // Moving makes no difference to a mean
    return m_means.FindOrMake(key, [&] {
        const auto [low, high] = Order(a, b);
        return std::max(GetEngine(subband).GetMeanExcess(low, high), LOWEST_GAIN);
    });
}

double
Channel::GetSurroundingsFactor(const End& a, const End& b, int subband)
{
    if (!m_scene.surroundings.ScalesLinks())
    {
        return 1;
    }
    return m_scene.surroundings.GetFactor(GetSolvedMean(a.position, b.position, subband),
                                          a.position.GetDistance(b.position),
                                          m_wallBounds.MeasureInside(a.position, b.position));
}

double
Channel::GetMeanExcess(const End& a, const End& b, int subband)
{
    const double excess = GetSolvedMean(a, b, subband) * GetSurroundingsFactor(a, b, subband);
    if (m_settings.IsInSpace())
    {
        return excess;
    }
    // Plain ends have no horizontal part, and their repeated queries need solve no slab.
    const double horizontal =
        a.towardsPeer.empty() && b.towardsPeer.empty()
            ? 1
            : std::abs(m_slabs.CompareHorizontal(a.position, b.position, m_settings.frequency));
    const auto power = [=](const Polarization& field) {
        return field[0] * field[0] + horizontal * field[1] * field[1];
    };
    return excess *
           (power(a.GetUnsolvedField(0, b.position)) * power(b.GetUnsolvedField(0, a.position)));
}

double
Channel::GetMeanGain(const End& a, const End& b)
{
    return ToGain(GetMeanExcess(a, b), a.position.GetDistance(b.position), m_settings.frequency);
}

double
Channel::ToMapGain(double excess, const Position& a, const Position& b) const
{
    excess = std::max(excess, LOWEST_GAIN);
    return ToGain(excess * m_scene.surroundings.GetFactor(excess,
                                                          a.GetDistance(b),
                                                          m_wallBounds.MeasureInside(a, b)),
                  a.GetDistance(b),
                  m_settings.frequency);
}

std::vector<double>
Channel::MapMeanGain(const Position& from, const std::vector<Position>& to)
{
    CheckPosition(from);
    std::for_each(to.begin(), to.end(), CheckPosition);
    std::vector<double> gains = GetEngine().MapMeanExcess(from, to);
    for (size_t i = 0; i < to.size(); ++i)
    {
        gains[i] = ToMapGain(gains[i], from, to[i]);
    }
    return gains;
}

Eigen::MatrixXcd
Channel::GetCarrierExcess(const End& a, const End& b)
{
    const LinkKey key = MakeKey(a, b, 0);
    const Eigen::MatrixXcd* excess = m_points.Find(key);
    if (!excess)
    {
        const auto [low, high] = Order(a, b);
        const Eigen::MatrixXcd solved = GetEngine().Sample(low, high);
        excess = &m_points.Insert(key, solved, solved.size() * sizeof(Complex));
    }
    return FromOrder(*excess, a, b, m_settings) * std::sqrt(GetSurroundingsFactor(a, b));
}

Complex
Channel::GetPointResponse(const End& a, const End& b)
{
    return GetCarrierResponse(*this, a, b)(0, 0);
}

double
Channel::GetMeanDelay(const End& a, const End& b)
{
    return m_delays.FindOrMake(MakeKey(a, b, 0),
                               [&] { return FindDelayMoments(ScanLink(*this, a, b)).mean; });
}

BandSolver&
Channel::GetBandSolver(int subband)
{
    Engine& engine = GetEngine(subband);
    std::unique_ptr<BandSolver>& solver = m_solvers[subband];
    if (!solver)
    {
        constexpr double WIDEST_SHARE = 0.4;
        const Band band = m_subbands.GetBand(subband);
        const Engine::Outline outline = engine.GetOutline();
        const double widest = WIDEST_SHARE * m_subbands.GetGridFrequency(subband) / outline.scale;
        if (2 * band.halfWidth > widest)
        {
            throw InputError(Concat("at frequency scale ",
                                    outline.scale,
                                    " one grid serves at most ",
                                    FormatQuantity(widest, "Hz"),
                                    "; lower ",
                                    DescribeOption("Bandwidth"),
                                    " or ",
                                    DescribeOption("FrequencyScale")));
        }
        solver = BandSolver::Make(band, outline, m_settings);
    }
    return *solver;
}

std::shared_ptr<BandResponse>
Channel::SolveBand(const End& low, const End& high, int subband)
{
    BandSolver& solver = GetBandSolver(subband);
    Engine& engine = GetEngine(subband);
    if (ProgressBar::IsCountingParts())
    {
        return engine.Solve(low, high, solver);
    }
    ProgressBar bar("a link's band", m_settings.showProgress);
    bar.ExpectParts(static_cast<double>(solver.ForecastTrees(1)));
    std::shared_ptr<BandResponse> solved = engine.Solve(low, high, solver);
    bar.Finish();
    return solved;
}

Eigen::MatrixXcd
Channel::GetExcess(const End& a, const End& b, const BinRun& run)
{
    const LinkKey key = MakeKey(a, b, run.subband);
    const std::shared_ptr<BandResponse>* response = m_responses.Find(key);
    if (!response)
    {
        const auto [low, high] = Order(a, b);
        const std::shared_ptr<BandResponse> solved = SolveBand(low, high, run.subband);
        response = &m_responses.Insert(key, solved, solved->CountBytes());
    }
    std::vector<double> offsets = run.frequencies;
    const double gridFrequency = m_subbands.GetGridFrequency(run.subband);
    for (double& offset : offsets)
    {
        offset -= gridFrequency;
    }
    Eigen::MatrixXcd excess = FromOrder((*response)->Evaluate(offsets), a, b, m_settings);
    excess *= std::sqrt(GetSurroundingsFactor(
        a,
        b,
        m_subbands.FindMeanSubband(gridFrequency + m_subbands.GetBand(run.subband).centre)));
    return excess;
}

std::vector<Complex>
Channel::GetResponse(const End& a, const End& b, const std::vector<double>& frequencies)
{
    const Eigen::VectorXcd response = GetArrayResponse(*this, a, b, frequencies).col(0);
    return {response.begin(), response.end()};
}

void
Channel::Expect(const std::vector<End>& ends)
{
    for (const End& end : ends)
    {
        CheckPosition(end.position);
    }
    m_expected = ends;
    for (const auto& [frequency, engine] : m_engines)
    {
        if (engine)
        {
            engine->Expect(ends);
        }
    }
}

bool
Channel::Expects(const std::vector<End>& ends) const
{
    std::set<Position> places;
    for (const End& end : m_expected)
    {
        places.insert(end.position);
    }
    return std::all_of(ends.begin(), ends.end(), [&](const End& end) {
        return places.count(end.position) > 0;
    });
}

std::vector<double>
Channel::ListTrees(double links)
{
    BandSolver& solver = GetBandSolver(0);
    return solver.ListTrees(solver.ForecastTrees(links));
}

void
Channel::Precompute(std::vector<End> ends, bool wideband, size_t walkers)
{
    Expect(ends);
    // So that any order of nodes finds the entry
    std::sort(ends.begin(), ends.end(), [](const End& a, const End& b) {
        return a.position < b.position;
    });
    std::vector<Position> positions;
    for (End& end : ends)
    {
        positions.push_back(end.position);
        end.isMoving = false;
    }
    const size_t links = positions.size() * (positions.size() - 1) / 2;
    ProgressBar bar(Concat(links, " links at ", FormatQuantity(m_settings.frequency, "Hz")),
                    m_settings.showProgress,
                    0);
    constexpr size_t WALKERS_TO_COVER_A_FLOOR = 3;
    if (wideband && links > 0)
    {
        const std::vector<double> offsets = ListTrees(CountDistinctLinks(ends.size(), walkers));
        bar.ExpectParts(static_cast<double>(offsets.size()));
        GetEngine().HoldTrees(walkers > 0 ? offsets : std::vector<double>{});
    }
    else if (walkers >= WALKERS_TO_COVER_A_FLOOR)
    {
        bar.ExpectParts(2);
        GetEngine().PrepareForWalks();
    }
    else
    {
        constexpr double LINKS_PER_TREE = 1000;
        bar.ExpectParts(1 + static_cast<double>(links) / LINKS_PER_TREE);
    }
    const std::string scene = m_scene.GetFingerprint();
    const std::string solver =
        Concat(IdentifyBuild(), Engine::DescribeGrid(m_scene, m_settings.frequency, m_settings));
    CacheEntry entry(m_settings, "links", {solver, scene, ViewBytes(positions)});
    const std::optional<SharedBytes> stored = links > 0 ? entry.FindOrClaim() : std::nullopt;
    std::vector<double> means(links);
    if (stored)
    {
        stored->view.copy(reinterpret_cast<char*>(means.data()), ViewBytes(means).size());
    }
    m_means.SetCapacity(std::max(MemoryBudget{m_settings.memoryLimit}.ForResults(),
                                 std::min(400.0 * links, 0.05 * m_settings.memoryLimit)));
    size_t done = 0;
    for (size_t i = 0; i < positions.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            means[done] = stored ? m_means.FindOrMake(MakeKey(positions[i], positions[j], 0),
                                                      [&] { return means[done]; })
                                 : GetSolvedMean(positions[i], positions[j], 0);
            if (wideband)
            {
                GetExcess(ends[i], ends[j], {0, 0, {m_settings.frequency}});
            }
            // Across a band the time goes into the trees, which the first links need most of.
            bar.Update(std::pow(static_cast<double>(++done) / static_cast<double>(links),
                                wideband ? 4 : 1));
        }
    }
    if (!stored)
    {
        entry.Store({ViewBytes(means)});
    }
}

} // namespace mrfdpf
