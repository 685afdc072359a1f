#include "calibration/unknowns.h"

#include "base/rounding.h"
#include "scene/wall-index.h"
#include "scene/wall-leaves.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

/// What the scene states is the best guess. @param absorbedDb the most that can be taken away
Belief
BelieveLoss(const Adjustment& stated, double deviationDb, double absorbedDb)
{
    constexpr double MOST_DB = 100;
    const double lowest = -std::min(absorbedDb, MOST_DB);
    return {std::max(stated.addedLossDb, lowest), deviationDb, lowest, MOST_DB};
}

} // namespace

Unknowns::Unknowns(const Scene& scene, const Survey& survey, double frequency, double positionDoubt)
    : m_scene(JoinLeaves(scene, frequency)),
      m_beliefs{{0, 0.4, -1, 1},
                {-35, 15, -120, -6},
                {0, 3, 0, 9},
                {Surroundings().outsideDb, 15, -60, 40}}
{
    m_scene.correction = nullptr;
    Rectangle surveyed{survey.readings.at(0).tx.InPlan(), survey.readings[0].tx.InPlan()};
    for (const Survey::Reading& reading : survey.readings)
    {
        surveyed = surveyed.Including(reading.tx.InPlan()).Including(reading.rx.InPlan());
    }
    AddSlabs(frequency);
    AddWalls(frequency, surveyed);
    AddAreas(surveyed);
    AddShifts(survey, positionDoubt);
}

Index
Unknowns::Add(const Belief& belief)
{
    m_beliefs.push_back(belief);
    return Count() - 1;
}

void
Unknowns::AddSlabs(double frequency)
{
    Kinship slabs{8};
    for (const Slab& slab : m_scene.ListSlabs())
    {
        const std::optional<double> absorbed = Adjustment::FindAbsorptionDb(
            m_scene.GetLayers(slab.material, slab.thickness, frequency),
            frequency);
        slabs.members.emplace_back(
            Add(absorbed ? BelieveLoss(slab.adjustment, 3, *absorbed) : Belief{0, 1, 0, 0}),
            1);
    }
    m_kinships.push_back(slabs);
}

void
Unknowns::AddWalls(double frequency, const Rectangle& surveyed)
{
    // Past so many, the short and the far ones of a material and thickness share their unknowns.
    constexpr size_t MOST_ALONE = 1000;
    constexpr double LOG_FACTOR_RANGE = 1.5;
    std::multimap<double, const Wall*> byImportance;
    std::map<size_t, std::pair<double, double>> areaAndLength;
    for (const Wall& wall : m_scene.GetWalls())
    {
        const double length = wall.line.GetLength();
        byImportance.emplace(-length * (surveyed.Grown(5).Clip(wall.line) ? 1 : 1e-3), &wall);
        areaAndLength[wall.material].first += length * wall.thickness;
        areaAndLength[wall.material].second += length;
    }
    std::map<size_t, std::array<Kinship, 2>> byMaterial;
    std::map<std::pair<size_t, double>, Index> shared;
    for (const auto& [importance, wall] : byImportance)
    {
        const WallKey key{wall->line.from, wall->line.to, wall->thickness, wall->material};
        const std::optional<double> absorbed = Adjustment::FindAbsorptionDb(
            m_scene.GetLayers(wall->material, wall->thickness, frequency),
            frequency);
        if (!absorbed || m_walls.count(key) > 0)
        {
            continue;
        }
        const Index column =
            m_walls.size() < MOST_ALONE
                ? Count()
                : shared
                      .try_emplace({wall->material, std::round(2 * std::log2(wall->thickness))},
                                   Count())
                      .first->second;
        m_walls[key] = column;
        if (column == Count())
        {
            const auto [area, length] = areaAndLength[wall->material];
            auto& [loss, factor] =
                byMaterial.try_emplace(wall->material, std::array<Kinship, 2>{{{4}, {0.5}}})
                    .first->second;
            const double logFactor =
                std::clamp(std::log(wall->adjustment.permittivityFactor), -3.0, 3.0);
            loss.members.emplace_back(Add(BelieveLoss(wall->adjustment, 2.5, *absorbed)),
                                      wall->thickness * length / area);
            factor.members.emplace_back(
                Add({logFactor, 0.5, logFactor - LOG_FACTOR_RANGE, logFactor + LOG_FACTOR_RANGE}),
                1);
        }
    }
    for (const auto& entry : byMaterial)
    {
        m_kinships.insert(m_kinships.end(), entry.second.begin(), entry.second.end());
    }
}

