#include "people/body-coupling.h"

#include "tree/algebra/dense.h"
#include "tree/algebra/elementwise.h"

namespace mrfdpf
{

BodyCoupling::BodyCoupling(const std::vector<Eigen::VectorXcd>& scattering)
    : m_scattering(scattering),
      m_pairsOf(scattering.size())
{
}

void
BodyCoupling::Join(size_t first,
                   size_t second,
                   const Eigen::MatrixXcf& translation,
                   float share,
                   Eigen::VectorXcf turns)
{
    m_pairsOf[first][0].push_back(m_pairs.size());
    m_pairsOf[second][1].push_back(m_pairs.size());
    m_pairs.push_back({{first, second}, translation, share, std::move(turns)});
}

void
BodyCoupling::Hear(size_t body, int own, const Waves& leaving, Eigen::MatrixXcf& sum) const
{
    const Op op = own == 1 ? Op::TRANSPOSED : Op::PLAIN;
    for (const size_t index : m_pairsOf[body][own])
    {
        const auto& [bodies, translation, share, turns] = m_pairs[index];
        if (turns.size() == 0)
        {
            Dense<float>::MultiplyPlainly(sum, leaving[bodies[1 - own]], translation, op, 1, share);
            continue;
        }
        const PooledMatrix<float> passed =
            Dense<float>::Product(leaving[bodies[1 - own]], translation, op);
        for (Eigen::Index m = 0; m < sum.cols(); ++m)
        {
            AddProducts(sum.col(m).data(), passed.col(m).data(), turns.data(), sum.rows(), share);
        }
    }
}

void
BodyCoupling::Scatter(Waves& waves, int sweeps) const
{
    const size_t count = waves.size();
    // What enters each body from the sources, and that with all from the side of the last half
    // sweep.
    std::vector<std::pair<Eigen::MatrixXcf, Eigen::MatrixXcf>> kept(count);
    for (int half = 0; half < 2 * sweeps; ++half)
    {
        const int own = 1 - half % 2;
        for (size_t step = 0; step < count; ++step)
        {
            const size_t body = own == 1 ? step : count - 1 - step;
            Eigen::MatrixXcf& leaving = waves[body];
            auto& [incident, entering] = kept[body];
            const bool hears = !m_pairsOf[body][own].empty();
            const bool hearsBoth = hears && !m_pairsOf[body][1 - own].empty();
            if (half == 0 && (hearsBoth || (sweeps > 1 && hears) || !m_pairsOf[body][0].empty()))
            {
                incident = leaving;
            }
            if (half > 0 && !hears)
            {
                continue;
            }
            if (half > 0)
            {
                leaving = incident;
            }
            Hear(body, own, waves, leaving);
            if (hearsBoth && half == 0)
            {
                entering = leaving;
            }
            else if (hearsBoth)
            {
                entering += leaving - incident;
                entering.swap(leaving);
            }
            for (Eigen::Index m = 0; m < leaving.cols(); ++m)
            {
                ScaleRun(leaving.col(m).data(),
                         leaving.col(m).data(),
                         static_cast<std::complex<float>>(m_scattering[body][m]),
                         leaving.rows());
            }
        }
    }
}

} // namespace mrfdpf
