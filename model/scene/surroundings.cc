#include "scene/surroundings.h"

#include "scene/scene-checks.h"

namespace mrfdpf
{
namespace
{

constexpr double HIGHEST_AIR_LOSS = 10;

} // namespace

void
LossArea::Check(const Location& where) const
{
    CheckBounds(bounds, where);
    if (!(airLoss >= 0 && airLoss <= HIGHEST_AIR_LOSS))
    {
        where.Fail("air_loss must be from 0 to ", HIGHEST_AIR_LOSS, " dB a metre");
    }
}

void
Surroundings::Check(const Location& where) const
{
    if (!(airLoss >= 0 && airLoss <= HIGHEST_AIR_LOSS && std::abs(guiding) <= 1 && bypassDb <= 0 &&
          standoff >= 0 && standoff <= 10 && outsideDb <= 40))
    {
        where.Fail("air_loss and standoff must be from 0 to 10, guiding from -1 to 1, "
                   "bypass_db at most 0, and outside_db at most 40");
    }
}

double
Surroundings::GetFactor(double meanExcess, double distance, double indoors) const
{
    constexpr double NEAREST = 0.01; // About where Friis's gain stops at 1
    const double bypass = bypassDb > OFF_DB ? std::pow(10, bypassDb / 10) : 0;
    return std::pow(std::max(indoors, 1.0), guiding) * (1 + bypass / meanExcess) /
           (1 + std::pow(standoff / std::max(distance, NEAREST), 2));
}

} // namespace mrfdpf
