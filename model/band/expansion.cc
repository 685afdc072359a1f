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
    ExpandedResponse(const Band& band, int pieces, std::shared_ptr<Link> link, const Reduce& reduce)
        : m_lowest(band.centre - band.halfWidth),
          m_pieceWidth(2 * band.halfWidth / pieces),
          m_link(std::move(link)),
          m_terms(m_link->GetTerms())
    {
        for (const double centre : ListCentres(band, m_terms.empty() ? 0 : pieces))
        {
            const Pencil pencil = m_link->GetPencil(centre);
            const ShiftOperator shiftOperator(pencil);
            Piece& piece = m_pieces.emplace_back(Piece{pencil.shift, {}});
            for (const LinkTerm& term : m_terms)
            {
                for (const Source& source : term.sources)
                {
                    piece.fields.push_back(reduce(
                        shiftOperator,
                        source,
                        term.readers,
                        [&](double place) {
                            return pencil.shift(centre + place * m_pieceWidth / 2);
                        },
                        FAINTEST_EXCESS /
                            std::max(term.factors(centre).cwiseAbs2().mean(), 1e-30)));
                }
            }
        }
    }

    Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) override
    {
        const auto count = static_cast<Index>(offsets.size());
        Eigen::MatrixXcd values(count, m_link->GetRest(0).size());
        for (Index i = 0; i < count; ++i)
        {
            values.row(i) = m_link->GetRest(offsets[i]);
            if (m_terms.empty())
            {
                continue;
            }
            const auto sources = static_cast<Index>(m_terms[0].sources.size());
            const auto readers = static_cast<Index>(m_terms[0].readers.size());
            const auto index =
                static_cast<size_t>(std::max(0.0, offsets[i] - m_lowest) / m_pieceWidth);
            const Piece& piece = m_pieces[std::min(index, m_pieces.size() - 1)];
            const Complex shift = piece.shift(offsets[i]);
            auto field = piece.fields.begin();
            for (const LinkTerm& term : m_terms)
            {
                const Eigen::RowVectorXcd factors = term.factors(offsets[i]);
                for (Index source = 0; source < sources; ++source)
                {
                    const auto channels = Eigen::seqN(source, readers, sources);
                    values(i, channels) += factors(channels).cwiseProduct((*field++)(shift));
                }
            }
        }
        return values;
    }

    size_t CountBytes() const override
    {
        constexpr size_t TYPICAL_FIELD = 8192;
        return m_pieces.empty() ? 0 : m_pieces.size() * m_pieces[0].fields.size() * TYPICAL_FIELD;
    }

  private:
    struct Piece
    {
        std::function<Complex(double)> shift;
        std::vector<ReducedField> fields; ///< By term, then source
    };

    double m_lowest;
    double m_pieceWidth;
    std::shared_ptr<Link> m_link;
    std::vector<LinkTerm> m_terms;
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

    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<Link>& link) override
    {
        return std::make_shared<ExpandedResponse>(m_band, m_pieces, link, m_reduce);
    }

    std::vector<double> ListTrees(size_t /* count */) override
    {
        return ListCentres(m_band, m_pieces);
    }

  private:
    Band m_band;
    int m_pieces;
    Reduce m_reduce;
};

} // namespace

ShiftOperator::ShiftOperator(Pencil pencil)
    : m_pencil(std::move(pencil))
{
}

Index
ShiftOperator::Locate(const Tap& tap) const
{
    const Lattice& lattice = *m_pencil.lattice;
    return static_cast<Index>(lattice.box.IndexOf(tap.cell)) * lattice.fieldsPerCell + tap.field;
}

Eigen::VectorXcd
ShiftOperator::Start(const Source& source) const
{
    Eigen::VectorXcd sources =
        Eigen::VectorXcd::Zero(static_cast<Index>(m_pencil.lattice->CountFields()));
    for (const Tap& tap : source)
    {
        sources[Locate(tap)] += tap.weight;
    }
    return m_pencil.tree->Solve(sources);
}

Eigen::VectorXcd
ShiftOperator::Apply(const Eigen::VectorXcd& field) const
{
    const size_t perCell = m_pencil.lattice->fieldsPerCell;
    Eigen::VectorXcd weighed(field.size());
    Index at = 0;
    for (const uint32_t kind : m_pencil.lattice->kinds)
    {
        for (size_t component = 0; component < perCell; ++component, ++at)
        {
            weighed[at] = m_pencil.slopes[kind * perCell + component] * field[at];
        }
    }
    return m_pencil.tree->Solve(weighed);
}

Eigen::RowVectorXcd
ShiftOperator::Read(const std::vector<Source>& readers, const Eigen::VectorXcd& field) const
{
    Eigen::RowVectorXcd values = Eigen::RowVectorXcd::Zero(static_cast<Index>(readers.size()));
    for (Index i = 0; i < values.size(); ++i)
    {
        for (const Tap& tap : readers[i])
        {
            values[i] += tap.weight * field[Locate(tap)];
        }
    }
    return values;
}

std::unique_ptr<BandSolver>
MakeExpansionSolver(const Band& band, int pieces, Reduce reduce)
{
    return std::make_unique<ExpansionSolver>(band, pieces, std::move(reduce));
}

} // namespace mrfdpf
