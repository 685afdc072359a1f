#include "plane/grid/plan-grid.h"
#include "support/fixtures.h"

#include <Eigen/SparseLU>

namespace mrfdpf::tree_test
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;
using Entries = std::vector<Eigen::Triplet<Complex>>;

MatrixXcd
SolveSparse(const Entries& entries, const MatrixXcd& sources)
{
    Eigen::SparseMatrix<Complex> system(sources.rows(), sources.rows());
    system.setFromTriplets(entries.begin(), entries.end());
    return Eigen::SparseLU<Eigen::SparseMatrix<Complex>>(system).solve(sources);
}

double
FindRelativeError(const MatrixXcd& values, const MatrixXcd& reference)
{
    return (values - reference).cwiseAbs().maxCoeff() / reference.cwiseAbs().maxCoeff();
}

/// Random media on a plane, as nodes for the tree and as the five-point system for the oracle.
struct RandomPlane
{
    static constexpr double STIFFNESS = 1.02;
    static constexpr double ADMITTANCE = 1.05;

    RandomPlane(int columns, int rows, unsigned seed)
        : lattice{{{0, 0, 0}, {columns, rows, 1}}, 2, 1, 1, {}}
    {
        std::mt19937 random(seed);
        std::uniform_real_distribution<> share;
        for (int i = 0; i < 5; ++i)
        {
            const Complex permeability(0.5 + share(random), -0.2 * share(random));
            media.push_back({{1 + 3 * share(random), -share(random)}, {permeability, 1}, i == 0});
        }
        lattice.kinds.resize(lattice.box.CountCells());
        for (int wall = 0; wall < 8; ++wall)
        {
            const auto draw = [&](int most) { return static_cast<int>(random() % most); };
            const uint32_t kind = 1 + draw(5);
            Box{{draw(columns), draw(rows), 0}, {1 + draw(20), 1 + draw(6), 1}}.ForEachCell(
                [&](const Index3& cell) {
                    if (lattice.box.Contains(cell) && cell[0] + cell[1] > 0)
                    {
                        lattice.kinds[lattice.box.IndexOf(cell)] = kind;
                    }
                });
        }
    }

    std::shared_ptr<const Tree> Build() const
    {
        NodeMatrices nodes;
        for (const CellMedium& medium : media)
        {
            nodes.push_back(MakeParflowNode(medium, STIFFNESS, ADMITTANCE));
        }
        return Tree::Build(std::make_shared<TreeShape>(lattice), nodes, {true, 0, {}});
    }

    MatrixXcd SolveDirectly(MatrixXcd sources) const
    {
        Entries entries;
        const Box& box = lattice.box;
        box.ForEachCell([&](const Index3& cell) {
            const auto at = static_cast<int>(box.IndexOf(cell));
            const CellMedium& own = media[lattice.kinds[at]];
            entries.emplace_back(at, at, own.isConductor ? 1 : -STIFFNESS * own.permittivity);
            sources.row(at) *= own.isConductor ? 0 : 1;
            for (int face = 0; face < 4 && !own.isConductor; ++face)
            {
                const Index3 next = StepThrough(cell, face);
                const Complex beyond =
                    box.Contains(next)
                        ? media[lattice.kinds[box.IndexOf(next)]].permeability[face / 2] / 2.0
                        : 1.0 / Complex(0, ADMITTANCE);
                const Complex link = 1.0 / (own.permeability[face / 2] / 2.0 + beyond);
                entries.emplace_back(at, at, link);
                if (box.Contains(next))
                {
                    entries.emplace_back(at, box.IndexOf(next), -link);
                }
            }
        });
        return SolveSparse(entries, sources);
    }

    Lattice lattice;
    std::vector<CellMedium> media{CellMedium{}};
};

