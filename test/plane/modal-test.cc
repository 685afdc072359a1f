#include "formats/scene-reader.h"
#include "plane/fields/plan-solver.h"
#include "plane/grid/panel-modes.h"
#include "statistics/delay-statistics.h"
#include "support/fixtures.h"
#include "tree/funnel.h"
#include "tree/junction.h"

#include <Eigen/Cholesky>

namespace mrfdpf::modal_test
{
namespace
{

using Eigen::MatrixXcd;

constexpr Rectangle FLOOR{{0, 0}, {8, 5}};

/// The office, with a slanted wall and a metal screen.
Scene
MakeFloor(Law& law)
{
    return ReadScene(
        law.Write("floor.csv",
                  std::string(OFFICE_CSV) + "0.4,3.1,2.3,4.4,0.1,brick\n4,1,4,3,0.01,metal\n"));
}

/// The default trees beside those with every port. Clutter would hide their errors.
struct Trees
{
    explicit Trees(const Scene& scene, Settings settings = MakeSettings())
        : modal(scene, (settings.clutter = 0, settings)),
          layout(scene, settings.frequency, settings.frequencyScale, settings.pointsPerWavelength),
          full(scene, (settings.method = BandMethod::EXACT, settings))
    {
    }

    /// @return the error against the local mean, or against the link where that is stronger
    double FindErrorDb(const Position& a, const Position& b)
    {
        const Complex exact = full.GetPointResponse(a, b);
        return ToDb(std::norm(modal.GetPointResponse(a, b) - exact) /
                    std::max(std::norm(exact), full.GetMeanGain(a, b)));
    }

    double FindErrorDbInAll(const std::vector<Position>& places)
    {
        std::vector<Complex> tested;
        std::vector<Complex> exact;
        for (size_t i = 0; i < places.size(); ++i)
        {
            for (size_t j = 0; j < i; ++j)
            {
                tested.push_back(modal.GetPointResponse(places[i], places[j]));
                exact.push_back(full.GetPointResponse(places[i], places[j]));
            }
        }
        return ErrorDb(tested, exact);
    }

    /// @return the nearest place on a cut across x, or at a corner of panels
    Position MoveToCut(const Position& place, bool toCorner) const
    {
        const auto snap = [](double cells) {
            return std::round(cells / PANEL_SIDE) * PANEL_SIDE - 0.5;
        };
        const Point at = layout.ToCells(place.InPlan());
        return At(layout.origin +
                  Point{snap(at.x), toCorner ? snap(at.y) : at.y} * layout.cellSize);
    }

