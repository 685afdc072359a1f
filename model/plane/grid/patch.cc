#include "plane/grid/patch.h"

#include "tree/algebra/dense.h"

namespace mrfdpf
{

using Eigen::Index;

Patch::Patch(const Lattice& lattice,
             const std::vector<CellMedium>& media,
             const Box& box,
             double stiffness,
             double admittance)
    : m_box(box),
      m_loads(box.CountCells()),
      m_links{m_loads, m_loads}
{
    const auto mediumAt = [&](const Index3& cell) -> const CellMedium& {
        return media[lattice.kinds[lattice.box.IndexOf(cell)]];
    };
    box.ForEachCell([&](const Index3& cell) {
        const CellMedium& own = mediumAt(cell);
        if (own.isConductor)
        {
            return;
        }
        const size_t at = box.IndexOf(cell);
        m_loads[at] = -stiffness * own.permittivity;
        for (int face = 0; face < 4; ++face)
        {
            const Index3 next = StepThrough(cell, face);
            const bool isInside = box.Contains(next);
            const Complex beyond = isInside ? mediumAt(next).permeability[face / 2] / 2.0
                                            : Complex(0, -1 / admittance);
            const Complex link = 1.0 / (own.permeability[face / 2] / 2.0 + beyond);
            m_loads[at] += link;
            if (face % 2 == 1 && isInside && !mediumAt(next).isConductor)
            {
                m_links[face / 2][at] = link;
            }
        }
    });
}

template <typename Real>
PlainMatrix<Real>
Patch::Solve(PlainMatrix<Real> sources) const
{
    using Scalar = std::complex<Real>;
    const int along = m_box.size[0] > m_box.size[1] ? 0 : 1;
    const Index lines = m_box.size[along];
    const Index width = m_box.size[1 - along];
    const auto indexOf = [&](Index line, Index i) {
        return along == 0 ? i * lines + line : line * width + i;
    };
    const auto fieldsOn = [&](Index line) {
        return Eigen::Map<PlainMatrix<Real>, 0, Eigen::OuterStride<>>(
            sources.col(indexOf(line, 0)).data(),
            sources.rows(),
            width,
            Eigen::OuterStride<>(sources.rows() * indexOf(0, 1)));
    };
    PlainMatrix<Real> inverses = PlainMatrix<Real>::Zero(width, width * lines);
    PlainMatrix<Real> carried(sources.rows(), width);
    Eigen::Matrix<Scalar, Eigen::Dynamic, 1> links(width);
    const auto takeLinks = [&](Index line) {
        for (Index i = 0; i < width; ++i)
        {
            links[i] = static_cast<Scalar>(m_links[along][indexOf(line, i)]);
        }
    };
    for (Index line = 0; line < lines; ++line)
    {
        auto inverse = inverses.middleCols(line * width, width);
        carried = fieldsOn(line);
        if (line > 0)
        {
            takeLinks(line - 1);
            inverse = (-links).asDiagonal() * inverses.middleCols((line - 1) * width, width) *
                      links.asDiagonal();
            carried += fieldsOn(line - 1) * links.asDiagonal();
        }
        for (Index i = 0; i < width; ++i)
        {
            const Complex load = m_loads[indexOf(line, i)];
            inverse(i, i) += load == 0.0 ? Scalar(1) : static_cast<Scalar>(load);
            if (load == 0.0)
            {
                carried.col(i).setZero();
            }
            if (i + 1 < width)
            {
                inverse(i, i + 1) -= static_cast<Scalar>(m_links[1 - along][indexOf(line, i)]);
                inverse(i + 1, i) = inverse(i, i + 1);
            }
        }
        // Each leading minor is a part of the patch that touches its rim, and so does not ring.
        Dense<Real>::InvertRoundTrip(inverse);
        Dense<Real>::Multiply(fieldsOn(line), carried, inverse);
    }
    for (Index line = lines - 2; line >= 0; --line)
    {
        takeLinks(line);
        Dense<Real>::Multiply(
            fieldsOn(line),
            fieldsOn(line + 1),
            PlainMatrix<Real>(links.asDiagonal() * inverses.middleCols(line * width, width)),
            Op::PLAIN,
            1);
    }
    return sources;
}

template Eigen::MatrixXcf Patch::Solve<float>(Eigen::MatrixXcf) const;
template Eigen::MatrixXcd Patch::Solve<double>(Eigen::MatrixXcd) const;

} // namespace mrfdpf
