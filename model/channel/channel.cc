#include "channel/channel.h"

#include "band/band-choice.h"
#include "base/memory-budget.h"
#include "base/parallel.h"
#include "base/progress-bar.h"
#include "base/shared-registry.h"
#include "base/units.h"
#include "channel/engine-choice.h"
#include "channel/free-space.h"
#include "formats/scene-reader.h"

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

Subbands
MakeSubbands(const Scene& scene, const Settings& settings)
{
    if (settings.frequency == 0)
    {
        throw InputError("the frequency is missing: set " + DescribeOption("Frequency") +
                         ", for example to 2.437e9");
    }
    return {settings, SummarizeGrid(scene, settings).scale};
}

} // namespace

Scene
Channel::ReadSceneOf(const Settings& settings)
{
    if (settings.scene.empty())
    {
        throw InputError("the floor plan is missing: set " + DescribeOption("Scene"));
    }
    return ReadScene(settings.scene);
}

std::shared_ptr<Channel>
Channel::Open(const Settings& settings)
{
    return Open(ReadSceneOf(settings), settings);
}

std::shared_ptr<Channel>
Channel::Open(Scene scene, const Settings& settings)
{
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
      m_settings(settings),
      m_subbands(MakeSubbands(m_scene, settings)),
      m_elements(m_scene, settings),
      m_means(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_points(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_responses(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_crowdFactors(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_crowdSamples(MemoryBudget{settings.memoryLimit}.ForResults()),
      m_emptyLinks(4 * MemoryBudget{settings.memoryLimit}.ForResults())
{
}

Engine&
Channel::GetEngine(int subband)
{
    const double frequency = m_subbands.GetGridFrequency(subband);
    std::shared_ptr<Engine>& engine = m_engines[frequency];
    if (!engine)
    {
        engine = OpenEngine(m_scene, frequency, m_settings);
        if (!m_expected.empty())
        {
            engine->Expect(m_expected);
        }
    }
    if (!m_crowd.IsEmpty() && m_toldOfCrowd.count(engine.get()) == 0)
    {
        const double transit = engine->GetOutline().GetTraits().transit;
        engine->ExpectCrowd(m_crowd,
                            m_expected,
                            ForecastFrequencies(m_subbands.GetBand(subband),
                                                transit,
                                                static_cast<double>(m_expected.size()),
                                                m_settings));
        m_toldOfCrowd.insert(engine.get());
    }
    return *engine;
}

std::pair<const End&, const End&>
Channel::Order(const End& a, const End& b)
{
    return std::minmax(a, b, [](const End& x, const End& y) {
        return std::tuple(x.position, x.isMoving, x.GetAntennaId()) <
               std::tuple(y.position, y.isMoving, y.GetAntennaId());
    });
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

Unplanned&
Channel::GetUnplanned(int subband)
{
    const auto known = m_unplanned.find(subband);
    if (known != m_unplanned.end())
    {
        return known->second;
    }
    return m_unplanned
        .try_emplace(
            subband,
            m_scene,
            m_settings,
            m_subbands.GetGridFrequency(subband),
            [this, subband](const End& a, const End& b) { return GetSolvedMean(a, b, subband); },
            [this, subband](const Position& a, const Position& b) {
                return GetEngine(subband).GetMeanExcess(a, b);
            })
        .first->second;
}

std::vector<double>
Channel::FindStandardErrors(const LinkEnds& links)
{
    const CorrectionField* correction = GetUnplanned().GetCorrection();
    std::vector<double> errors(correction ? links.size() : 0);
    RunNumerics(m_settings.threads, [&] {
        ParallelFor(errors.size(), [&](size_t i) {
            errors[i] = correction->FindErrorDb(links[i].first, links[i].second);
        });
    });
    return errors;
}

double
Channel::GetMeanExcess(const End& a, const End& b, int subband)
{
    const double solved =
        GetSolvedMean(a, b, subband) * (m_crowd.IsEmpty() ? 1 : GetCrowdFactor(a, b, subband));
    return GetUnplanned(subband).AddToMean(solved, a, b) * m_elements.GetUnsolvedPower(a, b);
}

double
Channel::GetMeanGain(const End& a, const End& b)
{
    return ToGain(GetMeanExcess(a, b), a.position.GetDistance(b.position), m_settings.frequency);
}

double
Channel::ToMapGain(double excess, const Position& from, const Position& pixel, double crowdFactor)
{
    return ToGain(GetUnplanned().AddToPixel(excess, from, pixel, crowdFactor),
                  from.GetDistance(pixel),
                  m_settings.frequency);
}

std::vector<double>
Channel::MapMeanGain(const Position& from, const std::vector<Position>& to)
{
    CheckPosition(from);
    std::for_each(to.begin(), to.end(), CheckPosition);
    std::vector<double> gains = GetEngine().MapMeanExcess(from, to);
    const std::vector<double> factors = MapCrowdFactors(from, to);
    for (size_t i = 0; i < to.size(); ++i)
    {
        gains[i] = ToMapGain(gains[i], from, to[i], factors[i]);
    }
    return gains;
}

Eigen::MatrixXcd
Channel::FromOrder(Eigen::MatrixXcd rows, const End& a, const End& b) const
{
    const bool isInOrder = rows.cols() == 1 || &Order(a, b).first == &a;
    return isInOrder ? std::move(rows)
                     : SwapEnds(std::move(rows), m_elements.CountSolvedSources(b));
}

Eigen::MatrixXcd
Channel::GetCarrierResponse(const End& a, const End& b)
{
    const LinkKey key = MakeKey(a, b, 0);
    const Eigen::MatrixXcd* excess = m_points.Find(key);
    if (!excess)
    {
        const auto [low, high] = Order(a, b);
        const Eigen::MatrixXcd solved = GetEngine().Sample(low, high);
        excess = &m_points.Insert(key, solved, solved.size() * sizeof(Complex));
    }
    return ToCarrierResponse(FromOrder(*excess, a, b), a, b);
}

Eigen::MatrixXcd
Channel::ToCarrierResponse(Eigen::MatrixXcd excess, const End& a, const End& b)
{
    AddCrowd(excess, a, b, 0, std::nullopt, {0});
    return m_elements.FromExcess(GetUnplanned()
                                     .FindFaded(a, b, m_settings.frequency, {0})
                                     .AddTo(std::move(excess), GetClutterFactor(a, b, 0)),
                                 a,
                                 b,
                                 {m_settings.frequency});
}

Complex
Channel::GetPointResponse(const End& a, const End& b)
{
    return GetCarrierResponse(a, b)(0, 0);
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
        solver = MakeBandSolver(band, outline.GetTraits(), m_settings);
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
    bar.ExpectParts(static_cast<double>(solver.ForecastOffsets(1)));
    std::shared_ptr<BandResponse> solved = engine.Solve(low, high, solver);
    bar.Finish();
    return solved;
}

Channel::EmptyLink
Channel::SolveEmpty(const End& a, const End& b, int subband, const std::vector<double>& offsets)
{
    const LinkKey key = MakeKey(a, b, subband);
    const std::shared_ptr<BandResponse>* response = m_responses.Find(key);
    if (!response)
    {
        const auto [low, high] = Order(a, b);
        const std::shared_ptr<BandResponse> solved = SolveBand(low, high, subband);
        response = &m_responses.Insert(key, solved, solved->CountBytes());
    }
    const double gridFrequency = m_subbands.GetGridFrequency(subband);
    const int meanSubband =
        m_subbands.FindMeanSubband(gridFrequency + m_subbands.GetBand(subband).centre);
    return {FromOrder((*response)->Evaluate(offsets), a, b),
            (*response)->CountSamples(),
            meanSubband,
            GetUnplanned(meanSubband).FindFaded(a, b, gridFrequency, offsets)};
}

std::vector<double>
Channel::ToOffsets(const BinRun& run) const
{
    std::vector<double> offsets = run.frequencies;
    const double gridFrequency = m_subbands.GetGridFrequency(run.subband);
    for (double& offset : offsets)
    {
        offset -= gridFrequency;
    }
    return offsets;
}

Eigen::MatrixXcd
Channel::GetDrawnExcess(const End& a, const End& b, const BinRun& run)
{
    EmptyLink link = SolveEmpty(a, b, run.subband, ToOffsets(run));
    return link.unplanned.AddTo(link.excess.setZero(), GetClutterFactor(a, b, link.meanSubband));
}

Eigen::MatrixXcd
Channel::GetExcess(const End& a, const End& b, const BinRun& run)
{
    const std::vector<double> offsets = ToOffsets(run);
    if (!m_crowd.IsEmpty())
    {
        return GetCrowdedExcess(a, b, run.subband, offsets);
    }
    EmptyLink link = SolveEmpty(a, b, run.subband, offsets);
    return link.unplanned.AddTo(std::move(link.excess), 1);
}

Eigen::MatrixXcd
Channel::GetArrayResponse(const End& a, const End& b, const BinRun& run)
{
    return m_elements.FromExcess(GetExcess(a, b, run), a, b, run.frequencies);
}

Eigen::MatrixXcd
Channel::GetArrayResponse(const End& a, const End& b, const std::vector<double>& frequencies)
{
    Eigen::MatrixXcd response(frequencies.size(), a.CountElements() * b.CountElements());
    for (const BinRun& run : SplitIntoRuns(m_subbands, frequencies))
    {
        response.middleRows(static_cast<Eigen::Index>(run.first), run.frequencies.size()) =
            GetArrayResponse(a, b, run);
    }
    return response;
}

std::vector<Complex>
Channel::GetResponse(const End& a, const End& b, const std::vector<double>& frequencies)
{
    const Eigen::VectorXcd response = GetArrayResponse(a, b, frequencies).col(0);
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

} // namespace mrfdpf
