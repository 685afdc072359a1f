#include "base/parallel.h"
#include "base/units.h"
#include "bench/bench.h"
#include "bench/rooms.h"
#include "statistics/delay-statistics.h"
#include "volume/grid/node-patch.h"
#include "volume/volume-link.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// Passes a pulse from node to node. @return what a reader gets at each step
Eigen::VectorXcd
StepPulse(const VolumeGrid& grid,
          const Source& source,
          const Source& reader,
          int steps,
          bool withBorder)
{
    constexpr int PORTS = TlmNode::PORTS;
    const Lattice& lattice = grid.GetLattice();
    const NodePatch patch(grid, lattice.box, [&](const Index3& cell) {
        return withBorder || grid.FindCell(grid.GetCentre(cell)) == cell;
    });
    const NodeMatrices nodes = grid.MakeNodes(0);
    std::vector<Eigen::MatrixXcf> scattering;
    for (const Eigen::MatrixXcd& node : nodes)
    {
        scattering.emplace_back(node.topLeftCorner(PORTS, PORTS).cast<std::complex<float>>());
    }
    const auto toPorts = [&](const Tap& tap) -> Eigen::VectorXcd {
        return tap.weight * nodes[lattice.kinds[lattice.box.IndexOf(tap.cell)]]
                                .col(PORTS + tap.field)
                                .head(PORTS);
    };
    Eigen::MatrixXcf flows = patch.MakeZeros();
    Eigen::MatrixXcf next = flows;
    for (const Tap& tap : source)
    {
        flows.row(patch.FindRow(tap.cell)) += toPorts(tap).cast<std::complex<float>>();
    }
    Eigen::VectorXcd readings = Eigen::VectorXcd::Zero(steps);
    RunNumerics(1, [&] {
        for (Complex& reading : readings)
        {
            for (const Tap& tap : reader)
            {
                const Eigen::VectorXcd weights = toPorts(tap);
                for (int port = 0; port < PORTS; ++port)
                {
                    const int row =
                        patch.FindRow(StepThrough(tap.cell, port / TlmNode::LINES_PER_FACE));
                    reading += weights[port] * Complex(flows(row, port ^ TlmNode::LINES_PER_FACE));
                }
            }
            patch.Pass(flows, NodePatch::Role::INNER, scattering, next);
            flows.swap(next);
        }
    });
    return readings;
}

} // namespace

void
BenchStepping()
{
    constexpr int STEPS = 1200;
    std::cout << "One link over 20 MHz in the brick room at 868 MHz, against time stepping"
              << std::endl;
    const Scene scene = MakeBrickRoom({4, 4, 2.5});
    Settings settings = MakeRoomSettings(868e6, 1);
    settings.sources = 1;
    const Position from{1, 1.2, 1.5};
    const Position to{3.1, 2.7, 1};
    const std::vector<double> frequencies = SpreadOverBand(settings, 21);
    Channel channel(scene, settings);
    Eigen::VectorXcd solved;
    const double ours = MeasureSeconds([&] {
        solved = channel.GetExcess(from, to, {0, 0, frequencies});
    });
    ReportValue("A further source on that tree",
                MeasureSeconds([&] {
                    channel.GetExcess(Position{0.7, 3, 2}, to, {0, 0, frequencies});
                }),
                "s");

    const VolumeSolver solver(scene, settings.frequency, settings);
    const VolumeGrid& grid = solver.GetGrid();
    const Source source = VolumeLink::Place(grid, from).sources[0];
    const Source reader = VolumeLink::Place(grid, to).sources[0];
    for (const bool withBorder : {true, false})
    {
        Eigen::VectorXcd pulse;
        ReportRatio(
            Concat("Against one core's steps, ", withBorder ? "with" : "without", " the border"),
            ours,
            MeasureSeconds([&] { pulse = StepPulse(grid, source, reader, STEPS, withBorder); }),
            "s");
        for (const int steps : {STEPS / 4, STEPS / 2, 3 * STEPS / 4, STEPS})
        {
            Eigen::VectorXcd stepped = Eigen::VectorXcd::Zero(solved.size());
            for (Eigen::Index i = 0; i < stepped.size(); ++i)
            {
                const double offset = frequencies[i] - settings.frequency;
                const Complex turn = grid.GetDelay(offset) / grid.GetDelay(0);
                for (int step = 0; step < steps; ++step)
                {
                    stepped[i] += pulse[step] * std::pow(turn, step + 2);
                }
                stepped[i] *=
                    solver.InvertFreeField(from.GetDistance(to), offset) / grid.GetDelay(offset);
            }
            ReportValue(Concat("  their error after ", steps),
                        ToDb((stepped - solved).squaredNorm() / solved.squaredNorm()),
                        "dB");
        }
    }
}

} // namespace mrfdpf
