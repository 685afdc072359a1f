#include "volume/grid/equivalent-slab.h"

#include "volume/grid/slab-misfit.h"

#include <map>
#include <numeric>

namespace mrfdpf
{

namespace
{

using Kind = SlabMisfit::Kind;

constexpr double GOOD_COST = 0.15;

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
    const double nepers =
        std::min(ToLossDb(std::norm(passage)), SlabMisfit::MAX_LOSS_DB) * std::log(10) / 20;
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
            starts.emplace_back(4) << FromPassive(index / z, SlabMisfit::WIDEST_ANGLE),
                FromPassive(index * z, SlabMisfit::WIDEST_ANGLE);
        }
    }
    return starts;
}

/// @return the best unknowns from any start, or the first that are good enough
Eigen::VectorXd
Search(const SlabMisfit& misfit, const std::vector<Eigen::VectorXd>& starts)
{
    Eigen::VectorXd best = starts[0];
    double lowest = INFINITY;
    for (size_t i = 0; i < starts.size() && lowest > GOOD_COST; ++i)
    {
        const Eigen::VectorXd unknowns = Minimize(misfit, starts[i], 400);
        const double cost = misfit.FindCost(unknowns);
        if (cost < 0.9 * lowest)
        {
            best = unknowns;
            lowest = cost;
        }
    }
    return best;
}

Eigen::VectorXd
FitLayers(const SlabToFit& slab, const SlabResponse& exact, const SlabMisfit& misfit)
{
    std::vector<Eigen::VectorXd> along = MakeStarts(slab, exact);
    const Eigen::VectorXd isotropic = Search(SlabMisfit(slab, Kind::ISOTROPIC), along);
    along.insert(along.begin() + 1, isotropic);
    std::vector<Eigen::VectorXd> starts;
    for (const Eigen::VectorXd& start : along)
    {
        starts.emplace_back(8) << start,
            FromPassive(slab.layers[0].permittivity, SlabMisfit::WIDEST_ANGLE),
            FromPassive({1, -0.1}, SlabMisfit::WIDEST_ANGLE);
        starts.emplace_back(8) << start, start;
    }
    return Search(misfit, starts);
}

/// Starts are tried on a short staircase, which is cheap, and the best go on to the true one.
Eigen::VectorXd
FitSteps(const SlabToFit& slab, const SlabResponse& exact, const SlabMisfit& misfit)
{
    constexpr size_t FINALISTS = 2;
    SlabToFit shorter = slab;
    shorter.steps = FindNearestSlope(slab.steps.value().GetRatio(), 3);
    const SlabMisfit rough(shorter, Kind::STEPPED);
    std::map<double, Eigen::VectorXd> byCost; // Rounded, as many starts end at one medium
    for (const Eigen::VectorXd& start : MakeStarts(slab, exact))
    {
        const Eigen::VectorXd unknowns = Minimize(rough, start.replicate(3, 1), 400);
        byCost.emplace(Round(misfit.FindCost(unknowns), 50), unknowns);
    }
    std::vector<Eigen::VectorXd> starts;
    for (auto entry = byCost.begin(); entry != byCost.end() && starts.size() < FINALISTS; ++entry)
    {
        starts.push_back(entry->second);
    }
    return Search(misfit, starts);
}

} // namespace

int
CountFewestCells(const std::vector<Layer>& layers, double frequency)
{
    constexpr double DB_PER_CELL = 12;
    constexpr int MOST = 6;
    const SlabResponse exact = SolveSlab(layers, frequency, 0);
    const double lossDb =
        std::min(ToLossDb(std::norm(exact.transmission)), SlabMisfit::MAX_LOSS_DB);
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
    const Kind kind = slab.steps         ? Kind::STEPPED
                      : slab.isIsotropic ? Kind::ISOTROPIC
                                         : Kind::LAYERED;
    const SlabMisfit misfit(slab, kind);
    const TlmMedium real = TlmAir(slab.wavenumber).MakeMedium(slab.layers[0].permittivity);
    if (misfit.FindCost(real) <= GOOD_COST)
    {
        return {real, misfit.FindWorstDb(real)};
    }
    const Eigen::VectorXd unknowns = kind == Kind::STEPPED ? FitSteps(slab, exact, misfit)
                                     : kind == Kind::LAYERED
                                         ? FitLayers(slab, exact, misfit)
                                         : Search(misfit, MakeStarts(slab, exact));
    return {misfit.ToMedium(unknowns, slab.normal), misfit.FindWorstDb(misfit.ToMedium(unknowns))};
}

} // namespace mrfdpf