void
EqualsSparseDirectSolve(Law& law)
{
    unsigned seed = 0;
    for (const auto& [columns, rows] :
         {std::pair{1, 1}, {1, 97}, {7, 9}, {33, 17}, {61, 83}, {211, 157}})
    {
        const RandomPlane plane(columns, rows, ++seed);
        const Box& box = plane.lattice.box;
        const std::vector<Source> sources{
            {{{0, 0, 0}, 1}},
            {{{columns / 2, rows / 3, 0}, {0.3, 1}}, {{columns - 1, rows - 1, 0}, -2}}};
        MatrixXcd driven = MatrixXcd::Zero(static_cast<Index>(box.CountCells()), 3);
        for (const int i : {0, 1})
        {
            for (const Tap& tap : sources[i])
            {
                driven(static_cast<Index>(box.IndexOf(tap.cell)), i) += tap.weight;
            }
        }
        driven.col(2).setRandom();
        const MatrixXcd exact = plane.SolveDirectly(driven);
        const MatrixXcd links = exact.leftCols(2).transpose() * driven.leftCols(2);
        const std::shared_ptr<const Tree> tree = plane.Build();
        const std::shared_ptr<const Emission> emission = tree->Emit(sources);
        const auto check = [&, size = Concat(columns, 'x', rows)](const MatrixXcd& values,
                                                                  const MatrixXcd& reference,
                                                                  const char* what) {
            law.ExpectAtMost(FindRelativeError(values, reference),
                             1e-9,
                             Concat(what, " on ", size));
        };
        check(tree->GetField(*emission, box).transpose(), exact.leftCols(2), "map");
        Eigen::MatrixXcf map;
        tree->Map(*emission, map);
        law.ExpectAtMost(FindRelativeError(map.transpose().cast<Complex>(), exact.leftCols(2)),
                         1e-6,
                         "float map");
        check(emission->Couple(*emission), links, "links");
        check(tree->Read(*emission, sources), links, "readers");
        check(tree->Solve(driven.col(2)), exact.col(2), "sweep");
    }
}

/// The tree is given nodes that mean nothing physically, with three axes and two lines a face.
void
SolvesThreeDimensions(Law& law)
{
    constexpr int PORTS = 12;
    constexpr int ROWS = PORTS + 2;
    Lattice lattice{{{0, 0, 0}, {7, 5, 9}}, 3, 2, 2, {}};
    NodeMatrices nodes;
    for (int kind = 0; kind < 3; ++kind)
    {
        const MatrixXcd random = MatrixXcd::Random(ROWS, ROWS);
        nodes.emplace_back(0.06 * (random + random.transpose()));
    }
    std::mt19937 random(1);
    lattice.box.ForEachCell([&](const Index3&) { lattice.kinds.push_back(random() % 3); });
    // The unknowns are each cell's outward flows and fields.
    Entries entries;
    const Index3 sourceCell{2, 3, 6};
    MatrixXcd driven = MatrixXcd::Zero(static_cast<Index>(lattice.box.CountCells()) * ROWS, 1);
    const auto first = [&](const Index3& cell) { return lattice.box.IndexOf(cell) * ROWS; };
    lattice.box.ForEachCell([&](const Index3& cell) {
        const MatrixXcd& node = nodes[lattice.kinds[lattice.box.IndexOf(cell)]];
        for (int row = 0; row < ROWS; ++row)
        {
            entries.emplace_back(first(cell) + row, first(cell) + row, 1);
            driven(first(cell) + row) = cell == sourceCell ? node(row, PORTS + 1) : 0;
            for (int port = 0; port < PORTS; ++port)
            {
                Index3 next = cell;
                next[port / 4] += port / 2 % 2 * 2 - 1;
                if (lattice.box.Contains(next))
                {
                    entries.emplace_back(first(cell) + row,
                                         first(next) + (port ^ 2),
                                         -node(row, port));
                }
            }
        }
    });
    const MatrixXcd exact =
        SolveSparse(entries, driven).reshaped(ROWS, Eigen::AutoSize).bottomRows(2);
    const auto tree = Tree::Build(std::make_shared<TreeShape>(lattice), nodes, {true, 0, {}});
    const MatrixXcd field = tree->GetField(*tree->Emit({{{sourceCell, 1, 1}}}), lattice.box);
    law.ExpectAtMost(FindRelativeError(field.transpose(), exact.reshaped()), 1e-9, "field");
}

