#include "plane/storey-engine.h"

#include "plane/strand-response.h"
#include "scene/slab-stack.h"

#include <map>
#include <utility>

namespace mrfdpf
{

StoreyEngine::StoreyEngine(const Scene& scene, const OpenPlan& openPlan)
    : m_scene(scene)
{
    std::vector<Wall> below;
    for (size_t storey = 0; storey < scene.GetStoreys().size(); ++storey)
    {
        const Scene plan = scene.ExtractStorey(storey);
        m_byStorey.push_back(AddPart(openPlan(plan)));
        below.insert(below.end(), plan.GetWalls().begin(), plan.GetWalls().end());
        m_wallsAtSlab.emplace_back(std::exchange(below, plan.GetWalls()));
    }
    m_wavelength = CompositeEngine::GetOutline().wavelength;
}

Engine&
StoreyEngine::FindEngine(const Position& position) const
{
    return *m_byStorey[m_scene.FindStorey(position.z)];
}

std::vector<StoreyEngine::Crossing>
StoreyEngine::FindCrossings(const Position& a, const Position& b) const
{
    std::vector<Crossing> crossings;
    const size_t goal = m_scene.FindStorey(b.z);
    for (size_t storey = m_scene.FindStorey(a.z); storey != goal;)
    {
        const size_t next = goal > storey ? storey + 1 : storey - 1;
        const size_t above = std::max(storey, next);
        if (m_byStorey[next] != m_byStorey[storey])
        {
            crossings.push_back(
                {FindCrossing(a, b, m_scene.GetStoreyHeights(above).low), above, m_byStorey[next]});
        }
        storey = next;
    }
    return crossings;
}

std::vector<StoreyEngine::Strand>
StoreyEngine::Route(const End& a,
                    const End& b,
                    const std::vector<Crossing>& crossings,
                    const Point& aside) const
{
    std::vector<Strand> strands{{1, {a}}};
    for (const Crossing& crossing : crossings)
    {
        // Both legs must meet on one side of a wall, or it would count twice or not at all.
        std::vector<Strand> longer;
        for (const auto& [point, share] :
             m_wallsAtSlab[crossing.above].MoveToAir(crossing.place.InPlan() + aside))
        {
            for (const Strand& strand : strands)
            {
                longer.push_back({share * strand.weight, strand.ends});
                longer.back().ends.emplace_back(Position{point.x, point.y, crossing.place.z},
                                                a.isMoving || b.isMoving);
            }
        }
        strands = std::move(longer);
    }
    for (Strand& strand : strands)
    {
        strand.ends.push_back(b);
    }
    return strands;
}

double
StoreyEngine::GetMeanExcess(const End& a, const End& b)
{
    const std::vector<Crossing> crossings = FindCrossings(a.position, b.position);
    double sum = 0;
    for (const auto& [weight, ends] : Route(a, b, crossings, {}))
    {
        double product = weight.real() * FindEngine(a.position).GetMeanExcess(ends[0], ends[1]);
        for (size_t i = 0; i < crossings.size(); ++i)
        {
            product *= crossings[i].next->GetMeanExcess(ends[i + 1], ends[i + 2]);
        }
        sum += product;
    }
    return sum;
}

std::vector<CompositeEngine::Leg>
StoreyEngine::ListLegs(const Position& a, const Position& b)
{
    const std::vector<Crossing> crossings = FindCrossings(a, b);
    std::vector<Leg> legs;
    for (const auto& [weight, ends] : Route(a, b, crossings, {}))
    {
        legs.push_back({&FindEngine(a), a, ends[1].position, weight.real()});
        for (size_t i = 0; i < crossings.size(); ++i)
        {
            // Crossings are many, so they go last.
            legs.push_back(
                {crossings[i].next, ends[i + 2].position, ends[i + 1].position, weight.real()});
        }
    }
    return legs;
}

std::vector<double>
StoreyEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    const auto isInOnePlan = [&](const Position& place) {
        return FindCrossings(from, place).empty();
    };
    if (std::all_of(to.begin(), to.end(), isInOnePlan))
    {
        return FindEngine(from).MapMeanExcess(from, to);
    }
    std::vector<double> excess(to.size());
    std::transform(to.begin(), to.end(), excess.begin(), [&](const Position& place) {
        return GetMeanExcess(from, place);
    });
    return excess;
}

