#include "base/diagnostics.h"
#include "bench/tlm-room.h"
#include "support/law-suite.h"
#include "volume/grid/tlm-staircase.h"
#include "volume/grid/wall-steps.h"

#include <Eigen/LU>
#include <Eigen/SparseLU>

namespace mrfdpf::volume_node_test
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;

void
LosslessNodeIsUnitaryAndReciprocal(Law& law)
{
    for (const auto& [permittivity, permeability] :
         {std::pair{1.0, 1.0}, {5.24, 1}, {2, 3}, {80, 1}})
    {
        for (const TlmNode::Stretch& stretch : {TlmNode::Stretch{1, 1, 1}, {0.05, 0.7, 1}})
        {
            const TlmNode node(TlmMedium::MakeIsotropic(permittivity, permeability, 1), stretch);
            const MatrixXcd whole = node.GetMatrix(std::polar(1.0, -0.5));
            const MatrixXcd ports = whole.topLeftCorner(TlmNode::PORTS, TlmNode::PORTS);
            law.Expect((ports.adjoint() * ports).isIdentity(1e-12),
                       Concat("unitary at ", permittivity));
            law.Expect(whole.isApprox(whole.transpose(), 1e-12),
                       Concat("symmetric at ", permittivity));
        }
    }
}

void
AirPassesAPlaneWaveAtTheSpeedOfLight(Law& law)
{
    const TlmAir air(1);
    for (const double wavenumber : {0.9, 1.0, 1.1})
    {
        const TlmNode::Square ports =
            TlmNode(air.MakeMedium()).GetScattering(air.GetDelay(wavenumber));
        law.Expect((ports.adjoint() * ports).isIdentity(1e-12), "unitary");
        // Along x, each line across the wave meets its own like in the next cell.
        TlmNode::Square balance = TlmNode::Square::Identity();
        for (int port = 4; port < TlmNode::PORTS; ++port)
        {
            balance.row(port) -= ports.row(port ^ 2);
        }
        const Eigen::VectorXcd outward = ports * balance.inverse().col(0);
        law.ExpectAtMost(std::abs(outward[2] - std::polar(1.0, -wavenumber)), 1e-12, "one cell on");
    }
}

void
EachLossMakesTheNodePassive(Law& law)
{
    for (const auto& [permittivity, permeability] :
         {std::pair<Complex, Complex>{{3, -1}, 1}, {1, {2, -1}}})
    {
        const MatrixXcd ports = TlmNode(TlmMedium::MakeIsotropic(permittivity, permeability, 1))
                                    .GetScattering(std::polar(1.0, -0.5));
        const MatrixXcd lost =
            MatrixXcd::Identity(TlmNode::PORTS, TlmNode::PORTS) - ports.adjoint() * ports;
        // It is a projection's multiple on the three lossy components, and zero on the other modes.
        law.ExpectAtLeast(lost.trace().real(), 0.3, "lost power");
        law.Expect((lost * lost).isApprox(lost * (lost.trace() / 3.0), 1e-10),
                   "three modes lose alike");
    }
}

