#include "plane/grid/enclosures.h"

namespace mrfdpf
{

Enclosures::Enclosures(const PlanGrid& grid)
    : m_grid(grid)
{
    grid.GetLattice().box.ForEachCell([&](const Index3& cell) {
        if (IsMetal(cell))
        {
            m_metal = m_metal.value_or(Box{cell}).Including({cell});
        }
    });
}

bool
Enclosures::IsMetal(const Index3& cell) const
{
    const Lattice& lattice = m_grid.GetLattice();
    const uint32_t kind = lattice.kinds[lattice.box.IndexOf(cell)];
    return kind != 0 && m_grid.GetMedia()[kind].isConductor;
}

bool
Enclosures::Holds(const Index3& cell) const
{
    // A ray steps through two faces in turn, so that no slanted wall lets it by.
    constexpr std::array<std::array<int, 2>, 8> RAYS{
        {{0, 0}, {1, 1}, {2, 2}, {3, 3}, {0, 2}, {1, 3}, {0, 3}, {1, 2}}};
    constexpr int MOST_ESCAPES = 2;
    if (!m_metal)
    {
        return false;
    }
    int escapes = 0;
    for (const std::array<int, 2>& faces : RAYS)
    {
        Index3 at = cell;
        for (int step = 0; m_metal->Contains(at) && !IsMetal(at); ++step)
        {
            at = StepThrough(at, faces[step % 2]);
        }
        if (!m_metal->Contains(at) && ++escapes > MOST_ESCAPES)
        {
            return false;
        }
    }
    return true;
}

} // namespace mrfdpf
