#include "plane/clearance.h"

namespace mrfdpf
{

namespace
{

bool
Covers(const Slab& slab, const Position& position)
{
    return !slab.bounds || slab.bounds->Contains(position.InPlan());
}

bool
IsAbove(const Position& position, const Slab& slab)
{
    return position.z >= slab.heights.GetMiddle();
}

/// @return the point of a wall by which the way from `a` to `b` is shortest
Point
FindTurningPoint(const Segment& wall, const Point& a, const Point& b)
{
    const Point direction = wall.GetDirection();
    const double aAside = std::abs(direction.Cross(a - wall.from));
    const double bAside = std::abs(direction.Cross(b - wall.from));
    return wall.FindNearest(a + (b - a) * (aAside + bAside > 0 ? aAside / (aAside + bAside) : 0.5));
}

} // namespace

Clearance::Clearance(const Scene& scene, double frequency)
    : m_scene(scene),
      m_frequency(frequency),
      m_skyline(scene),
      m_slabs(scene.ListSlabs()),
      m_stack(scene, frequency),
      m_walls(scene.GetWalls()),
      m_hasEdgesBelow(m_slabs.size())
{
    for (size_t wall = 0; wall < scene.GetWalls().size(); ++wall)
    {
        const auto& [base, top] = m_skyline.GetEdges(wall);
        if (!base && !top)
        {
            continue;
        }
        m_wallsWithEdges.push_back(wall);
        for (size_t slab = 0; slab < m_slabs.size(); ++slab)
        {
            m_hasEdgesBelow[slab] =
                m_hasEdgesBelow[slab] ||
                FindFixedSide({{}, {}, slab, {}}, wall, base ? *base : *top) != false;
        }
    }
}

std::optional<bool>
Clearance::FindFixedSide(const Span& span, size_t wall, const Skyline::Edge& edge) const
{
    if (span.ceiling && (edge.z >= m_slabs[*span.ceiling].heights.low - Skyline::SLACK ||
                         !IsOverWall(m_slabs[*span.ceiling], m_scene.GetWalls()[wall])))
    {
        return false;
    }
    // Above a roof, its edges still diffract.
    if (span.floor && !edge.roof && edge.z <= m_slabs[*span.floor].heights.high + Skyline::SLACK)
    {
        return true;
    }
    return std::nullopt;
}

/// Each wall has a say in its level's share: one that is crossed the most, and others by their
/// echo's detour.
std::vector<double>
Clearance::FindTierShares(const Span& span) const
{
    const double wavelength = SPEED_OF_LIGHT / m_frequency;
    const size_t levels = m_skyline.CountLevels();
    std::vector<double> passed(levels);
    std::vector<double> weights(levels);
    const Point a = span.a.InPlan();
    const Point b = span.b.InPlan();
    const size_t lowest = m_scene.FindStorey(std::min(span.a.z, span.b.z));
    const size_t highest = m_scene.FindStorey(std::max(span.a.z, span.b.z));
    for (const size_t index : m_wallsWithEdges)
    {
        const Wall& wall = m_scene.GetWalls()[index];
        if (wall.storey < lowest || wall.storey > highest)
        {
            continue;
        }
        const Point turn = FindTurningPoint(wall.line, a, b);
        const double along = (turn - a).GetLength();
        const double length = along + (b - turn).GetLength();
        const double weight = std::pow((length - span.GetLength()) / wavelength + 0.25, -2);
        const Profile unfolded(length, span.a.z, span.b.z, wavelength);
        const Skyline::Edges& edges = m_skyline.GetEdges(index);
        for (const std::optional<Skyline::Edge>& edge : {edges.base, edges.top})
        {
            if (edge)
            {
                const std::optional<bool> isAbove = FindFixedSide(span, index, *edge);
                const double share = isAbove
                                         ? static_cast<double>(*isAbove)
                                         : PassKnifeEdge(unfolded.FindObstruction(along, edge->z));
                passed[edge->level] += weight * share;
                weights[edge->level] += weight;
            }
        }
    }
    std::vector<double> shares;
    double above = 1;
    for (size_t level = 0; level < levels; ++level)
    {
        const double higher =
            weights[level] > 0 ? std::min(above, passed[level] / weights[level]) : above;
        shares.push_back(above - higher);
        above = higher;
    }
    shares.push_back(above);
    return shares;
}

std::vector<Clearance::CrossedWall>
Clearance::ListCrossedWalls(const Span& span, Profile& profile) const
{
    constexpr double FLATTEST = PI / 2 - 1e-4;
    const Point from = span.a.InPlan();
    const Point line = span.b.InPlan() - from;
    std::vector<CrossedWall> crossed;
    for (const size_t index : m_walls.FindNear(Rectangle::Around({from, span.b.InPlan()})))
    {
        const Wall& wall = m_scene.GetWalls()[index];
        // A line through a joint crosses only one of its walls.
        if ((line.Cross(wall.line.from - from) > 0) == (line.Cross(wall.line.to - from) > 0))
        {
            continue;
        }
        const Point direction = wall.line.GetDirection();
        const double share = direction.Cross(wall.line.from - from) / direction.Cross(line);
        if (!(share >= 0 && share <= 1) ||
            m_scene.FindStorey(span.a.z + (span.b.z - span.a.z) * share) != wall.storey)
        {
            continue;
        }
        const auto& [base, top] = m_skyline.GetEdges(index);
        const std::optional<bool> overBase = base ? FindFixedSide(span, index, *base) : true;
        const std::optional<bool> overTop = top ? FindFixedSide(span, index, *top) : false;
        const double angle =
            std::atan2(std::abs(direction.Dot(line)), std::abs(direction.Cross(line)));
        const double along = share * span.GetLength();
        CrossedWall& added = crossed.emplace_back(CrossedWall{index, along, 1, {}, {}});
        added.power = std::norm(
            SolveSlab(m_scene.GetLayers(wall, m_frequency), m_frequency, std::min(angle, FLATTEST))
                .transmission);
        added.isMissed = overBase == false || overTop == true;
        if (base && !overBase)
        {
            added.base = profile.AddEdge(along, base->z);
        }
        if (top && !overTop)
        {
            added.top = profile.AddEdge(along, top->z);
        }
    }
    std::stable_sort(crossed.begin(), crossed.end(), [](const auto& x, const auto& y) {
        return x.along < y.along;
    });
    return crossed;
}

std::optional<Clearance::MetSlab>
Clearance::MeetSlab(const Span& span,
                    size_t index,
                    const std::vector<CrossedWall>& walls,
                    Profile& profile) const
{
    const Slab& slab = m_slabs[index];
    const Segment whole{span.a.InPlan(), span.b.InPlan()};
    const std::optional<Segment> over = slab.bounds ? slab.bounds->Clip(whole) : whole;
    if (!over || (IsAbove(span.a, slab) && IsAbove(span.b, slab)))
    {
        return std::nullopt;
    }
    const auto pass = [&](const Position& from, const Position& to) {
        return std::norm(m_stack.Pass(index, from, to, m_frequency, Transverse::MAGNETIC));
    };
    MetSlab met{{}, pass(span.a, span.b), 0};
    const auto addEnd = [&](const Position& end, const Point& rim, const Position& peer) {
        if (Covers(slab, end))
        {
            ++met.coveredEnds;
            met.sides.push_back({{}, IsAbove(end, slab)});
            return;
        }
        met.sides.push_back(
            {profile.AddEdge((rim - whole.from).GetLength(), slab.heights.high), false});
        // What is diffracted at the rim meets the slab more steeply than the straight line.
        const double toRim = std::abs(slab.heights.GetMiddle() - peer.z) * span.GetLength();
        if (Covers(slab, peer) &&
            toRim > std::abs(end.z - peer.z) * (rim - peer.InPlan()).GetLength())
        {
            met.power = pass({rim.x, rim.y, slab.heights.GetMiddle()}, peer);
        }
    };
    addEnd(span.a, over->from, span.b);
    for (const CrossedWall& wall : walls)
    {
        if (wall.top && m_skyline.GetEdges(wall.wall).top->roof == index)
        {
            met.sides.push_back({wall.top, false});
        }
    }
    addEnd(span.b, over->to, span.a);
    return met;
}

void
Clearance::AddDirectPath(const Span& span, Passage& passage) const
{
    Profile profile(span.GetLength(), span.a.z, span.b.z, SPEED_OF_LIGHT / m_frequency);
    const std::vector<CrossedWall> walls = ListCrossedWalls(span, profile);
    std::vector<MetSlab> slabs;
    for (size_t slab = 0; slab < m_slabs.size(); ++slab)
    {
        if (std::optional<MetSlab> met = MeetSlab(span, slab, walls, profile))
        {
            slabs.push_back(std::move(*met));
        }
    }
    passage.direct = passage.rimPower = passage.directInTiers = 0;
    for (const Profile::Way& way : profile.FindWays())
    {
        double power = way.share;
        double rimPower = way.share;
        for (const CrossedWall& wall : walls)
        {
            const bool isMissed = wall.isMissed ||
                                  (wall.base && !profile.IsAbove(way, *wall.base)) ||
                                  (wall.top && profile.IsAbove(way, *wall.top));
            power *= isMissed ? 1 : wall.power;
        }
        const auto isAbove = [&](const Side& side) {
            return side.edge ? profile.IsAbove(way, *side.edge) : side.isAbove;
        };
        for (const auto& [sides, slabPower, coveredEnds] : slabs)
        {
            const bool isCrossed = isAbove(sides.front()) != isAbove(sides.back());
            int crossings = isCrossed && coveredEnds == 2 ? -1 : 0; // That one is among `between`
            for (size_t i = 1; i < sides.size(); ++i)
            {
                crossings += isAbove(sides[i - 1]) != isAbove(sides[i]) ? 1 : 0;
            }
            power *= std::pow(slabPower, crossings);
            // Between two ends outside, echoes go round the slab.
            rimPower *= isCrossed && coveredEnds == 1 ? slabPower : 1;
        }
        passage.direct += power;
        passage.rimPower += rimPower;
    }
    for (size_t tier = 0; tier < passage.tierShares.size(); ++tier)
    {
        double power = passage.tierShares[tier] * passage.rimPower;
        for (const CrossedWall& wall : walls)
        {
            power *= m_skyline.IsInTier(wall.wall, tier) ? wall.power : 1;
        }
        passage.directInTiers += power;
    }
}

Passage
Clearance::Find(const Position& from, const Position& to) const
{
    Span span{std::min(from, to), std::max(from, to), {}, {}};
    Passage passage;
    bool meetsRim = false;
    for (size_t index = 0; index < m_slabs.size(); ++index)
    {
        const Slab& slab = m_slabs[index];
        if (!Covers(slab, from) || !Covers(slab, to))
        {
            meetsRim = meetsRim || slab.bounds->Clip({span.a.InPlan(), span.b.InPlan()});
        }
        else if (IsAbove(from, slab) != IsAbove(to, slab))
        {
            passage.between.push_back(index);
        }
        else if (IsAbove(from, slab))
        {
            span.floor = index;
        }
        else if (!span.ceiling)
        {
            span.ceiling = index;
        }
    }
    const bool meetsEdge =
        span.ceiling ? m_hasEdgesBelow[*span.ceiling] : !m_wallsWithEdges.empty();
    passage.tierShares = meetsEdge ? FindTierShares(span) : std::vector{1.0};
    if (meetsEdge || meetsRim)
    {
        AddDirectPath(span, passage);
    }
    return passage;
}

Complex
Clearance::PassBetween(const std::vector<size_t>& between,
                       const Position& a,
                       const Position& b,
                       double frequency) const
{
    Complex amplitude = 1;
    for (const size_t slab : between)
    {
        amplitude *= m_stack.Pass(slab, a, b, frequency, Transverse::MAGNETIC);
    }
    return amplitude;
}

} // namespace mrfdpf
