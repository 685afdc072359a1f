#include "band/band-krylov.h"

#include "band/expansion.h"
#include "base/parallel.h"
#include "base/units.h"
#include "tree/algebra/pooled-matrix.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

constexpr double WIDEST_PIECE = 25e6;
constexpr Index MAX_STEPS = 600;
constexpr double WORKING_FIELDS = 16; ///< What a sweep holds beside the basis

/// A source's field in the Arnoldi basis, where the operator is a Hessenberg matrix.
struct Projection
{
    double start{0};
    Eigen::MatrixXcd rows;     ///< The operator, transposed so that its rows are contiguous
    Eigen::MatrixXcd readings; ///< Basis fields by readers

    Eigen::RowVectorXcd operator()(Complex shift) const
    {
        if (shift == 0.0)
        {
            return start * readings.row(0);
        }
        // Hyman's method: each row, from the last, gives one more weight, and the first scales all.
        const Index size = rows.rows();
        Eigen::VectorXcd weights = Eigen::VectorXcd::Unit(size, size - 1);
        const auto applyRow = [&](Index i) {
            return weights[i] +
                   shift * rows.col(i).tail(size - i).cwiseProduct(weights.tail(size - i)).sum();
        };
        for (Index i = size - 1; i > 0; --i)
        {
            weights[i - 1] = -applyRow(i) / (shift * rows(i - 1, i).real());
            if (std::norm(weights[i - 1]) > 1e50)
            {
                weights /= std::abs(weights[i - 1]);
            }
        }
        return start / applyRow(0) * weights.transpose() * readings;
    }

    Eigen::MatrixXcd Scan(const Shifts& shifts) const
    {
        constexpr int POINTS = 257;
        Eigen::MatrixXcd values(POINTS, readings.cols());
        for (int i = 0; i < POINTS; ++i)
        {
            values.row(i) = (*this)(shifts(2.0 * i / (POINTS - 1) - 1));
        }
        return values;
    }
};

/// Orthonormal fields, kept in the tree's own precision.
template <typename Real>
class Basis
{
  public:
    /// Makes `field` orthonormal to the others and keeps it. @return its parts, and last its norm
    Eigen::VectorXcd Add(Eigen::VectorXcd& field)
    {
        const auto count = static_cast<Index>(m_fields.size());
        PooledMatrix<Real> added = field.cast<std::complex<Real>>();
        const size_t chunks = (field.size() + CHUNK - 1) / CHUNK;
        const auto chunkOf = [](auto& whole, size_t chunk) {
            const Index first = static_cast<Index>(chunk) * CHUNK;
            return whole.col(0).segment(first, std::min(CHUNK, whole.rows() - first));
        };
        Eigen::VectorXcd parts = Eigen::VectorXcd::Zero(count + 1);
        Eigen::MatrixXcd sums(count, chunks);
        double before = field.norm();
        for (int pass = 0; pass < 2; ++pass)
        {
            ParallelFor(chunks, [&](size_t chunk) {
                for (Index i = 0; i < count; ++i)
                {
                    sums(i, chunk) = chunkOf(m_fields[i], chunk).dot(chunkOf(added, chunk));
                }
            });
            const Eigen::VectorXcd found = sums.rowwise().sum();
            ParallelFor(chunks, [&](size_t chunk) {
                for (Index i = 0; i < count; ++i)
                {
                    chunkOf(added, chunk) -=
                        std::complex<Real>(found[i]) * chunkOf(m_fields[i], chunk);
                }
            });
            parts.head(count) += found;
            field = added.template cast<Complex>();
            parts[count] = field.norm();
            // Only heavy cancellation leaves enough rounding to need a second pass.
            if (parts[count].real() > 0.1 * before)
            {
                break;
            }
            before = parts[count].real();
        }
        field /= parts[count].real();
        added *= static_cast<Real>(1 / parts[count].real());
        m_fields.push_back(std::move(added));
        return parts;
    }

  private:
    static constexpr Index CHUNK = 4096;

    std::vector<PooledMatrix<Real>> m_fields;
};

template <typename Real>
struct Arnoldi
{
    Settings settings;

    ReducedSystem operator()(const ShiftedSystem& system,
                             const Shifts& shifts,
                             double faintestPower) const
    {
        // Convergence comes in bursts, so the answer has to stand still over several steps.
        constexpr double MARGIN_DB = 6;
        Eigen::VectorXcd field = system.Start();
        const double fieldBytes = static_cast<double>(field.size()) * sizeof(std::complex<Real>);
        const auto steps = std::min(
            MAX_STEPS,
            static_cast<Index>(MemoryBudget{settings.memoryLimit}.ForCaches() / fieldBytes));
        Basis<Real> basis;
        MemoryClaim claim(WORKING_FIELDS * fieldBytes);
        const auto add = [&] {
            system.MakeRoom({settings.memoryLimit}, fieldBytes);
            claim.Add(fieldBytes);
            Eigen::VectorXcd parts;
            RunNumerics(settings.threads, [&] { parts = basis.Add(field); });
            return parts;
        };
        const double start = add()[0].real();
        Eigen::MatrixXcd rows = Eigen::MatrixXcd::Zero(steps, steps + 1);
        Eigen::MatrixXcd readings(steps, system.Read(field).size());
        std::array<Eigen::MatrixXcd, 2> earlier;
        double errorDb = 0;
        for (Index size = 1, nextCheck = 2; size <= steps; ++size)
        {
            readings.row(size - 1) = system.Read(field);
            field = system.Apply(field);
            rows.row(size - 1).head(size + 1) = add().transpose();
            if (size < nextCheck)
            {
                continue;
            }
            nextCheck += 2 + size / 20;
            Projection projection{start, rows.topLeftCorner(size, size), readings.topRows(size)};
            const Eigen::MatrixXcd now = projection.Scan(shifts);
            if (earlier[1].size() > 0)
            {
                const double change = std::max((now - earlier[0]).cwiseAbs2().mean(),
                                               (now - earlier[1]).cwiseAbs2().mean());
                errorDb = ToDb(change / std::max(now.cwiseAbs2().mean(), faintestPower));
                if (errorDb <= settings.toleranceDb - MARGIN_DB && now.allFinite())
                {
                    return projection;
                }
            }
            earlier = {now, earlier[0]};
        }
        throw ToleranceError(
            Concat("the Krylov projection still changes by ",
                   std::round(errorDb),
                   " dB after ",
                   steps,
                   " steps, too much for the ",
                   DescribeOption("Tolerance"),
                   " of ",
                   settings.toleranceDb,
                   " dB; ",
                   steps < MAX_STEPS ? "raise " + DescribeOption("MemoryLimit") : "narrow the band",
                   ", or set ",
                   DescribeOption("Method"),
                   " to exact"));
    }
};

} // namespace

int
CountKrylovPieces(const Band& band)
{
    return std::max(1, static_cast<int>(std::ceil(2 * band.halfWidth / WIDEST_PIECE - 1e-9)));
}

std::unique_ptr<BandSolver>
MakeKrylovSolver(const Band& band, const Settings& settings)
{
    return MakeExpansionSolver(band,
                               CountKrylovPieces(band),
                               settings.doublePrecision ? Reduce(Arnoldi<double>{settings})
                                                        : Reduce(Arnoldi<float>{settings}));
}

} // namespace mrfdpf
