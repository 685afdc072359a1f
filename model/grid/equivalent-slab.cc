#include "grid/equivalent-slab.h"

#include "grid/cell-stack.h"
#include "grid/slab-fit.h"

#include <numeric>

namespace mrfdpf
{
namespace
{

/// More loss than this is lost in rounding, so the fit asks for no more.
constexpr double MAX_LOSS_DB = 100;
constexpr double GOOD_COST = 0.15;

/// Of the loss. A wider one would let the fit stray far from any real wall.
constexpr double WIDEST_ANGLE = PI / 3;

struct Incidence
{
    double degrees;
    double weight;
    double detuning; ///< Of the grid's frequency; it keeps the fit off sharp resonances
};

constexpr std::array<Incidence, 7> INCIDENCES{
    {{0, 1, 0.985}, {0, 1, 1.015}, {20, 1, 1}, {35, 1, 1}, {48, 1, 1}, {60, 0.8, 1}, {75, 0.2, 1}}};

/// Permittivity and permeability along the slab, and then, unless it is isotropic, across it.
TlmMedium
ToMedium(const Eigen::VectorXd& unknowns, int normal, double wavenumber)
{
    const TlmAir air(wavenumber);
    TlmMedium medium;
    for (const int axis : {0, 1, 2})
    {
        const auto own = unknowns.segment<4>(axis == normal ? unknowns.size() - 4 : 0);
        medium.conductance[axis] = air.FindLoad(ToPassive(own[0], own[1], WIDEST_ANGLE));
        medium.resistance[axis] = air.FindLoad(ToPassive(own[2], own[3], WIDEST_ANGLE));
    }
    return medium;
}

/// The weighted differences between a stack of cells and the real slab.
class Misfit : public Eigen::DenseFunctor<double>
{
  public:
    static constexpr int PER_WAVE = 7;
    static constexpr int PENALTIES = 8;
    static constexpr int WAVES = 2 * INCIDENCES.size();

    explicit Misfit(const SlabToFit& slab)
        : DenseFunctor(slab.isIsotropic ? 4 : 8, PER_WAVE * WAVES + PENALTIES),
          m_slab(slab)
    {
        const double trueWavenumber = 2 * PI * slab.frequency / SPEED_OF_LIGHT;
        const double wavenumber = slab.wavenumber / slab.cellSize;
        m_isScaled = trueWavenumber > 1.01 * wavenumber;
        for (const Incidence& incidence : INCIDENCES)
        {
            const double angle = incidence.degrees * PI / 180;
            m_stacks.emplace_back(TlmAir(slab.wavenumber),
                                  slab.wavenumber * incidence.detuning,
                                  angle);
            // The cells hold some air too, and at a scale the layers turn a wave that much less.
            double extraAir =
                slab.cellSize * std::accumulate(slab.stretch.begin(), slab.stretch.end(), 0.0);
            double turn = 0;
            for (const auto& [permittivity, thickness] : slab.layers)
            {
                extraAir -= thickness;
                turn += (trueWavenumber - wavenumber) * thickness *
                        std::sqrt(permittivity - std::pow(std::sin(angle), 2)).real();
            }
            const Complex throughAir = std::polar(1.0, -wavenumber * extraAir * std::cos(angle));
            for (const Transverse wave : {Transverse::ELECTRIC, Transverse::MAGNETIC})
            {
                const SlabResponse exact = SolveSlab(slab.layers, slab.frequency, angle, wave);
                m_exact.push_back({exact.transmission * throughAir * std::polar(1.0, turn),
                                   exact.reflection * throughAir});
            }
        }
    }

    int operator()(const Eigen::VectorXd& unknowns, Eigen::VectorXd& residuals) const
    {
        constexpr double STEEP = 10;
        const TlmAir air(m_slab.wavenumber);
        const TlmMedium medium = ToMedium(unknowns, 0, m_slab.wavenumber);
        residuals = Compare(medium);
        auto penalties = residuals.tail<PENALTIES>();
        const std::array loads{medium.conductance[1],
                               medium.resistance[1],
                               medium.conductance[0],
                               medium.resistance[0]};
        for (int i = 0; i < 4; ++i)
        {
            penalties[i] =
                STEEP * std::log(std::max(1.0, loads[i].imag() / (0.75 * air.GetRingingLoad())));
        }
        if (!m_slab.isIsotropic)
        {
            constexpr double PULL_TO_AIR = 0.05;
            penalties.tail<4>() = PULL_TO_AIR * unknowns(Eigen::seqN(0, 4, 2));
            return 0;
        }
        // Waves enter such a solid through its steps and sides too, and a dense one would trap
        // them.
        constexpr double PULL_TO_AIR = 0.3;
        constexpr double MOST_RADIANS_A_CELL = 2.1;
        const Complex index = std::sqrt(ToPassive(unknowns[0], unknowns[1], WIDEST_ANGLE) *
                                        ToPassive(unknowns[2], unknowns[3], WIDEST_ANGLE));
        penalties.tail<3>() << PULL_TO_AIR * unknowns[0], PULL_TO_AIR * unknowns[2],
            STEEP * std::log(std::max(1.0, index.real() * m_slab.wavenumber / MOST_RADIANS_A_CELL));
        return 0;
    }

