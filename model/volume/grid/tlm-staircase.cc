#include "volume/grid/tlm-staircase.h"

#include "tree/algebra/linear-systems.h"

#include <Eigen/Geometry>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;
using Eigen::Vector3d;

/// A cell's ports along x and y; those along z come last.
constexpr int LEVEL_PORTS = 8;
constexpr int UPRIGHT_PORTS = TlmNode::PORTS - LEVEL_PORTS;

/// It lets a half-space of air absorb all, and keeps a plane wave's equations regular.
constexpr double FAINT_LOSS = 1e-5;

/// @return the flows that enter a cell for those that leave it, when all cells carry a plane wave
TlmNode::Square
JoinNeighbours(const Vector3d& waveVector)
{
    TlmNode::Square joints = TlmNode::Square::Zero();
    for (int port = 0; port < TlmNode::PORTS; ++port)
    {
        const int face = port / TlmNode::LINES_PER_FACE;
        joints(port, port ^ TlmNode::LINES_PER_FACE) =
            std::polar(1.0, (face % 2 == 0 ? 1 : -1) * waveVector[face / 2]);
    }
    return joints;
}

/// @return the flows that go round a loop, with all their echoes
MatrixXcd
SumEchoes(const MatrixXcd& roundTrip, const MatrixXcd& entering)
{
    return SolveSquare(MatrixXcd::Identity(roundTrip.rows(), roundTrip.cols()) - roundTrip,
                       entering);
}

/// @return the y of a row's cell
int
FindHeight(const Slope& slope, int column)
{
    return (slope.rise * column + slope.run - 1) / slope.run;
}

} // namespace

Eigen::Vector2cd
TlmStaircase::Flows::Overlap(const Flows& other) const
{
    return (forwards.adjoint() * other.forwards - backwards.adjoint() * other.backwards).diagonal();
}

TlmStaircase::TlmStaircase(const TlmAir& air,
                           double wavenumber,
                           const Slope& slope,
                           double angle,
                           double roll)
    : m_slope(slope),
      m_delay(air.GetDelay(wavenumber) * (1 - FAINT_LOSS))
{
    const Vector3d level = Vector3d(slope.run, slope.rise, 0).normalized();
    const Vector3d normal = Vector3d::UnitZ().cross(level);
    const Vector3d along = level * std::cos(roll) + Vector3d::UnitZ() * std::sin(roll);
    m_waveVector = wavenumber * (normal * std::cos(angle) + along * std::sin(angle));
    ListPorts();

    const TlmNode node(air.MakeMedium());
    Eigen::Matrix<double, 3, 2> fields;
    fields << normal.cross(along), along * std::cos(angle) - normal * std::sin(angle);
    const Eigen::Matrix3d mirror = Eigen::Matrix3d::Identity() - 2 * normal * normal.transpose();
    m_incident = MakeWaves(node, m_waveVector, fields);
    m_mirrored = MakeWaves(node, mirror * m_waveVector, mirror * fields);

    m_halfSpace = MakeRow(node.GetScattering(m_delay));
    auto& [frontEcho, forwards, backEcho, backwards] = m_halfSpace;
    while (forwards.norm() + backwards.norm() > 1e-5)
    {
        // Each turn doubles the depth.
        const Matrix fromFront = SumEchoes(backEcho * frontEcho, forwards);
        const Matrix fromBack = SumEchoes(frontEcho * backEcho, backwards);
        frontEcho += backwards * (frontEcho * fromFront);
        backEcho += forwards * (backEcho * fromBack);
        forwards *= fromFront;
        backwards *= fromBack;
    }
}

void
TlmStaircase::ListPorts()
{
    for (int column = 0; column < m_slope.run; ++column)
    {
        for (const int line : {0, 1})
        {
            const auto findPort = [line](int cell, int face) {
                return LEVEL_PORTS * cell + TlmNode::LINES_PER_FACE * face + line;
            };
            m_front.push_back(findPort(column, 2));
            m_back.push_back(findPort(column, 3));
            const int right = findPort(column, 1);
            const int nextLeft = findPort((column + 1) % m_slope.run, 0);
            if (FindHeight(m_slope, column + 1) > FindHeight(m_slope, column))
            {
                m_front.push_back(right);
                m_back.push_back(nextLeft);
                continue;
            }
            m_inner.insert(m_inner.end(), {right, nextLeft});
            m_partners.insert(m_partners.end(), {nextLeft, right});
        }
    }
}

