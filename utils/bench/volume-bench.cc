#include "base/diagnostics.h"
#include "bench/bench.h"
#include "bench/rooms.h"
#include "bench/tlm-room.h"
#include "tree/algebra/strassen.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

struct CubeCost
{
    double seconds{0};
    double flops{0};
    double bytes{0};
    double upwardSeconds{0};
    double mapSeconds{0};
};

/// The baseline is given the tree's answer, and stops as soon as it has stayed within 1 % of it.
double
MeasureTimeStepping(const TlmRoom& room, const Tree& tree)
{
    constexpr int STEADY_STEPS = 50;
    const int side = room.box.size[0];
    const TlmRoom::Probe source{{side / 3, side / 4, side / 2}, 2};
    std::vector<TlmRoom::Probe> probes;
    Box{{0, 0, 0}, {2, 2, 2}}.ForEachCell([&](const Index3& corner) {
        probes.push_back(
            {{1 + corner[0] * (side - 3), 1 + corner[1] * (side - 3), 1 + corner[2] * (side - 3)},
             2});
    });
    const Eigen::RowVectorXcd solved = room.Read(tree, source, probes);
    int lastMiss = 0;
    const double seconds = MeasureBestSeconds(2, [&] {
        lastMiss = 0;
        RunNumerics(0, [&] {
            room.StepInTime<float>(
                source,
                probes,
                [&](int step, const Eigen::RowVectorXcd& stepped) {
                    lastMiss = (stepped - solved).norm() < 0.01 * solved.norm() ? lastMiss : step;
                    return step < lastMiss + STEADY_STEPS && step < 100 * side * side;
                });
        });
    });
    ReportValue("Time steps for one source", lastMiss, "");
    return seconds * lastMiss / (lastMiss + STEADY_STEPS);
}

CubeCost
MeasureCube(int side, double gemmRate)
{
    constexpr int SOURCES = 16;
    const TlmRoom room({side - 2, side - 2, side - 2}, {-0.3, -0.3, -0.3, -0.3, -0.3, -0.3});
    const auto shape = std::make_shared<TreeShape>(room.lattice);
    std::shared_ptr<const Tree> tree;
    CubeCost cost;
    cost.seconds = MeasureSeconds([&] { tree = Tree::Build(shape, room.MakeNodes(), {}); });
    cost.flops = shape->GetCost().flops;
    cost.bytes = static_cast<double>(tree->CountBytes());
    std::cout << side << "^3 cells of mixed materials, against cgemm and time stepping\n";
    ReportRatio("Preprocessing", cost.seconds, cost.flops / gemmRate, "s");
    ReportValue("Tree", cost.bytes / 1e9, "GB");
    ReportValue("Peak memory so far", MeasurePeakBytes() / 1e9, "GB");
    std::vector<Source> sources;
    sources.reserve(SOURCES);
    for (int i = 0; i < SOURCES; ++i)
    {
        sources.push_back(room.MakeSource(
            {{(7 * i) % (side - 2), (11 * i) % (side - 2), (5 * i) % (side - 2)}, 2}));
    }
    std::shared_ptr<const Emission> emission;
    cost.upwardSeconds = MeasureBestSeconds(2, [&] { emission = tree->Emit(sources); }) / SOURCES;
    Eigen::MatrixXcf field;
    cost.mapSeconds =
        cost.upwardSeconds + MeasureBestSeconds(2, [&] { tree->Map(*emission, field); }) / SOURCES;
    const double stepping = MeasureTimeStepping(room, *tree);
    ReportRatio("A source's whole field, 16 at a time", cost.mapSeconds, stepping, "s");
    ReportValue("Sources at which the tree overtakes",
                cost.seconds / (stepping - cost.mapSeconds),
                "");
    return cost;
}

} // namespace

void
BenchVolume()
{
    const double gemmRate = MeasureGemmRate();
    ReportValue("cgemm", gemmRate / 1e9, "GFLOP/s");
    const Eigen::Array4d sides(16, 24, 32, 48);
    Eigen::Array<double, 4, 5> costs;
    for (int i = 0; i < sides.size(); ++i)
    {
        const CubeCost cost = MeasureCube(static_cast<int>(sides[i]), gemmRate);
        costs.row(i) << cost.flops, cost.seconds, cost.bytes, cost.upwardSeconds, cost.mapSeconds;
    }
    std::cout << "Exponents of the side M from 16 to 48, against the report's\n";
    int column = 0;
    for (const auto& [what, reported] : {std::pair{"Operations", 6},
                                         {"Preprocessing", 6},
                                         {"Tree", 4},
                                         {"Upward pass", 4},
                                         {"Both passes", 6}})
    {
        ReportRatio(what, FitExponent(sides, costs.col(column++)), reported, "");
    }
}

void
BenchLargeVolume()
{
    MeasureCube(64, MeasureGemmRate());
}

void
BenchStrassen()
{
    std::cout << "Strassen's method, against the plain product\n";
    for (const int size : {512, 1024, 1536, 2304, 4608})
    {
        constexpr int CHECKED = 16;
        const PooledMatrix<float> a = PlainMatrix<float>::Random(size, size);
        const PooledMatrix<float> b = PlainMatrix<float>::Random(size, size);
        PooledMatrix<float> c(size, size);
        const auto columns = Eigen::seqN(0, CHECKED, size / CHECKED);
        const Eigen::MatrixXcd exact =
            Dense<double>::Product(a.cast<Complex>(), b(Eigen::all, columns).cast<Complex>());
        const auto measure = [&](const std::function<void()>& multiply) {
            const double seconds =
                MeasureBestSeconds(size > 3000 ? 2 : 5, [&] { RunNumerics(0, multiply); });
            return std::pair(seconds,
                             1e6 * (c(Eigen::all, columns).cast<Complex>() - exact).norm() /
                                 exact.norm());
        };
        const auto [plain, plainError] = measure([&] { Dense<float>::MultiplyPlainly(c, a, b); });
        const auto [ours, error] =
            measure([&] { MultiplyByStrassen<float>(c, a, b, Op::PLAIN, 0, 1); });
        ReportRatio(Concat("Time at size ", size), ours, plain, "s");
        ReportRatio("Its error", error, plainError, "ppm");
    }
}

} // namespace mrfdpf
