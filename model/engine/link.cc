#include "engine/link.h"

#include "base/diagnostics.h"
#include "store/tree-series.h"

namespace mrfdpf
{

namespace
{

using Eigen::Index;

/// One source of a term, with the operator A = L^-1 M of (21) on whole fields.
class LatticeSystem : public ShiftedSystem
{
  public:
    LatticeSystem(std::shared_ptr<const Pencil> pencil,
                  const Source& source,
                  const std::vector<Source>& readers,
                  double gain)
        : m_pencil(std::move(pencil)),
          m_source(source),
          m_readers(readers),
          m_gain(gain)
    {
    }

    Eigen::VectorXcd Start() const override
    {
        Eigen::VectorXcd sources =
            Eigen::VectorXcd::Zero(static_cast<Index>(m_pencil->lattice->CountFields()));
        for (const Tap& tap : m_source)
        {
            sources[Locate(tap)] += tap.weight;
        }
        return m_pencil->tree->Solve(sources);
    }

    Eigen::VectorXcd Apply(const Eigen::VectorXcd& field) const override
    {
        const size_t perCell = m_pencil->lattice->fieldsPerCell;
        Eigen::VectorXcd weighed(field.size());
        Index at = 0;
        for (const uint32_t kind : m_pencil->lattice->kinds)
        {
            for (size_t component = 0; component < perCell; ++component, ++at)
            {
                weighed[at] = m_pencil->slopes[kind * perCell + component] * field[at];
            }
        }
        return m_pencil->tree->Solve(weighed);
    }

    Eigen::RowVectorXcd Read(const Eigen::VectorXcd& field) const override
    {
        Eigen::RowVectorXcd values =
            Eigen::RowVectorXcd::Zero(static_cast<Index>(m_readers.size()));
        for (Index i = 0; i < values.size(); ++i)
        {
            for (const Tap& tap : m_readers[i])
            {
                values[i] += tap.weight * field[Locate(tap)];
            }
        }
        return values;
    }

    double GetGain() const override
    {
        return m_gain;
    }

    void MakeRoom(const MemoryBudget& budget, double bytes) const override
    {
        TreeSeries::MakeRoom(budget, bytes);
    }

  private:
    Index Locate(const Tap& tap) const
    {
        const Lattice& lattice = *m_pencil->lattice;
        return static_cast<Index>(lattice.box.IndexOf(tap.cell)) * lattice.fieldsPerCell +
               tap.field;
    }

    std::shared_ptr<const Pencil> m_pencil;
    const Source& m_source;
    const std::vector<Source>& m_readers;
    double m_gain;
};

} // namespace

Expansion
Link::Expand(double centre)
{
    if (m_terms.empty())
    {
        m_terms = GetTerms();
    }
    if (m_terms.empty())
    {
        return {[](double) { return Complex(); }, {}};
    }
    const auto pencil = std::make_shared<const Pencil>(GetPencil(centre));
    Expansion expansion{pencil->shift, {}};
    for (const LinkTerm& term : m_terms)
    {
        const double gain = term.factors(centre).cwiseAbs2().mean();
        for (const Source& source : term.sources)
        {
            expansion.systems.push_back(
                std::make_unique<LatticeSystem>(pencil, source, term.readers, gain));
        }
    }
    return expansion;
}

Eigen::RowVectorXcd
Link::Assemble(double offset, const std::vector<Eigen::RowVectorXcd>& readings)
{
    Eigen::RowVectorXcd row = GetRest(offset);
    auto reading = readings.begin();
    for (const LinkTerm& term : m_terms)
    {
        const auto sources = static_cast<Index>(term.sources.size());
        const Eigen::RowVectorXcd factors = term.factors(offset);
        for (Index source = 0; source < sources; ++source)
        {
            const auto pairs =
                Eigen::seqN(source, static_cast<Index>(term.readers.size()), sources);
            row(pairs) += factors(pairs).cwiseProduct(*reading++);
        }
    }
    return row;
}

Eigen::MatrixXcd
SwapEnds(Eigen::MatrixXcd rows, size_t fastest)
{
    const auto inner = static_cast<Index>(fastest);
    const Index outer = rows.cols() / inner;
    for (Index i = 0; i < rows.rows() && inner > 1 && outer > 1; ++i)
    {
        rows.row(i) = rows.row(i).reshaped(inner, outer).transpose().eval().reshaped();
    }
    return rows;
}

void
WarnOfOutside(const std::string& place, const std::string& scene)
{
    WarnOnce("outside " + scene,
             Concat("the point (",
                    place,
                    ") is outside the solved part of ",
                    scene,
                    ", so its links are approximate; to solve them, widen the scene's bounds"));
}

} // namespace mrfdpf