TlmStaircase::Rows
TlmStaircase::MakeRow(const TlmNode::Square& node) const
{
    const Matrix upright =
        JoinNeighbours(m_waveVector).bottomRightCorner<UPRIGHT_PORTS, UPRIGHT_PORTS>();
    const Matrix leaving = upright * node.bottomRows<UPRIGHT_PORTS>();
    const Matrix column =
        node.topLeftCorner<LEVEL_PORTS, LEVEL_PORTS>() +
        Matrix(node.topRightCorner<LEVEL_PORTS, UPRIGHT_PORTS>()) *
            SumEchoes(leaving.rightCols(UPRIGHT_PORTS), leaving.leftCols(LEVEL_PORTS));
    const Index size = Index{LEVEL_PORTS} * m_slope.run;
    Matrix cells = Matrix::Zero(size, size);
    for (Index first = 0; first < size; first += LEVEL_PORTS)
    {
        cells.block<LEVEL_PORTS, LEVEL_PORTS>(first, first) = column;
    }
    // The first cell's left face stands for that of the next period's.
    const Complex period =
        std::polar(1.0, -m_waveVector.dot(Vector3d(m_slope.run, m_slope.rise, 0)));
    cells.topRows(TlmNode::LINES_PER_FACE) *= period;
    cells.leftCols(TlmNode::LINES_PER_FACE) /= period;

    std::vector<int> outer = m_front;
    outer.insert(outer.end(), m_back.begin(), m_back.end());
    Matrix row = cells(outer, outer);
    if (!m_inner.empty())
    {
        row += Matrix(cells(outer, m_inner)) *
               SumEchoes(cells(m_partners, m_inner), cells(m_partners, outer));
    }
    const Index half = row.rows() / 2;
    return {row.topLeftCorner(half, half),
            row.bottomLeftCorner(half, half),
            row.bottomRightCorner(half, half),
            row.topRightCorner(half, half)};
}

TlmStaircase::Flows
TlmStaircase::MakeWaves(const TlmNode& air,
                        const Vector3d& waveVector,
                        const Eigen::Matrix<double, 3, 2>& fields) const
{
    // Currents that travel with the wave drive it at resonance, far above all else.
    const Matrix node = air.GetMatrix(m_delay);
    const Matrix scattering = node.topLeftCorner<TlmNode::PORTS, TlmNode::PORTS>();
    const Matrix driven = node.block<TlmNode::PORTS, 3>(0, TlmNode::PORTS).lazyProduct(fields);
    const Matrix joints = JoinNeighbours(waveVector);
    Matrix entering = SumEchoes(joints * scattering, joints * driven);
    entering *= (driven.transpose() * entering).diagonal().cwiseInverse().eval().asDiagonal();
    const Matrix leaving = scattering * entering;

    const Vector3d onFront = Vector3d(m_slope.rise, -m_slope.run, 0) *
                             (0.5 / std::pow(std::hypot(m_slope.rise, m_slope.run), 2));
    const auto lines = static_cast<Index>(m_front.size());
    Flows waves{Matrix(lines, 2), Matrix(lines, 2)};
    for (Index i = 0; i < lines; ++i)
    {
        const int column = m_front[i] / LEVEL_PORTS;
        const Vector3d place(column, FindHeight(m_slope, column), 0);
        const Complex phase = std::polar(1.0, -waveVector.dot(place - onFront));
        waves.forwards.row(i) = phase * entering.row(m_front[i] % LEVEL_PORTS);
        waves.backwards.row(i) = phase * leaving.row(m_front[i] % LEVEL_PORTS);
    }
    const Eigen::Vector2d toUnit = waves.Overlap(waves).cwiseAbs().cwiseSqrt().cwiseInverse();
    return {waves.forwards * toUnit.asDiagonal(), waves.backwards * toUnit.asDiagonal()};
}

std::array<CellResponse, 2>
TlmStaircase::Scatter(const TlmMedium& medium, int cells) const
{
    const Rows wall = MakeRow(TlmNode(medium).GetScattering(m_delay));
    Matrix echo = m_halfSpace.frontEcho;
    std::vector<Matrix> passages; // From the back
    for (int row = 0; row < cells; ++row)
    {
        passages.push_back(SumEchoes(wall.backEcho * echo, wall.forwards));
        echo = wall.frontEcho + wall.backwards * (echo * passages.back());
    }
    Matrix flows = SumEchoes(m_halfSpace.backEcho * echo,
                             m_incident.forwards - m_halfSpace.backEcho * m_incident.backwards);
    const Flows reflected{flows - m_incident.forwards, echo * flows - m_incident.backwards};
    for (auto passage = passages.rbegin(); passage != passages.rend(); ++passage)
    {
        flows = *passage * flows;
    }
    const Flows passed{flows, m_halfSpace.frontEcho * flows};

    // The rows lie along y from each other, but the faces along the normal.
    const Vector3d level = Vector3d(m_slope.run, m_slope.rise, 0).normalized();
    const Complex aside = std::polar(1.0, cells * level.y() * level.dot(m_waveVector));
    const Eigen::Vector2cd transmission = aside * m_incident.Overlap(passed);
    const Eigen::Vector2cd reflection = -m_mirrored.Overlap(reflected);
    const Eigen::Vector2d through = passed.Overlap(passed).cwiseAbs();
    const Eigen::Vector2d back = reflected.Overlap(reflected).cwiseAbs();
    std::array<CellResponse, 2> responses;
    for (const int wave : {0, 1})
    {
        responses[wave] = {{transmission[wave], reflection[wave]},
                           std::max(0.0, through[wave] - std::norm(transmission[wave])),
                           std::max(0.0, back[wave] - std::norm(reflection[wave]))};
    }
    return responses;
}

} // namespace mrfdpf