void
FloatFollowsDoubleOver100Decibels(Law& law)
{
    Scene scene;
    AddLoop(scene, {{0, 0}, {12, 0}, {12, 4}, {0, 4}}, 0.4, "plywood");
    for (int i = 1; i < 8; ++i)
    {
        scene.AddWall({{1.5 * i, 0}, {1.5 * i + 0.2 * (i % 2), 4}}, 0.2, "concrete", {});
    }
    const GridLayout layout(scene, CARRIER, 1, 6);
    const PlanGrid grid(scene, layout);
    const auto shape = std::make_shared<TreeShape>(grid.GetLattice());
    const auto solve = [&](bool inDouble) -> Eigen::ArrayXXd {
        const auto tree = Tree::Build(shape, grid.MakeNodes(0), {inDouble, 0, {}});
        const auto emission = tree->Emit({{{layout.FindCell({0.7, 1.3})}}});
        return 10 * tree->GetField(*emission, layout.GetBox()).array().abs2().log10();
    };
    const Eigen::ArrayXXd exact = solve(true);
    const Eigen::ArrayXXd below = exact.maxCoeff() - exact;
    law.ExpectAtLeast(static_cast<double>((below > 90 && below < 100).count()), 1e3, "deep cells");
    law.ExpectAtMost((below < 100).select((solve(false) - exact).abs(), 0).maxCoeff(), 0.1, "dB");
}

void
EqualBlocksAreStoredOnce(Law& law)
{
    // A uniform square has one block of each size for each way of touching the border.
    Lattice lattice{{{0, 0, 0}, {512, 512, 1}}, 2, 1, 1, {}};
    lattice.kinds.resize(lattice.box.CountCells());
    constexpr double SIZES = 2 * 9 + 1;
    law.ExpectAtMost(static_cast<double>(TreeShape(lattice).GetBlocks().size()),
                     9 * SIZES,
                     "blocks");
}

/// The inward flows follow from the field on both sides of the rim.
void
DescentStopsAtAnyBlock(Law& law)
{
    class Stopper : public Descent
    {
      public:
        Step Choose(const Placement& placement) const override
        {
            return !placement.box.Contains(inside)      ? Step::SKIP
                   : placement.box.CountCells() <= most ? Step::STOP
                                                        : Step::ENTER;
        }

        void Receive(const Placement& placement, const MatrixXcd& values) override
        {
            box = placement.box;
            flows = values;
        }

        Index3 inside{40, 40, 0};
        size_t most{0};
        Box box;
        MatrixXcd flows;
    };

    RandomPlane plane(101, 91, 3);
    std::fill(plane.lattice.kinds.begin(), plane.lattice.kinds.end(), 0);
    MatrixXcd driven = MatrixXcd::Zero(static_cast<Index>(plane.lattice.box.CountCells()), 1);
    driven(0) = 1;
    const MatrixXcd exact = plane.SolveDirectly(driven);
    const auto field = [&](const Index3& cell) { return exact(plane.lattice.box.IndexOf(cell)); };
    const std::shared_ptr<const Tree> tree = plane.Build();
    for (const size_t most : {64, 300, 1200})
    {
        Stopper stopper;
        stopper.most = most;
        tree->Descend(*tree->Emit({{{{0, 0, 0}}}}), stopper);
        double power = 0;
        stopper.box.ForEachCell([&](const Index3& cell) {
            for (int face = 0; face < 4; ++face)
            {
                const Index3 next = StepThrough(cell, face);
                if (!stopper.box.Contains(next) && plane.lattice.box.Contains(next))
                {
                    const Complex slope =
                        (field(next) - field(cell)) / Complex(0, RandomPlane::ADMITTANCE);
                    const Complex wave = ((field(next) + field(cell)) / 2.0 + slope) / 2.0;
                    power += 2 * RandomPlane::ADMITTANCE * std::norm(wave);
                }
            }
        });
        law.ExpectNear(stopper.flows.squaredNorm() / power, 1, 1e-9, Concat("flows into ", most));
    }
}

const LawSuite SUITE("tree",
                     {LAW(EqualsSparseDirectSolve),
                      LAW(SolvesThreeDimensions),
                      LAW(FloatFollowsDoubleOver100Decibels),
                      LAW(EqualBlocksAreStoredOnce),
                      LAW(DescentStopsAtAnyBlock)});

} // namespace
} // namespace mrfdpf::tree_test
