#ifndef MR_FDPF_ENGINE_SLAB_FIT_H
#define MR_FDPF_ENGINE_SLAB_FIT_H

// What the fits of equivalent walls in 2D and in 3D share.

#include "base/diagnostics.h"
#include "base/rounding.h"
#include "scene/material.h"

#include <Eigen/Core>

namespace mrfdpf
{

inline double
ToLossDb(double power)
{
    return -10 * std::log10(std::max(power, 1e-300));
}

inline double
SumThickness(const std::vector<Layer>& layers)
{
    double thickness = 0;
    for (const Layer& layer : layers)
    {
        thickness += layer.thickness;
    }
    return thickness;
}

/// @return whether a wall is best drawn as metal
inline bool
IsConductor(const SlabResponse& slab)
{
    return ToLossDb(std::norm(slab.transmission)) > 100 && std::abs(slab.reflection) > 0.9;
}

inline void
WarnOfMisfit(double misfitDb, double thickness, const std::string& material)
{
    constexpr double WORST_MISFIT_DB = 1.5;
    if (misfitDb > WORST_MISFIT_DB)
    {
        const std::string name = Concat(thickness, " m of ", Quote(material));
        WarnOnce("misfit of " + name,
                 Concat("on this grid the loss through ",
                        name,
                        " is off by ",
                        Round(misfitDb, 10),
                        " dB; more points per wavelength may help"));
    }
}

/// The unknowns are the logarithm of the size and the logit of the loss angle, so any are passive.
inline Complex
ToPassive(double logSize, double logit, double widestAngle)
{
    return std::polar(std::exp(std::clamp(logSize, -6.0, 25.0)),
                      -widestAngle / (1 + std::exp(-std::clamp(logit, -20.0, 20.0))));
}

inline Eigen::Vector2d
FromPassive(Complex value, double widestAngle)
{
    const double share = std::clamp(std::abs(std::arg(value)) / widestAngle, 2e-3, 1 - 2e-3);
    return {std::log(std::abs(value)), std::log(share / (1 - share))};
}

} // namespace mrfdpf

#endif
