#include "people/body-coupling.h"

#include "tree/algebra/elementwise.h"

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
void
BodyCoupling<Real>::Hear(size_t body, int own, const Waves& leaving, PooledMatrix<Real>& sum) const
{
    PooledMatrix<Real> passed(sum.rows(), sum.cols());
    for (const size_t index : m_pairsOf[body][own])
    {
        const Pair& pair = m_pairs[index];
        const bool turns = pair.turns.size() > 0;
        Dense<Real>::MultiplyPlainly(turns ? passed : sum,
                                     leaving[pair.bodies[1 - own]],
                                     pair.translation,
                                     own == 1 ? Op::TRANSPOSED : Op::PLAIN,
                                     turns ? 0 : 1);
        for (Eigen::Index m = 0; m < sum.cols() && turns; ++m)
        {
            Elementwise<Real>::AddProducts(sum.col(m).data(),
                                           passed.col(m).data(),
                                           pair.turns.data(),
                                           sum.rows());
        }
    }
}

template <typename Real>
void
BodyCoupling<Real>::Scatter(Waves& waves) const
{
    constexpr int HALF_SWEEPS = 4;
    const size_t count = waves.size();
    // All that enters a body, and the part of it from later bodies and from earlier ones.
    std::vector<PooledMatrix<Real>> entering(count);
    std::vector<std::array<PooledMatrix<Real>, 2>> heard(count);
    for (int sweep = 0; sweep < HALF_SWEEPS; ++sweep)
    {
        const int own = 1 - sweep % 2;
        for (size_t step = 0; step < count; ++step)
        {
            const size_t body = own == 1 ? step : count - 1 - step;
            PlainMatrix<Real>& leaving = waves[body];
            const bool hears = !m_pairsOf[body][own].empty();
            if (sweep == 0 && (hears || !m_pairsOf[body][1 - own].empty()))
            {
                entering[body] = leaving;
            }
            if (hears)
            {
                PooledMatrix<Real> sum = PlainMatrix<Real>::Zero(leaving.rows(), leaving.cols());
                Hear(body, own, waves, sum);
                entering[body] += sum;
                if (heard[body][own].size() > 0)
                {
                    entering[body] -= heard[body][own];
                }
                heard[body][own] = std::move(sum);
            }
            for (Eigen::Index m = 0; m < leaving.cols() && (hears || sweep == 0); ++m)
            {
                Elementwise<Real>::Scale(leaving.col(m).data(),
                                         hears ? entering[body].col(m).data()
                                               : leaving.col(m).data(),
                                         m_scattering[body][m],
                                         leaving.rows());
            }
        }
    }
}

template class BodyCoupling<float>;
template class BodyCoupling<double>;

} // namespace mrfdpf
