#include "plane/crowd-mean.h"

#include "plane/fields/placed-antenna.h"
#include "plane/grid/pattern-taps.h"
#include "tree/algebra/dense.h"

#include <numeric>

namespace mrfdpf
{

namespace
{

using Eigen::Index;

/// Calls visit(tile, index, weight) for each sample that has a weight.
template <typename Visit>
void
ForEachSample(const Footprint& footprint, const Visit& visit)
{
    for (const auto& [tile, weights] : footprint.parts)
    {
        for (int i = 0; i < SampleTile::SAMPLES; ++i)
        {
            if (weights[i] > 0)
            {
                visit(tile, i, weights[i]);
            }
        }
    }
}

} // namespace

CrowdMean::CrowdMean(ProbePasses& passes, StraightPaths& straight)
    : m_passes(passes),
      m_solver(passes.GetSolver()),
      m_straight(straight),
      m_footprints(m_solver.GetGrid(),
                   m_solver.GetStencils(),
                   m_solver.GetBudget().ForResults() / 4),
      m_groups(passes),
      m_spots(INFINITY),
      m_samples(INFINITY),
      m_links(2 * m_solver.GetBudget().ForResults())
{
}

Footprint
CrowdMean::MakeFootprint(const Position& place)
{
    Footprint footprint =
        m_footprints.Make(m_solver.GetGrid().GetWalls().FindNearestAir(place.InPlan()));
    footprint.KeepHeaviest(SAMPLES);
    return footprint;
}

CrowdMean::Spot
CrowdMean::GetSpot(const Position& place, const std::shared_ptr<const Antenna>& antenna)
{
    const Pattern* pattern = antenna ? antenna->GetPattern() : nullptr;
    const NumberKey<3> at{place.x, place.y, pattern ? pattern->GetId() : 0};
    if (const Spot* known = m_spots.Find(at))
    {
        return *known;
    }
    const Footprint footprint = MakeFootprint(place);
    std::vector<double> weights;
    std::vector<double> places;
    ForEachSample(footprint, [&](const SampleTile& tile, int i, double weight) {
        weights.push_back(weight);
        places.insert(places.end(), {tile.GetId(), 1.0 * i});
    });
    const LampGroups::Key key{MakeId(places), 0, at[2]};
    m_spots.ShrinkTo(0, 4 * m_solver.CountNodes());
    m_samples.ShrinkTo(0, 4 * m_solver.CountNodes());
    const std::shared_ptr<Samples> samples = m_samples.FindOrMake(key, [&] {
        auto made = std::make_shared<Samples>(Samples{key, {}, nullptr});
        ForEachSample(footprint, [&](const SampleTile& tile, int i, double /* weight */) {
            const Stencil sample = m_footprints.MakeStencil(tile, i);
            made->lamps.push_back(
                {sample,
                 pattern ? SynthesizePattern(m_solver.GetStencils(), sample.point, *pattern)
                         : sample.taps,
                 pattern ? antenna : nullptr});
        });
        return made;
    });
    return m_spots.Insert(
        at,
        {samples, Eigen::Map<Eigen::VectorXd>(weights.data(), static_cast<Index>(weights.size()))});
}

void
CrowdMean::Fix(const std::vector<End>& ends)
{
    std::map<LampGroups::Key, std::vector<Lamp>> groups;
    for (const End& end : ends)
    {
        // Clutter follows the mean without patterns.
        for (const auto& antenna : {end.antenna, std::shared_ptr<const Antenna>()})
        {
            const std::shared_ptr<Samples> samples = GetSpot(end.position, antenna).samples;
            groups[samples->key] = samples->lamps;
        }
    }
    m_groups.Fix(groups);
}

const Emission&
CrowdMean::Emit(Samples& samples)
{
    if (!samples.emission)
    {
        samples.emission = m_solver.GetTrees().Get(0)->Emit(ListTaps(samples.lamps));
    }
    return *samples.emission;
}

CrowdMean::Between
CrowdMean::Normalize(const Eigen::MatrixXcd& fields,
                     const std::vector<Lamp>& a,
                     const std::vector<Lamp>& b) const
{
    const FreeField& free = m_solver.GetFreeField(0);
    const Eigen::MatrixXcd inverse =
        Eigen::MatrixXcd::NullaryExpr(fields.rows(), fields.cols(), [&](Index i, Index j) {
            return 1.0 / free.Get(a[i].isotropic, b[j].isotropic);
        });
    return {fields.cwiseProduct(inverse), inverse};
}

CrowdMean::Side
CrowdMean::Light(const Crowd& crowd, const Position& place, const Spot& spot, LampGroups::Lit& lit)
{
    lit = m_groups.Find(spot.samples->key, 0, [&] { return spot.samples->lamps; });
    Side side{place,
              spot.weights,
              lit.lighting->Light(crowd, {0})[0],
              std::vector<Index>(spot.weights.size()),
              true};
    std::iota(side.rows.begin(), side.rows.end(), lit.first);
    return side;
}

double
CrowdMean::Weigh(const Crowd& crowd, const Side& a, const Side& b, const Between& between)
{
    const double frequency = m_solver.GetLayout().frequency;
    const std::vector<Person>& people = crowd.GetPeople();
    Eigen::MatrixXcf echoes = Eigen::MatrixXcf::Zero(a.weights.size(), b.weights.size());
    // A link's samples are in a row, and a pixel's scattered.
    std::array<Eigen::MatrixXcf, 2> gathered;
    const auto take = [&](int end, const Eigen::MatrixXcf& waves) -> Dense<float>::ConstView {
        const Side& side = end == 0 ? a : b;
        if (side.areInARow)
        {
            return waves.middleRows(side.rows[0], side.weights.size());
        }
        return gathered[end] = waves(side.rows, Eigen::all);
    };
    for (size_t i = 0; i < people.size(); ++i)
    {
        const double share = people[i].FindShareMet(a.place, b.place, SPEED_OF_LIGHT / frequency) *
                             people[i].FindShareSeen(a.place.InPlan()) *
                             people[i].FindShareSeen(b.place.InPlan());
        if (share > 0)
        {
            Dense<float>::MultiplyPlainly(echoes,
                                          take(0, a.part.leaving[i]),
                                          take(1, b.part.arriving[i]),
                                          Op::TRANSPOSED,
                                          1,
                                          static_cast<float>(share));
            Dense<float>::MultiplyPlainly(echoes,
                                          take(0, a.part.arriving[i]),
                                          take(1, b.part.leaving[i]),
                                          Op::TRANSPOSED,
                                          1,
                                          static_cast<float>(share));
        }
    }
    Eigen::MatrixXcd steady =
        between.excess + Complex(0, 4) * echoes.cast<Complex>().cwiseProduct(between.inverseFree);
    double fading = 0;
    const StraightPaths::Paths& paths = m_straight.Find(crowd, {a.place}, {b.place}, frequency);
    const Eigen::ArrayXd steadyShares = paths.FindSteadyShares();
    for (Index body = 0; body < paths.excess.cols(); ++body)
    {
        const Complex path = paths.excess(0, body);
        const double own = steadyShares[body];
        std::array<double, 2> powers{};
        for (Index i = 0; i < steady.rows(); ++i)
        {
            const Complex sent = a.part.straight(a.rows[i], body);
            powers[0] += a.weights[i] * std::norm(sent);
            for (Index j = 0; j < steady.cols() && own > 0; ++j)
            {
                steady(i, j) += own * path * sent * Complex(b.part.straight(b.rows[j], body));
            }
        }
        for (Index j = 0; j < steady.cols(); ++j)
        {
            powers[1] += b.weights[j] * std::norm(b.part.straight(b.rows[j], body));
        }
        fading += (1 - own * own) * std::norm(path) * powers[0] * powers[1];
    }
    const double empty = a.weights.dot(between.excess.cwiseAbs2().lazyProduct(b.weights));
    return empty > 0 ? (a.weights.dot(steady.cwiseAbs2().lazyProduct(b.weights)) + fading) / empty
                     : 1;
}

double
CrowdMean::FindFactor(const Crowd& crowd, const End& a, const End& b)
{
    const double gap =
        (a.position - b.position).InPlan().GetLength() - 2 * m_footprints.GetRadius();
    const bool isPlain = OverlapPatterns(a, b, gap, m_solver.GetLayout());
    const Spot from = GetSpot(a.position, isPlain ? nullptr : a.antenna);
    const Spot to = GetSpot(b.position, isPlain ? nullptr : b.antenna);
    Samples& sent = *from.samples;
    Samples& read = *to.samples;
    const NumberKey<6> key = Append(sent.key, read.key[0], read.key[1], read.key[2]);
    const Between* between = m_links.Find(key);
    if (!between)
    {
        between = &m_links.Insert(key,
                                  Normalize(Emit(sent).Couple(Emit(read)), sent.lamps, read.lamps),
                                  2 * SAMPLES * SAMPLES * sizeof(Complex));
    }
    std::array<LampGroups::Lit, 2> lit{};
    return Weigh(crowd,
                 Light(crowd, a.position, from, lit[0]),
                 Light(crowd, b.position, to, lit[1]),
                 *between);
}

std::vector<double>
CrowdMean::MapPart(const Crowd& crowd, const Position& from, const std::vector<Position>& to)
{

    std::map<std::pair<double, int>, Index> rowOfSample;
    std::vector<Lamp> lamps;
    std::vector<std::vector<Index>> rows(to.size());
    std::vector<std::vector<double>> weights(to.size());
    for (size_t pixel = 0; pixel < to.size(); ++pixel)
    {
        ForEachSample(MakeFootprint(to[pixel]), [&](const SampleTile& tile, int i, double weight) {
            const auto [entry, isNew] = rowOfSample.try_emplace({tile.GetId(), i}, lamps.size());
            if (isNew)
            {
                const Stencil sample = m_footprints.MakeStencil(tile, i);
                lamps.push_back({sample, sample.taps, nullptr});
            }
            rows[pixel].push_back(entry->second);
            weights[pixel].push_back(weight);
        });
    }
    const Spot spot = GetSpot(from, nullptr);
    const std::vector<Source> readers = ListTaps(lamps);
    const Between all = Normalize(m_solver.GetTrees().Get(0)->Read(Emit(*spot.samples), readers),
                                  spot.samples->lamps,
                                  lamps);
    LampGroups::Lit lit{};
    const Side sender = Light(crowd, from, spot, lit);
    Lighting lighting(m_passes,
                      std::move(lamps),
                      std::make_shared<UpwardReader>(m_passes, readers));
    const Lighting::Part& part = lighting.Light(crowd, {0})[0];
    std::vector<double> factors(to.size());
    for (size_t pixel = 0; pixel < to.size(); ++pixel)
    {
        const Eigen::VectorXd own =
            Eigen::Map<Eigen::VectorXd>(weights[pixel].data(),
                                        static_cast<Index>(weights[pixel].size()));
        factors[pixel] =
            Weigh(crowd,
                  sender,
                  {to[pixel], own, part, rows[pixel]},
                  {all.excess(Eigen::all, rows[pixel]), all.inverseFree(Eigen::all, rows[pixel])});
    }
    return factors;
}

std::vector<double>
CrowdMean::MapFactors(const Crowd& crowd, const Position& from, const std::vector<Position>& to)
{
    const size_t atOnce = std::max<size_t>(1024, (1U << 16U) / crowd.GetPeople().size());
    std::vector<double> factors;
    for (size_t first = 0; first < to.size(); first += atOnce)
    {
        const std::vector<double> part =
            MapPart(crowd, from, {&to[first], to.data() + std::min(first + atOnce, to.size())});
        factors.insert(factors.end(), part.begin(), part.end());
    }
    return factors;
}

} // namespace mrfdpf
