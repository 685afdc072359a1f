#include "plane/bodies/stance.h"

namespace mrfdpf
{

Stance::Stance(const Crowd& crowd, const PlanGrid& grid, const HarmonicProbes& probes)
    : id(crowd.GetId()),
      people(crowd.GetPeople())
{
    constexpr double FURTHEST = 5; // From here one body takes under a tenth of what enters another
    const GridLayout& layout = grid.GetLayout();
    const TissueCylinder& body = probes.GetBody();
    const double k = probes.GetWave().GetWavenumber();
    const std::vector<double> overlaps = ShareOverlaps(people);
    for (size_t own = 0; own < people.size(); ++own)
    {
        // Beyond the grid a body has no echoes, and the straight waves of the grid's edge.
        Point& place = people[own].place;
        const Point inside =
            Cuboid::Extrude(layout.region, {}).Clamp({place.x, place.y, 0}).InPlan();
        scattering.emplace_back(
            overlaps[own] *
            (1 - RiseSmoothly((inside - place).GetLength(), 0, TissueCylinder::RADIUS)) *
            body.scattering);
        place = grid.GetWalls().FindNearestAir(inside);
        anchors.push_back(probes.FindAnchor(place));
        shifts.push_back(probes.FindShift(anchors.back(), place));
        for (size_t other = 0; other < own; ++other)
        {
            const Segment way{people[other].place, place};
            const double share = FindCouplingShare(people[other], people[own]) *
                                 (1 - RiseSmoothly(way.GetLength(), 0.7 * FURTHEST, FURTHEST));
            if (share > 0 && !grid.GetWalls().IsBlocked(way))
            {
                const auto [offset, added] = people[other].FindWayTo(people[own]);
                const Front front(probes.GetWave(), offset * (1 / layout.cellSize));
                pairs.push_back({other,
                                 own,
                                 static_cast<float>(share),
                                 front,
                                 front.Translate(body.order, k, added / layout.cellSize)});
            }
        }
    }
}

} // namespace mrfdpf
