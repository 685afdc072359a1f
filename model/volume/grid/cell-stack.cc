#include "volume/grid/cell-stack.h"

#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{

CellStack::CellStack(const TlmAir& air, double wavenumber, double angle)
    : m_delay(air.GetDelay(wavenumber)),
      m_step(std::polar(1.0, -wavenumber * std::sin(angle)))
{
    const auto [electric, magnetic] = SplitLayer(air.MakeMedium());
    m_airImpedance = {std::sqrt(electric.odd / electric.even),
                      std::sqrt(magnetic.odd / magnetic.even)};
}

std::array<CellStack::Halves, 2>
CellStack::SplitLayer(const TlmMedium& medium) const
{
    // What leaves through a side comes back through the opposite one, a step of the wave apart.
    constexpr int SIDES = 8;
    const TlmNode::Square node = TlmNode(medium).GetScattering(m_delay);
    Eigen::Matrix<Complex, SIDES, SIDES> balance = -node.bottomRightCorner<SIDES, SIDES>();
    for (const int line : {0, 1})
    {
        balance(line, 2 + line) += 1.0 / m_step;
        balance(2 + line, line) += m_step;
        balance(4 + line, 6 + line) += 1;
        balance(6 + line, 4 + line) += 1;
    }
    const Eigen::Matrix<Complex, SIDES, 2> sideways =
        SolveSquare(balance, node.bottomLeftCorner<SIDES, 2>());
    const Eigen::Matrix<Complex, 4, 2> layer =
        node.topLeftCorner<4, 2>() + node.topRightCorner<4, SIDES>() * sideways;
    std::array<Halves, 2> halves;
    for (const int line : {0, 1})
    {
        // The line along z, the second, carries the transverse electric wave.
        const Complex even = layer(line, line) + layer(2 + line, line);
        const Complex odd = layer(line, line) - layer(2 + line, line);
        halves[1 - line] = {(1.0 - even) / (1.0 + even), (1.0 + odd) / (1.0 - odd)};
    }
    return halves;
}

std::array<CellResponse, 2>
CellStack::Scatter(const TlmMedium& medium, const std::vector<double>& stretch) const
{
    const std::array<Halves, 2> halves = SplitLayer(medium);
    std::array<CellResponse, 2> responses;
    for (const int wave : {0, 1})
    {
        // Stretched layers of one medium share its impedance, so only their passages differ.
        const auto [even, odd] = halves[wave];
        const Complex impedance = std::sqrt(odd / even);
        Complex passage = 1;
        for (const double each : stretch)
        {
            passage *= (1.0 - each * even * impedance) / (1.0 + each * even * impedance);
        }
        const Complex fresnel =
            (impedance - m_airImpedance[wave]) / (impedance + m_airImpedance[wave]);
        const Complex echoes = 1.0 - fresnel * fresnel * passage * passage;
        responses[wave].straight = {passage * (1.0 - fresnel * fresnel) / echoes,
                                    fresnel * (1.0 - passage * passage) / echoes};
    }
    return responses;
}

} // namespace mrfdpf
