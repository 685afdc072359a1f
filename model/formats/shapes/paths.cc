#include "formats/shapes/paths.h"

namespace mrfdpf
{
namespace
{

constexpr double ARC_STEP = PI / 36; // The chords stray from the arc by 0.1 % of its radius

} // namespace

Path
TraceArc(double start, double sweep)
{
    const int steps =
        std::abs(sweep) < 7
            ? std::max(1, static_cast<int>(std::ceil(std::abs(sweep) / ARC_STEP - 1e-9)))
            : 1;
    Path points;
    for (int i = 0; i <= steps; ++i)
    {
        points.push_back(Transform::Turn(start + sweep * i / steps).xAxis);
    }
    if (std::abs(std::abs(sweep) - 2 * PI) < 1e-6)
    {
        points.back() = points.front();
    }
    return points;
}

double
SweepAnticlockwise(double start, double end)
{
    const double sweep = std::fmod(end - start, 2 * PI);
    return sweep > 1e-6 ? sweep : std::min(sweep + 2 * PI, 2 * PI);
}

void
AddBulge(Path& path, const Point& to, double bulge)
{
    if (!path.empty() && std::abs(bulge) > 1e-6)
    {
        const Point from = path.back();
        const Point centre =
            (from + to) * 0.5 + (to - from).TurnLeft() * ((1 - bulge * bulge) / (4 * bulge));
        const Path arc = Transform{from - centre, (from - centre).TurnLeft(), centre}(
            TraceArc(0, 4 * std::atan(bulge)));
        path.insert(path.end(), arc.begin() + 1, arc.end() - 1);
    }
    path.push_back(to);
}

void
AddCubic(Path& path, const Point& first, const Point& second, const Point& to)
{
    const Point from = path.back();
    const std::vector<Segment> legs = ListSegments({from, first, second, to});
    double turn = 0;
    for (size_t i = 1; i < legs.size(); ++i)
    {
        turn += std::acos(
            std::clamp(legs[i].GetDirection().Dot(legs[i - 1].GetDirection()), -1.0, 1.0));
    }
    // An even count has a point at the top of a symmetric bend.
    const int steps = turn > 1e-3 ? 2 * static_cast<int>(std::ceil(turn / ARC_STEP / 2 - 1e-3)) : 1;
    for (int i = 1; i < steps; ++i)
    {
        const double t = 1.0 * i / steps;
        const double s = 1 - t;
        path.push_back(from * (s * s * s) + first * (3 * s * s * t) + second * (3 * s * t * t) +
                       to * (t * t * t));
    }
    path.push_back(to);
}

Path
TraceSpline(int degree,
            const Path& controls,
            const std::vector<double>& knots,
            const std::vector<double>& weights)
{
    constexpr int HIGHEST_DEGREE = 11;
    constexpr int STEPS = 12;
    if (degree < 2 || degree > HIGHEST_DEGREE || knots.size() != controls.size() + degree + 1 ||
        !std::is_sorted(knots.begin(), knots.end()))
    {
        return controls;
    }
    Path path;
    for (size_t span = degree; span < controls.size(); ++span)
    {
        for (int step = path.empty() ? 0 : 1; step <= STEPS && knots[span] < knots[span + 1];
             ++step)
        {
            // De Boor's rule, on points with their weight as z.
            const double t = knots[span] + (knots[span + 1] - knots[span]) * step / STEPS;
            std::vector<Position> points;
            for (size_t i = span - degree; i <= span; ++i)
            {
                points.push_back(Position{controls[i].x, controls[i].y, 1} *
                                 (i < weights.size() && weights[i] > 0 ? weights[i] : 1));
            }
            for (int round = 1; round <= degree; ++round)
            {
                for (int j = degree; j >= round; --j)
                {
                    const double low = knots[span - degree + j];
                    const double share = (t - low) / (knots[span + 1 + j - round] - low);
                    points[j] = points[j - 1] * (1 - share) + points[j] * share;
                }
            }
            path.push_back(points.back().InPlan() * (1 / points.back().z));
        }
    }
    return path;
}

std::vector<Segment>
ListSegments(const Path& path)
{
    std::vector<Segment> segments;
    for (size_t i = 1; i < path.size(); ++i)
    {
        if ((path[i] - path[i - 1]).GetLength() > 1e-9)
        {
            segments.push_back({path[i - 1], path[i]});
        }
    }
    return segments;
}

std::vector<Segment>
ListAllSegments(const std::vector<Path>& paths)
{
    std::vector<Segment> segments;
    for (const Path& path : paths)
    {
        const std::vector<Segment> own = ListSegments(path);
        segments.insert(segments.end(), own.begin(), own.end());
    }
    return segments;
}

Path
Simplify(const Path& path, double tolerance)
{
    Path kept(path.begin(), path.begin() + (path.empty() ? 0 : 1));
    std::vector<size_t> ends(path.size() > 1 ? 1 : 0, path.size() - 1);
    for (size_t first = 0; !ends.empty();)
    {
        const Segment chord{path[first], path[ends.back()]};
        std::pair<double, size_t> furthest{0, 0};
        for (size_t i = first + 1; i < ends.back(); ++i)
        {
            const Point nearest = chord.GetLength() > 0 ? chord.FindNearest(path[i]) : chord.from;
            furthest = std::max(furthest, {(path[i] - nearest).GetLength(), i});
        }
        if (furthest.first > tolerance)
        {
            ends.push_back(furthest.second);
            continue;
        }
        first = ends.back();
        ends.pop_back();
        kept.push_back(path[first]);
    }
    return kept;
}

double
MeasurePath(const Path& path)
{
    double length = 0;
    for (size_t i = 1; i < path.size(); ++i)
    {
        length += (path[i] - path[i - 1]).GetLength();
    }
    return length;
}

std::optional<Rectangle>
FindBounds(const std::vector<Path>& paths)
{
    std::optional<Rectangle> box;
    for (const Path& path : paths)
    {
        for (const Point& point : path)
        {
            box = Unite(box, {point, point});
        }
    }
    return box;
}

Rectangle
Unite(const std::optional<Rectangle>& box, const Rectangle& other)
{
    return box.value_or(other).Including(other.low).Including(other.high);
}

bool
Overlap(const Rectangle& a, const Rectangle& b)
{
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

std::vector<Position>
Lift(const Path& path, const SpaceMap& frame)
{
    std::vector<Position> points;
    points.reserve(path.size());
    for (const Point& point : path)
    {
        points.push_back(frame({point.x, point.y, 0}));
    }
    return points;
}

Position
FindNormal(const std::vector<Position>& face)
{
    Position normal;
    for (size_t i = 2; i < face.size(); ++i)
    {
        normal = normal + Cross(face[i - 1] - face[0], face[i] - face[0]) * 0.5;
    }
    return normal;
}

Path
TraceRectangle(const Rectangle& box)
{
    return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
}

} // namespace mrfdpf
