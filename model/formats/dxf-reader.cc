#include "base/text.h"
#include "formats/drawing.h"
#include "formats/dxf-entities.h"

namespace mrfdpf
{
namespace
{

Point
GetPoint(const DxfEntity& entity, int code)
{
    return {entity.GetNumber(code), entity.GetNumber(code + 10)};
}

/// A bulge is the tangent of a quarter of the arc's angle, anticlockwise.
void
AddBulge(std::vector<Point>& points, const Point& to, double bulge)
{
    if (!points.empty() && std::abs(bulge) > 1e-6)
    {
        const Point from = points.back();
        const Point centre =
            (from + to) * 0.5 + (to - from).TurnLeft() * ((1 - bulge * bulge) / (4 * bulge));
        const Transform place{from - centre, (from - centre).TurnLeft(), centre};
        const std::vector<Point> arc = TraceArc(0, 4 * std::atan(bulge));
        std::transform(arc.begin() + 1, arc.end() - 1, std::back_inserter(points), place);
    }
    points.push_back(to);
}

std::vector<Point>
TracePolyline(const DxfEntity& entity)
{
    std::vector<Point> points;
    Point next;
    double bulge = 0;
    for (const auto& [code, value] : entity.groups)
    {
        if (code == 10)
        {
            next.x = entity.ToNumber(value);
        }
        else if (code == 20)
        {
            next.y = entity.ToNumber(value);
            AddBulge(points, next, bulge);
            bulge = 0;
        }
        else if (code == 42)
        {
            bulge = entity.ToNumber(value);
        }
    }
    if (entity.HasFlag(1) && !points.empty())
    {
        AddBulge(points, Point(points.front()), bulge);
    }
    return points;
}

double
SweepAnticlockwise(double start, double end)
{
    const double sweep = std::fmod(end - start, 2 * PI);
    return sweep > 1e-9 ? sweep : sweep + 2 * PI;
}

class Flattener
{
  public:
    explicit Flattener(const DxfFile& file)
        : m_file(file)
    {
    }

    /// @param inherited the layer that entities on layer 0 take from their insertion
    void Add(const std::vector<DxfEntity>& entities,
             const Transform& transform,
             const std::string& inherited)
    {
        for (const DxfEntity& entity : entities)
        {
            CountVisit(entity);
            constexpr int PAPER_SPACE = 67;
            if (entity.GetNumber(PAPER_SPACE) == 0)
            {
                const std::string own = entity.GetText(8);
                AddEntity(entity, transform, own.empty() || own == "0" ? inherited : own);
            }
        }
    }

    Drawing drawing;

  private:
    void CountVisit(const DxfEntity& entity)
    {
        m_visits += 1 + entity.groups.size() / 16;
        if (m_visits > MAX_DRAWING_POINTS)
        {
            entity.where.Fail("the blocks expand to more entities than the limit of ",
                              MAX_DRAWING_POINTS);
        }
    }

    void AddEntity(const DxfEntity& entity, const Transform& world, const std::string& layer)
    {
        // Mirrored entities are stored as seen from below.
        const double mirror = entity.GetNumber(230, 1) < 0 ? -1 : 1;
        const Transform own = world * Transform::Scale(mirror, 1);
        const auto add = [&](std::vector<Point> points, const Transform& transform, double width) {
            drawing.Add({{layer}, std::move(points), width}, transform, entity.where);
        };
        const std::string& type = entity.type;
        constexpr int MESH = 16;
        constexpr int FACES = 64;
        if (type == "line")
        {
            add({GetPoint(entity, 10), GetPoint(entity, 11)}, world, 0);
        }
        else if (type == "lwpolyline" ||
                 (type == "polyline" && !entity.HasFlag(MESH) && !entity.HasFlag(FACES)))
        {
            add(TracePolyline(entity), own, entity.GetNumber(type == "polyline" ? 40 : 43));
        }
        else if (type == "arc" || type == "circle")
        {
            const double start = entity.GetNumber(50) * PI / 180;
            const double radius = entity.GetNumber(40);
            add(TraceArc(start, SweepAnticlockwise(start, entity.GetNumber(51) * PI / 180)),
                own * Transform::Shift(GetPoint(entity, 10)) * Transform::Scale(radius, radius),
                0);
        }
        else if (type == "ellipse")
        {
            const Point major = GetPoint(entity, 11);
            const double start = entity.GetNumber(41);
            add(TraceArc(start, SweepAnticlockwise(start, entity.GetNumber(42))),
                world * Transform{major,
                                  major.TurnLeft() * (mirror * entity.GetNumber(40, 1)),
                                  GetPoint(entity, 10)},
                0);
        }
        else if (type == "insert")
        {
            Insert(entity, own, layer);
        }
        else if (type == "spline" || type == "mline" || type == "hatch" || type == "solid" ||
                 type == "3dface" || type == "region" || type == "polyline")
        {
            drawing.unread[layer].insert(type);
        }
    }

    void Insert(const DxfEntity& entity, const Transform& own, const std::string& layer)
    {
        const std::string name = entity.GetText(2);
        const auto found = m_file.blocks.find(NormalizeName(name));
        if (found == m_file.blocks.end())
        {
            entity.where.Fail("the block ", Quote(name), " is inserted but not defined");
        }
        const DxfFile::Block& block = found->second;
        if (std::count(m_open.begin(), m_open.end(), &block) > 0)
        {
            entity.where.Fail("the block ", Quote(name), " inserts itself");
        }
        if (m_open.size() == MAX_NESTING)
        {
            entity.where.Fail("blocks nest deeper than the limit of ", MAX_NESTING);
        }
        m_open.push_back(&block);
        const Transform placed = own * Transform::Shift(GetPoint(entity, 10)) *
                                 Transform::Turn(entity.GetNumber(50) * PI / 180);
        const Transform scaled =
            Transform::Scale(entity.GetNumber(41, 1), entity.GetNumber(42, 1)) *
            Transform::Shift(GetPoint(block.head, 10) * -1);
        for (int column = 0; column < std::max(1.0, entity.GetNumber(70)); ++column)
        {
            for (int row = 0; row < std::max(1.0, entity.GetNumber(71)); ++row)
            {
                CountVisit(entity);
                const Point step{column * entity.GetNumber(44), row * entity.GetNumber(45)};
                Add(block.entities, placed * Transform::Shift(step) * scaled, layer);
            }
        }
        m_open.pop_back();
    }

    const DxfFile& m_file;
    std::vector<const DxfFile::Block*> m_open;
    size_t m_visits{0};
};

} // namespace

Drawing
ReadDxf(const std::string& path)
{
    static const std::map<int, double> metresByUnit{{1, 0.0254},
                                                    {2, 0.3048},
                                                    {4, 0.001},
                                                    {5, 0.01},
                                                    {6, 1},
                                                    {7, 1000},
                                                    {10, 0.9144},
                                                    {14, 0.1},
                                                    {21, 1200.0 / 3937}};
    const DxfFile file(path);
    Flattener flattener(file);
    flattener.Add(file.entities, {}, "0");
    const auto unit = metresByUnit.find(file.units);
    flattener.drawing.metresPerUnit = unit == metresByUnit.end() ? 0 : unit->second;
    return std::move(flattener.drawing);
}

} // namespace mrfdpf