    Eigen::VectorXd Compare(const TlmMedium& medium) const
    {
        Eigen::VectorXd residuals = Eigen::VectorXd::Zero(values());
        double shift = 0; // At a scale, only how the phase turns with the angle counts
        for (size_t i = 0; i < INCIDENCES.size(); ++i)
        {
            const std::array<SlabResponse, 2> cells = m_stacks[i].Scatter(medium, m_slab.stretch);
            shift = i == 0 && m_isScaled
                        ? std::arg(cells[0].transmission) - std::arg(m_exact[0].transmission)
                        : shift;
            for (const size_t wave : {2 * i, 2 * i + 1})
            {
                residuals.segment<PER_WAVE>(PER_WAVE * static_cast<Eigen::Index>(wave)) =
                    INCIDENCES[i].weight * Compare(cells[wave % 2], m_exact[wave], shift);
            }
        }
        return residuals;
    }

    /// @return the root mean square of the residuals
    static double ToCost(const Eigen::VectorXd& residuals)
    {
        const double cost = residuals.norm() / std::sqrt(1.0 * WAVES);
        return std::isfinite(cost) ? cost : INFINITY;
    }

    double FindWorstDb(const TlmMedium& medium) const
    {
        const Eigen::VectorXd residuals = Compare(medium);
        double worst = 0;
        for (Eigen::Index wave = 0; INCIDENCES[wave / 2].degrees <= 60; ++wave)
        {
            worst =
                std::max(worst, std::abs(residuals[PER_WAVE * wave]) / INCIDENCES[wave / 2].weight);
        }
        return worst;
    }

  private:
    Eigen::Matrix<double, PER_WAVE, 1> Compare(const SlabResponse& cells,
                                               const SlabResponse& exact,
                                               double shift) const
    {
        const double dbPerRadian =
            m_isScaled ? 0.7 : 2; // How the phase turns with the angle focuses a beam
        constexpr double DB_PER_ECHO = 1.5;
        constexpr double DB_PER_REFLECTION = 5; // An amplitude off by 0.1 counts as 0.5 dB
        constexpr double DB_PER_ABSORPTION_DB = 0.15;
        const auto loss = [](const SlabResponse& slab) {
            return std::min(ToLossDb(std::norm(slab.transmission)), MAX_LOSS_DB);
        };
        // A wall that absorbs less than the real one would ring.
        const auto absorption = [](const SlabResponse& slab) {
            return ToLossDb(1.01 - std::norm(slab.transmission) - std::norm(slab.reflection));
        };
        const Complex turn = dbPerRadian * (std::polar(1.0, std::arg(cells.transmission)) -
                                            std::polar(1.0, std::arg(exact.transmission) + shift));
        const Complex echo = m_isScaled ? 0 : DB_PER_ECHO * (cells.reflection - exact.reflection);
        return {loss(cells) - loss(exact),
                DB_PER_REFLECTION * (std::abs(cells.reflection) - std::abs(exact.reflection)),
                DB_PER_ABSORPTION_DB * (absorption(cells) - absorption(exact)),
                turn.real(),
                turn.imag(),
                echo.real(),
                echo.imag()};
    }

