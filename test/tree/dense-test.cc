#include "base/diagnostics.h"
#include "base/parallel.h"
#include "support/law-suite.h"
#include "tree/algebra/product-kernel.h"
#include "tree/algebra/strassen.h"

#include <sys/mman.h>
#include <unistd.h>

namespace mrfdpf::dense_test
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;

/// Memory that ends at a page which may not be read.
class FencedMemory
{
  public:
    FencedMemory()
    {
        if (m_start == MAP_FAILED || mprotect(m_start, m_bytes, PROT_READ | PROT_WRITE) != 0)
        {
            throw std::bad_alloc();
        }
    }

    FencedMemory(const FencedMemory&) = delete;
    FencedMemory& operator=(const FencedMemory&) = delete;

    ~FencedMemory()
    {
        munmap(m_start, 2 * m_bytes);
    }

    /// @return a random matrix with gaps between its columns, whose last element is at the fence
    template <typename Real>
    auto PlaceMatrix(Index rows, Index columns, Index gap)
    {
        auto* fence = reinterpret_cast<std::complex<Real>*>(static_cast<char*>(m_start) + m_bytes);
        Eigen::Map<PlainMatrix<Real>, 0, Eigen::OuterStride<>> matrix(
            fence - (columns * (rows + gap) - gap),
            rows,
            columns,
            Eigen::OuterStride<>(rows + gap));
        matrix.setRandom();
        return matrix;
    }

  private:
    size_t m_bytes{4 * static_cast<size_t>(sysconf(_SC_PAGESIZE))};
    void* m_start{mmap(nullptr, 2 * m_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)};
};

template <typename Real>
double
FindErrorAtFences(Index rows, Index terms, Index columns, Op op, Index gap)
{
    static std::array<FencedMemory, 3> memory;
    const bool isPlain = op == Op::PLAIN;
    const auto a = memory[0].PlaceMatrix<Real>(rows, terms, gap);
    const auto b =
        memory[1].PlaceMatrix<Real>(isPlain ? terms : columns, isPlain ? columns : terms, gap);
    auto c = memory[2].PlaceMatrix<Real>(rows, columns, gap);
    Dense<Real>::Multiply(c, a, b, op);
    return (c - a.lazyProduct(isPlain ? PlainMatrix<Real>(b) : b.transpose())).norm();
}

void
RowsAreRoundedAlikeInAnyBatch(Law& law)
{
    const PlainMatrix<float> a = PlainMatrix<float>::Random(53, 301);
    const PlainMatrix<float> b = PlainMatrix<float>::Random(301, 211);
    const PlainMatrix<float> together = Dense<float>::Product(a, b);
    law.ExpectAtMost((together - a.lazyProduct(b)).norm() / together.norm(), 1e-6, "the product");
    for (Index row = 0; row < a.rows() && HasProductKernel(); ++row)
    {
        law.Expect(Dense<float>::Product(a.middleRows(row, 1), b) == together.row(row),
                   Concat("row ", row));
    }
}

/// The sanitizers do not see what BLAS's kernels read, but a fence ends the process.
void
ProductsStayInsideTheirOperands(Law& law)
{
    for (const Op op : {Op::PLAIN, Op::TRANSPOSED})
    {
        for (const Index rows : {1, 2, 3, 9, 17, 67})
        {
            for (Index columns = 1; columns <= 9; ++columns)
            {
                for (const auto& [terms, gap] : {std::pair{1, 0}, {6, 0}, {7, 2}})
                {
                    const std::string shape = Concat(rows, 'x', terms, 'x', columns);
                    law.ExpectAtMost(FindErrorAtFences<float>(rows, terms, columns, op, gap),
                                     1e-4,
                                     "float " + shape);
                    law.ExpectAtMost(FindErrorAtFences<double>(rows, terms, columns, op, gap),
                                     1e-12,
                                     "double " + shape);
                }
            }
        }
    }
}

/// Large enough for BLAS, on all threads. (ab)x = a(bx) checks it without a second product.
void
LargeProductIsAssociative(Law& law)
{
    constexpr Index SIZE = 1024;
    const PlainMatrix<float> a = PlainMatrix<float>::Random(SIZE, SIZE);
    const PlainMatrix<float> b = PlainMatrix<float>::Random(SIZE, SIZE);
    const PlainMatrix<float> x = PlainMatrix<float>::Random(SIZE, 1);
    PlainMatrix<float> product(SIZE, SIZE);
    RunNumerics(0, [&] { Dense<float>::Multiply(product, a, b); });
    const PlainMatrix<float> bx = b.lazyProduct(x);
    const PlainMatrix<float> expected = a.lazyProduct(bx);
    law.ExpectAtMost((product.lazyProduct(x) - expected).norm() / expected.norm(), 1e-5, "(ab)x");
}

void
StrassenEqualsThePlainProduct(Law& law)
{
    for (const Op op : {Op::PLAIN, Op::TRANSPOSED})
    {
        for (const auto& [rows, terms, columns] : {std::array{64, 40, 52}, {33, 21, 47}, {2, 3, 2}})
        {
            const MatrixXcd a = MatrixXcd::Random(rows, terms);
            const MatrixXcd b = MatrixXcd::Random(terms, columns);
            for (const double keep : {0.0, 1.0, 0.5})
            {
                const MatrixXcd before = MatrixXcd::Random(rows, columns);
                MatrixXcd c = keep == 0 ? MatrixXcd::Constant(rows, columns, NAN) : before;
                MultiplyByStrassen<double>(c, a, op == Op::PLAIN ? b : b.transpose(), op, keep, -2);
                law.ExpectAtMost((c - (keep * before - 2 * a * b)).norm(),
                                 1e-11,
                                 Concat(rows, " rows, keep ", keep));
            }
        }
    }
}

const LawSuite SUITE("dense",
                     {LAW(ProductsStayInsideTheirOperands),
                      LAW(RowsAreRoundedAlikeInAnyBatch),
                      LAW(LargeProductIsAssociative),
                      LAW(StrassenEqualsThePlainProduct)});

} // namespace
} // namespace mrfdpf::dense_test
