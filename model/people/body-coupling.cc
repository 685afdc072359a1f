#include "people/body-coupling.h"

namespace mrfdpf
{

template <typename Real>
BodyCoupling<Real>::BodyCoupling(const std::vector<Eigen::VectorXcd>& scattering)
    : m_pairsOf(scattering.size())
{
    m_scattering.reserve(scattering.size());
    for (const Eigen::VectorXcd& body : scattering)
    {
        m_scattering.push_back(body.cast<std::complex<Real>>());
    }
}

template <typename Real>
void
BodyCoupling<Real>::Join(size_t first,
                         size_t second,
                         const Eigen::MatrixXcd& translation,
                         const Eigen::VectorXcd& turns)
{
    m_pairsOf[first][0].push_back(m_pairs.size());
    m_pairsOf[second][1].push_back(m_pairs.size());
    m_pairs.push_back({{first, second},
                       translation.cast<std::complex<Real>>(),
                       turns.cast<std::complex<Real>>()});
}

template <typename Real>
typename BodyCoupling<Real>::Waves
BodyCoupling<Real>::Scatter(const Waves& incident) const
{
    constexpr int HALF_SWEEPS = 4;
    const size_t count = incident.size();
    Waves leaving(count);
    std::array<Waves, 2> heard{Waves(count),
                               Waves(count)}; // From later bodies, and from earlier ones
    PlainMatrix<Real> passed;
    for (int sweep = 0; sweep < HALF_SWEEPS; ++sweep)
    {
        const int own = 1 - sweep % 2;
        for (size_t step = 0; step < count; ++step)
        {
            const size_t body = own == 1 ? step : count - 1 - step;
            if (sweep > 0 && m_pairsOf[body][own].empty())
            {
                continue;
            }
            PlainMatrix<Real>& sum = heard[own][body];
            sum = incident[body];
            passed.resize(sum.rows(), sum.cols());
            for (const size_t index : m_pairsOf[body][own])
            {
                const Pair& pair = m_pairs[index];
                Dense<Real>::MultiplyPlainly(passed,
                                             leaving[pair.bodies[1 - own]],
                                             pair.translation,
                                             own == 1 ? Op::TRANSPOSED : Op::PLAIN);
                if (pair.turns.size() > 0)
                {
                    passed.array().colwise() *= pair.turns.array();
                }
                sum += passed;
            }
            if (heard[1 - own][body].size() > 0)
            {
                leaving[body] =
                    (sum + heard[1 - own][body] - incident[body]) * m_scattering[body].asDiagonal();
                continue;
            }
            leaving[body] = sum * m_scattering[body].asDiagonal();
        }
    }
    return leaving;
}

template class BodyCoupling<float>;
template class BodyCoupling<double>;

} // namespace mrfdpf
