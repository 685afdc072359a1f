#include "tree/funnel.h"

#include "base/parallel.h"

namespace mrfdpf
{

using Eigen::Index;

template <typename Real>
typename Funnel<Real>::Matrix
Funnel<Real>::Narrow(const Block& funnel, const Matrix& scattering)
{
    Matrix narrowed = Raise(funnel, Raise(funnel, scattering).transpose());
    Dense<Real>::MirrorLower(narrowed);
    return narrowed;
}

template <typename Real>
typename Funnel<Real>::Matrix
Funnel<Real>::Raise(const Block& funnel, const Matrix& outward)
{
    Matrix raised(outward.rows(), funnel.ports);
    const auto raisePanel = [&](size_t index) {
        const auto& [rows, modes] = funnel.panels[index];
        Index first = 0;
        for (size_t before = 0; before < index; ++before)
        {
            first += funnel.panels[before].modes->cols();
        }
        Matrix flows(outward.rows(), modes->rows());
        for (Index i = 0; i < flows.cols(); ++i)
        {
            flows.col(i) = outward.col(rows[i]);
        }
        Dense<Real>::MultiplyByReal(raised.middleCols(first, modes->cols()),
                                    flows,
                                    modes->template cast<Real>());
    };
    constexpr Index WORTH_SHARING = 1 << 18;
    if (outward.size() >= WORTH_SHARING)
    {
        ParallelFor(funnel.panels.size(), raisePanel);
        return raised;
    }
    for (size_t index = 0; index < funnel.panels.size(); ++index)
    {
        raisePanel(index);
    }
    return raised;
}

template <typename Real>
typename Funnel<Real>::Matrix
Funnel<Real>::Lower(const Block& funnel, const Matrix& inward)
{
    Index ports = 0;
    for (const Panel& panel : funnel.panels)
    {
        ports += panel.modes->rows();
    }
    Matrix lowered(inward.rows(), ports);
    Index first = 0;
    for (const auto& [rows, modes] : funnel.panels)
    {
        Matrix flows(inward.rows(), modes->rows());
        Dense<Real>::MultiplyByReal(flows,
                                    inward.middleCols(first, modes->cols()),
                                    modes->template cast<Real>(),
                                    Op::TRANSPOSED);
        for (Index i = 0; i < flows.cols(); ++i)
        {
            lowered.col(rows[i]) = flows.col(i);
        }
        first += modes->cols();
    }
    return lowered;
}

template struct Funnel<float>;
template struct Funnel<double>;

} // namespace mrfdpf