/// Equations (25) to (27) as printed, on the node's own lines, with the last port read as ypx.
void
NodeHasTheReportsMatrix(Law& law)
{
    const std::vector<std::string>
        ports{"ynx", "znx", "xny", "zny", "ynz", "xnz", "ypz", "zpy", "zpx", "xpz", "xpy", "ypx"};
    const std::vector<std::string> rows{"abd00000b0Dc",
                                        "ba000d00cD0b",
                                        "d0ab000b00cD",
                                        "00bad0Dc00b0",
                                        "000dabcD0b00",
                                        "0d00bab0Dc00",
                                        "000Dcbad0b00",
                                        "00bcD0da00b0",
                                        "bc000D00ad0b",
                                        "0D00bcb0da00",
                                        "D0cb000b00ad",
                                        "cbD00000b0da"};
    const TlmMedium medium = TlmMedium::MakeIsotropic({3, -0.5}, {1.2, -0.3}, 0.8);
    const double sumOfZ = medium.lines[0] + medium.lines[1];
    const double sumOfY = 1 / medium.lines[0] + 1 / medium.lines[1];
    const double q = 1 / (1 + medium.conductance[0].real() / (2 * sumOfY));
    const double p = 1 / (1 + medium.resistance[0].real() / (2 * sumOfZ));
    Eigen::VectorXi places(TlmNode::PORTS);
    Eigen::VectorXcd impedances(TlmNode::PORTS);
    MatrixXcd printed(TlmNode::PORTS, TlmNode::PORTS);
    for (int i = 0; i < TlmNode::PORTS; ++i)
    {
        const int axis = ports[i][0] - 'x';
        const int line = (ports[i][2] - 'x' - axis + 2) % 3;
        places[i] = 4 * axis + (ports[i][1] == 'p' ? 2 : 0) + line;
        impedances[i] = medium.lines[line];
        const double b = q * medium.lines[line] / sumOfZ;
        const double d = p * medium.lines[line] / sumOfZ;
        const std::map<char, double> values{{'0', 0},
                                            {'a', q - b - d},
                                            {'b', b},
                                            {'c', q - b + d - 1},
                                            {'d', d},
                                            {'D', -d}};
        for (int j = 0; j < TlmNode::PORTS; ++j)
        {
            printed(i, j) = values.at(rows[i][j]);
        }
    }
    // From air onto each line and back, a pulse's voltage passes by 1 + R.
    const Complex delay = std::polar(1.0, -0.4);
    const MatrixXcd one = MatrixXcd::Identity(TlmNode::PORTS, TlmNode::PORTS);
    const MatrixXcd r = ((impedances.array() - 1) / (impedances.array() + 1)).matrix().asDiagonal();
    const MatrixXcd expected =
        r + (one - r) * (one + delay * printed * r).inverse() * delay * printed * (one + r);
    const MatrixXcd node = TlmNode(medium).GetScattering(delay)(places, places);
    law.ExpectAtMost((node - expected).norm(), 1e-12, "difference");
}

const std::array<double, 6> MIXED_BOUNDARY{-1, 0, 0.6, -0.4, 1, 0.2};

std::vector<TlmRoom::Probe>
ListProbes()
{
    std::vector<TlmRoom::Probe> probes;
    for (const Index3& cell : {Index3{0, 0, 0}, {5, 2, 3}, {8, 6, 1}, {4, 4, 5}})
    {
        for (int component = 0; component < TlmNode::COMPONENTS; ++component)
        {
            probes.push_back({cell, component});
        }
    }
    return probes;
}

void
TreeEqualsSparseDirectSolve(Law& law)
{
    const TlmRoom room({7, 6, 5}, MIXED_BOUNDARY);
    const NodeMatrices nodes = room.MakeNodes();
    const Box& box = room.lattice.box;
    constexpr Index SIZE = TlmNode::PORTS;
    const auto count = static_cast<Index>(box.CountCells()) * SIZE;
    const Eigen::VectorXcd sources = Eigen::VectorXcd::Random(count);
    // The unknowns are the inward flows: each is what the neighbour sends out.
    std::vector<Eigen::Triplet<Complex>> entries;
    Eigen::VectorXcd driven = Eigen::VectorXcd::Zero(count);
    box.ForEachCell([&](const Index3& cell) {
        for (int port = 0; port < SIZE; ++port)
        {
            const Index row = static_cast<Index>(box.IndexOf(cell)) * SIZE + port;
            entries.emplace_back(row, row, 1);
            Index3 next = cell;
            next[port / 4] += port / 2 % 2 * 2 - 1;
            if (!box.Contains(next))
            {
                continue;
            }
            const Index first = static_cast<Index>(box.IndexOf(next)) * SIZE;
            const Eigen::RowVectorXcd outward =
                nodes[room.lattice.kinds[box.IndexOf(next)]].row(port ^ 2);
            for (Index j = 0; j < SIZE; ++j)
            {
                entries.emplace_back(row, first + j, -outward[j]);
            }
            driven[row] = (outward.tail(SIZE) * sources.segment(first, SIZE)).value();
        }
    });
    Eigen::SparseMatrix<Complex> system(count, count);
    system.setFromTriplets(entries.begin(), entries.end());
    const Eigen::VectorXcd flows =
        Eigen::SparseLU<Eigen::SparseMatrix<Complex>>(system).solve(driven);
    Eigen::VectorXcd exact(count);
    for (Index first = 0; first < count; first += SIZE)
    {
        const MatrixXcd& node = nodes[room.lattice.kinds[first / SIZE]];
        exact.segment(first, SIZE) =
            node.bottomLeftCorner(SIZE, SIZE) * flows.segment(first, SIZE) +
            node.bottomRightCorner(SIZE, SIZE) * sources.segment(first, SIZE);
    }
    for (const bool isDouble : {true, false})
    {
        const auto tree =
            Tree::Build(std::make_shared<TreeShape>(room.lattice), nodes, {isDouble, 0, {}});
        law.ExpectAtMost((tree->Solve(sources) - exact).norm() / exact.norm(),
                         isDouble ? 1e-10 : 1e-4,
                         "error");
    }
}

