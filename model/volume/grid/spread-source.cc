#include "volume/grid/spread-source.h"

#include "tree/algebra/dense.h"
#include "tree/algebra/linear-systems.h"
#include "volume/grid/node-patch.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Role = NodePatch::Role;

constexpr int PORTS = TlmNode::PORTS;
constexpr int FIELDS = TlmNode::FIELDS;

/// @param box gets the cells that hold the patch
NodePatch
MakePatchAround(const VolumeGrid& grid, const Source& source, int reach, Box& box)
{
    Box taps{source.at(0).cell, {1, 1, 1}};
    for (const Tap& tap : source)
    {
        taps = taps.Including({tap.cell, {1, 1, 1}});
    }
    // The border is left out, since it amplifies some of what is off the frequency.
    Box region;
    for (const int axis : {0, 1, 2})
    {
        region.origin[axis] = grid.GetAxis(axis).GetFirst();
        region.size[axis] = grid.GetAxis(axis).GetLast() + 1 - region.origin[axis];
        box.origin[axis] = taps.origin[axis] - reach - 1;
        box.size[axis] = taps.size[axis] + 2 * reach + 2;
    }
    box = box.Intersect(grid.GetLattice().box);
    return {grid, box, [&](const Index3& cell) {
                int square = 0;
                for (const int axis : {0, 1, 2})
                {
                    const int apart =
                        std::max({0,
                                  taps.origin[axis] - cell[axis],
                                  cell[axis] - taps.origin[axis] - taps.size[axis] + 1});
                    square += apart * apart;
                }
                return square <= reach * reach && region.Contains(cell) &&
                       !grid.GetMatter(cell).isConductor;
            }};
}

/// @return the outward flows of all steps, each times what a raised cosine leaves of it
Eigen::MatrixXcf
SumFadingSteps(const NodePatch& patch,
               const std::vector<Eigen::MatrixXcf>& scattering,
               Eigen::MatrixXcf flows,
               int steps)
{
    Eigen::MatrixXcf next = patch.MakeZeros();
    Eigen::MatrixXcf sum = patch.MakeZeros();
    for (int step = 0; step < steps; ++step)
    {
        // Conductors answer within the step: they have no field that could be a source.
        patch.Pass(flows, Role::CONDUCTOR, scattering, flows);
        sum += static_cast<float>((1 + std::cos(PI * (step + 1) / (steps + 1))) / 2) * flows;
        patch.Pass(flows, Role::INNER, scattering, next);
        flows.swap(next);
    }
    return sum;
}

} // namespace

Complex
LocalField::Read(const Source& reader) const
{
    Complex sum;
    for (const Tap& tap : reader)
    {
        if (box.Contains(tap.cell))
        {
            sum +=
                tap.weight * Complex(values(tap.field, static_cast<Index>(box.IndexOf(tap.cell))));
        }
    }
    return sum;
}

SpreadSource::SpreadSource(const VolumeGrid& grid, const NodeMatrices& nodes, const Source& source)
{
    using Single = std::complex<float>;
    constexpr double STEPS_PER_WAVELENGTH = 5;
    constexpr double CELLS_PER_STEP = 0.55; // Waves go a little further, but have faded by then
    const double steps = STEPS_PER_WAVELENGTH * 2 * PI / grid.GetLayout().GetWavenumber();
    const NodePatch patch =
        MakePatchAround(grid, source, static_cast<int>(CELLS_PER_STEP * steps), near.box);
    std::vector<Eigen::MatrixXcf> scattering(nodes.size());
    std::vector<Eigen::MatrixXcf> toFields(nodes.size());
    for (const NodePatch::Run& run : patch.GetRuns())
    {
        scattering[run.kind] = nodes[run.kind].topLeftCorner(PORTS, PORTS).cast<Single>();
        toFields[run.kind] = nodes[run.kind].topRightCorner(PORTS, FIELDS).cast<Single>();
    }
    const Lattice& lattice = grid.GetLattice();
    Eigen::MatrixXcf driven = patch.MakeZeros();
    near.values.setZero(FIELDS, static_cast<Index>(near.box.CountCells()));
    for (const auto& [cell, weight, field] : source)
    {
        const Eigen::VectorXcf own =
            (weight * nodes[lattice.kinds[lattice.box.IndexOf(cell)]].col(PORTS + field))
                .cast<Single>();
        driven.row(patch.FindRow(cell)) += own.head(PORTS);
        near.values.col(static_cast<Index>(near.box.IndexOf(cell))) += own.tail(FIELDS);
    }
    const Eigen::MatrixXcf sum =
        SumFadingSteps(patch, scattering, driven, static_cast<int>(std::lround(steps)));

    // What that sum leaves of the lattice's equations becomes sources in the nodes' fields.
    Eigen::MatrixXcf left = patch.MakeZeros();
    Eigen::MatrixXcf fields = patch.MakeZeros();
    for (const Role role : {Role::INNER, Role::RIM})
    {
        patch.Pass(sum, role, scattering, left);
        patch.Pass(sum, role, toFields, fields);
    }
    left += driven - sum;
    for (const auto& [role, kind, first, count] : patch.GetRuns())
    {
        if (role == Role::CONDUCTOR)
        {
            continue;
        }
        const PooledMatrix<float> taps =
            Dense<float>::Product(left.middleRows(first, count),
                                  SolveSquare(nodes[kind].bottomLeftCorner(FIELDS, PORTS),
                                              Eigen::MatrixXcd::Identity(PORTS, PORTS))
                                      .cast<Single>());
        Dense<float>::Multiply(fields.middleRows(first, count),
                               taps,
                               nodes[kind].bottomRightCorner(FIELDS, FIELDS).cast<Single>(),
                               Op::PLAIN,
                               1,
                               -1);
        for (Index i = 0; i < count; ++i)
        {
            const Index3& cell = patch.GetCell(first + i);
            near.values.col(static_cast<Index>(near.box.IndexOf(cell))) += fields.row(first + i);
            for (int field = 0; field < FIELDS; ++field)
            {
                rest.push_back({cell, taps(i, field), field});
            }
        }
    }
}

} // namespace mrfdpf
