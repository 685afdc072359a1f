// The part of Channel that adds people.

#include "channel/channel.h"

namespace mrfdpf
{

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
                  const BandResponse* empty,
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
    if (!empty || band.halfWidth == 0 || m_settings.method == BandMethod::EXACT)
    {
        added = engine.ScatterByCrowd(m_crowd, low, high, offsets);
    }
    else
    {
        // The samples are those of the empty link, so that nothing jumps as people move.
        auto& [interpolator, fewest] = m_crowdBands[subband];
        if (!interpolator)
        {
            const double transit = engine.GetOutline().GetTraits().transit;
            interpolator = MakeInterpolator(band, transit, m_settings);
            fewest = ForecastFrequencies(band, transit, 1, m_settings);
        }
        const LinkKey key = MakeKey(a, b, subband);
        const std::optional<Eigen::MatrixXcd>* samples = m_crowdSamples.Find(key);
        if (!samples)
        {
            const std::vector<double> first =
                interpolator->ListFirst(std::max(fewest, empty->CountSamples()));
            samples = &m_crowdSamples.Insert(key,
                                             engine.ScatterByCrowd(m_crowd, low, high, first),
                                             first.size() * excess.cols() * sizeof(Complex));
        }
        if (const std::optional<Eigen::MatrixXcd>& known = *samples)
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

} // namespace mrfdpf
