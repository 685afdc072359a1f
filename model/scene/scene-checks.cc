#include "scene/scene-checks.h"

namespace mrfdpf
{
namespace
{

constexpr double MAX_COORDINATE = 1e7; // Room for UTM coordinates
constexpr double MAX_THICKNESS = 10;
constexpr double MAX_ELEVATION = 1e4;

} // namespace

void
CheckPoint(const Point& point, const Location& where)
{
    if (!(std::abs(point.x) <= MAX_COORDINATE && std::abs(point.y) <= MAX_COORDINATE))
    {
        where.Fail("the point (",
                   point.x,
                   ", ",
                   point.y,
                   ") must be finite and within ",
                   MAX_COORDINATE,
                   " m of the origin");
    }
}

void
CheckThickness(double thickness, const Location& where)
{
    if (!(thickness > 0))
    {
        where.Fail("thickness must be positive, not ",
                   thickness < 0 ? "negative: " : "",
                   thickness);
    }
    if (thickness > MAX_THICKNESS)
    {
        where.Fail("thickness is ",
                   thickness,
                   " m, over the limit of ",
                   MAX_THICKNESS,
                   " m; lengths are in metres");
    }
}

void
CheckBounds(const Rectangle& bounds, const Location& where)
{
    CheckPoint(bounds.low, where);
    CheckPoint(bounds.high, where);
    if (bounds.low.x >= bounds.high.x || bounds.low.y >= bounds.high.y)
    {
        where.Fail("bounds must be [x0, y0, x1, y1] with x0 < x1 and y0 < y1");
    }
}

void
CheckTolerance(double tolerance, const Location& where)
{
    if (!(tolerance >= 0 && tolerance <= WIDEST_TOLERANCE))
    {
        where.Fail("a wall's tolerance must be from 0 to ",
                   WIDEST_TOLERANCE,
                   " m, not ",
                   tolerance);
    }
}

void
CheckAdjustment(const Adjustment& adjustment, const Location& where)
{
    if (!(std::abs(adjustment.addedLossDb) <= 100 && adjustment.permittivityFactor >= 0.01 &&
          adjustment.permittivityFactor <= 100))
    {
        where.Fail(
            "added_loss_db must be from -100 to 100, and permittivity_factor from 0.01 to 100");
    }
}

void
CheckElevation(double z, const Location& where)
{
    if (!(std::abs(z) <= MAX_ELEVATION))
    {
        where.Fail("the height ",
                   z,
                   " must be within ",
                   MAX_ELEVATION,
                   " m of 0; lengths are in metres");
    }
}

void
CheckHeights(const Heights& heights, const Location& where)
{
    if (heights.IsEmpty())
    {
        where.Fail("the top, ", heights.high, " m, must lie above the base, ", heights.low, " m");
    }
    for (const double z : {heights.low, heights.high})
    {
        CheckElevation(std::isinf(z) ? 0 : z, where);
    }
}

} // namespace mrfdpf
