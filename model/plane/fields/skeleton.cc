#include "plane/fields/skeleton.h"

#include "tree/algebra/linear-systems.h"
#include "tree/algebra/principal-axes.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// How much more than the error of the fit the check passes.
constexpr double LEEWAY = 4;

/// Real fields that are held back for the check.
constexpr Index CHECKS = 16;

/// Gram-Schmidt, largest first. @return columns that span the others
std::vector<Index>
PickColumns(Eigen::MatrixXf columns, float smallest)
{
    std::vector<Index> picked;
    Eigen::RowVectorXf powers = columns.colwise().squaredNorm();
    Index best = 0;
    while (static_cast<Index>(picked.size()) < columns.rows() &&
           powers.maxCoeff(&best) > smallest * smallest)
    {
        picked.push_back(best);
        const Eigen::VectorXf axis = columns.col(best).normalized();
        for (Index i = 0; i < columns.cols(); ++i)
        {
            if (powers[i] > smallest * smallest)
            {
                columns.col(i) -= axis.dot(columns.col(i)) * axis;
                powers[i] = columns.col(i).squaredNorm();
            }
        }
    }
    return picked;
}

} // namespace

Skeleton::Skeleton(const Box& box,
                   const std::vector<Source>& samples,
                   const Sketch& sketch,
                   double error)
    : m_box(box),
      m_error(error),
      m_slots(box.CountCells())
{
    const std::vector<std::vector<Index3>> pieces = FindPieces(samples);
    std::vector<Source> readers;
    for (const std::vector<Index3>& cells : pieces)
    {
        for (const Index3& cell : cells)
        {
            readers.push_back({{cell}});
        }
    }
    const Eigen::MatrixXcd fields = readers.empty() ? Eigen::MatrixXcd() : sketch(readers);
    Index first = 0;
    for (const std::vector<Index3>& cells : pieces)
    {
        const auto count = static_cast<Index>(cells.size());
        Fit(static_cast<int>(m_pieces.size()), samples, fields.middleCols(first, count));
        first += count;
    }
}

Skeleton::Skeleton(const Box& box)
    : m_box(box)
{
    box.ForEachCell([&](const Index3& cell) {
        m_slots.push_back({0, static_cast<int>(m_sources.size())});
        m_sources.push_back({{cell}});
    });
    const auto cells = static_cast<Index>(m_sources.size());
    m_pieces.push_back({0, Eigen::MatrixXd::Identity(cells + CHECKS, cells)});
}

std::vector<std::vector<Index3>>
Skeleton::FindPieces(const std::vector<Source>& samples)
{
    std::vector<bool> isWaiting(m_slots.size());
    for (const Source& sample : samples)
    {
        for (const Tap& tap : sample)
        {
            isWaiting[m_box.IndexOf(tap.cell)] = true;
        }
    }
    std::vector<std::vector<Index3>> pieces;
    const auto take = [&](const Index3& cell) {
        isWaiting[m_box.IndexOf(cell)] = false;
        m_slots[m_box.IndexOf(cell)] = {static_cast<int>(pieces.size()) - 1,
                                        static_cast<int>(pieces.back().size())};
        pieces.back().push_back(cell);
    };
    m_box.ForEachCell([&](const Index3& seed) {
        if (!isWaiting[m_box.IndexOf(seed)])
        {
            return;
        }
        pieces.emplace_back();
        take(seed);
        for (size_t done = 0; done < pieces.back().size();)
        {
            const Index3 cell = pieces.back()[done++];
            for (int face = 0; face < 4; ++face)
            {
                const Index3 next = StepThrough(cell, face);
                if (m_box.Contains(next) && isWaiting[m_box.IndexOf(next)])
                {
                    take(next);
                }
            }
        }
    });
    return pieces;
}