void
Unknowns::AddAreas(const Rectangle& surveyed)
{
    constexpr double SMALLEST_SIDE = 3;
    constexpr double MOST_AREAS = 200;
    // A plan of few walls may not span its survey.
    const Rectangle walls = m_scene.GetWallBounds();
    const Rectangle whole = m_scene.GetBounds()
                                ? walls.Including(surveyed.low).Including(surveyed.high)
                                : walls.Grown(0.01);
    const Point size = whole.GetSize();
    const double side = std::max(SMALLEST_SIDE, std::sqrt(size.x * size.y / MOST_AREAS));
    const auto divide = [&](double length) {
        return static_cast<int>(std::clamp(std::round(length / side), 1.0, MOST_AREAS));
    };
    const Box squares{{0, 0, 0}, {divide(size.x), divide(size.y), 1}};
    const auto corner = [&](int x, int y) {
        return Point{Round(whole.low.x + size.x * x / squares.size[0], 1000),
                     Round(whole.low.y + size.y * y / squares.size[1], 1000)};
    };
    m_firstArea = Count();
    m_scene.lossAreas.clear();
    Kinship areas{0.3};
    squares.ForEachCell([&](const Index3& at) {
        const Rectangle bounds{corner(at[0], at[1]), corner(at[0] + 1, at[1] + 1)};
        if (bounds.low.x < bounds.high.x && bounds.low.y < bounds.high.y)
        {
            m_scene.lossAreas.push_back({bounds});
            areas.members.emplace_back(Add({0, 0.08, 0, 3}), 1);
        }
    });
    m_kinships.push_back(areas);
}

/// A step through a wall is nothing that a slope could foresee, so each stays in its room.
void
Unknowns::AddShifts(const Survey& survey, double doubt)
{
    constexpr double STEP = 0.05;
    m_firstShift = Count();
    const WallIndex walls(m_scene.GetWalls());
    for (const std::optional<Position>& stated : survey.ListTransmitterPlaces())
    {
        const Position place = stated.value_or(Position{});
        std::vector<size_t> near =
            walls.FindNear(Rectangle{place.InPlan(), place.InPlan()}.Grown(doubt));
        const auto isIn = [&](size_t index, const Point& point) {
            const Wall& wall = walls.GetWalls()[index];
            return wall.storey == m_scene.FindStorey(place.z) &&
                   (wall.line.FindNearest(point) - point).GetLength() <
                       std::max(wall.thickness / 2, STEP / 2);
        };
        // One that is stated to be in a wall may leave it on either side.
        near.erase(std::remove_if(near.begin(),
                                  near.end(),
                                  [&](size_t wall) { return isIn(wall, place.InPlan()); }),
                   near.end());
        const auto reach = [&](const Point& direction) {
            for (int step = 1; step * STEP <= doubt; ++step)
            {
                if (std::any_of(near.begin(), near.end(), [&](size_t wall) {
                        return isIn(wall, place.InPlan() + direction * (step * STEP));
                    }))
                {
                    return (step - 1) * STEP;
                }
            }
            return doubt;
        };
        for (const Point& axis : {Point{1, 0}, Point{0, 1}})
        {
            Add({0, std::max(doubt / 2, 1e-3), -reach(axis * -1), reach(axis)});
        }
    }
}

std::optional<Index>
Unknowns::FindWall(const Wall& wall) const
{
    const auto found = m_walls.find({wall.line.from, wall.line.to, wall.thickness, wall.material});
    return found == m_walls.end() ? std::nullopt : std::optional(found->second);
}

SlopeColumns
Unknowns::GetColumns() const
{
    return {[this](const Wall& wall) { return FindWall(wall); }, m_firstArea, Count()};
}

VectorXd
Unknowns::GetStart() const
{
    VectorXd start(Count());
    std::transform(m_beliefs.begin(), m_beliefs.end(), start.begin(), [](const Belief& belief) {
        return belief.mean;
    });
    // The slope of a power vanishes where it is negligible, so the search starts high.
    start[BYPASS_DB] = -20;
    start[OUTSIDE_DB] = 10;
    return start;
}

VectorXd
Unknowns::RoundForFile(VectorXd values) const
{
    // Coarse steps leave more walls and areas equal, and equal blocks are solved once.
    for (Index k = 0; k < Count(); ++k)
    {
        values[k] = Round(values[k], m_beliefs[k].deviation > 1 ? 10 : 100);
    }
    return values;
}

Surroundings
Unknowns::GetSurroundings(const VectorXd& values)
{
    return {0,
            values[GUIDING],
            values[BYPASS_DB],
            std::sqrt(values[STANDOFF_SQUARED]),
            values[OUTSIDE_DB]};
}

Scene
Unknowns::Apply(const VectorXd& values) const
{
    Scene scene = m_scene;
    scene.surroundings = GetSurroundings(values);
    scene.surroundings.standoff = Round(scene.surroundings.standoff, 1000);
    std::vector<Adjustment> slabs;
    for (const Slab& slab : scene.ListSlabs())
    {
        slabs.push_back({values[CLOSED_COUNT + static_cast<Index>(slabs.size())],
                         slab.adjustment.permittivityFactor});
    }
    scene.AdjustSlabs(slabs);
    for (size_t wall = 0; wall < scene.GetWalls().size(); ++wall)
    {
        if (const std::optional<Index> column = FindWall(scene.GetWalls()[wall]))
        {
            scene.AdjustWall(wall, {values[*column], Round(std::exp(values[*column + 1]), 100)});
        }
    }
    const auto losses = values.segment(m_firstArea, m_firstShift - m_firstArea);
    for (Index area = 0; area < losses.size(); ++area)
    {
        scene.lossAreas[area].airLoss = losses[area];
    }
    return scene;
}

Position
Unknowns::GetShift(const VectorXd& values, Index transmitter) const
{
    return {values[GetShiftColumn(transmitter)], values[GetShiftColumn(transmitter) + 1], 0};
}

} // namespace mrfdpf
