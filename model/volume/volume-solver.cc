#include "volume/volume-solver.h"

#include "volume/volume-shape.h"

namespace mrfdpf
{

VolumeSolver::VolumeSolver(const Scene& scene, double frequency, const Settings& settings)
    : m_settings(settings),
      m_sizing(scene, frequency, settings),
      m_grid(m_sizing.DrawGrid()),
      m_shape(MakeVolumeShape(m_grid, settings)),
      m_trees(
          m_shape,
          [this](double offset) { return m_grid.MakeNodes(offset); },
          frequency,
          settings)
{
    m_sizing.Admit(m_shape.get());
    m_sizing.AnnounceScale(frequency);
}

std::optional<std::pair<Position, Position>>
VolumeSolver::MoveInside(const Position& a, const Position& b) const
{
    const Cuboid& region = GetLayout().region;
    if (!region.Contains(a) || !region.Contains(b))
    {
        const Position& outside = region.Contains(a) ? b : a;
        WarnOfOutside(Concat(outside.x, ", ", outside.y, ", ", outside.z), m_settings.scene);
    }
    const auto inside = region.Clip(a, b);
    if (!inside)
    {
        return std::nullopt;
    }
    return std::pair(m_grid.FindNearestAir(inside->first), m_grid.FindNearestAir(inside->second));
}

VolumeSolver::SharedEmission
VolumeSolver::GetEmission(double id,
                          double offset,
                          const std::function<std::vector<Source>()>& make)
{
    if (const SharedEmission* known = m_emissions.Find({id, offset}))
    {
        return *known;
    }
    const SharedEmission emission = m_trees.Get(offset)->Emit(make());
    return m_trees.Keep(m_emissions,
                        NumberKey<2>{id, offset},
                        emission,
                        emission->CountBytes(),
                        INFINITY);
}

Complex
VolumeSolver::InvertFreeField(double distance, double offset) const
{
    // A unit moment radiates j k exp(-j k r) / (4 pi r), with lengths in cells.
    const double k = GetLayout().GetWavenumber(offset);
    const double r = distance / GetLayout().cellSize;
    return std::polar(4 * PI * r / k, k * r - PI / 2);
}

Pencil
VolumeSolver::GetPencil(double centre)
{
    Pencil pencil{m_trees.Get(centre), &m_grid.GetLattice(), {}, [this, centre](double offset) {
                      return 1.0 / m_grid.GetDelay(offset) - 1.0 / m_grid.GetDelay(centre);
                  }};
    for (const TlmNode& node : m_grid.GetNodes())
    {
        for (int field = 0; field < TlmNode::FIELDS; ++field)
        {
            pencil.slopes.push_back(node.GetSlope(field));
        }
    }
    return pencil;
}

} // namespace mrfdpf
