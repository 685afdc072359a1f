#include "volume/grid/slab-misfit.h"

#include "volume/grid/tlm-staircase.h"

#include <numeric>

namespace mrfdpf
{

using Eigen::Index;
using Eigen::VectorXd;

SlabMisfit::SlabMisfit(const SlabToFit& slab, Kind kind)
    : m_slab(slab),
      m_kind(kind),
      m_isScaled(2 * PI * slab.frequency / SPEED_OF_LIGHT > 1.01 * slab.wavenumber / slab.cellSize)
{
    const TlmAir air(slab.wavenumber);
    const auto cells = static_cast<int>(slab.stretch.size());
    const double drawn = std::accumulate(slab.stretch.begin(), slab.stretch.end(), 0.0);
    m_depthRatio = slab.steps ? cells * slab.steps->GetCosine() / drawn : 1;
    for (const Incidence& incidence : ListIncidences(slab.steps.has_value()))
    {
        const double angle = incidence.degrees * PI / 180;
        const double wavenumber = slab.wavenumber * incidence.detuning;
        Probe probe{incidence, {}, SolveExactly(angle, m_depthRatio * drawn * slab.cellSize)};
        if (slab.steps)
        {
            const TlmStaircase staircase(air,
                                         wavenumber,
                                         *slab.steps,
                                         angle,
                                         incidence.rollDegrees * PI / 180);
            probe.scatter = [=](const TlmMedium& medium) {
                return staircase.Scatter(medium, cells);
            };
        }
        else
        {
            probe.scatter = [stack = CellStack(air, wavenumber, angle), stretch = slab.stretch](
                                const TlmMedium& medium) { return stack.Scatter(medium, stretch); };
        }
        m_probes.push_back(std::move(probe));
    }
}

int
SlabMisfit::Count() const
{
    return 2 * PER_WAVE * static_cast<int>(m_probes.size()) + PENALTIES;
}

std::vector<SlabMisfit::Incidence>
SlabMisfit::ListIncidences(bool hasSteps)
{
    if (!hasSteps)
    {
        return {{0, 1, 0.985}, {0, 1, 1.015}, {20, 1}, {35, 1}, {48, 1}, {60, 0.8}, {75, 0.2}};
    }
    // Steps differ from the left, from the right and from above.
    return {{0, 1, 0.985},
            {0, 1, 1.015},
            {28, 1},
            {28, 1, 1, 180},
            {48, 0.9},
            {48, 0.9, 1, 180},
            {40, 0.8, 1, 90},
            {60, 0.5, 1, 30},
            {60, 0.5, 1, 150}};
}

std::array<SlabResponse, 2>
SlabMisfit::SolveExactly(double angle, double depth) const
{
    // The cells hold some air too, and at a scale the layers turn a wave that much less.
    const double trueWavenumber = 2 * PI * m_slab.frequency / SPEED_OF_LIGHT;
    const double wavenumber = m_slab.wavenumber / m_slab.cellSize;
    double turn = 0;
    for (const auto& [permittivity, thickness] : m_slab.layers)
    {
        turn += (trueWavenumber - wavenumber) * thickness *
                std::sqrt(permittivity - std::pow(std::sin(angle), 2)).real();
    }
    const Complex throughAir =
        std::polar(1.0, -wavenumber * (depth - SumThickness(m_slab.layers)) * std::cos(angle));
    const auto solve = [&](Transverse wave) -> SlabResponse {
        const SlabResponse exact = SolveSlab(m_slab.layers, m_slab.frequency, angle, wave);
        return {exact.transmission * throughAir * std::polar(1.0, turn),
                exact.reflection * throughAir};
    };
    return {solve(Transverse::ELECTRIC), solve(Transverse::MAGNETIC)};
}

TlmMedium
SlabMisfit::ToMedium(const VectorXd& unknowns, int normal) const
{
    const TlmAir air(m_slab.wavenumber);
    // A lossless sheet guides checkerboard modes. They run backwards, so the border would amplify
    // them until they ring. Half this much still cured each random scene that did.
    constexpr double VISCOSITY = 0.04;
    TlmMedium medium;
    medium.viscosity = VISCOSITY;
    for (const int axis : {0, 1, 2})
    {
        const bool isAcross = axis == normal && m_kind != Kind::ISOTROPIC;
        const bool isUpright = axis == 2 && m_kind == Kind::STEPPED;
        const auto own = unknowns.segment<4>(isAcross ? 4 : isUpright ? 8 : 0);
        medium.conductance[axis] = air.FindLoad(ToPassive(own[0], own[1], WIDEST_ANGLE));
        medium.resistance[axis] = air.FindLoad(ToPassive(own[2], own[3], WIDEST_ANGLE));
    }
    return medium;
}

TlmMedium
SlabMisfit::ToMedium(const VectorXd& unknowns) const
{
    return ToMedium(unknowns, m_slab.steps ? 1 : 0);
}

void
SlabMisfit::Find(const VectorXd& unknowns, VectorXd& residuals) const
{
    residuals = Compare(ToMedium(unknowns));
    residuals.tail<PENALTIES>() = Penalize(unknowns);
}

Eigen::Matrix<double, SlabMisfit::PENALTIES, 1>
SlabMisfit::Penalize(const VectorXd& unknowns) const
{
    constexpr double STEEP = 10;
    constexpr double MOST_RADIANS_A_CELL = 2.1;
    const TlmAir air(m_slab.wavenumber);
    // Waves enter some solids through their steps and sides too, and a dense one would trap them.
    const bool isEnteredSideways = m_kind != Kind::LAYERED;
    // With one four, each load serves both along the slab and across it.
    const double steepRinging = m_kind == Kind::ISOTROPIC ? STEEP * std::sqrt(2.0) : STEEP;
    const double pullToAir = m_slab.steps ? 0.17 : isEnteredSideways ? 0.3 : 0.05;
    Eigen::Matrix<double, PENALTIES, 1> penalties;
    penalties.setZero();
    std::array<Complex, 2> densest{};
    for (Index i = 0; i < unknowns.size() / 2; ++i)
    {
        const Complex relative = ToPassive(unknowns[2 * i], unknowns[2 * i + 1], WIDEST_ANGLE);
        penalties[2 * i] =
            steepRinging *
            std::log(std::max(1.0, air.FindLoad(relative).imag() / (0.75 * air.GetRingingLoad())));
        penalties[2 * i + 1] = pullToAir * unknowns[2 * i];
        densest[i % 2] = relative.real() > densest[i % 2].real() ? relative : densest[i % 2];
    }
    if (isEnteredSideways)
    {
        const double radians = std::sqrt(densest[0] * densest[1]).real() * m_slab.wavenumber;
        penalties[PENALTIES - 1] = STEEP * std::log(std::max(1.0, radians / MOST_RADIANS_A_CELL));
    }
    return penalties;
}

VectorXd
SlabMisfit::Compare(const TlmMedium& medium) const
{
    VectorXd residuals = VectorXd::Zero(Count());
    double shift = 0; // At a scale, only how the phase turns with the angle counts
    Index at = 0;
    for (const Probe& probe : m_probes)
    {
        const std::array<CellResponse, 2> cells = probe.scatter(medium);
        if (at == 0 && m_isScaled)
        {
            shift =
                std::arg(cells[0].straight.transmission) - std::arg(probe.exact[0].transmission);
        }
        for (const int wave : {0, 1})
        {
            residuals.segment<PER_WAVE>(at) =
                probe.incidence.weight * Compare(cells[wave], probe.exact[wave], shift);
            at += PER_WAVE;
        }
    }
    return residuals;
}

Eigen::Matrix<double, SlabMisfit::PER_WAVE, 1>
SlabMisfit::Compare(const CellResponse& cells, const SlabResponse& exact, double shift) const
{
    // How the phase turns with the angle focuses a beam.
    const double dbPerRadian = m_isScaled ? 0.7 : 2;
    constexpr double DB_PER_ECHO = 1.5;
    constexpr double DB_PER_REFLECTION = 5; // An amplitude off by 0.1 counts as 0.5 dB
    constexpr double DB_PER_ABSORPTION_DB = 0.15;
    constexpr double DB_PER_SCATTER = 8; // What steps scatter ripples the field behind
    const auto loss = [](double passed) { return std::min(ToLossDb(passed), MAX_LOSS_DB); };
    // A wall that absorbs less than the real one would ring.
    const auto absorption = [](double left) { return ToLossDb(1.01 - left); };
    const SlabResponse& straight = cells.straight;
    const double passed = std::norm(straight.transmission) + cells.scatteredOn;
    const double reflected = std::norm(straight.reflection) + cells.scatteredBack;
    const Complex turn = dbPerRadian * (std::polar(1.0, std::arg(straight.transmission)) -
                                        std::polar(1.0, std::arg(exact.transmission) + shift));
    const Complex echo = m_isScaled ? 0 : DB_PER_ECHO * (straight.reflection - exact.reflection);
    return {loss(passed) - m_depthRatio * loss(std::norm(exact.transmission)),
            DB_PER_REFLECTION * (std::sqrt(reflected) - std::abs(exact.reflection)),
            DB_PER_ABSORPTION_DB *
                (absorption(passed + reflected) -
                 absorption(std::norm(exact.transmission) + std::norm(exact.reflection))),
            turn.real(),
            turn.imag(),
            echo.real(),
            echo.imag(),
            cells.scatteredOn > 0
                ? DB_PER_SCATTER * std::sqrt(cells.scatteredOn /
                                             (std::norm(straight.transmission) + cells.scatteredOn))
                : 0};
}

double
SlabMisfit::ToCost(const VectorXd& residuals) const
{
    const double cost = residuals.norm() / std::sqrt(2.0 * static_cast<double>(m_probes.size()));
    return std::isfinite(cost) ? cost : INFINITY;
}

double
SlabMisfit::FindCost(const VectorXd& unknowns) const
{
    VectorXd residuals;
    Find(unknowns, residuals);
    return ToCost(residuals);
}

double
SlabMisfit::FindCost(const TlmMedium& medium) const
{
    return ToCost(Compare(medium));
}

double
SlabMisfit::FindWorstDb(const TlmMedium& medium) const
{
    const VectorXd residuals = Compare(medium);
    double worst = 0;
    for (Index wave = 0; wave < static_cast<Index>(2 * m_probes.size()); ++wave)
    {
        const Incidence& incidence = m_probes[wave / 2].incidence;
        worst = std::max(
            worst,
            incidence.degrees <= 60 ? std::abs(residuals[PER_WAVE * wave]) / incidence.weight : 0);
    }
    return worst;
}

} // namespace mrfdpf