std::shared_ptr<BandResponse>
StoreyEngine::Solve(const End& a, const End& b, BandSolver& solver)
{
    const std::vector<Crossing> crossings = FindCrossings(a.position, b.position);
    if (crossings.empty())
    {
        return FindEngine(a.position).Solve(a, b, solver);
    }
    const auto response = std::make_shared<StrandResponse>();
    // Through one point the channel would be a keyhole, of rank 1 and with doubled fades. So it
    // crosses on a ring, which stays small enough for an antenna's pattern to see as one place.
    constexpr int WAYS = 5;
    const double radius =
        std::min({1.5 * m_wavelength,
                  (crossings.front().place - a.position).InPlan().GetLength() / 4,
                  (crossings.back().place - b.position).InPlan().GetLength() / 4});
    for (int way = 0; way < WAYS; ++way)
    {
        // The weights sum to 1, and so do their powers: that keeps both the direct path and the
        // echoes.
        const double angle = 2 * PI * way / WAYS;
        const Complex share = (1.0 + std::polar(std::sqrt(WAYS - 1.0), 2 * angle)) / (1.0 * WAYS);
        for (const auto& [weight, ends] :
             Route(a, b, crossings, Point{std::cos(angle), std::sin(angle)} * radius))
        {
            StrandResponse::Legs legs{FindEngine(a.position).Solve(ends[0], ends[1], solver)};
            for (size_t i = 0; i < crossings.size(); ++i)
            {
                legs.push_back(crossings[i].next->Solve(ends[i + 1], ends[i + 2], solver));
            }
            response->Add(share * weight, std::move(legs));
        }
    }
    return response;
}

std::vector<Position>
StoreyEngine::FindPlacesAround(const Position& position, size_t count)
{
    return FindEngine(position).FindPlacesAround(position, count);
}

std::shared_ptr<Neighbourhoods>
StoreyEngine::JoinNeighbourhoods(const Position& a,
                                 const Position& b,
                                 double reach,
                                 double tolerance)
{
    class AcrossStoreys : public Neighbourhoods
    {
      public:
        AcrossStoreys(StoreyEngine& engine, Engine& plan, std::shared_ptr<Neighbourhoods> inPlan)
            : m_engine(engine),
              m_plan(plan),
              m_inPlan(std::move(inPlan))
        {
        }

        Eigen::RowVectorXcd Sample(const End& a, const End& b) override
        {
            const bool inPlan = &m_engine.FindEngine(a.position) == &m_plan &&
                                m_engine.FindCrossings(a.position, b.position).empty();
            return inPlan ? m_inPlan->Sample(a, b) : m_engine.Sample(a, b);
        }

        size_t CountModes() const override
        {
            return m_inPlan->CountModes();
        }

      private:
        StoreyEngine& m_engine;
        Engine& m_plan;
        std::shared_ptr<Neighbourhoods> m_inPlan;
    };

    if (!FindCrossings(a, b).empty())
    {
        return Engine::JoinNeighbourhoods(a, b, reach, tolerance);
    }
    Engine& plan = FindEngine(a);
    return std::make_shared<AcrossStoreys>(*this,
                                           plan,
                                           plan.JoinNeighbourhoods(a, b, reach, tolerance));
}

std::vector<BlockField>
StoreyEngine::MapBlocks(const Position& from, const std::vector<Position>& to)
{
    if (std::any_of(to.begin(), to.end(), [&](const Position& place) {
            return !FindCrossings(from, place).empty();
        }))
    {
        throw InputError(
            "block statistics need both ends on one storey, or on storeys with equal walls");
    }
    return FindEngine(from).MapBlocks(from, to);
}

std::vector<End>
StoreyEngine::KeepEndsIn(const Engine& part, const std::vector<End>& ends) const
{
    std::vector<End> kept;
    std::copy_if(ends.begin(), ends.end(), std::back_inserter(kept), [&](const End& end) {
        return &FindEngine(end.position) == &part;
    });
    return kept;
}

void
StoreyEngine::Expect(const std::vector<End>& ends)
{
    for (const auto& part : GetParts())
    {
        part->Expect(KeepEndsIn(*part, ends));
    }
}

std::optional<Eigen::MatrixXcd>
StoreyEngine::ScatterByCrowd(const Crowd& crowd,
                             const End& a,
                             const End& b,
                             const std::vector<double>& offsets)
{
    return FindCrossings(a.position, b.position).empty()
               ? FindEngine(a.position).ScatterByCrowd(crowd, a, b, offsets)
               : std::nullopt;
}

std::optional<double>
StoreyEngine::FindCrowdFactor(const Crowd& crowd, const End& a, const End& b)
{
    return FindCrossings(a.position, b.position).empty()
               ? FindEngine(a.position).FindCrowdFactor(crowd, a, b)
               : std::nullopt;
}

std::vector<std::optional<double>>
StoreyEngine::MapCrowdFactors(const Crowd& crowd,
                              const Position& from,
                              const std::vector<Position>& to)
{
    const auto isInOnePlan = [&](const Position& place) {
        return FindCrossings(from, place).empty();
    };
    return std::all_of(to.begin(), to.end(), isInOnePlan)
               ? FindEngine(from).MapCrowdFactors(crowd, from, to)
               : Engine::MapCrowdFactors(crowd, from, to);
}

void
StoreyEngine::ExpectCrowd(const Crowd& crowd, const std::vector<End>& ends, size_t offsets)
{
    for (const auto& part : GetParts())
    {
        part->ExpectCrowd(crowd, KeepEndsIn(*part, ends), offsets);
    }
}

} // namespace mrfdpf
