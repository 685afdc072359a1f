#include "plane/storey-engine.h"

#include "plane/strand-response.h"

#include <map>
#include <utility>

namespace mrfdpf
{

StoreyEngine::StoreyEngine(const Scene& scene, double frequency, const OpenPlan& openPlan)
    : m_scene(scene),
      m_frequency(frequency),
      m_slabs(scene, frequency)
{
    std::vector<Wall> below;
    for (size_t storey = 0; storey < scene.GetStoreys().size(); ++storey)
    {
        const Scene plan = scene.ExtractStorey(storey);
        Engine* engine = m_byStorey.emplace_back(openPlan(plan)).get();
        if (std::count(m_distinct.begin(), m_distinct.end(), engine) == 0)
        {
            m_distinct.push_back(engine);
        }
        below.insert(below.end(), plan.GetWalls().begin(), plan.GetWalls().end());
        m_wallsAtSlab.emplace_back(std::exchange(below, plan.GetWalls()));
    }
    m_wavelength = StoreyEngine::GetOutline().wavelength;
}

Engine::Outline
StoreyEngine::GetOutline() const
{
    Outline all;
    for (const Engine* engine : m_distinct)
    {
        const Outline one = engine->GetOutline();
        all = {std::max(all.scale, one.scale),
               std::max(all.wavelength, one.wavelength),
               std::max(all.meanRadius, one.meanRadius),
               std::max(all.span, one.span),
               all.treeBytes + one.treeBytes,
               all.treeFlops + one.treeFlops,
               all.sweepFlops + one.sweepFlops,
               one.keepsAllPorts};
    }
    return all;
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
            crossings.push_back({FindCrossing(a, b, m_scene.GetStoreyHeights(above).low),
                                 above,
                                 m_byStorey[next].get()});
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

Complex
StoreyEngine::Transmit(const Position& a, const Position& b) const
{
    return m_slabs.Transmit(a, b, m_frequency, Transverse::MAGNETIC);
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
    return sum * std::norm(Transmit(a.position, b.position));
}

std::vector<double>
StoreyEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    const auto isInOnePlan = [&](const Position& place) {
        return FindCrossings(from, place).empty();
    };
    const bool canMap = std::all_of(to.begin(), to.end(), isInOnePlan);
    std::vector<double> excess =
        canMap ? FindEngine(from).MapMeanExcess(from, to) : std::vector<double>(to.size());
    for (size_t i = 0; i < to.size(); ++i)
    {
        excess[i] =
            canMap ? excess[i] * std::norm(Transmit(from, to[i])) : GetMeanExcess(from, to[i]);
    }
    return excess;
}

std::shared_ptr<BandResponse>
StoreyEngine::Solve(const End& a, const End& b, BandSolver& solver)
{
    const std::vector<Crossing> crossings = FindCrossings(a.position, b.position);
    const auto response =
        std::make_shared<StrandResponse>([this, from = a.position, to = b.position](double offset) {
            return m_slabs.Transmit(from, to, m_frequency + offset, Transverse::MAGNETIC);
        });
    // Through one point the channel would be a keyhole, of rank 1 and with doubled fades. So it
    // crosses on a ring, which stays small enough for an antenna's pattern to see as one place.
    const int ways = crossings.empty() ? 1 : 5;
    double radius = 0;
    if (!crossings.empty())
    {
        radius = std::min({1.5 * m_wavelength,
                           (crossings.front().place - a.position).InPlan().GetLength() / 4,
                           (crossings.back().place - b.position).InPlan().GetLength() / 4});
    }
    for (int way = 0; way < ways; ++way)
    {
        // The weights sum to 1, and so do their powers: that keeps both the direct path and the
        // echoes.
        const double angle = 2 * PI * way / ways;
        const Complex share = (1.0 + std::polar(std::sqrt(ways - 1.0), 2 * angle)) / (1.0 * ways);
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
    class ThroughSlabs : public Neighbourhoods
    {
      public:
        ThroughSlabs(StoreyEngine& engine, Engine& plan, std::shared_ptr<Neighbourhoods> inPlan)
            : m_engine(engine),
              m_plan(plan),
              m_inPlan(std::move(inPlan))
        {
        }

        Eigen::RowVectorXcd Sample(const End& a, const End& b) override
        {
            const bool inPlan = &m_engine.FindEngine(a.position) == &m_plan &&
                                m_engine.FindCrossings(a.position, b.position).empty();
            return inPlan ? m_inPlan->Sample(a, b) * m_engine.Transmit(a.position, b.position)
                          : m_engine.Sample(a, b);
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
    return std::make_shared<ThroughSlabs>(*this,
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
    std::vector<BlockField> blocks = FindEngine(from).MapBlocks(from, to);
    for (size_t i = 0; i < to.size(); ++i)
    {
        const double passed = std::abs(Transmit(from, to[i]));
        blocks[i].meanExcess *= passed * passed;
        blocks[i].meanEnvelope *= passed;
    }
    return blocks;
}

bool
StoreyEngine::StoreTree(double offset)
{
    return std::all_of(m_distinct.begin(), m_distinct.end(), [=](Engine* engine) {
        return engine->StoreTree(offset);
    });
}

void
StoreyEngine::PrepareForWalks()
{
    for (Engine* engine : m_distinct)
    {
        engine->PrepareForWalks();
    }
}

void
StoreyEngine::HoldTrees(const std::vector<double>& offsets)
{
    for (Engine* engine : m_distinct)
    {
        engine->HoldTrees(offsets);
    }
}

void
StoreyEngine::Expect(const std::vector<End>& ends)
{
    std::map<Engine*, std::vector<End>> byEngine;
    for (const End& end : ends)
    {
        byEngine[&FindEngine(end.position)].push_back(end);
    }
    for (Engine* engine : m_distinct)
    {
        engine->Expect(byEngine[engine]);
    }
}

} // namespace mrfdpf
