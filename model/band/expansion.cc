#include "band/expansion.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

std::vector<double>
ListCentres(const Band& band, int pieces)
{
    std::vector<double> centres(pieces);
    for (int i = 0; i < pieces; ++i)
    {
        centres[i] = band.centre + (2 * i + 1 - pieces) * band.halfWidth / pieces;
    }
    return centres;
}

class ExpandedResponse : public BandResponse
{
  public:
    ExpandedResponse(const Band& band,
                     int pieces,
                     std::shared_ptr<BandFunction> function,
                     const Reduce& reduce)
        : m_lowest(band.centre - band.halfWidth),
          m_pieceWidth(2 * band.halfWidth / pieces),
          m_function(std::move(function))
    {
        for (const double centre : ListCentres(band, pieces))
        {
            const Expansion expansion = m_function->Expand(centre);
            const Shifts shifts = [&](double place) {
                return expansion.shift(centre + place * m_pieceWidth / 2);
            };
            Piece& piece = m_pieces.emplace_back(Piece{expansion.shift, {}});
            for (const std::unique_ptr<ShiftedSystem>& system : expansion.systems)
            {
                piece.systems.push_back(
                    reduce(*system, shifts, FAINTEST_POWER / std::max(system->GetGain(), 1e-30)));
            }
        }
    }

    Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) override
    {
        const auto count = static_cast<Index>(offsets.size());
        Eigen::MatrixXcd values;
        std::vector<Eigen::RowVectorXcd> readings;
        for (Index i = 0; i < count; ++i)
        {
            const auto index =
                static_cast<size_t>(std::max(0.0, offsets[i] - m_lowest) / m_pieceWidth);
            const Piece& piece = m_pieces[std::min(index, m_pieces.size() - 1)];
            const Complex shift = piece.shift(offsets[i]);
            readings.clear();
            for (const ReducedSystem& system : piece.systems)
            {
                readings.push_back(system(shift));
            }
            const Eigen::RowVectorXcd row = m_function->Assemble(offsets[i], readings);
            values.resize(count, row.size());
            values.row(i) = row;
        }
        return values;
    }

    size_t CountBytes() const override
    {
        constexpr size_t TYPICAL_SYSTEM = 8192;
        return m_pieces.size() * m_pieces[0].systems.size() * TYPICAL_SYSTEM;
    }

  private:
    struct Piece
    {
        std::function<Complex(double)> shift;
        std::vector<ReducedSystem> systems;
    };

    double m_lowest;
    double m_pieceWidth;
    std::shared_ptr<BandFunction> m_function;
    std::vector<Piece> m_pieces;
};

class ExpansionSolver : public BandSolver
{
  public:
    ExpansionSolver(const Band& band, int pieces, Reduce reduce)
        : m_band(band),
          m_pieces(pieces),
          m_reduce(std::move(reduce))
    {
    }

    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<BandFunction>& function) override
    {
        return std::make_shared<ExpandedResponse>(m_band, m_pieces, function, m_reduce);
    }

    std::vector<double> ListOffsets(size_t /* count */) override
    {
        return ListCentres(m_band, m_pieces);
    }

  private:
    Band m_band;
    int m_pieces;
    Reduce m_reduce;
};

} // namespace

std::unique_ptr<BandSolver>
MakeExpansionSolver(const Band& band, int pieces, Reduce reduce)
{
    return std::make_unique<ExpansionSolver>(band, pieces, std::move(reduce));
}

} // namespace mrfdpf
