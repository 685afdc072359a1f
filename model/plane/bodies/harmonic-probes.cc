#include "plane/bodies/harmonic-probes.h"

#include "tree/algebra/linear-systems.h"

#include <numeric>

namespace mrfdpf
{

namespace
{

constexpr int SHIFT_ORDER = 9; // Higher ones are below 1e-5 within a third of a wavelength

TissueCylinder
MakeGridBody(const GridLayout& layout, double offset)
{
    const double wavenumber = layout.GetWavenumber(offset) / layout.cellSize;
    // Echoes come from afar, and need fewer orders than an antenna beside the skin does.
    return {layout.frequency + offset, wavenumber, 1.1};
}

} // namespace

HarmonicProbes::Fan::Fan(const LatticeWave& wave, int order, const LatticeWave* stencilWave)
{
    const Eigen::Index count = order + 6;
    shares.resize(2 * count, CountHarmonics(order));
    Eigen::VectorXcd turns(order + 1);
    for (Eigen::Index n = 0; n <= order; ++n)
    {
        turns[n] = n == 0 ? 1 : turns[n - 1] * Complex(0, 1);
    }
    for (Eigen::Index i = 0; i < count; ++i)
    {
        const double angle = PI * (static_cast<double>(i) + 0.5) / static_cast<double>(count);
        const Point direction{std::cos(angle), std::sin(angle)};
        waveVectors.push_back(wave.GetWaveVector(direction));
        const Eigen::VectorXcd weights =
            SpreadByAngle(turns, direction) *
            ((stencilWave ? std::sqrt(stencilWave->GetFarAmplitude(direction)) : 1) /
             static_cast<double>(count));
        shares.row(2 * i) = weights.real();
        shares.row(2 * i + 1) = weights.imag();
    }
}

Eigen::RowVectorXd
HarmonicProbes::Fan::Evaluate(const Point& place) const
{
    Eigen::RowVectorXd waves(shares.rows());
    Eigen::Index i = 0;
    for (const Point& waveVector : waveVectors)
    {
        waves[i++] = std::cos(waveVector.Dot(place));
        waves[i++] = std::sin(waveVector.Dot(place));
    }
    return waves.lazyProduct(shares);
}

HarmonicProbes::HarmonicProbes(const StencilMaker& stencils, double offset)
    : m_stencils(stencils),
      m_offset(offset),
      m_wave(stencils.GetGrid().GetLayout().GetWavenumber(offset)),
      m_body(MakeGridBody(stencils.GetGrid().GetLayout(), offset)),
      m_wavelength(2 * PI / stencils.GetGrid().GetLayout().GetWavenumber()),
      m_radius(TissueCylinder::RADIUS / stencils.GetGrid().GetLayout().cellSize +
               0.45 * m_wavelength),
      m_order(m_body.order + 3),
      m_shifts(m_wave, SHIFT_ORDER, nullptr),
      m_probes(4e6)
{
    const int stride = std::max(1, static_cast<int>(m_wavelength / 5.5));
    const int reach = static_cast<int>(m_radius) / stride;
    const bool isChequered =
        m_radius > 1.4 * m_wavelength && m_wavelength > 5.5; // Half the cells are then plenty
    Box{{-reach, -reach, 0}, {2 * reach + 1, 2 * reach + 1, 1}}.ForEachCell([&](const Index3& at) {
        const double distance = stride * std::hypot(at[0], at[1]);
        if (distance <= m_radius && distance >= m_radius - 1.7 * m_wavelength &&
            (!isChequered || (at[0] + at[1]) % 2 == 0))
        {
            m_ring.push_back({stride * at[0], stride * at[1], 0});
        }
    });
    // The fit has all orders that the ring's field holds, or they would pass for lower ones.
    const double size = m_wave.GetWavenumber() * m_radius;
    const LatticeWave centre(2 * PI / m_wavelength);
    const Fan fan(m_wave,
                  std::max(m_order, static_cast<int>(size + 2 * std::cbrt(size)) + 2),
                  &centre);
    m_ringHarmonics.resize(static_cast<Eigen::Index>(m_ring.size()), fan.shares.cols());
    std::vector<Eigen::Index> rows(m_ring.size());
    std::iota(rows.begin(), rows.end(), 0);
    for (const Eigen::Index row : rows)
    {
        m_ringHarmonics.row(row) = fan.Evaluate({1.0 * m_ring[row][0], 1.0 * m_ring[row][1]});
    }
    m_openWeights = Fit(rows);
}

Eigen::MatrixXf
HarmonicProbes::Fit(const std::vector<Eigen::Index>& rows) const
{
    // Wiener's estimate. Beside a wall, more of the field is of a kind that the harmonics lack.
    const auto count = static_cast<Eigen::Index>(rows.size());
    const Eigen::Index harmonics = m_ringHarmonics.cols();
    const double noise =
        1e-4 + 0.03 * (1 - static_cast<double>(count) / static_cast<double>(m_ring.size()));
    Eigen::MatrixXd system(count + harmonics, harmonics);
    system << m_ringHarmonics(rows, Eigen::all),
        std::sqrt(noise) * Eigen::MatrixXd::Identity(harmonics, harmonics);
    return InvertTall(system)
        .topLeftCorner(CountHarmonics(m_order), count)
        .transpose()
        .cast<float>();
}

double
HarmonicProbes::GetNearRadius() const
{
    return (m_radius + m_wavelength) * m_stencils.GetGrid().GetLayout().cellSize;
}

Index3
HarmonicProbes::FindAnchor(const Point& place) const
{
    const PlanGrid& grid = m_stencils.GetGrid();
    const double step = std::floor(m_wavelength / 2 + 1e-6);
    const Point at = grid.GetLayout().ToCells(place);
    const Index3 anchor{static_cast<int>(step * std::round(at.x / step)),
                        static_cast<int>(step * std::round(at.y / step)),
                        0};
    const Segment way{place, grid.GetLayout().GetCentre(anchor)};
    if (grid.IsAir(anchor) && !grid.GetWalls().IsBlocked(way))
    {
        return anchor;
    }
    const Source air = m_stencils.FindAirNear(place);
    return std::max_element(
               air.begin(),
               air.end(),
               [](const Tap& a, const Tap& b) { return a.weight.real() < b.weight.real(); })
        ->cell;
}

std::shared_ptr<const HarmonicProbes::Probe>
HarmonicProbes::Get(const Index3& anchor)
{
    const NumberKey<2> key{1.0 * anchor[0], 1.0 * anchor[1]};
    if (const auto* known = m_probes.Find(key))
    {
        return *known;
    }
    const PlanGrid& grid = m_stencils.GetGrid();
    const GridLayout& layout = grid.GetLayout();
    const Point centre = layout.GetCentre(anchor);
    const std::vector<size_t> walls =
        grid.GetWalls().FindNear(Rectangle{centre, centre}.Grown(m_radius * layout.cellSize));
    const auto probe = std::make_shared<Probe>(Probe{anchor, {anchor}, {}, {}});
    std::vector<Eigen::Index> rows;
    for (size_t i = 0; i < m_ring.size(); ++i)
    {
        const Index3 cell{anchor[0] + m_ring[i][0], anchor[1] + m_ring[i][1], 0};
        if (grid.IsAir(cell) && !grid.GetWalls().IsBlocked({centre, layout.GetCentre(cell)}, walls))
        {
            rows.push_back(static_cast<Eigen::Index>(i));
            probe->cells.push_back(cell);
            probe->box = probe->box.Including({cell});
        }
    }
    probe->weights = rows.size() == m_ring.size() ? m_openWeights : Fit(rows);
    return m_probes.Insert(key, probe, probe->weights.size() * sizeof(float));
}

Eigen::MatrixXf
HarmonicProbes::FindShift(const Index3& anchor, const Point& place) const
{
    const Point shift =
        m_stencils.GetGrid().GetLayout().ToCells(place) - Point{1.0 * anchor[0], 1.0 * anchor[1]};
    return Translate<float>(m_shifts.Evaluate(shift).transpose().cast<float>(),
                            m_body.order,
                            m_order)
        .transpose();
}

} // namespace mrfdpf
