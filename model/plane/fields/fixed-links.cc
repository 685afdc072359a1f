#include "plane/fields/fixed-links.h"

#include "store/disk-cache.h"

namespace mrfdpf
{

using Eigen::Index;

FixedLinks::FixedLinks(PlanSolver& solver, const NearField& near)
    : m_solver(solver),
      m_near(near),
      m_tables(0)
{
}

size_t
FixedLinks::CountMostSources(const Settings& settings)
{
    constexpr double TABLES_TO_HOLD = 150;
    return static_cast<size_t>(std::sqrt(MemoryBudget{settings.memoryLimit}.ForEmissions() /
                                         TABLES_TO_HOLD / sizeof(Complex)));
}

void
FixedLinks::Expect(std::vector<SharedAntenna> antennas)
{
    m_entries.clear();
    m_sources.clear();
    for (SharedAntenna& antenna : antennas)
    {
        const NumberKey<3> key = antenna->key;
        const auto [entry, isNew] = m_entries.try_emplace(key, Entry{std::move(antenna), 0, false});
        entry->second.hasTwin = !isNew;
    }
    std::vector<double> numbers;
    for (auto& [key, entry] : m_entries)
    {
        entry.first = static_cast<Index>(m_sources.size());
        numbers.push_back(entry.hasTwin ? -1 : -2);
        for (const Source& source : entry.antenna->sources)
        {
            m_sources.push_back(source);
            numbers.push_back(static_cast<double>(source.size()));
            for (const auto& [cell, weight, field] : source)
            {
                numbers.insert(numbers.end(),
                               {1.0 * cell[0], 1.0 * cell[1], weight.real(), weight.imag()});
            }
        }
    }
    if (m_sources.size() > CountMostSources(m_solver.GetSettings()))
    {
        m_entries.clear();
        m_sources.clear();
    }
    std::string identity = Digest({ViewBytes(numbers)});
    if (identity != m_identity)
    {
        m_tables.ShrinkTo(0);
        m_identity = std::move(identity);
    }
}

Eigen::MatrixXcd
FixedLinks::Solve(const Tree& tree, double offset) const
{
    const SharedEmission emission = tree.Emit(m_sources);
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
        m_near.Mend(tree, offset, a->antenna->sources, b->antenna->sources, fields);
        block = fields;
    });
    return table;
}

Eigen::MatrixXcd
FixedLinks::OpenOrSolve(double offset, bool& isOnDisk)
{
    TreeSeries& trees = m_solver.GetTrees();
    return OpenOrMakeTable(
        m_solver.GetSettings(),
        {trees.Identify(offset), m_identity},
        static_cast<Index>(m_sources.size()),
        [&] { return Solve(*trees.Get(offset, TreeSeries::Use::ONCE), offset); },
        isOnDisk);
}

const Eigen::MatrixXcd&
FixedLinks::GetTable(double offset)
{
    if (const Eigen::MatrixXcd* known = m_tables.Find({offset}))
    {
        return *known;
    }
    bool isOnDisk = false;
    Eigen::MatrixXcd table = OpenOrSolve(offset, isOnDisk);
    const size_t bytes = table.size() * sizeof(Complex);
    return m_solver.GetTrees().Keep(m_tables,
                                    NumberKey<1>{offset},
                                    std::move(table),
                                    bytes,
                                    INFINITY);
}

bool
FixedLinks::Store(double offset)
{
    if (m_sources.empty())
    {
        return m_solver.GetTrees().Store(offset);
    }
    bool isOnDisk = false;
    OpenOrSolve(offset, isOnDisk);
    return isOnDisk;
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
            GetTable(offsets[i])
                .block(from->second.first, to->second.first, a.sources.size(), b.sources.size())
                .reshaped();
    }
    return fields;
}

} // namespace mrfdpf
