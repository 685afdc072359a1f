#include "formats/models/section.h"

#include "base/rounding.h"
#include "formats/walls/solid-walls.h"

namespace mrfdpf
{
namespace
{

/// Adds the cuts through a face, each with the body on its left.
void
CutFace(const std::vector<Position>& face, double z, std::vector<Segment>& cuts)
{
    const Point along = FindNormal(face).InPlan().TurnLeft();
    Path crossings;
    for (size_t i = 0; i < face.size(); ++i)
    {
        // In one order, so that two faces get the same point on the edge that they share.
        const auto [a, b] = std::minmax(face[i], face[(i + 1) % face.size()]);
        if ((a.z > z) != (b.z > z))
        {
            crossings.push_back((a + (b - a) * ((z - a.z) / (b.z - a.z))).InPlan());
        }
    }
    std::sort(crossings.begin(), crossings.end(), [&](const Point& a, const Point& b) {
        return a.Dot(along) < b.Dot(along);
    });
    for (size_t i = 1; i < crossings.size(); i += 2)
    {
        if ((crossings[i] - crossings[i - 1]).GetLength() > 1e-6)
        {
            cuts.push_back({crossings[i - 1], crossings[i]});
        }
    }
}

/// @return the cuts joined end to start; those that close, and the others
std::pair<std::vector<Path>, std::vector<Path>>
CutBody(const Body& body, double z)
{
    std::vector<Segment> cuts;
    for (size_t face = 0, start = 0; face < body.ends.size(); start = body.ends[face++])
    {
        const auto isAbove = [&](const Position& corner) { return corner.z > z; };
        const auto above = static_cast<size_t>(
            std::count_if(&body.corners[start], body.corners.data() + body.ends[face], isAbove));
        if (above > 0 && above < body.ends[face] - start)
        {
            CutFace(body.GetFace(face), z, cuts);
        }
    }
    const auto toKey = [](const Point& point) {
        return Point{Round(point.x + 1e-5 / PI, 1e4), Round(point.y + 1e-5 / PI, 1e4)};
    };
    std::multimap<Point, Segment> byStart;
    for (const Segment& cut : cuts)
    {
        byStart.emplace(toKey(cut.from), cut);
    }
    std::pair<std::vector<Path>, std::vector<Path>> chains;
    while (!byStart.empty())
    {
        Path path{byStart.begin()->second.from};
        for (auto next = byStart.begin(); next != byStart.end();
             next = byStart.find(toKey(path.back())))
        {
            path.push_back(next->second.to);
            byStart.erase(next);
        }
        const bool closes = toKey(path.front()) == toKey(path.back()) &&
                            std::abs(MeasureArea(path)) > 1e-4 * MeasurePath(path);
        (closes ? chains.first : chains.second).push_back(std::move(path));
    }
    return chains;
}

Region
CutVoids(const Element& element, double z)
{
    std::vector<Path> rings;
    for (const std::vector<Body>& bodies : element.voids)
    {
        std::optional<Region> shared;
        for (const Body& body : bodies)
        {
            auto [loops, open] = CutBody(body, z);
            // Openings are convex, so a cut that fails to close by rounding is closed here.
            loops.insert(loops.end(), open.begin(), open.end());
            shared = shared ? shared->Within(Region(loops)) : Region(loops);
        }
        const std::vector<Path> own = shared.value_or(Region()).GetRings();
        rings.insert(rings.end(), own.begin(), own.end());
    }
    return Region(rings).Grown(0.001);
}

} // namespace

std::vector<Path>
Section::ListLines() const
{
    std::vector<Path> lines = sheets;
    lines.insert(lines.end(), solid.GetRings().begin(), solid.GetRings().end());
    return lines;
}

Section
CutElement(const Element& element, double z, double widest)
{
    std::vector<Path> rings;
    std::vector<Path> sheets;
    for (const Body& body : element.bodies)
    {
        const auto [loops, open] = CutBody(body, z);
        sheets.insert(sheets.end(), open.begin(), open.end());
        for (const Region& part : Region(loops).Split())
        {
            if (!IsBroad(part, widest))
            {
                rings.insert(rings.end(), part.GetRings().begin(), part.GetRings().end());
                continue;
            }
            // With the loops inside it, which may be other faces of the same walls.
            const Region around = part.Grown(0.001);
            std::copy_if(loops.begin(),
                         loops.end(),
                         std::back_inserter(sheets),
                         [&](const Path& loop) { return around.Contains(loop[0]); });
        }
    }
    if (element.voids.empty() || (rings.empty() && sheets.empty()))
    {
        return {Region(rings), sheets};
    }
    const Region voids = CutVoids(element, z);
    Section section{Region(rings).Without(voids), {}};
    for (const Path& sheet : sheets)
    {
        const std::vector<Path> parts = voids.Clip(sheet, false);
        section.sheets.insert(section.sheets.end(), parts.begin(), parts.end());
    }
    return section;
}

std::map<long long, Region>
FindLevelFaces(const Element& element)
{
    std::map<long long, std::vector<Path>> outlines;
    for (const Body& body : element.bodies)
    {
        for (size_t i = 0; i < body.ends.size(); ++i)
        {
            const std::vector<Position> face = body.GetFace(i);
            const Position normal = ToUnit(FindNormal(face), {});
            if (std::abs(normal.z) > 0.998)
            {
                Path& outline = outlines[std::llround(face[0].z * 1000)].emplace_back(face.size());
                std::transform(face.begin(),
                               face.end(),
                               outline.begin(),
                               [](const Position& corner) { return corner.InPlan(); });
                std::reverse(outline.begin(), normal.z < 0 ? outline.end() : outline.begin());
            }
        }
    }
    std::map<long long, Region> levels;
    for (const auto& [millimetres, paths] : outlines)
    {
        const double z = static_cast<double>(millimetres) / 1000;
        levels[millimetres] =
            Region(paths).Without(CutVoids(element, z - 0.005).Within(CutVoids(element, z - 0.05)));
    }
    return levels;
}

std::vector<Element>
SplitElement(const Element& element)
{
    Element empty = element;
    empty.bodies.assign(1, {});
    std::vector<Element> parts;
    for (const Body& body : element.bodies)
    {
        Clusters clusters(body.ends.size());
        std::map<Position, size_t> faceAt;
        for (size_t face = 0, corner = 0; face < body.ends.size(); ++face)
        {
            for (; corner < body.ends[face]; ++corner)
            {
                clusters.Link(face, faceAt.try_emplace(body.corners[corner], face).first->second);
            }
        }
        std::map<size_t, size_t> partOf;
        for (size_t face = 0; face < body.ends.size(); ++face)
        {
            const auto [entry, isNew] = partOf.try_emplace(clusters.Find(face), parts.size());
            if (isNew)
            {
                parts.push_back(empty);
            }
            parts[entry->second].bodies[0].AddFace(body.GetFace(face));
        }
    }
    return parts;
}

} // namespace mrfdpf
