#include "plane/grid/stencil.h"

#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{
namespace
{

/// Stencils closer than this, in cells, use the exact lattice field; further ones its asymptote.
constexpr double NEAR = 10;
constexpr double FAR = 14;
constexpr int NEAR_TABLE = 24;

/// Falls smoothly from 1 to 0 at the radius.
double
GetCloseness(const Point& apart, double radius)
{
    return std::pow(std::max(0.0, 1 - apart.Dot(apart) / (radius * radius)), 2);
}

} // namespace

std::vector<Source>
ToSources(const std::vector<Stencil>& stencils)
{
    std::vector<Source> sources;
    sources.reserve(stencils.size());
    for (const Stencil& stencil : stencils)
    {
        sources.push_back(stencil.taps);
    }
    return sources;
}

Box
FindBox(const Source& source)
{
    Box box{source.at(0).cell};
    for (const Tap& tap : source)
    {
        box = box.Including({tap.cell});
    }
    return box;
}

size_t
CountBytes(const std::vector<Source>& sources)
{
    size_t bytes = 0;
    for (const Source& source : sources)
    {
        bytes += sizeof(Source) + source.size() * sizeof(Tap);
    }
    return bytes;
}

std::vector<StencilMaker::PlaneWave>
StencilMaker::SpreadWaves(const GridLayout& layout, int directions, double angle)
{
    // Two faint rings beside the main one keep a stencil right across a band.
    constexpr std::array<std::pair<double, double>, 3> RINGS{{{1, 0.8}, {0.95, 0.1}, {1.05, 0.1}}};
    const LatticeWave centre(layout.GetWavenumber());
    std::vector<PlaneWave> waves;
    for (const auto& [detuning, weight] : RINGS)
    {
        const LatticeWave wave(centre.GetWavenumber() * detuning);
        for (int i = 0; i < directions; ++i)
        {
            const double azimuth = angle * (i + 0.5) / directions;
            const Point direction{std::cos(azimuth), std::sin(azimuth)};
            waves.push_back({direction,
                             wave.GetWaveVector(direction),
                             weight / directions,
                             1 / std::sqrt(centre.GetFarAmplitude(direction))});
        }
    }
    return waves;
}

StencilMaker::StencilMaker(const PlanGrid& grid)
    : m_grid(grid),
      m_waves(SpreadWaves(grid.GetLayout(), 12, PI))
{
    const int span = static_cast<int>(2 * RADIUS) + 1;
    m_overlaps.setZero(span, span);
    Box{{0, 0, 0}, {span, span, 1}}.ForEachCell([&](const Index3& apart) {
        for (const PlaneWave& wave : m_waves)
        {
            m_overlaps(apart[0], apart[1]) +=
                wave.weight * std::cos(wave.waveVector.Dot({1.0 * apart[0], 1.0 * apart[1]}));
        }
    });
}

Source
StencilMaker::FindAirNear(const Point& point, double within) const
{
    const GridLayout& layout = m_grid.GetLayout();
    const Point at = layout.ToCells(point);
    const Index3 centre = layout.FindCell(point);
    const auto search = [&](double radius, bool inSight) {
        const int reach = static_cast<int>(std::lround(radius));
        const std::vector<size_t> walls =
            m_grid.GetWalls().FindNear(Rectangle{point, point}.Grown(radius * layout.cellSize));
        Source found;
        Box{{centre[0] - reach, centre[1] - reach, 0}, {2 * reach + 1, 2 * reach + 1, 1}}
            .ForEachCell([&](const Index3& cell) {
                const Point apart = Point{1.0 * cell[0], 1.0 * cell[1]} - at;
                const double closeness = GetCloseness(apart, radius);
                if (closeness > 0 && m_grid.IsAir(cell) &&
                    !(inSight &&
                      m_grid.GetWalls().IsBlocked({point, layout.GetCentre(cell)}, walls)))
                {
                    found.push_back({cell, closeness});
                }
            });
        return found;
    };
    Source found = search(within, true);
    // In a slot narrower than a cell, the nearest air has to do.
    for (int reach = 4; found.empty(); reach *= 2)
    {
        if (reach > 2 * (layout.columns + layout.rows))
        {
            throw InputError("the walls leave no air for an antenna; lengths are in metres");
        }
        found = search(reach, reach == 4);
        const auto nearest = std::max_element(found.begin(), found.end(), [](auto& a, auto& b) {
            return a.weight.real() < b.weight.real();
        });
        found = found.empty() ? found : Source{{nearest->cell, 1}};
    }
    return found;
}

double
StencilMaker::GetOverlap(const Index3& a, const Index3& b) const
{
    return m_overlaps(std::abs(a[0] - b[0]), std::abs(a[1] - b[1]));
}

