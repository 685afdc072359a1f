#include "plane/grid/equivalent-wall.h"

#include "engine/slab-fit.h"
#include "plane/grid/staircase.h"
#include "tree/algebra/least-squares.h"

#include <numeric>

namespace mrfdpf
{
namespace
{

/// More loss than this is lost in rounding, so the fit asks for no more.
constexpr double MAX_LOSS_DB = 160;
constexpr double GOOD_WALL_COST = 0.35;
constexpr int MAX_CELLS = 64;
constexpr int LONGEST_RUN = 14; // Of the staircase that stands for a slope

struct Incidence
{
    double degrees;
    double weight;
    double detuning; ///< Of the grid's frequency; it keeps the fit off sharp resonances
};

constexpr std::array<Incidence, 10> INCIDENCES{{{0, 1.5, 0.985},
                                                {0, 1.5, 1.015},
                                                {25, 1, 1},
                                                {-25, 1, 1},
                                                {45, 1, 1},
                                                {-45, 1, 1},
                                                {60, 0.6, 1},
                                                {-60, 0.6, 1},
                                                {75, 0.15, 1},
                                                {-75, 0.15, 1}}};

/// A negative permittivity only reflects; a negative permeability would bind surface waves.
CellMedium
ToMedium(const Eigen::VectorXd& unknowns)
{
    const Complex permeability = ToPassive(unknowns[2], unknowns[3], PI / 2);
    return {ToPassive(unknowns[0], unknowns[1], PI), {permeability, permeability}};
}

/// The weighted differences between a staircase and the real wall.
class Misfit : public Residuals
{
  public:
    Misfit(const WallToFit& wall, const Slope& slope)
        : m_thicknessRatio(slope.GetCosine() * std::hypot(1.0, wall.slope))
    {
        for (const Incidence& incidence : INCIDENCES)
        {
            const double angle = incidence.degrees * PI / 180;
            m_staircases.emplace_back(slope,
                                      LatticeWave(wall.wavenumber * incidence.detuning),
                                      angle);
            m_exact.push_back(wall.built.Scatter(wall.frequency, angle));
        }
    }

    void SetCells(int cells)
    {
        m_cells = cells;
    }

    int Count() const override
    {
        return 4 * INCIDENCES.size() + 2;
    }

    void Find(const Eigen::VectorXd& unknowns, Eigen::VectorXd& residuals) const override
    {
        constexpr double DB_PER_REFLECTION = 5; // An amplitude off by 0.1 counts as 0.5 dB
        constexpr double DB_PER_SCATTER = 5;    // What the steps scatter ripples the field behind
        constexpr double DB_PER_ABSORPTION_DB = 0.15;
        constexpr double GREAT_LOSS_DB = 40;
        constexpr double PULL_TO_AIR = 0.03;
        const CellMedium medium = ToMedium(unknowns);
        // The staircase solved here is a little thicker or thinner than the one drawn.
        const double stretch = 1 + (m_thicknessRatio - 1) * (m_cells - 0.5) / m_cells;
        Eigen::Index at = 0;
        for (size_t i = 0; i < INCIDENCES.size(); ++i)
        {
            const Staircase::Powers powers =
                m_staircases[i].Scatter(m_cells, medium.permittivity, medium.permeability[0]);
            const double loss = std::min(ToLossDb(m_exact[i].transmitted), MAX_LOSS_DB);
            // In a very lossy wall the slanted losses cannot all be met, and must not spoil the
            // rest.
            const double care =
                INCIDENCES[i].degrees == 0 ? 1 : std::min(1.0, GREAT_LOSS_DB / loss);
            residuals[at++] =
                INCIDENCES[i].weight * care * (ToLossDb(powers.transmitted) - stretch * loss);
            residuals[at++] = INCIDENCES[i].weight * DB_PER_REFLECTION *
                              (std::sqrt(powers.reflected) - std::sqrt(m_exact[i].reflected));
            const double scattered = std::max(0.0, 1 - powers.straight / powers.transmitted);
            residuals[at++] = INCIDENCES[i].weight * DB_PER_SCATTER * std::sqrt(scattered + 1e-5);
            // A wall that absorbs less than the real one would guide waves too far, and ring.
            const double absorbed = 1 - powers.transmitted - powers.reflected;
            const double exact = 1 - m_exact[i].transmitted - m_exact[i].reflected;
            residuals[at++] = INCIDENCES[i].weight * DB_PER_ABSORPTION_DB *
                              (ToLossDb(absorbed + 0.01) - ToLossDb(exact + 0.01));
        }
        residuals[at++] = PULL_TO_AIR * unknowns[0];
        residuals[at] = PULL_TO_AIR * unknowns[2];
    }