void
Skeleton::Fit(int piece, const std::vector<Source>& samples, const Eigen::MatrixXcd& fields)
{
    // Real and imaginary parts count as fields of their own, so the weights are real.
    Eigen::MatrixXd real =
        Eigen::Map<const Eigen::MatrixXd>(reinterpret_cast<const double*>(fields.data()),
                                          2 * fields.rows(),
                                          fields.cols());
    real /= std::max(std::sqrt(real.cwiseAbs2().mean()), 1e-100);
    const Index fitted = real.rows() - CHECKS;
    std::vector<Source> own;
    Eigen::MatrixXd readings =
        Eigen::MatrixXd::Zero(real.rows(), static_cast<Index>(samples.size()));
    for (const Source& sample : samples)
    {
        Source taps;
        for (const Tap& tap : sample)
        {
            if (const Slot& slot = m_slots[m_box.IndexOf(tap.cell)]; slot.piece == piece)
            {
                readings.col(static_cast<Index>(own.size())) +=
                    tap.weight.real() * real.col(slot.column);
                taps.push_back(tap);
            }
        }
        if (!taps.empty())
        {
            own.push_back(std::move(taps));
        }
    }
    const std::vector<Index> picked =
        PickColumns(readings.topLeftCorner(fitted, own.size()).cast<float>(),
                    static_cast<float>(m_error * std::sqrt(fitted)));
    const auto count = static_cast<Index>(picked.size());
    Piece& result = m_pieces.emplace_back(
        Piece{static_cast<Index>(m_sources.size()), Eigen::MatrixXd(count + CHECKS, real.cols())});
    result.byCell.bottomRows(CHECKS) = real.bottomRows(CHECKS);
    if (count == 0)
    {
        return;
    }
    const Eigen::MatrixXd basis = readings(Eigen::all, picked);
    const Eigen::MatrixXd inverse = InvertTall(basis.topRows(fitted));
    const Eigen::MatrixXd weights = MultiplyReal(inverse, real.topRows(fitted));
    result.byCell.topRows(count) = weights;
    result.byCell.bottomRows(CHECKS) -= MultiplyReal(basis.bottomRows(CHECKS), weights);
    for (const Index sample : picked)
    {
        m_sources.push_back(std::move(own[sample]));
    }
}

std::optional<std::vector<Skeleton::Share>>
Skeleton::Express(const std::vector<Source>& sources) const
{
    const auto count = static_cast<Index>(sources.size());
    std::vector<Eigen::MatrixXd> sums(m_pieces.size());
    double errorPower = 0;
    for (Index source = 0; source < count; ++source)
    {
        for (const Tap& tap : sources[source])
        {
            if (!m_box.Contains(tap.cell))
            {
                continue;
            }
            const Slot& slot = m_slots[m_box.IndexOf(tap.cell)];
            if (slot.piece < 0)
            {
                errorPower += std::norm(tap.weight);
                continue;
            }
            const Eigen::MatrixXd& byCell = m_pieces[slot.piece].byCell;
            if (sums[slot.piece].size() == 0)
            {
                sums[slot.piece].setZero(byCell.rows(), count);
            }
            sums[slot.piece].col(source) += tap.weight.real() * byCell.col(slot.column);
        }
    }
    std::vector<Share> shares;
    for (size_t piece = 0; piece < sums.size(); ++piece)
    {
        const Eigen::MatrixXd& sum = sums[piece];
        errorPower += sum.size() > 0 ? sum.bottomRows(CHECKS).squaredNorm() / CHECKS : 0;
        if (sum.rows() > CHECKS)
        {
            shares.push_back(
                {m_pieces[piece].firstSource, sum.topRows(sum.rows() - CHECKS).cast<float>()});
        }
    }
    if (errorPower > std::pow(LEEWAY * m_error, 2) * static_cast<double>(count))
    {
        return std::nullopt;
    }
    return shares;
}

size_t
Skeleton::CountBytes() const
{
    size_t bytes = m_slots.size() * sizeof(Slot);
    for (const Piece& piece : m_pieces)
    {
        bytes += piece.byCell.size() * sizeof(double);
    }
    return bytes;
}

} // namespace mrfdpf
