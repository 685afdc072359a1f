#include "store/link-tables.h"

#include "store/disk-cache.h"

namespace mrfdpf
{

LinkTables::LinkTables(TreeSeries& trees, const Settings& settings, Solve solve)
    : m_trees(trees),
      m_settings(settings),
      m_solve(std::move(solve))
{
}

size_t
LinkTables::CountMostSources() const
{
    constexpr double TABLES_TO_HOLD = 150;
    return static_cast<size_t>(std::sqrt(MemoryBudget{m_settings.memoryLimit}.ForEmissions() /
                                         TABLES_TO_HOLD / sizeof(Complex)));
}

void
LinkTables::SetSources(std::vector<Source> sources, std::vector<double> marks)
{
    m_sources = std::move(sources);
    for (const Source& source : m_sources)
    {
        marks.push_back(static_cast<double>(source.size()));
        for (const auto& [cell, weight, field] : source)
        {
            marks.insert(marks.end(), cell.begin(), cell.end());
            marks.insert(marks.end(), {1.0 * field, weight.real(), weight.imag()});
        }
    }
    std::string identity = Digest({ViewBytes(marks)});
    if (identity != m_identity)
    {
        m_tables.ShrinkTo(0);
        m_identity = std::move(identity);
    }
}

std::pair<Eigen::MatrixXcd, bool>
LinkTables::OpenOrSolve(double offset)
{
    Eigen::MatrixXcd table(m_sources.size(), m_sources.size());
    const size_t bytes = table.size() * sizeof(Complex);
    CacheEntry entry(m_settings, "table", {m_trees.Identify(offset), m_identity});
    const bool isCached = m_settings.method != BandMethod::EXACT;
    if (const std::optional<SharedBytes> stored = isCached ? entry.FindOrClaim() : std::nullopt)
    {
        stored->view.copy(reinterpret_cast<char*>(table.data()), bytes);
        return {std::move(table), true};
    }
    table = m_solve(offset);
    const bool isOnDisk = entry.Store({{reinterpret_cast<const char*>(table.data()), bytes}});
    return {std::move(table), isOnDisk};
}

const Eigen::MatrixXcd&
LinkTables::Get(double offset)
{
    if (const Eigen::MatrixXcd* known = m_tables.Find({offset}))
    {
        return *known;
    }
    Eigen::MatrixXcd table = OpenOrSolve(offset).first;
    const size_t bytes = table.size() * sizeof(Complex);
    return m_trees.Keep(m_tables, NumberKey<1>{offset}, std::move(table), bytes, INFINITY);
}

bool
LinkTables::Store(double offset)
{
    return m_sources.empty() ? m_trees.Store(offset) : OpenOrSolve(offset).second;
}

} // namespace mrfdpf