    SlabToFit m_slab;
    bool m_isScaled;
    std::vector<CellStack> m_stacks;
    std::vector<SlabResponse> m_exact;
};

/// @return isotropic media with about the right impedance and loss, the truest in phase first
std::vector<Eigen::VectorXd>
MakeStarts(const SlabToFit& slab, const SlabResponse& exact)
{
    const auto cells = static_cast<double>(slab.stretch.size());
    const double stretch = std::accumulate(slab.stretch.begin(), slab.stretch.end(), 0.0) / cells;
    const Complex even = exact.reflection + exact.transmission;
    const Complex odd = exact.reflection - exact.transmission;
    const Complex impedance = std::sqrt((1.0 + even) / (1.0 - even) * (1.0 + odd) / (1.0 - odd));
    const Complex fresnel = (impedance - 1.0) / (impedance + 1.0);
    const Complex passage = exact.transmission / (1.0 - fresnel * exact.reflection);
    const double nepers = std::min(ToLossDb(std::norm(passage)), MAX_LOSS_DB) * std::log(10) / 20;
    // A passage is the same after whole turns, and in size after half turns.
    const double phase = std::fmod(2 * PI - std::arg(passage), 2 * PI);
    const double wholeTurns =
        2 * PI * std::max(0.0, std::round((cells * PI / 2 - phase) / (2 * PI)));
    std::vector<Eigen::VectorXd> starts;
    for (const double radians :
         {phase + wholeTurns, phase, std::fmod(phase, PI), cells * 0.7, cells * 1.6, cells * 2.4})
    {
        const Complex index =
            std::tan(Complex(std::min(radians / cells, 3.0), -nepers / cells) / 2.0) /
            (stretch * std::tan(slab.wavenumber / 2));
        for (const Complex z : {impedance, 1.0 / impedance})
        {
            starts.emplace_back(4) << FromPassive(index / z, WIDEST_ANGLE),
                FromPassive(index * z, WIDEST_ANGLE);
        }
    }
    return starts;
}

/// @return the best unknowns from any start, or the first that are good enough
Eigen::VectorXd
Search(const Misfit& misfit, const std::vector<Eigen::VectorXd>& starts)
{
    Eigen::VectorXd best = starts[0];
    double lowest = INFINITY;
    for (size_t i = 0; i < starts.size() && lowest > GOOD_COST; ++i)
    {
        const Eigen::VectorXd unknowns = Minimize(misfit, starts[i], 400);
        Eigen::VectorXd residuals;
        misfit(unknowns, residuals);
        const double cost = Misfit::ToCost(residuals);
        if (cost < 0.9 * lowest)
        {
            best = unknowns;
            lowest = cost;
        }
    }
    return best;
}

Eigen::VectorXd
Fit(const SlabToFit& slab, const SlabResponse& exact)
{
    SlabToFit alike = slab;
    alike.isIsotropic = true;
    std::vector<Eigen::VectorXd> along = MakeStarts(slab, exact);
    Eigen::VectorXd isotropic = Search(Misfit(alike), along);
    if (slab.isIsotropic)
    {
        return isotropic;
    }
    along.insert(along.begin() + 1, isotropic);
    std::vector<Eigen::VectorXd> starts;
    for (const Eigen::VectorXd& start : along)
    {
        starts.emplace_back(8) << start, FromPassive(slab.layers[0].permittivity, WIDEST_ANGLE),
            FromPassive({1, -0.1}, WIDEST_ANGLE);
        starts.emplace_back(8) << start, start;
    }
    return Search(Misfit(slab), starts);
}

} // namespace

int
CountFewestCells(const std::vector<Layer>& layers, double frequency)
{
    constexpr double DB_PER_CELL = 12;
    constexpr int MOST = 6;
    const SlabResponse exact = SolveSlab(layers, frequency, 0);
    const double lossDb = std::min(ToLossDb(std::norm(exact.transmission)), MAX_LOSS_DB);
    return IsConductor(exact) ? 1 : std::min(MOST, 1 + static_cast<int>(lossDb / DB_PER_CELL));
}

EquivalentSlab
FitEquivalentSlab(const SlabToFit& slab)
{
    const SlabResponse exact = SolveSlab(slab.layers, slab.frequency, 0);
    if (IsConductor(exact))
    {
        EquivalentSlab metal;
        metal.medium.surface = exact.reflection;
        return metal;
    }
    const Misfit misfit(slab);
    const TlmMedium real = TlmAir(slab.wavenumber).MakeMedium(slab.layers[0].permittivity);
    if (Misfit::ToCost(misfit.Compare(real)) <= GOOD_COST)
    {
        return {real, misfit.FindWorstDb(real)};
    }
    const Eigen::VectorXd unknowns = Fit(slab, exact);
    return {ToMedium(unknowns, slab.normal, slab.wavenumber),
            misfit.FindWorstDb(ToMedium(unknowns, 0, slab.wavenumber))};
}

} // namespace mrfdpf
