#include "plane/fields/point-fields.h"

namespace mrfdpf
{
namespace
{

/// A pattern's taps are complex. A tight tolerance asks for more than a skeleton gives.
bool
FitsSkeleton(const PlacedEnd& end, const Settings& settings)
{
    constexpr double TIGHTEST_DB = -60;
    return !(end.antenna && end.antenna->GetPattern()) && !settings.doublePrecision &&
           settings.toleranceDb >= TIGHTEST_DB;
}

} // namespace

PointFields::PointFields(PlanSolver& solver)
    : m_solver(solver),
      m_near(solver.GetGrid(), solver.GetShape()),
      m_emissions(solver),
      m_table(solver, m_near),
      m_maps(solver, m_emissions),
      m_tracks(solver),
      m_placed(solver.GetBudget().ForResults() / 16)
{
}

void
PointFields::Expect(std::vector<SharedAntenna> antennas)
{
    m_emissions.Expect(antennas);
    m_table.Expect(std::move(antennas));
}

bool
PointFields::StoreLinks(double offset)
{
    return m_table.Store(offset);
}

SharedAntenna
PointFields::Place(const Point& point, const Antenna* antenna, bool withPattern)
{
    if (const auto* known = m_placed.Find(PlacedAntenna::MakeKey(point, antenna, withPattern)))
    {
        return *known;
    }
    const auto placed =
        std::make_shared<PlacedAntenna>(m_solver.GetStencils(), point, antenna, withPattern);
    return m_placed.Insert(placed->key, placed, 3 * CountBytes(placed->sources));
}

Eigen::MatrixXcd
PointFields::Couple(const PlacedEnd& a, const PlacedEnd& b, const std::vector<double>& offsets)
{
    const auto emitIfStill = [&](const PlacedEnd& end) {
        return end.moves ? std::vector<SharedEmission>(offsets.size())
                         : m_emissions.Get(*end.placed, offsets);
    };
    const std::vector<SharedEmission> sent = emitIfStill(a);
    const std::vector<SharedEmission> read = emitIfStill(b);
    const std::vector<Source>& sources = a.placed->sources;
    const std::vector<Source>& readers = b.placed->sources;
    Eigen::MatrixXcd fields(offsets.size(), sources.size() * readers.size());
    if (!a.moves && !b.moves && !m_near.Joins(a.placed->box, b.placed->box))
    {
        for (Eigen::Index i = 0; i < fields.rows(); ++i)
        {
            fields.row(i) = sent[i]->Couple(*read[i]).reshaped();
        }
        return fields;
    }
    m_solver.GetTrees().Visit(offsets, [&](size_t i, const Tree& tree) {
        Eigen::MatrixXcd coupled = (sent[i] ? sent[i] : tree.Emit(sources))
                                       ->Couple(*(read[i] ? read[i] : tree.Emit(readers)));
        m_near.Mend(tree, offsets[i], sources, readers, coupled);
        fields.row(static_cast<Eigen::Index>(i)) = coupled.reshaped();
    });
    return fields;
}

Eigen::MatrixXcd
PointFields::Between(const PlacedEnd& a,
                     const PlacedEnd& b,
                     const std::vector<double>& offsets,
                     const Band& band)
{
    if (b.placed->key < a.placed->key)
    {
        return SwapEnds(Between(b, a, offsets, band), b.placed->sources.size());
    }
    std::optional<Eigen::MatrixXcd> fields;
    if (!a.moves && !b.moves)
    {
        fields = m_table.Find(*a.placed, *b.placed, offsets);
    }
    else if (m_near.Joins(a.placed->box, b.placed->box))
    {
        return Couple(a, b, offsets);
    }
    else if (!a.moves || !b.moves)
    {
        return b.moves
                   ? m_maps.Read(*a.placed, *b.placed, offsets)
                   : SwapEnds(m_maps.Read(*b.placed, *a.placed, offsets), b.placed->sources.size());
    }
    else if (FitsSkeleton(a, m_solver.GetSettings()) && FitsSkeleton(b, m_solver.GetSettings()))
    {
        fields = m_tracks.Between(a, b, offsets, band);
    }
    return fields ? std::move(*fields) : Couple(a, b, offsets);
}

} // namespace mrfdpf
