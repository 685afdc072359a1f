#ifndef MR_FDPF_SCENE_SURROUNDINGS_H
#define MR_FDPF_SCENE_SURROUNDINGS_H

#include "base/diagnostics.h"
#include "scene/geometry.h"

namespace mrfdpf
{

/// A part of the plan, on all storeys, whose air has a loss of its own.
struct LossArea
{
    Rectangle bounds;
    double airLoss{0}; ///< dB a metre

    void Check(const Location& where) const;
};

/// What a plan leaves out, as a survey can show it.
struct Surroundings
{
    /// A level in dB that stands for no power at all.
    static constexpr double OFF_DB = -300;

    double airLoss{0};       ///< dB a metre, for furniture and people
    double guiding{0};       ///< Floor and ceiling take this off free space's exponent of 2
    double bypassDb{OFF_DB}; ///< Power that passes all walls, as over a ceiling, against free space
    double standoff{0};      ///< Metres across each link, for unknown heights and elevation nulls
    double outsideDb{-10};   ///< Of the power that leaves by a facade, what comes back to it

    void Check(const Location& where) const;

    /// @return what multiplies a link's power @param indoors metres of its distance among the walls
    double GetFactor(double meanExcess, double distance, double indoors) const;

    bool ScalesLinks() const
    {
        return guiding != 0 || standoff != 0 || bypassDb > OFF_DB;
    }
};

} // namespace mrfdpf

#endif
