// The part of Channel that adds people.

#include "channel/channel.h"

namespace mrfdpf
{

namespace
{

/// People add a small part of a link, which meets the tolerance with fewer samples than the whole.
size_t
CountCrowdSamples(size_t ofEmptyLink, size_t fewest)
{
    constexpr size_t STEP = 4; // Few different counts keep their weights in the processor's cache
    const size_t wanted = 3 * ofEmptyLink / 4;
    return wanted <= fewest
               ? fewest
               : std::min(ofEmptyLink, fewest + (wanted - fewest + STEP - 1) / STEP * STEP);
}

} // namespace

void
Channel::PlacePeople(const std::vector<Position>& places, bool walks)
{
    if (places == m_places && (places.empty() || walks == m_crowd.Walks()))
    {
        return;
    }
    if (m_settings.IsInSpace())
    {
        throw InputError("the 3D engine takes no people; set " + DescribeOption("Engine") +
                         " to 2d, or put each into the scene as a box");
    }
    const bool walked = m_crowd.Walks();
    m_crowd = Crowd(m_scene, places, walks);
    m_places = places;
    m_crowdFactors.ShrinkTo(0);
    m_crowdSamples.ShrinkTo(0);
    if (walks != walked)
    {
        m_toldOfCrowd.clear();
    }
}

double
Channel::GetCrowdFactor(const End& a, const End& b, int subband)
{
    return m_crowdFactors.FindOrMake(MakeKey(a, b, subband), [&] {
        const auto [low, high] = Order(a, b);
        const std::optional<double> solved = GetEngine(subband).FindCrowdFactor(m_crowd, low, high);
        return solved ? *solved
                      : m_straight
                            .Find(m_crowd,
                                  {low.position},
                                  {high.position},
                                  m_subbands.GetGridFrequency(subband))
                            .FindMeanFactor();
    });
}

double
Channel::GetClutterFactor(const End& a, const End& b, int subband)
{
    return m_crowd.IsEmpty() || m_settings.clutter == 0
               ? 1
               : GetCrowdFactor({a.position, a.isMoving}, {b.position, b.isMoving}, subband);
}

std::vector<double>
Channel::MapCrowdFactors(const Position& from, const std::vector<Position>& to)
{
    std::vector<double> factors(to.size(), 1);
    if (!m_crowd.IsEmpty())
    {
        const std::vector<std::optional<double>> solved =
            GetEngine().MapCrowdFactors(m_crowd, from, to);
        for (size_t i = 0; i < to.size(); ++i)
        {
            factors[i] = solved[i] ? solved[i].value_or(1)
                                   : m_straight.Find(m_crowd, {from}, {to[i]}, m_settings.frequency)
                                         .FindMeanFactor();
        }
    }
    return factors;
}

void
Channel::AddCrowd(Eigen::MatrixXcd& excess,
                  const End& a,
                  const End& b,
                  int subband,
                  std::optional<size_t> samples,
                  const std::vector<double>& offsets)
{
    if (m_crowd.IsEmpty() || offsets.empty())
    {
        return;
    }
    const auto [low, high] = Order(a, b);
    const Band band = m_subbands.GetBand(subband);
    Engine& engine = GetEngine(subband);
    std::optional<Eigen::MatrixXcd> added;
    if (!samples || band.halfWidth == 0 || m_settings.method == BandMethod::EXACT)
    {
        added = engine.ScatterByCrowd(m_crowd, low, high, offsets);
    }
    else
    {
        // The samples follow from the empty link alone, so that nothing jumps as people move.
        auto& [interpolator, fewest] = m_crowdBands[subband];
        if (!interpolator)
        {
            const double transit = engine.GetOutline().GetTraits().transit;
            interpolator = MakeInterpolator(band, transit, m_settings);
            fewest = ForecastFrequencies(band, transit, 1, m_settings);
        }
        const LinkKey key = MakeKey(a, b, subband);
        const std::optional<Eigen::MatrixXcd>* sampled = m_crowdSamples.Find(key);
        if (!sampled)
        {
            const std::vector<double> first =
                interpolator->ListFirst(CountCrowdSamples(*samples, fewest));
            sampled = &m_crowdSamples.Insert(key,
                                             engine.ScatterByCrowd(m_crowd, low, high, first),
                                             first.size() * excess.cols() * sizeof(Complex));
        }
        if (const std::optional<Eigen::MatrixXcd>& known = *sampled)
        {
            added = interpolator->Interpolate(*known, offsets);
        }
    }
    if (added)
    {
        excess += FromOrder(std::move(*added), a, b);
        return;
    }
    excess.array() *= FromOrder(m_straight.FindFactors(m_crowd,
                                                       low.GetRadiators(),
                                                       high.GetRadiators(),
                                                       m_subbands.GetGridFrequency(subband),
                                                       offsets),
                                a,
                                b)
                          .array();
}

Eigen::MatrixXcd
Channel::GetCrowdedExcess(const End& a,
                          const End& b,
                          int subband,
                          const std::vector<double>& offsets)
{
    const auto [low, high] = Order(a, b);
    const NumberKey<12> key = Append(MakeKey(a, b, subband), MakeId(offsets));
    const EmptyLink* empty = m_emptyLinks.Find(key);
    if (!empty)
    {
        EmptyLink solved = SolveEmpty(low, high, subband, offsets);
        const size_t bytes = 3 * solved.excess.size() * sizeof(Complex);
        empty = &m_emptyLinks.Insert(key, std::move(solved), bytes);
    }
    Eigen::MatrixXcd excess = empty->excess;
    AddCrowd(excess, low, high, subband, empty->samples, offsets);
    return FromOrder(
        empty->unplanned.AddTo(std::move(excess), GetClutterFactor(a, b, empty->meanSubband)),
        a,
        b);
}

} // namespace mrfdpf
