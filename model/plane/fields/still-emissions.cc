#include "plane/fields/still-emissions.h"

#include "plane/fields/missing.h"

namespace mrfdpf
{

StillEmissions::StillEmissions(PlanSolver& solver)
    : m_solver(solver),
      m_emissions(0)
{
}

void
StillEmissions::Expect(std::vector<SharedAntenna> antennas)
{
    m_expected = std::move(antennas);
}

void
StillEmissions::Keep(const PlacedAntenna& antenna, double offset, const SharedEmission& emission)
{
    constexpr size_t UNEXPECTED_POINTS = 256;
    TreeSeries& trees = m_solver.GetTrees();
    const size_t entries = UNEXPECTED_POINTS / antenna.sources.size() +
                           2 * m_solver.CountNodes() * trees.CountOffsets();
    const size_t bytes = emission->CountBytes();
    if (!m_emissions.Contains(Append(antenna.key, offset)))
    {
        trees.Keep(m_emissions,
                   Append(antenna.key, offset),
                   emission,
                   bytes,
                   static_cast<double>(entries * bytes));
    }
}

void
StillEmissions::EmitExpected(const Tree& tree, double offset)
{
    for (const SharedAntenna& antenna : m_expected)
    {
        if (!m_emissions.Contains(Append(antenna->key, offset)))
        {
            Keep(*antenna, offset, tree.Emit(antenna->sources));
        }
    }
}

std::vector<SharedEmission>
StillEmissions::Get(const PlacedAntenna& antenna, const std::vector<double>& offsets)
{
    TreeSeries& trees = m_solver.GetTrees();
    std::vector<SharedEmission> emissions(offsets.size());
    std::vector<size_t> costly;
    const Missing missing(offsets, [&](size_t i) {
        if (const SharedEmission* known = m_emissions.Find(Append(antenna.key, offsets[i])))
        {
            emissions[i] = *known;
        }
        else if (!trees.IsAtHand(offsets[i]))
        {
            costly.push_back(i);
            return true;
        }
        return emissions[i] != nullptr;
    });
    trees.Visit(missing.offsets, [&](size_t i, const Tree& tree) {
        emissions[missing.indices[i]] = tree.Emit(antenna.sources);
    });
    for (const size_t i : missing.indices)
    {
        Keep(antenna, offsets[i], emissions[i]);
    }
    for (const size_t i : costly)
    {
        const std::shared_ptr<const Tree> tree = trees.Get(offsets[i]);
        if (!trees.IsAtHand(offsets[i]) || !tree->GetShape().HasFunnels())
        {
            EmitExpected(*tree, offsets[i]);
        }
        emissions[i] = tree->Emit(antenna.sources);
        Keep(antenna, offsets[i], emissions[i]);
    }
    return emissions;
}

} // namespace mrfdpf
