#include "volume/volume-fields.h"

#include "base/parallel.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Of two near antennas, the one with fewer sources is spread, whichever sends.
bool
IsSpreadBefore(const PlacedSources& a, const PlacedSources& b)
{
    return std::pair(a.sources.size(), a.id) < std::pair(b.sources.size(), b.id);
}

Index
CountRows(const PlacedSources& antenna)
{
    return static_cast<Index>(antenna.sources.size());
}

} // namespace

VolumeFields::VolumeFields(VolumeSolver& solver)
    : m_solver(solver),
      m_tables(solver.GetTrees(), solver.GetSettings(), [this](double offset) {
          return SolveTable(offset);
      })
{
}

void
VolumeFields::Sent::AddNear(const std::vector<Source>& readers,
                            Eigen::Ref<Eigen::MatrixXcd> fields) const
{
    for (Index row = 0; row < static_cast<Index>(near.size()); ++row)
    {
        for (Index column = 0; column < fields.cols(); ++column)
        {
            fields(row, column) += near[row].Read(readers[column]);
        }
    }
}

bool
VolumeFields::AreNear(const PlacedSources& a, const PlacedSources& b) const
{
    constexpr double WAVELENGTHS = 3;
    const double reach = WAVELENGTHS * m_solver.GetLayout().GetWavelength();
    return m_solver.HasFewModes() &&
           std::any_of(a.places.begin(), a.places.end(), [&](const Position& from) {
               return std::any_of(b.places.begin(), b.places.end(), [&](const Position& to) {
                   return from.GetDistance(to) < reach;
               });
           });
}

VolumeFields::Sent
VolumeFields::Spread(const Tree& tree, const std::vector<Source>& sources, double offset) const
{
    const NodeMatrices nodes = m_solver.GetGrid().MakeNodes(offset);
    Sent sent{std::vector<LocalField>(sources.size()), nullptr};
    std::vector<Source> rests(sources.size());
    RunNumerics(m_solver.GetSettings().threads, [&] {
        ParallelFor(rests.size(), [&](size_t i) {
            SpreadSource spread(m_solver.GetGrid(), nodes, sources[i]);
            sent.near[i] = std::move(spread.near);
            rests[i] = std::move(spread.rest);
        });
    });
    sent.emission = tree.Emit(rests);
    return sent;
}

std::shared_ptr<const VolumeFields::Sent>
VolumeFields::Send(const PlacedSources& antenna, double offset, bool spreads)
{
    if (!spreads)
    {
        return std::make_shared<Sent>(
            Sent{{}, m_solver.GetEmission(antenna.id, offset, [&] { return antenna.sources; })});
    }
    const NumberKey<2> key{antenna.id, offset};
    if (const std::shared_ptr<const Sent>* known = m_spread.Find(key))
    {
        return *known;
    }
    TreeSeries& trees = m_solver.GetTrees();
    const auto sent =
        std::make_shared<const Sent>(Spread(*trees.Get(offset), antenna.sources, offset));
    size_t bytes = sent->emission->CountBytes();
    for (const LocalField& near : sent->near)
    {
        bytes += near.values.size() * sizeof(std::complex<float>);
    }
    const MemoryBudget budget{m_solver.GetSettings().memoryLimit};
    return trees.Keep(m_spread, key, sent, bytes, budget.ForEmissions() / 3);
}

Eigen::MatrixXcd
VolumeFields::Couple(const PlacedSources& a, const PlacedSources& b, double offset, bool spreads)
{
    const std::shared_ptr<const Sent> sent = Send(a, offset, spreads);
    Eigen::MatrixXcd fields = sent->emission->Couple(*Send(b, offset, false)->emission);
    sent->AddNear(b.sources, fields);
    return fields;
}

Eigen::MatrixXcd
VolumeFields::Solve(const PlacedSources& a, const PlacedSources& b, double offset)
{
    const bool spreads = AreNear(a, b);
    if (spreads && IsSpreadBefore(b, a))
    {
        return Couple(b, a, offset, true).transpose();
    }
    return Couple(a, b, offset, spreads);
}

Eigen::MatrixXcd
VolumeFields::FindNearPart(const PlacedSources& a, const PlacedSources& b, double offset)
{
    if (!AreNear(a, b))
    {
        return Eigen::MatrixXcd::Zero(CountRows(a), CountRows(b));
    }
    return Solve(a, b, offset) - Couple(a, b, offset, false);
}

void
VolumeFields::Expect(std::vector<PlacedSources> antennas)
{
    std::sort(antennas.begin(), antennas.end(), IsSpreadBefore);
    m_expected.clear();
    m_firstRows.clear();
    std::vector<Source> sources;
    std::vector<double> ids;
    for (PlacedSources& antenna : antennas)
    {
        if (sources.size() + antenna.sources.size() <= m_tables.CountMostSources() &&
            m_firstRows.try_emplace(antenna.id, sources.size()).second)
        {
            ids.push_back(antenna.id);
            sources.insert(sources.end(), antenna.sources.begin(), antenna.sources.end());
            m_expected.push_back(std::move(antenna));
        }
    }
    m_tables.SetSources(std::move(sources), std::move(ids));
}

