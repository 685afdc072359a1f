#include "volume/grid/dipole-stencil.h"

#include "tree/algebra/linear-systems.h"

#include <map>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// No tap is further from its dipole than this along any axis, in cells of the full size.
constexpr double RADIUS = 2.6;

auto
GetOrder(const Tap& tap)
{
    return std::tuple(tap.cell[2], tap.cell[1], tap.cell[0], tap.field);
}

/// Grows a box of air around a place, by the nearest layer of cells first.
Box
FindAirAround(const VolumeGrid& grid, const Position& place)
{
    Box box{grid.FindCell(place), {1, 1, 1}};
    while (true)
    {
        std::optional<Box> grown;
        double nearest = RADIUS * grid.GetLayout().cellSize;
        for (int face = 0; face < 2 * MAX_AXES; ++face)
        {
            const int axis = face / 2;
            Box layer = box;
            layer.origin[axis] += face % 2 == 0 ? -1 : box.size[axis];
            layer.size[axis] = 1;
            bool isAir = true;
            layer.ForEachCell([&](const Index3& cell) { isAir = isAir && grid.IsAir(cell); });
            const double distance =
                isAir ? std::abs(grid.GetAxis(axis).GetCentre(layer.origin[axis]) - place[axis])
                      : INFINITY;
            if (distance < nearest)
            {
                nearest = distance;
                grown = box;
                grown->origin[axis] = std::min(box.origin[axis], layer.origin[axis]);
                ++grown->size[axis];
            }
        }
        if (!grown)
        {
            return box;
        }
        box = *grown;
    }
}

/// The cells of a stencil along one axis.
struct Row
{
    const GradedAxis& axis;
    int first;
    int count;
    double place;

    /// @return what each cell shows of a wave of so many radians a cell, which is 1 at the own face
    Eigen::RowVectorXcd Show(double wavenumber) const
    {
        Eigen::RowVectorXcd values(count);
        const int own = axis.FindCell(place);
        const double tangent = std::tan(wavenumber / 2);
        Complex atFace = 1;
        Complex atOwnFace = 1;
        for (int i = 0; i < count; ++i)
        {
            const Complex turn(0, axis.GetStretch(first + i).real() * tangent);
            atOwnFace = first + i == own ? atFace : atOwnFace;
            values[i] = atFace / (1.0 + turn);
            atFace *= (1.0 - turn) / (1.0 + turn);
        }
        return values / (atOwnFace * std::cos(wavenumber / 2));
    }

    /// @param isAlong whether the moment points along the axis
    Eigen::VectorXd Fit(const VolumeLayout& layout, bool isAlong) const
    {
        constexpr Index WAVES = 8;
        constexpr double CHECKERBOARD = 0.02;
        const double k = layout.GetWavenumber();
        const double fromFace = (place - axis.GetFace(axis.FindCell(place))) / layout.cellSize;
        Eigen::MatrixXcd shown(2 * WAVES, count);
        Eigen::VectorXcd wanted = Eigen::VectorXcd::Zero(2 * WAVES);
        for (Index i = 0; i < WAVES; ++i)
        {
            const double cosine = 1.03 * static_cast<double>(i) / (WAVES - 1);
            const double square = cosine * cosine;
            // The lattice's far field over the true one in nepers, fitted to its stationary phase.
            const double gain = k * k *
                                ((isAlong ? 0.063 * square + 0.05 * square * square : 0) -
                                 0.014 * square * square - 0.001);
            const double weight =
                isAlong ? std::sqrt(1.2 - square) : 1; // Little goes along a dipole
            shown.row(i) = weight * Show(k * cosine);
            wanted[i] = std::polar(weight * std::exp(-gain), -k * cosine * fromFace);
            shown.row(WAVES + i) = CHECKERBOARD * Show(PI - k * cosine);
        }
        // A cost that grows without bound at the radius lets taps fade in and out.
        constexpr double COST = 1.5e-3 * WAVES;
        Eigen::MatrixXd normal = (shown.adjoint() * shown).real();
        for (int i = 0; i < count; ++i)
        {
            const double apart = (axis.GetCentre(first + i) - place) / (RADIUS * layout.cellSize);
            normal(i, i) += COST / std::pow(std::max(1 - apart * apart, 1e-6), 2);
        }
        return SolvePositive(normal, (shown.adjoint() * wanted).real());
    }
};

} // namespace

Source
MakeDipoleTaps(const VolumeGrid& grid, const Position& place, const std::vector<Dipole>& dipoles)
{
    const VolumeLayout& layout = grid.GetLayout();
    const Lattice& lattice = grid.GetLattice();
    std::map<size_t, std::pair<Index3, Dipole::Moments>> byCell;
    for (const Dipole& dipole : dipoles)
    {
        const Position at = place + dipole.offset * layout.GetWavelength();
        const Box box = FindAirAround(grid, at);
        std::array<Eigen::MatrixX2d, MAX_AXES> weights;
        for (const int axis : {0, 1, 2})
        {
            const Row row{grid.GetAxis(axis), box.origin[axis], box.size[axis], at[axis]};
            weights[axis].resize(row.count, 2);
            weights[axis] << row.Fit(layout, false), row.Fit(layout, true);
        }
        box.ForEachCell([&](const Index3& cell) {
            Dipole::Moments moments = dipole.moments;
            for (int component = 0; component < TlmNode::COMPONENTS; ++component)
            {
                for (const int axis : {0, 1, 2})
                {
                    moments[component] *=
                        weights[axis](cell[axis] - box.origin[axis], component % 3 == axis ? 1 : 0);
                }
            }
            byCell.try_emplace(lattice.box.IndexOf(cell), cell, Dipole::Moments::Zero())
                .first->second.second += moments;
        });
    }
    Source taps;
    for (const auto& [index, driven] : byCell)
    {
        const TlmNode& node = grid.GetNode(driven.first);
        for (int component = 0; component < TlmNode::COMPONENTS; ++component)
        {
            if (driven.second[component] != 0.0)
            {
                taps.push_back({driven.first,
                                driven.second[component] * node.GetWeight(component),
                                component});
            }
        }
    }
    return taps;
}

Source
MakePatternTaps(const VolumeGrid& grid, const Position& place, const SpacePattern& pattern)
{
    return MakeDipoleTaps(grid, place, pattern.Synthesize([&](const Position& offset) {
        return grid.IsInSight(place, place + offset * grid.GetLayout().GetWavelength());
    }));
}

Complex
FindOwnShare(const VolumeGrid& grid, const Source& a, const Source& b)
{
    Complex sum;
    auto other = b.begin();
    for (const Tap& tap : a)
    {
        while (other != b.end() && GetOrder(*other) < GetOrder(tap))
        {
            ++other;
        }
        if (other != b.end() && GetOrder(*other) == GetOrder(tap))
        {
            sum += tap.weight * other->weight * grid.GetNode(tap.cell).GetOwnShare(tap.field);
        }
    }
    return sum;
}

} // namespace mrfdpf