    Channel modal;
    GridLayout layout;
    Channel full;
};

void
LinksFollowTheFullTree(Law& law)
{
    Trees trees(MakeFloor(law));
    law.ExpectAtMost(trees.modal.GetEngine().GetOutline().treeFlops,
                     trees.full.GetEngine().GetOutline().treeFlops / 3,
                     "operations");
    std::vector<Position> places = DrawPositions(FLOOR, 30);
    law.ExpectAtMost(trees.FindErrorDbInAll(places), -40, "anywhere");
    for (size_t i = 0; i < places.size(); ++i)
    {
        places[i] = trees.MoveToCut(places[i], i % 3 == 0);
    }
    // In the corners of rooms, and close behind the metal
    places.insert(
        places.end(),
        {{0.12, 0.12, 1}, {7.88, 4.88, 1}, {2.93, 0.12, 1}, {4.03, 2, 1}, {3.97, 2.1, 1}});
    law.ExpectAtMost(trees.FindErrorDbInAll(places), -40, "in hard places");
    for (size_t i = 0; i < places.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            law.ExpectAtMost(trees.FindErrorDb(places[i], places[j]),
                             -30,
                             Concat("link ", i, '-', j));
        }
    }
}

void
NeighboursOnOneCutKeepTheirNearField(Law& law)
{
    Trees trees(MakeFloor(law));
    double degrees = 0;
    for (const Position& drawn : DrawPositions({{0.5, 0.5}, {7.5, 4.5}}, 8))
    {
        const Position a = trees.MoveToCut(drawn, drawn.x > 5);
        for (const double cells : {0, 1, 3, 6, 12, 25, 38, 45, 60})
        {
            const Point step = (cells > 6 ? Point{0, 1} : Towards(degrees += 50)) *
                               (cells * trees.layout.cellSize);
            const Position b = At(a.InPlan() + step, 1.5);
            law.ExpectAtMost(trees.FindErrorDb(a, b), -30, Concat(cells, " cells apart"));
            law.ExpectNear(MeanDb(trees.modal, a, b), MeanDb(trees.full, a, b), 0.1, "the mean");
        }
    }
}

void
MetalRoomRingsAndShields(Law& law)
{
    Scene scene = MakeEmptyScene({{-2, -1}, {5, 4}});
    AddLoop(scene, {{0, 0}, {4.1, 0.2}, {4, 3.3}, {0, 3}}, 0.01, "metal");
    Trees trees(scene);
    const std::vector<Position> inside = DrawPositions({{0.1, 0.3}, {3.9, 2.9}}, 12);
    law.ExpectAtMost(trees.FindErrorDbInAll(inside), -40, "inside");
    for (const Position& place : inside)
    {
        law.ExpectAtMost(PointDb(trees.modal, place, {-0.5, 1, 1}), -200, "through the wall");
    }
}

void
TighterToleranceKeepsMoreModes(Law& law)
{
    Settings settings = MakeSettings();
    for (const double toleranceDb : {-45, -60})
    {
        settings.toleranceDb = toleranceDb;
        law.ExpectAtMost(Trees(MakeFloor(law), settings).FindErrorDbInAll(DrawPositions(FLOOR, 12)),
                         toleranceDb - 10,
                         "in all");
    }
}

bool
IsPassive(const MatrixXcd& scattering)
{
    const MatrixXcd whole = (1 + 1e-9) * MatrixXcd::Identity(scattering.rows(), scattering.rows());
    return (whole - Dense<double>::Product(scattering.adjoint(), scattering)).llt().info() ==
           Eigen::Success;
}

/// The border's stretched cells are not passive, so blocks that hold one are left out.
void
NoBlockGainsPower(Law& law)
{
    const PlanSolver solver(MakeFloor(law), CARRIER, MakeSettings());
    const PlanGrid& grid = solver.GetGrid();
    const NodeMatrices nodes = grid.MakeNodes(30e6);
    std::vector<std::optional<PooledMatrix<double>>> matrices;
    int coarse = 0;
    for (const Block& block : solver.GetShape().GetBlocks())
    {
        std::optional<PooledMatrix<double>> matrix;
        const auto [a, b] = block.children;
        if (block.IsCell() &&
            &grid.GetUnstretchedMedium(block.kind) == &grid.GetMedia()[block.kind])
        {
            matrix = nodes[block.kind](block.order, block.order);
        }
        else if (block.IsFunnel() && matrices[a])
        {
            matrix = Funnel<double>::Narrow(block, matrices[a].value());
            coarse += block.size[0] > PANEL_SIDE ? 1 : 0;
        }
        else if (b >= 0 && matrices[a] && matrices[b])
        {
            matrix = Junction<double>(block, matrices[a].value(), matrices[b].value())
                         .Merge(block, matrices[a].value(), matrices[b].value());
        }
        if (matrix && block.fields == 0)
        {
            law.Expect(IsPassive(*matrix),
                       Concat("a block of ", block.size[0], " x ", block.size[1]));
        }
        matrices.push_back(std::move(matrix));
    }
    law.ExpectAtLeast(coarse, 2, "coarse funnels");
}

/// So the border, which is not passive, meets the plan just as in the full tree.
void
BorderKeepsEveryPort(Law& law)
{
    const Scene scene = MakeFloor(law);
    const PlanGrid grid(scene, GridLayout(scene, CARRIER, 1, 6));
    const PanelRule rule = FindPanelModes(grid, 0, 0.01);
    const int border = grid.GetLayout().border;
    for (const int axis : {0, 1})
    {
        Index3 cell{0, 0, 0};
        cell[axis] = COARSE_PANEL_SIDE;
        const Eigen::MatrixXd& fine = *rule.findModes(0, axis, cell);
        const Eigen::MatrixXd both = fine * rule.findModes(1, axis, cell)->topRows(fine.cols());
        law.ExpectNear(both.topRows(border).squaredNorm(), border, 1e-9, "the power that passes");
    }
}

void
BandIsTrueUpToItsEdges(Law& law)
{
    constexpr size_t POINTS = 41;
    const std::vector<Position> places = DrawPositions(FLOOR, 12);
    for (const double bandwidth : {80e6, 320e6})
    {
        Trees trees(MakeFloor(law), MakeSettings(2, bandwidth));
        trees.full.Expect({places.begin(), places.end()});
        const std::vector<double> frequencies = SpreadOverBand(trees.modal.GetSettings(), POINTS);
        for (size_t i = 1; i < places.size(); ++i)
        {
            const std::vector<Complex> tested =
                trees.modal.GetResponse(places[i - 1], places[i], frequencies);
            const std::vector<Complex> exact =
                trees.full.GetResponse(places[i - 1], places[i], frequencies);
            law.ExpectAtMost(ErrorDb(tested, exact), -30, "over the band");
            const double power =
                Eigen::Map<const Eigen::VectorXcd>(exact.data(), POINTS).cwiseAbs2().mean();
            for (const size_t edge : {size_t{0}, POINTS - 1})
            {
                law.ExpectAtMost(ToDb(std::norm(tested[edge] - exact[edge]) / power),
                                 -30,
                                 "at an edge");
            }
        }
    }
}

const LawSuite SUITE("modal",
                     {LAW(LinksFollowTheFullTree),
                      LAW(NeighboursOnOneCutKeepTheirNearField),
                      LAW(MetalRoomRingsAndShields),
                      LAW(TighterToleranceKeepsMoreModes),
                      LAW(NoBlockGainsPower),
                      LAW(BorderKeepsEveryPort),
                      LONG_LAW(BandIsTrueUpToItsEdges)});

} // namespace

} // namespace mrfdpf::modal_test
