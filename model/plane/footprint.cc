#include "plane/footprint.h"

#include "plane/grid/pattern-taps.h"

namespace mrfdpf
{
namespace
{

constexpr double RADIUS_METRES = 0.4;

} // namespace

void
Footprint::Add(const SampleTile& tile, const Weights& weights)
{
    for (Part& part : parts)
    {
        if (part.tile.GetId() == tile.GetId())
        {
            part.weights += weights;
            return;
        }
    }
    parts.push_back({tile, weights});
}

void
Footprint::KeepHeaviest(size_t count)
{
    std::vector<float> all;
    for (const Part& part : parts)
    {
        all.insert(all.end(), part.weights.begin(), part.weights.end());
    }
    const auto next = all.begin() + static_cast<ptrdiff_t>(count);
    std::nth_element(all.begin(), next, all.end(), std::greater<>());
    for (Part& part : parts)
    {
        part.weights = (part.weights.array() - *next).max(0.0F);
    }
}

FootprintMaker::FootprintMaker(const PlanGrid& grid,
                               const StencilMaker& stencils,
                               double cacheBytes)
    : m_grid(grid),
      m_stencils(stencils),
      m_spacing(static_cast<int>(std::lround(std::max(RADIUS_METRES / grid.GetLayout().cellSize / 2,
                                                      PI / grid.GetLayout().GetWavenumber())))),
      m_cells(cacheBytes)
{
}

std::optional<Index3>
FootprintMaker::FindSample(int x, int y) const
{
    // Jitter keeps the samples from falling in step with a standing wave.
    const size_t hash = NumberKeyHash()(NumberKey<3>{1.0 * x, 1.0 * y, PI});
    const Box stratum{{x * m_spacing, y * m_spacing, 0}, {m_spacing, m_spacing, 1}};
    const Index3 wanted{stratum.origin[0] + static_cast<int>((hash >> 8) % m_spacing),
                        stratum.origin[1] + static_cast<int>((hash >> 40) % m_spacing),
                        0};
    const GridLayout& layout = m_grid.GetLayout();
    const auto usable = [&](const Index3& cell) {
        return m_grid.IsAir(cell) && layout.region.Contains(layout.GetCentre(cell));
    };
    if (usable(wanted))
    {
        return wanted;
    }
    std::optional<Index3> nearest;
    double shortest = INFINITY;
    stratum.ForEachCell([&](const Index3& cell) {
        const double distance = std::hypot(cell[0] - wanted[0], cell[1] - wanted[1]);
        if (distance < shortest && usable(cell))
        {
            nearest = cell;
            shortest = distance;
        }
    });
    return nearest;
}

const Footprint&
FootprintMaker::GetForCell(const Index3& cell)
{
    const NumberKey<2> key{1.0 * cell[0], 1.0 * cell[1]};
    if (const Footprint* known = m_cells.Find(key))
    {
        return *known;
    }
    const GridLayout& layout = m_grid.GetLayout();
    const Point centre = layout.GetCentre(cell);
    const double radius = GetRadius();
    const std::vector<size_t> walls =
        m_grid.GetWalls().FindNear(Rectangle{centre, centre}.Grown(radius));
    Footprint footprint;
    float total = 0;
    const Box strata{{cell[0] / m_spacing - 2, cell[1] / m_spacing - 2, 0}, {5, 5, 1}};
    strata.ForEachCell([&](const Index3& at) {
        const std::optional<Index3> sample = FindSample(at[0], at[1]);
        if (!sample)
        {
            return;
        }
        const Segment path{centre, layout.GetCentre(*sample)};
        const double closeness = 1 - std::pow(path.GetLength() / radius, 2);
        if (closeness > 1e-3 && !m_grid.GetWalls().IsBlocked(path, walls))
        {
            constexpr int SIDE = SampleTile::SIDE;
            const auto weight = static_cast<float>(closeness);
            footprint.Add({at[0] / SIDE, at[1] / SIDE},
                          weight * Footprint::Weights::Unit(at[1] % SIDE * SIDE + at[0] % SIDE));
            total += weight;
        }
    });
    for (Footprint::Part& part : footprint.parts)
    {
        part.weights /= total;
    }
    if (footprint.parts.empty())
    {
        footprint.Add({cell[0], cell[1], true}, Footprint::Weights::Unit(0));
    }
    const size_t bytes = footprint.parts.capacity() * sizeof(Footprint::Part);
    return m_cells.Insert(key, std::move(footprint), bytes);
}

Footprint
FootprintMaker::Make(const Point& point)
{
    // Bilinear between the four cells around the point. Where a wall takes some of them, the air
    // in sight takes over their weight.
    const GridLayout& layout = m_grid.GetLayout();
    const Point at = layout.ToCells(point);
    const std::vector<size_t> walls =
        m_grid.GetWalls().FindNear(Rectangle{point, point}.Grown(layout.cellSize));
    Source cells;
    cells.reserve(4);
    double missing = 0;
    const Box corners{{static_cast<int>(at.x), static_cast<int>(at.y), 0}, {2, 2, 1}};
    corners.ForEachCell([&](const Index3& cell) {
        const double weight = (1 - std::abs(cell[0] - at.x)) * (1 - std::abs(cell[1] - at.y));
        if (m_grid.IsAir(cell) &&
            !m_grid.GetWalls().IsBlocked({point, layout.GetCentre(cell)}, walls))
        {
            cells.push_back({cell, weight});
        }
        else
        {
            missing += weight;
        }
    });
    if (missing > 0)
    {
        const Source near = m_stencils.FindAirNear(point);
        Complex total;
        for (const Tap& tap : near)
        {
            total += tap.weight;
        }
        for (const Tap& tap : near)
        {
            cells.push_back({tap.cell, tap.weight * missing / total.real()});
        }
    }
    Footprint footprint;
    footprint.parts.reserve(4);
    for (const Tap& tap : cells)
    {
        for (const Footprint::Part& part : GetForCell(tap.cell).parts)
        {
            footprint.Add(part.tile, static_cast<float>(tap.weight.real()) * part.weights);
        }
    }
    return footprint;
}

std::vector<SampleTile>
FootprintMaker::ListTiles(const Rectangle& area) const
{
    const int side = m_spacing * SampleTile::SIDE;
    const Index3 low = m_grid.GetLayout().FindCell(area.low);
    const Index3 high = m_grid.GetLayout().FindCell(area.high);
    std::vector<SampleTile> tiles;
    for (int y = low[1] / side; y <= high[1] / side; ++y)
    {
        for (int x = low[0] / side; x <= high[0] / side; ++x)
        {
            tiles.push_back({x, y});
        }
    }
    return tiles;
}

Stencil
FootprintMaker::MakeStencil(const SampleTile& tile, int index) const
{
    constexpr int SIDE = SampleTile::SIDE;
    const std::optional<Index3> cell =
        !tile.isLoneCell ? FindSample(tile.x * SIDE + index % SIDE, tile.y * SIDE + index / SIDE)
        : index == 0     ? std::optional(Index3{tile.x, tile.y, 0})
                         : std::nullopt;
    return cell ? m_stencils.Make(m_grid.GetLayout().GetCentre(*cell)) : Stencil();
}

std::vector<Stencil>
FootprintMaker::MakeStencils(const SampleTile& tile) const
{
    std::vector<Stencil> stencils(SampleTile::SAMPLES);
    for (int i = 0; i < SampleTile::SAMPLES; ++i)
    {
        stencils[i] = MakeStencil(tile, i);
    }
    return stencils;
}

} // namespace mrfdpf
