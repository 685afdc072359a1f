#include "volume/grid/tlm-node.h"

#include <Eigen/LU>

namespace mrfdpf
{

TlmMedium
TlmMedium::MakeIsotropic(Complex permittivity, Complex permeability, double wavenumber)
{
    const double square = permittivity.real() * permeability.real();
    const double impedance = std::sqrt(permeability.real() / permittivity.real());
    const double ratio = std::sqrt(square) + std::sqrt(square - 1);
    TlmMedium medium;
    medium.lines = {impedance / ratio, impedance * ratio};
    medium.conductance.fill(-wavenumber * permittivity.imag());
    medium.resistance.fill(-wavenumber * permeability.imag());
    return medium;
}

TlmMedium
TlmMedium::MakeBoundary(double reflection) const
{
    const double load = std::sqrt(lines[0] * lines[1]) * (1 + reflection);
    TlmMedium boundary;
    boundary.surface = (load - (1 - reflection)) / (load + (1 - reflection));
    return boundary;
}

TlmNode::TlmNode(const TlmMedium& medium, const Stretch& stretch)
    : m_surface(medium.surface),
      m_buried(medium.buried)
{
    const Stretch roots{std::sqrt(stretch[0]), std::sqrt(stretch[1]), std::sqrt(stretch[2])};
    for (int component = 0; component < COMPONENTS; ++component)
    {
        // E joins two lines in parallel by their even flows, and H two in series by their odd ones.
        // Each is the other's dual, so one formula serves with admittances and with impedances.
        const bool electric = component < 3;
        const double sign = electric ? 1 : -1;
        Pair& pair = m_pairs[component];
        pair.ports.setZero();
        Eigen::Vector2d shares;
        for (const int line : {0, 1})
        {
            const int axis = (component + (electric ? 2 - line : 1 + line)) % 3;
            const double turn = electric || line == 0 ? std::sqrt(0.5) : -std::sqrt(0.5);
            pair.ports(2 * LINES_PER_FACE * axis + line, line) = turn;
            pair.ports(2 * LINES_PER_FACE * axis + LINES_PER_FACE + line, line) = sign * turn;
            shares[line] = std::pow(medium.lines[line], -sign);
            const Complex root = std::sqrt(shares[line]) * roots[axis];
            pair.mismatch[line] = sign * (1.0 - root * root) / (1.0 + root * root);
            pair.passage[line] = 2.0 * root / (1.0 + root * root);
        }
        const Eigen::Vector2d unit = shares.cwiseSqrt().normalized();
        pair.modes << unit[0], -unit[1], unit[1], unit[0];
        const Complex loss =
            electric ? medium.conductance[component] : medium.resistance[component - 3];
        const double both = 2 * shares.sum();
        const Complex spare = both == loss ? 1e-12 : both - loss; // A matched mode has no slope
        pair.reflections = {sign * spare / (both + loss), -sign * (1 - medium.viscosity)};
        pair.ownShare = sign * spare / (2 * both);
        pair.weight = std::sqrt(2 * both) / (spare * roots[0] * roots[1] * roots[2]);
    }
}

Eigen::Matrix2cd
TlmNode::Pair::Settle(Complex delay) const
{
    const Eigen::Matrix2cd node = modes * reflections.asDiagonal() * modes.transpose();
    return (Eigen::Matrix2cd::Identity() + delay * node * mismatch.asDiagonal()).inverse() * node;
}

TlmNode::Square
TlmNode::GetScattering(Complex delay) const
{
    Square scattering = Square::Zero();
    if (m_surface)
    {
        for (int port = 0; port < PORTS; ++port)
        {
            scattering(port, port) = m_buried[port / LINES_PER_FACE] ? 0 : *m_surface;
        }
        return scattering;
    }
    for (const Pair& pair : m_pairs)
    {
        Eigen::Matrix2cd lines =
            delay * pair.passage.asDiagonal() * pair.Settle(delay) * pair.passage.asDiagonal();
        lines.diagonal() += pair.mismatch;
        // Each line has two ports, and fitting a wall spends most of its time here.
        for (int row = 0; row < PORTS; ++row)
        {
            const int rowLine = row % LINES_PER_FACE;
            for (int column = 0; column < PORTS && pair.ports(row, rowLine) != 0; ++column)
            {
                const int line = column % LINES_PER_FACE;
                scattering(row, column) +=
                    pair.ports(row, rowLine) * pair.ports(column, line) * lines(rowLine, line);
            }
        }
    }
    return scattering;
}

Eigen::MatrixXcd
TlmNode::GetMatrix(Complex delay) const
{
    Eigen::MatrixXcd matrix = Eigen::MatrixXcd::Zero(PORTS + FIELDS, PORTS + FIELDS);
    matrix.topLeftCorner<PORTS, PORTS>() = GetScattering(delay);
    for (int component = 0; component < COMPONENTS && !m_surface; ++component)
    {
        const Pair& pair = m_pairs[component];
        const Eigen::Matrix2cd driven = delay * pair.Settle(delay) * pair.modes;
        const std::array fields{PORTS + component, PORTS + COMPONENTS + component};
        matrix(Eigen::seqN(0, PORTS), fields) =
            (pair.ports * pair.passage.asDiagonal() * driven).eval();
        matrix(fields, fields) = (pair.modes.transpose() * driven).eval();
    }
    matrix.bottomLeftCorner<FIELDS, PORTS>() = matrix.topRightCorner<PORTS, FIELDS>().transpose();
    return matrix;
}

Complex
TlmNode::GetWeight(int component) const
{
    return m_pairs.at(component).weight;
}

Complex
TlmNode::GetOwnShare(int component) const
{
    return m_pairs.at(component).ownShare;
}

Complex
TlmNode::GetSlope(int field) const
{
    return m_surface ? 0 : 1.0 / m_pairs.at(field % COMPONENTS).reflections[field / COMPONENTS];
}

} // namespace mrfdpf