Stencil
StencilMaker::Make(const Point& point) const
{
    Stencil stencil{point, FindAirNear(point)};
    Source& taps = stencil.taps;
    const auto count = static_cast<Eigen::Index>(taps.size());
    if (count == 1)
    {
        taps[0].weight = 1;
        return stencil;
    }
    // Least squares with a cost on each tap that grows without bound at the radius, so taps fade
    // in and out. In open air the cost is below that of the anisotropy's fourth harmonic. Where
    // walls take taps away it rises, to keep one-sided stencils from amplifying near fields.
    constexpr int REACH = static_cast<int>(RADIUS) + 1;
    const Index3 centre = m_grid.GetLayout().FindCell(point);
    const Point corner =
        Point{1.0 * centre[0] - REACH, 1.0 * centre[1] - REACH} - m_grid.GetLayout().ToCells(point);
    double open = 0;
    Box{{0, 0, 0}, {2 * REACH + 1, 2 * REACH + 1, 1}}.ForEachCell([&](const Index3& cell) {
        open += GetCloseness(corner + Point{1.0 * cell[0], 1.0 * cell[1]}, RADIUS);
    });
    double present = 0;
    for (const Tap& tap : taps)
    {
        present += tap.weight.real();
    }
    const double share = present / open;
    const double cost =
        share * (std::max(1e-5 * std::pow(m_grid.GetLayout().GetWavenumber(), 10), 1e-11) +
                 1e-3 * std::pow(1 - share, 2));
    Eigen::MatrixXd normal(count, count);
    for (Eigen::Index i = 0; i < count; ++i)
    {
        for (Eigen::Index j = 0; j <= i; ++j)
        {
            normal(i, j) = GetOverlap(taps[i].cell, taps[j].cell);
        }
        normal(i, i) += cost / taps[i].weight.real();
    }
    Eigen::VectorXd wanted = Eigen::VectorXd::Zero(count);
    for (const PlaneWave& wave : m_waves)
    {
        const Complex stepX = std::polar(1.0, wave.waveVector.x);
        const Complex stepY = std::polar(1.0, wave.waveVector.y);
        std::array<Complex, 2 * REACH + 1> alongX{
            std::polar(wave.weight * wave.amplitude, wave.waveVector.Dot(corner))};
        std::array<Complex, 2 * REACH + 1> alongY{1};
        for (size_t i = 1; i < alongX.size(); ++i)
        {
            alongX[i] = alongX[i - 1] * stepX;
            alongY[i] = alongY[i - 1] * stepY;
        }
        for (Eigen::Index i = 0; i < count; ++i)
        {
            wanted[i] += (alongX[taps[i].cell[0] - centre[0] + REACH] *
                          alongY[taps[i].cell[1] - centre[1] + REACH])
                             .real();
        }
    }
    const Eigen::VectorXd weights = SolvePositive(normal, wanted);
    for (Eigen::Index i = 0; i < count; ++i)
    {
        taps[i].weight = weights[i];
    }
    return stencil;
}

FreeField::FreeField(const GridLayout& layout, double offset)
    : m_cellSize(layout.cellSize),
      m_wave(layout.GetWavenumber(offset)),
      m_stencilWave(layout.GetWavenumber())
{
}

Complex
FreeField::Get(const Stencil& a, const Stencil& b) const
{
    const Point apart = (b.point - a.point) * (1 / m_cellSize);
    const double distance = apart.GetLength();
    if (distance <= NEAR)
    {
        return SumOverTaps(a.taps, b.taps);
    }
    const Complex far =
        m_wave.GetFarField(apart) / m_stencilWave.GetFarAmplitude(apart * (1 / distance));
    const double nearShare = (FAR - distance) / (FAR - NEAR);
    return nearShare <= 0 ? far : far + nearShare * (SumOverTaps(a.taps, b.taps) - far);
}

Complex
FreeField::GetAtCell(const Stencil& source, const Index3& cell, const Point& centre) const
{
    const Point apart = (centre - source.point) * (1 / m_cellSize);
    const double distance = apart.GetLength();
    return distance < FAR ? SumOverTaps(source.taps, {{cell}})
                          : m_wave.GetFarField(apart) /
                                std::sqrt(m_stencilWave.GetFarAmplitude(apart * (1 / distance)));
}

double
FreeField::GetPower(const Stencil& a, const Stencil& b) const
{
    const double distance = (b.point - a.point).GetLength() / m_cellSize;
    if (distance < FAR || m_wave.GetWavenumber() != m_stencilWave.GetWavenumber())
    {
        return std::norm(Get(a, b));
    }
    return 1 / (8 * PI * m_wave.GetWavenumber() * distance);
}

Complex
FreeField::SumOverTaps(const Source& a, const Source& b) const
{
    std::call_once(m_nearFilled, [this] { m_near = m_wave.TabulateNearField(NEAR_TABLE); });
    Complex sum;
    for (const Tap& from : a)
    {
        for (const Tap& to : b)
        {
            const int x = std::abs(from.cell[0] - to.cell[0]);
            const int y = std::abs(from.cell[1] - to.cell[1]);
            sum += from.weight * to.weight *
                   (std::max(x, y) < NEAR_TABLE ? m_near[y * NEAR_TABLE + x]
                                                : m_wave.GetFarField({1.0 * x, 1.0 * y}));
        }
    }
    return sum;
}

} // namespace mrfdpf
