#include "people/crowd.h"

#include "base/number-key.h"
#include "people/tissue-cylinder.h"
#include "scene/scene-checks.h"

#include <algorithm>

namespace mrfdpf
{

namespace
{

constexpr double BODY_RADIUS = TissueCylinder::RADIUS;

Person::Way
Lengthen(const Point& way, double shortest)
{
    const double length = way.GetLength();
    if (length >= shortest)
    {
        return {way, 0};
    }
    return {length > 0 ? way * (shortest / length) : Point{shortest, 0}, shortest - length};
}

Heights
FindStature(const Scene& scene, const std::vector<Slab>& slabs, const Position& place)
{
    constexpr double SLACK = 0.05;
    constexpr double LEAST_HEADROOM = 0.1;
    const size_t storey = scene.FindStorey(place.z + SLACK);
    double floor =
        scene.GetStoreys().empty() ? std::min(0.0, place.z) : scene.GetStoreys()[storey].elevation;
    double low = -INFINITY;
    for (const Slab& slab : slabs)
    {
        if (slab.heights.high <= place.z + SLACK &&
            (!slab.bounds || slab.bounds->Contains(place.InPlan())))
        {
            floor = slab.heights.high;
            low = slab.heights.GetMiddle();
        }
    }
    return {low, std::max(floor + Crowd::HEIGHT, place.z + LEAST_HEADROOM)};
}

} // namespace

double
RiseSmoothly(double value, double low, double high)
{
    const double share = std::clamp((value - low) / (high - low), 0.0, 1.0);
    return share * share * (3 - 2 * share);
}

double
Person::FindShareMet(const Position& a, const Position& b, double wavelength) const
{
    const double toA = std::max((a.InPlan() - place).GetLength(), BODY_RADIUS);
    const double toB = std::max((b.InPlan() - place).GetLength(), BODY_RADIUS);
    const double z = (a.z * toB + b.z * toA) / (toA + toB);
    const double clearance = std::max({z - heights.high, heights.low - z, 0.0});
    // The knife edge's v. At v = 1 it too leaves about a seventh of the shadow.
    const double squaredV = clearance * clearance * 2 / wavelength * (1 / toA + 1 / toB);
    constexpr double CLEAR = 8;
    return squaredV == 0 ? 1 : squaredV > CLEAR ? 0 : std::exp(-2 * squaredV);
}

double
Person::FindShareSeen(const Point& antenna) const
{
    return RiseSmoothly((antenna - place).GetLength(), 0, BODY_RADIUS);
}

Person::Way
Person::FindWayTo(const Point& antenna) const
{
    return Lengthen(antenna - place, BODY_RADIUS + 0.03);
}

Person::Way
Person::FindWayTo(const Person& other) const
{
    return Lengthen(other.place - place, 2 * BODY_RADIUS);
}

Crowd::Crowd(const Scene& scene, std::vector<Position> places, bool walks)
    : m_walks(walks)
{
    for (const Position& place : places)
    {
        CheckPoint(place.InPlan(), {"a person"});
        CheckElevation(place.z, {"a person"});
    }
    std::sort(places.begin(), places.end());
    const std::vector<Slab> slabs = scene.ListSlabs();
    std::vector<double> numbers;
    for (const Position& place : places)
    {
        const Person& person =
            m_people.emplace_back(Person{place.InPlan(), FindStature(scene, slabs, place)});
        numbers.insert(numbers.end(), {place.x, place.y, person.heights.low, person.heights.high});
    }
    m_id = places.empty() ? 0 : MakeId(numbers);
}

double
FindCouplingShare(const Person& a, const Person& b)
{
    return a.SharesStorey(b)
               ? RiseSmoothly((a.place - b.place).GetLength(), 1.4 * BODY_RADIUS, 2 * BODY_RADIUS)
               : 0;
}

std::vector<Overlap>
ListOverlaps(const std::vector<Person>& people)
{
    std::vector<Overlap> overlaps;
    for (size_t second = 0; second < people.size(); ++second)
    {
        for (size_t first = 0; first < second; ++first)
        {
            const Point apart = people[first].place - people[second].place;
            if (apart.Dot(apart) < 4 * BODY_RADIUS * BODY_RADIUS &&
                people[first].SharesStorey(people[second]))
            {
                overlaps.push_back(
                    {first, second, 1 - FindCouplingShare(people[first], people[second])});
            }
        }
    }
    return overlaps;
}

std::vector<double>
ShareOverlaps(const std::vector<Person>& people)
{
    std::vector<double> shares(people.size(), 1);
    for (const auto& [first, second, uncoupled] : ListOverlaps(people))
    {
        // They share what their shadows have in common.
        const double apart = (people[first].place - people[second].place).GetLength();
        const double common = uncoupled * (1 - apart / (4 * BODY_RADIUS));
        shares[first] += common;
        shares[second] += common;
    }
    for (double& share : shares)
    {
        share = 1 / share;
    }
    return shares;
}

} // namespace mrfdpf
