#include "base/parallel.h"
#include "bench/bench.h"
#include "formats/scene-reader.h"
#include "plane/grid/plan-grid.h"
#include "tree/junction.h"

#include <cblas.h>
#include <iostream>
#include <numeric>

namespace mrfdpf
{
namespace
{

void
BenchMerge()
{
    constexpr int CUT = 1024;
    constexpr int PORTS = 2 * CUT;
    using Matrix = PooledMatrix<float>;
    const Matrix child = PlainMatrix<float>::Random(PORTS, PORTS) / (1.0F * PORTS);
    Block block;
    block.ports = PORTS;
    block.joined[0].resize(CUT);
    block.outer[0].resize(CUT);
    std::iota(block.joined[0].begin(), block.joined[0].end(), 0);
    std::iota(block.outer[0].begin(), block.outer[0].end(), CUT);
    block.joined[1] = block.joined[0];
    block.outer[1] = block.outer[0];
    const double merge = MeasureBestSeconds(4, [&] {
        RunNumerics(0, [&] { Junction<float>(block, child, child).Merge(block, child, child); });
    });
    std::cout << "A merge across 1024 lines, against cgemm\n";
    ReportRatio("Time for each GFLOP",
                merge / block.CountFlops() * 1e12,
                1e12 / MeasureGemmRate(),
                "ms");
}

} // namespace

double
MeasureGemmRate()
{
    constexpr int SIZE = 2048;
    const PooledMatrix<float> factor = PlainMatrix<float>::Random(SIZE, SIZE);
    PooledMatrix<float> product(SIZE, SIZE);
    const std::complex<float> one = 1;
    const std::complex<float> zero = 0;
    openblas_set_num_threads(ResolveThreads(0));
    const double gemm = MeasureBestSeconds(4, [&] {
        cblas_cgemm(CblasColMajor,
                    CblasNoTrans,
                    CblasNoTrans,
                    SIZE,
                    SIZE,
                    SIZE,
                    &one,
                    factor.data(),
                    SIZE,
                    factor.data(),
                    SIZE,
                    &zero,
                    product.data(),
                    SIZE);
    });
    return 8 * std::pow(SIZE, 3) / gemm;
}

void
BenchScaling()
{
    struct Cost
    {
        double cells;
        double seconds;
        double bytes;
    };

    const auto measure = [scene = ReadScene(REFERENCE_OFFICE)](double scale) {
        const PlanGrid grid(scene, GridLayout(scene, BENCH_FREQUENCY, scale, 6));
        Cost cost{grid.GetLayout().CountCells(), 0, 0};
        cost.seconds = MeasureBestSeconds(2, [&] {
            cost.bytes = static_cast<double>(
                Tree::Build(std::make_shared<TreeShape>(grid.GetLattice()), grid.MakeNodes(0), {})
                    ->CountBytes());
        });
        return cost;
    };
    const Cost small = measure(3.4);
    const Cost large = measure(1);
    const double growth = large.cells / small.cells;
    std::cout << "Reference office, " << growth << " times the cells, against the bound\n";
    ReportRatio("Growth of time, against cells^1.5",
                large.seconds / small.seconds,
                std::pow(growth, 1.5),
                "");
    ReportRatio("Growth of the tree, against cells log cells",
                large.bytes / small.bytes,
                growth * std::log(large.cells) / std::log(small.cells),
                "");
    BenchMerge();
}

} // namespace mrfdpf