void
TreeEqualsTimeSteppedSteadyState(Law& law)
{
    const TlmRoom room({9, 7, 6}, MIXED_BOUNDARY);
    const auto tree =
        Tree::Build(std::make_shared<TreeShape>(room.lattice), room.MakeNodes(), {true, 0, {}});
    for (int component = 0; component < TlmNode::COMPONENTS; ++component)
    {
        const TlmRoom::Probe source{{2 + component, 3, 2}, component};
        const Eigen::RowVectorXcd solved = room.Read(*tree, source, ListProbes());
        double error = 0;
        room.StepInTime<double>(source,
                                ListProbes(),
                                [&](int step, const Eigen::RowVectorXcd& stepped) {
                                    error = (stepped - solved).norm() / solved.norm();
                                    return step < 3000;
                                });
        law.ExpectAtMost(error, 1e-5, Concat("source ", component));
    }
}

void
LosslessStaircaseKeepsThePower(Law& law)
{
    const double wavenumber = 2 * PI / 6;
    const TlmAir air(wavenumber);
    TlmMedium dielectric = air.MakeMedium();
    dielectric.conductance.fill(air.FindLoad(2.5));
    for (const Slope& slope : {Slope{1, 1}, {1, 2}, {1, 7}, {5, 8}})
    {
        for (const auto& [angle, roll] : {std::pair{0.0, 0.0}, {0.7, PI}, {0.9, 1.2}})
        {
            const TlmStaircase staircase(air, wavenumber, slope, angle, roll);
            const std::string where = Concat(slope.rise, " in ", slope.run, " at ", angle);
            for (const auto& [straight, on, back] : staircase.Scatter(dielectric, 2))
            {
                law.ExpectNear(std::norm(straight.transmission) + std::norm(straight.reflection) +
                                   on + back,
                               1,
                               3e-3,
                               "power, " + where);
            }
            const Complex throughAir =
                std::polar(1.0, -wavenumber * 3 * slope.GetCosine() * std::cos(angle));
            for (const CellResponse& response : staircase.Scatter(air.MakeMedium(), 3))
            {
                law.ExpectAtMost(std::abs(response.straight.transmission - throughAir),
                                 0.01,
                                 "air, " + where);
            }
        }
    }
}

/// In a uniform medium, a wave does not feel how its way is divided.
void
PartsOfADenseCellPassLikeTheWhole(Law& law)
{
    constexpr double WAVENUMBER = 2 * PI / 6;
    const TlmAir air(WAVENUMBER);
    const CellStack stack(air, WAVENUMBER, 0);
    TlmMedium dense;
    dense.conductance.fill(air.FindLoad({2, -0.9}));
    dense.resistance.fill(air.FindLoad({1.2, -0.5}));
    const std::array<CellResponse, 2> whole = stack.Scatter(dense, {1});
    for (const auto& [parts, stretch] : {std::pair{2, 0.5}, {2, 0.7}, {3, 0.4}})
    {
        const TlmMedium part = ResizeStep(dense, {{stretch, 1}, {1.0 / parts, 1}}, 1, air);
        const auto divided = stack.Scatter(part, std::vector(parts, stretch));
        for (const int wave : {0, 1})
        {
            law.ExpectAtMost(
                std::abs(divided[wave].straight.transmission / whole[wave].straight.transmission -
                         1.0),
                0.01,
                Concat(parts, " parts of ", stretch));
        }
    }
}

const LawSuite SUITE("volume-nodes",
                     {LAW(LosslessNodeIsUnitaryAndReciprocal),
                      LAW(AirPassesAPlaneWaveAtTheSpeedOfLight),
                      LAW(EachLossMakesTheNodePassive),
                      LAW(NodeHasTheReportsMatrix),
                      LAW(LosslessStaircaseKeepsThePower),
                      LAW(PartsOfADenseCellPassLikeTheWhole),
                      LAW(TreeEqualsSparseDirectSolve),
                      LAW(TreeEqualsTimeSteppedSteadyState)});

} // namespace
} // namespace mrfdpf::volume_node_test
