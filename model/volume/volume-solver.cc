#include "volume/volume-solver.h"

namespace mrfdpf
{

VolumeSolver::VolumeSolver(const Scene& scene, double frequency, const Settings& settings)
    : m_sizing(scene, frequency, settings),
      m_grid(m_sizing.DrawGrid()),
      m_shape(std::make_shared<TreeShape>(m_grid.GetLattice())),
      m_trees(
          m_shape,
          [this](double offset) { return m_grid.MakeNodes(offset); },
          frequency,
          settings),
      m_sceneName(settings.scene)
{
    m_sizing.Admit(m_shape.get());
}

std::optional<std::pair<Position, Position>>
VolumeSolver::MoveInside(const Position& a, const Position& b) const
{
    const Cuboid& region = GetLayout().region;
    if (!region.Contains(a) || !region.Contains(b))
    {
        const Position& outside = region.Contains(a) ? b : a;
        WarnOfOutside(Concat(outside.x, ", ", outside.y, ", ", outside.z), m_sceneName);
    }
    const auto inside = region.Clip(a, b);
    if (!inside)
    {
        return std::nullopt;
    }
    return std::pair(m_grid.FindNearestAir(inside->first), m_grid.FindNearestAir(inside->second));
}

VolumeSolver::SharedEmission
VolumeSolver::Emit(const Tree& tree, double id, double offset, const std::vector<Source>& sources)
{
    if (const SharedEmission* known = m_emissions.Find({id, offset}))
    {
        return *known;
    }
    const SharedEmission emission = tree.Emit(sources);
    return m_trees.Keep(m_emissions,
                        NumberKey<2>{id, offset},
                        emission,
                        emission->CountBytes(),
                        INFINITY);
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
    const bool wasAtHand = m_trees.Holds(offset);
    const std::shared_ptr<const Tree> tree = m_trees.Get(offset);
    for (size_t i = 0; i < m_expected.size() && !wasAtHand; ++i)
    {
        Emit(*tree, m_expected[i].id, offset, m_expected[i].sources);
    }
    return Emit(*tree, id, offset, make());
}

Eigen::MatrixXcd
VolumeSolver::Couple(const PlacedSources& a, const PlacedSources& b, double offset)
{
    const SharedEmission source = GetEmission(a.id, offset, [&] { return a.sources; });
    return source->Couple(*GetEmission(b.id, offset, [&] { return b.sources; }));
}

Eigen::MatrixXcd
VolumeSolver::CoupleToMoving(const PlacedSources& fixed, const PlacedSources& moving, double offset)
{
    constexpr size_t LARGEST_MAP = size_t{64} << 20;
    const Lattice& lattice = m_grid.GetLattice();
    const size_t bytes = fixed.sources.size() * lattice.CountFields() * sizeof(std::complex<float>);
    if (bytes > LARGEST_MAP)
    {
        return Couple(fixed, moving, offset);
    }
    const NumberKey<2> key{fixed.id, offset};
    const Eigen::MatrixXcf* map = m_maps.Find(key);
    if (!map)
    {
        const SharedEmission emission =
            GetEmission(fixed.id, offset, [&] { return fixed.sources; });
        Eigen::MatrixXcf solved;
        m_trees.Get(offset)->Map(*emission, solved);
        map = &m_trees.Keep(m_maps, key, std::move(solved), bytes, INFINITY);
    }
    Eigen::MatrixXcd sums =
        Eigen::MatrixXcd::Zero(map->rows(), static_cast<Eigen::Index>(moving.sources.size()));
    for (Eigen::Index reader = 0; reader < sums.cols(); ++reader)
    {
        for (const Tap& tap : moving.sources[reader])
        {
            const size_t column = lattice.box.IndexOf(tap.cell) * lattice.fieldsPerCell + tap.field;
            sums.col(reader) +=
                tap.weight * map->col(static_cast<Eigen::Index>(column)).cast<Complex>();
        }
    }
    return sums;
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

void
VolumeSolver::Expect(std::vector<PlacedSources> antennas)
{
    m_expected = std::move(antennas);
}

} // namespace mrfdpf
