#include "plane/fields/fixed-links.h"

namespace mrfdpf
{

using Eigen::Index;

FixedLinks::FixedLinks(PlanSolver& solver, const NearField& near)
    : m_solver(solver),
      m_near(near),
      m_tables(solver.GetTrees(), solver.GetSettings(), [this](double offset) {
          return Solve(offset);
      })
{
}

void
FixedLinks::Expect(std::vector<SharedAntenna> antennas)
{
    m_entries.clear();
    for (SharedAntenna& antenna : antennas)
    {
        const NumberKey<3> key = antenna->key;
        const auto [entry, isNew] = m_entries.try_emplace(key, Entry{std::move(antenna), 0, false});
        entry->second.hasTwin = !isNew;
    }
    std::vector<Source> sources;
    std::vector<double> marks;
    for (auto& [key, entry] : m_entries)
    {
        entry.first = static_cast<Index>(sources.size());
        sources.insert(sources.end(), entry.antenna->sources.begin(), entry.antenna->sources.end());
        marks.insert(marks.end(), {static_cast<double>(entry.first), entry.hasTwin ? 1.0 : 0.0});
    }
    if (sources.size() > m_tables.CountMostSources())
    {
        m_entries.clear();
        sources.clear();
    }
    m_tables.SetSources(std::move(sources), std::move(marks));
}

Eigen::MatrixXcd
FixedLinks::Solve(double offset) const
{
    const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(offset, TreeSeries::Use::ONCE);
    const SharedEmission emission = tree->Emit(m_tables.GetSources());
    Eigen::MatrixXcd table = emission->Couple(*emission);
    std::vector<std::array<const Entry*, 2>> near;
    for (auto a = m_entries.begin(); a != m_entries.end(); ++a)
    {
        for (auto b = a->second.hasTwin ? a : std::next(a); b != m_entries.end(); ++b)
        {
            if (m_near.Joins(a->second.antenna->box, b->second.antenna->box))
            {
                near.push_back({&a->second, &b->second});
            }
        }
    }
    m_solver.RunEach(near.size(), [&](size_t i) {
        const auto [a, b] = near[i];
        auto block =
            table.block(a->first, b->first, a->antenna->sources.size(), b->antenna->sources.size());
        Eigen::MatrixXcd fields = block;
        m_near.Mend(*tree, offset, a->antenna->sources, b->antenna->sources, fields);
        block = fields;
    });
    return table;
}

std::optional<Eigen::MatrixXcd>
FixedLinks::Find(const PlacedAntenna& a, const PlacedAntenna& b, const std::vector<double>& offsets)
{
    const auto from = m_entries.find(a.key);
    const auto to = m_entries.find(b.key);
    if (from == m_entries.end() || to == m_entries.end() || (from == to && !from->second.hasTwin))
    {
        return std::nullopt;
    }
    Eigen::MatrixXcd fields(offsets.size(), a.sources.size() * b.sources.size());
    for (Index i = 0; i < fields.rows(); ++i)
    {
        fields.row(i) =
            m_tables.Get(offsets[i])
                .block(from->second.first, to->second.first, a.sources.size(), b.sources.size())
                .reshaped();
    }
    return fields;
}

} // namespace mrfdpf