void
VolumeFields::MendTable(const Tree& tree,
                        double offset,
                        const Emission& all,
                        const std::vector<size_t>& senders,
                        Eigen::MatrixXcd& table) const
{
    std::vector<Source> sources;
    for (const size_t sender : senders)
    {
        const std::vector<Source>& own = m_expected[sender].sources;
        sources.insert(sources.end(), own.begin(), own.end());
    }
    const Sent sent = Spread(tree, sources, offset);
    Eigen::MatrixXcd toAll = sent.emission->Couple(all);
    sent.AddNear(m_tables.GetSources(), toAll);
    Index first = 0;
    for (const size_t sender : senders)
    {
        const PlacedSources& a = m_expected[sender];
        const auto own = Eigen::seqN(m_firstRows.at(a.id), CountRows(a));
        for (size_t reader = sender + 1; reader < m_expected.size(); ++reader)
        {
            if (const PlacedSources& b = m_expected[reader]; AreNear(a, b))
            {
                const auto other = Eigen::seqN(m_firstRows.at(b.id), CountRows(b));
                table(own, other) = toAll(Eigen::seqN(first, CountRows(a)), other);
                table(other, own) = table(own, other).transpose().eval();
            }
        }
        first += CountRows(a);
    }
}

Eigen::MatrixXcd
VolumeFields::SolveTable(double offset)
{
    TreeSeries& trees = m_solver.GetTrees();
    const MemoryBudget budget{m_solver.GetSettings().memoryLimit};
    if (m_solver.HasFewModes() && !trees.Holds(offset) &&
        trees.GetCost().treeBytes > budget.ForIdleTrees())
    {
        trees.Drop(0); // So that a band takes the memory of one frequency
    }
    const std::shared_ptr<const Tree> tree = trees.Get(offset, TreeSeries::Use::ONCE);
    const SharedEmission all = tree->Emit(m_tables.GetSources());
    Eigen::MatrixXcd table = all->Couple(*all);
    constexpr size_t AT_ONCE = 8; // So that a pass is bound by arithmetic, and not by reading
    std::vector<size_t> senders;
    size_t sources = 0;
    for (auto a = m_expected.begin(); a != m_expected.end(); ++a)
    {
        if (std::any_of(a + 1, m_expected.end(), [&](const auto& b) { return AreNear(*a, b); }))
        {
            senders.push_back(a - m_expected.begin());
            sources += a->sources.size();
        }
        if (sources >= AT_ONCE || (sources > 0 && a + 1 == m_expected.end()))
        {
            MendTable(*tree, offset, *all, senders, table);
            senders.clear();
            sources = 0;
        }
    }
    return table;
}

Eigen::MatrixXcd
VolumeFields::Between(const PlacedSources& a, const PlacedSources& b, double offset)
{
    const auto from = m_firstRows.find(a.id);
    const auto to = m_firstRows.find(b.id);
    if (from == m_firstRows.end() || to == m_firstRows.end() || (from == to && AreNear(a, b)))
    {
        return Solve(a, b, offset);
    }
    return m_tables.Get(offset).block(from->second, to->second, CountRows(a), CountRows(b));
}

Eigen::MatrixXcd
VolumeFields::ToMoving(const PlacedSources& fixed, const PlacedSources& moving, double offset)
{
    constexpr size_t LARGEST_MAP = size_t{128} << 20;
    const Lattice& lattice = m_solver.GetGrid().GetLattice();
    const size_t bytes = fixed.sources.size() * lattice.CountFields() * sizeof(std::complex<float>);
    const bool spreads = AreNear(fixed, moving);
    if (bytes > LARGEST_MAP)
    {
        return Couple(fixed, moving, offset, spreads);
    }
    const auto findColumn = [&](const Index3& cell) {
        return static_cast<Index>(lattice.box.IndexOf(cell)) * lattice.fieldsPerCell;
    };
    const NumberKey<3> key{fixed.id, offset, spreads ? 1.0 : 0.0};
    const Eigen::MatrixXcf* map = m_maps.Find(key);
    if (!map)
    {
        const std::shared_ptr<const Sent> sent = Send(fixed, offset, spreads);
        Eigen::MatrixXcf solved;
        m_solver.GetTrees().Get(offset)->Map(*sent->emission, solved);
        for (Index row = 0; row < static_cast<Index>(sent->near.size()); ++row)
        {
            const LocalField& near = sent->near[row];
            near.box.ForEachCell([&](const Index3& cell) {
                solved.row(row).segment(findColumn(cell), lattice.fieldsPerCell) +=
                    near.values.col(static_cast<Index>(near.box.IndexOf(cell)));
            });
        }
        map = &m_solver.GetTrees().Keep(m_maps, key, std::move(solved), bytes, INFINITY);
    }
    Eigen::MatrixXcd sums = Eigen::MatrixXcd::Zero(map->rows(), CountRows(moving));
    for (Index reader = 0; reader < sums.cols(); ++reader)
    {
        for (const Tap& tap : moving.sources[reader])
        {
            sums.col(reader) +=
                tap.weight * map->col(findColumn(tap.cell) + tap.field).cast<Complex>();
        }
    }
    return sums;
}

} // namespace mrfdpf