  private:
    double m_thicknessRatio;
    int m_cells{1};
    std::vector<Staircase> m_staircases;
    std::vector<WallPowers> m_exact;
};

struct Fit
{
    Eigen::VectorXd unknowns;
    int cells{1};
    double cost{INFINITY}; ///< Root mean square of the residuals
    double misfitDb{0};
};

Eigen::VectorXd
Improve(Misfit misfit, int cells, const Eigen::VectorXd& unknowns)
{
    misfit.SetCells(cells);
    return Minimize(misfit, unknowns, 200);
}

Fit
Evaluate(Misfit misfit, int cells, const Eigen::VectorXd& unknowns)
{
    misfit.SetCells(cells);
    Eigen::VectorXd residuals(misfit.Count());
    misfit.Find(unknowns, residuals);
    const double cost = residuals.norm() / std::sqrt(1.0 * INCIDENCES.size());
    return {unknowns,
            cells,
            std::isfinite(cost) ? cost : INFINITY,
            std::max(std::abs(residuals[0]), std::abs(residuals[4])) / INCIDENCES[0].weight};
}

/// @return media with about the right loss and reflection, the most like the real wall first
std::vector<Eigen::VectorXd>
MakeStarts(double impedance, double nepersPerRadian)
{
    std::vector<Eigen::VectorXd> starts;
    const auto add = [&](Complex permittivity, Complex permeability) {
        starts.emplace_back(4) << FromPassive(permittivity, PI), FromPassive(permeability, PI / 2);
    };
    for (const double z : {impedance, 1 / impedance})
    {
        for (const double index : {1.4, 1.0, 1.7, 0.7})
        {
            const Complex lossy(index, -nepersPerRadian);
            add(lossy / z, lossy * z);
        }
    }
    add({-0.5, -0.3 - 2 * nepersPerRadian}, {1, -0.1});
    add({-std::exp(nepersPerRadian), -std::exp(nepersPerRadian)}, {0.5, -0.5});
    return starts;
}

/// A conductor lets nothing through, and a series resistance gives its surface the real loss.
EquivalentWall
MakeConductor(const WallToFit& wall, const SlabResponse& slab, double geometricCells)
{
    const double resistance = ((1.0 + slab.reflection) / (1.0 - slab.reflection)).real();
    const Complex permeability(1, -2 * resistance / wall.wavenumber);
    // The field vanishes at the centres of the outer cells, hence one more.
    return {{0, {permeability, permeability}, true},
            static_cast<int>(std::lround(geometricCells)) + 1,
            INFINITY};
}

} // namespace

EquivalentWall
FitEquivalentWall(const WallToFit& wall)
{
    const double secant = std::hypot(1.0, wall.slope);
    const double geometricCells = SumThickness(wall.built.layers) / wall.cellSize * secant;
    const SlabResponse slab = SolveSlab(wall.built.layers, wall.frequency, 0);
    const WallPowers headOn = wall.built.Scatter(wall.frequency, 0);
    const double lossDb = ToLossDb(headOn.transmitted);
    if (IsConductor(slab))
    {
        return MakeConductor(wall, slab, geometricCells);
    }

    // Starts are tried on a short staircase, which is cheap, and the best go on to the true one.
    const Slope roughSlope = FindNearestSlope(wall.slope, 4);
    const Slope fineSlope = FindNearestSlope(wall.slope, LONGEST_RUN);
    const Misfit rough(wall, roughSlope);
    const Misfit fine = fineSlope.run == roughSlope.run ? rough : Misfit(wall, fineSlope);
    const double reflection = std::clamp(std::sqrt(headOn.reflected), 0.05, 0.9);
    const double impedance = (1 - reflection) / (1 + reflection);
    const double absorbed = std::min(lossDb, MAX_LOSS_DB) - ToLossDb(1 - reflection * reflection);

    // The true thickness is best, but a thinner wall is better than a wrong loss.
    Fit best;
    double handicap = 1;
    for (int cells = SketchWall(wall).cells; cells >= 1 && best.cost > GOOD_WALL_COST;
         cells = cells * 2 / 3, handicap *= 1.1)
    {
        const double nepers = absorbed * std::log(10) / 20 * secant / (cells * wall.wavenumber);
        Fit fit;
        for (const Eigen::VectorXd& start : MakeStarts(impedance, nepers))
        {
            const Fit attempt = Evaluate(fine, cells, Improve(rough, cells, start));
            fit = attempt.cost < fit.cost * 0.9 ? attempt : fit;
            if (fit.cost < GOOD_WALL_COST)
            {
                break;
            }
        }
        if (fineSlope.run != roughSlope.run && std::isfinite(fit.cost))
        {
            fit = Evaluate(fine, cells, Improve(fine, cells, fit.unknowns));
        }
        fit.cost *= handicap;
        best = fit.cost < best.cost ? fit : best;
    }
    return {ToMedium(best.unknowns), best.cells, lossDb, best.misfitDb, best.cost};
}

EquivalentWall
AdaptEquivalentWall(const WallToFit& wall, const EquivalentWall& like)
{
    if (like.medium.isConductor)
    {
        return like;
    }
    const double lossDb = ToLossDb(wall.built.Scatter(wall.frequency, 0).transmitted);
    // The start has the old impedance and phase, and about the new loss.
    const double nepers = (lossDb - like.lossDb) * std::log(10) / 20 * std::hypot(1.0, wall.slope) /
                          (like.cells * wall.wavenumber);
    const Complex permeability = like.medium.permeability[0];
    const Complex index = std::sqrt(like.medium.permittivity) * std::sqrt(permeability);
    const Complex change =
        Complex(index.real(), std::min(index.imag() - nepers, index.imag() / 10)) / index;
    const auto toUnknowns = [](Complex value, double widestAngle) {
        return FromPassive({value.real(), std::min(value.imag(), 0.0)}, widestAngle);
    };
    Eigen::VectorXd start(4);
    start << toUnknowns(like.medium.permittivity * change, PI),
        toUnknowns(permeability * change, PI / 2);
    const Misfit misfit(wall, FindNearestSlope(wall.slope, LONGEST_RUN));
    const Fit fit = Evaluate(misfit, like.cells, Improve(misfit, like.cells, start));
    return {ToMedium(fit.unknowns), like.cells, lossDb, fit.misfitDb, fit.cost};
}

EquivalentWall
FitLikeWall(const WallToFit& wall, const EquivalentWall& like)
{
    const EquivalentWall adapted = AdaptEquivalentWall(wall, like);
    const bool fits = adapted.cost <= std::max(GOOD_WALL_COST, 1.25 * like.cost) &&
                      adapted.misfitDb <= std::max(0.5, like.misfitDb);
    return fits ? adapted : FitEquivalentWall(wall);
}

EquivalentWall
SketchWall(const WallToFit& wall)
{
    const double cells =
        SumThickness(wall.built.layers) / wall.cellSize * std::hypot(1.0, wall.slope);
    return {{}, std::clamp(static_cast<int>(std::lround(cells)), 1, MAX_CELLS)};
}

EquivalentWall
FitAdjustedWall(const WallToFit& wall, const EquivalentWall& plain)
{
    const EquivalentWall adapted = AdaptEquivalentWall(wall, plain);
    if (adapted.cost <= plain.cost + GOOD_WALL_COST)
    {
        return adapted;
    }
    const EquivalentWall fresh = FitEquivalentWall(wall);
    return fresh.cost < 0.8 * adapted.cost ? fresh : adapted;
}

} // namespace mrfdpf
