#include "plane/fields/placed-antenna.h"

#include "plane/grid/pattern-taps.h"

namespace mrfdpf
{
namespace
{

/// Stretches about the middle, or else about whichever radiator keeps all on their side of walls.
std::vector<Point>
Stretch(const PlanGrid& grid, const Point& node, const std::vector<Point>& offsets)
{
    const GridLayout& layout = grid.GetLayout();
    const auto moveInside = [&](std::vector<Point> points) {
        Rectangle area{node, node};
        for (const Point& point : points)
        {
            area = area.Including(point);
        }
        // At the region's edge the whole array moves in, since the border holds no antenna.
        const Rectangle& region = layout.region;
        const Point shift{
            std::max(0.0, region.low.x - area.low.x) + std::min(0.0, region.high.x - area.high.x),
            std::max(0.0, region.low.y - area.low.y) + std::min(0.0, region.high.y - area.high.y)};
        for (Point& point : points)
        {
            point = point + shift;
            if (!region.Grown(layout.cellSize).Contains(point))
            {
                throw InputError(
                    "an array is larger than the solved region; widen the scene's bounds");
            }
        }
        return points;
    };
    const WallIndex& walls = grid.GetWalls();
    const std::vector<std::vector<Point>> choices = ListStretches(node, offsets, layout.scale);
    for (const std::vector<Point>& choice : choices)
    {
        std::vector<Point> points = moveInside(choice);
        if (std::none_of(points.begin(), points.end(), [&](const Point& point) {
                return walls.IsBlocked({node, point});
            }))
        {
            return points;
        }
    }
    WarnOnce("array in wall",
             Concat("the array at (",
                    node.x,
                    ", ",
                    node.y,
                    ") reaches through a wall at frequency scale ",
                    layout.scale,
                    "; move or turn it"));
    return moveInside(choices[0]);
}

} // namespace

std::array<double, 3>
PlacedAntenna::MakeKey(const Point& point, const Antenna* antenna, bool withPattern)
{
    const double id = antenna ? antenna->GetId() : 0;
    return {point.x, point.y, withPattern ? id : -id};
}

PlacedAntenna::PlacedAntenna(const StencilMaker& stencils,
                             const Point& point,
                             const Antenna* antenna,
                             bool withPattern)
    : key(MakeKey(point, antenna, withPattern))
{
    const PlanGrid& grid = stencils.GetGrid();
    const Pattern* pattern = antenna && withPattern ? antenna->GetPattern() : nullptr;
    std::vector<Point> places{point};
    if (antenna)
    {
        places = Stretch(grid, point, antenna->GetRadiators());
        for (Point& place : places)
        {
            place = grid.GetWalls().FindNearestAir(place);
        }
    }
    for (const Point& place : places)
    {
        isotropic.push_back(stencils.Make(place));
        sources.push_back(pattern ? SynthesizePattern(stencils, place, *pattern)
                                  : isotropic.back().taps);
        box = (sources.size() == 1 ? FindBox(sources[0]) : box).Including(FindBox(sources.back()));
    }
}

bool
OverlapPatterns(const End& a, const End& b, double distance, const GridLayout& layout)
{
    const auto radius = [&](const End& end) {
        return end.GetPattern() ? FindPatternRadius(*end.GetPattern(), layout)
                                : StencilMaker::RADIUS;
    };
    return (a.GetPattern() || b.GetPattern()) &&
           distance < (radius(a) + radius(b)) * layout.cellSize;
}

double
GetStraightAmplitude(const End& a, const End& b)
{
    const Point line = b.position.InPlan() - a.position.InPlan();
    return (a.GetPattern() ? a.GetPattern()->GetAmplitude(line) : 1) *
           (b.GetPattern() ? b.GetPattern()->GetAmplitude(line * -1) : 1);
}

Eigen::MatrixXcd
InvertFreeFields(const PlacedAntenna& a, const PlacedAntenna& b, const FreeField& free)
{
    Eigen::MatrixXcd inverse(a.isotropic.size(), b.isotropic.size());
    for (Eigen::Index j = 0; j < inverse.cols(); ++j)
    {
        for (Eigen::Index i = 0; i < inverse.rows(); ++i)
        {
            inverse(i, j) = 1.0 / free.Get(a.isotropic[i], b.isotropic[j]);
        }
    }
    return inverse;
}

} // namespace mrfdpf
