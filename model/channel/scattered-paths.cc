#include "channel/scattered-paths.h"

namespace mrfdpf
{

const std::array<ScatteredPaths::Wave, ScatteredPaths::COUNT>&
ScatteredPaths::GetWaves(Family family)
{
    // Steps by irrational shares spread any few neighbours in delay over all directions.
    const auto make = [](int first) {
        const auto step = [](double turns) { return turns - std::floor(turns); };
        std::array<Wave, COUNT> waves;
        for (int i = 0; i < COUNT; ++i)
        {
            const double n = first + i;
            const double one = 2 * PI * step(n * (std::sqrt(5.0) - 1) / 2);
            const double other = 2 * PI * step(n * std::sqrt(2.0));
            const Point p{std::cos(one), std::sin(one)};
            const Point q{std::cos(other), std::sin(other)};
            waves[i] = {(p + q) * 0.5,
                        (p - q) * 0.5,
                        2 * PI * step(n * n * std::sqrt(3.0)),
                        (i + 0.25 + step(n * std::sqrt(7.0)) / 2) / COUNT};
        }
        return waves;
    };
    static const std::array families{make(1), make(1 + COUNT)};
    return families[family == Family::CLUTTER ? 0 : 1];
}

ScatteredPaths::ScatteredPaths(Family family, const Delays& delays, const End& a, const End& b)
    : m_waves(GetWaves(family)),
      m_a(a),
      m_b(b)
{
    const double shape = std::pow(delays.mean / delays.spread, 2);
    const double first = std::max(0.0, delays.mean - 3 * delays.spread);
    const double last = delays.mean + 4.5 * delays.spread;
    for (int i = 0; i < COUNT; ++i)
    {
        m_delays[i] = first + (last - first) * m_waves[i].place;
    }
    const Values late = m_delays / delays.mean;
    const Values powers = ((shape - 1) * late.log() - shape * (late - 1)).exp();
    m_amplitudes = (powers / powers.sum()).sqrt();
    const Point forward = (b.position - a.position).InPlan();
    for (int i = 0; i < COUNT; ++i)
    {
        const Point apart = m_waves[i].apart * std::copysign(1.0, m_waves[i].apart.Dot(forward));
        m_amplitudes[i] *=
            (a.GetPattern() ? a.GetPattern()->GetAmplitude(m_waves[i].shared + apart) : 1) *
            (b.GetPattern() ? b.GetPattern()->GetAmplitude(m_waves[i].shared - apart) : 1);
    }
}

double
ScatteredPaths::GetPower() const
{
    return m_amplitudes.square().sum();
}

Eigen::MatrixXcd
ScatteredPaths::Evaluate(const Point& origin,
                         double frequency,
                         const std::vector<double>& offsets) const
{
    using Eigen::Index;
    const auto place = [&](const End& end) {
        std::vector<Point> points =
            end.antenna ? end.antenna->GetRadiators() : std::vector<Point>(1);
        for (Point& point : points)
        {
            point = end.position.InPlan() - origin + point;
        }
        return points;
    };
    const double wavenumber = 2 * PI * frequency / SPEED_OF_LIGHT;
    const std::vector<Point> froms = place(m_a);
    Eigen::MatrixXcd paths(COUNT, froms.size() * m_b.CountRadiators());
    Index pair = 0;
    for (const Point& to : place(m_b))
    {
        for (const Point& from : froms)
        {
            // The excess is over free space, whose phase these paths do not share.
            const double straight =
                std::hypot((to - from).GetLength(), m_a.position.z - m_b.position.z);
            for (int i = 0; i < COUNT; ++i)
            {
                const Wave& wave = m_waves[i];
                const double shorter =
                    wave.shared.Dot(from + to) - std::abs(wave.apart.Dot(to - from));
                paths(i, pair) = m_amplitudes[i] *
                                 std::polar(1.0, wave.phase + wavenumber * (shorter + straight));
            }
            ++pair;
        }
    }

    // Bins are evenly spaced as a rule, so each takes one product and no sine.
    using Turns = Eigen::Array<Complex, COUNT, 1>;
    const auto turn = [&](double hertz) -> Turns {
        return m_delays.unaryExpr(
            [=](double delay) { return std::polar(1.0, -2 * PI * hertz * delay); });
    };
    Eigen::MatrixXcd excess(offsets.size(), paths.cols());
    Turns turns = Turns::Ones();
    Turns stepTurns = turns;
    double at = 0;
    double step = 0;
    for (Index row = 0; row < excess.rows(); ++row)
    {
        constexpr double SAME_HERTZ = 1e-3;
        if (std::abs(at + step - offsets[row]) > SAME_HERTZ)
        {
            step = offsets[row] - at;
            stepTurns = turn(step);
        }
        at += step;
        turns *= stepTurns;
        excess.row(row) = turns.matrix().transpose().lazyProduct(paths);
    }
    return excess;
}

} // namespace mrfdpf
