#ifndef MR_FDPF_TEST_SUPPORT_PLAN_FIXTURES_H
#define MR_FDPF_TEST_SUPPORT_PLAN_FIXTURES_H

#include "base/text.h"
#include "formats/scene-reader.h"
#include "scene/original.h"
#include "support/fixtures.h"

namespace mrfdpf::plans
{

using Groups = std::vector<std::pair<int, double>>;

inline std::string
Entity(const std::string& type,
       const std::string& layer,
       const Groups& groups,
       const std::string& name = "")
{
    std::string text =
        Concat("  0\n", type, "\n  8\n", layer, '\n', name.empty() ? "" : "  2\n" + name + '\n');
    for (const auto& [code, value] : groups)
    {
        text += Concat(code, '\n', FormatExactly(value), '\n');
    }
    return text;
}

inline std::string
Line(const Point& a, const Point& b, const std::string& layer = "Walls")
{
    return Entity("LINE", layer, {{10, a.x}, {20, a.y}, {11, b.x}, {21, b.y}});
}

inline std::string
DefineBlock(const std::string& name, const std::string& entities, const Point& base = {})
{
    return Entity("BLOCK", "0", {{10, base.x}, {20, base.y}}, name) + entities + "0\nENDBLK\n";
}

inline std::string
Dxf(const std::string& entities, const std::string& blocks = "", int units = 6)
{
    return Concat("0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n",
                  units,
                  "\n0\nENDSEC\n0\nSECTION\n2\nBLOCKS\n",
                  blocks,
                  "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n",
                  entities,
                  "0\nENDSEC\n0\nEOF\n");
}

inline Scene
ReadPlan(Law& law, const std::string& file, const std::string& bytes, const std::string& keys)
{
    law.Write(file, bytes);
    return ReadScene(law.Write("plan.yaml", "plan: {file: " + file + ", " + keys + "}"));
}

inline double
MeasureWalls(const Scene& scene)
{
    double length = 0;
    for (const Wall& wall : scene.GetWalls())
    {
        length += wall.line.GetLength();
    }
    return length;
}

inline void
ExpectBounds(Law& law, const Scene& scene, const Rectangle& expected, double tolerance)
{
    const Rectangle bounds = scene.GetWallBounds();
    law.ExpectAtMost(
        std::max((bounds.low - expected.low).GetLength(),
                 (bounds.high - expected.high).GetLength()),
        tolerance,
        Concat("bounds ", bounds.low.x, ',', bounds.low.y, ' ', bounds.high.x, ',', bounds.high.y));
}

/// @return the thickness of each wall that a path crosses
inline std::vector<double>
Cross(const Scene& scene, const Segment& path)
{
    std::vector<double> crossed;
    for (const Wall& wall : scene.GetWalls())
    {
        crossed.insert(crossed.end(), wall.line.Crosses(path) ? 1 : 0, wall.thickness);
    }
    return crossed;
}

inline std::string
Outline(const std::vector<Point>& corners, const std::string& layer = "Walls")
{
    Groups groups{{90, corners.size()}, {70, 1}};
    for (const Point& corner : corners)
    {
        groups.insert(groups.end(), {{10, corner.x}, {20, corner.y}});
    }
    return Entity("LWPOLYLINE", layer, groups);
}

inline std::string
Box(const Point& low, const Point& high, const std::string& layer = "Walls")
{
    return Outline({low, {high.x, low.y}, high, {low.x, high.y}}, layer);
}

/// Walls of 0.2 m, whose centre lines run from (1, 1) to (7, 5).
inline std::string
DxfRoom(const std::string& layer = "Walls", double unit = 1)
{
    return Box(Point{0.9, 0.9} * (1 / unit), Point{7.1, 5.1} * (1 / unit), layer) +
           Box(Point{1.1, 1.1} * (1 / unit), Point{6.9, 4.9} * (1 / unit), layer);
}

/// @return the metres of each material that a path passes through; walls may overlap
inline std::map<std::string, double>
Probe(const Scene& scene, const Segment& path, size_t storey = 0)
{
    constexpr double STEP = 0.001;
    std::map<std::string, double> depths;
    for (double at = STEP / 2; at < path.GetLength(); at += STEP)
    {
        const Point point = path.from + path.GetDirection() * at;
        const auto holds = [&](const Wall& wall) {
            const Point along = wall.line.GetDirection();
            const Point from = point - wall.line.from;
            return wall.storey == storey && std::abs(along.Cross(from)) < wall.thickness / 2 &&
                   along.Dot(from) >= 0 && along.Dot(from) <= wall.line.GetLength();
        };
        if (const auto wall = std::find_if(scene.GetWalls().begin(), scene.GetWalls().end(), holds);
            wall != scene.GetWalls().end())
        {
            depths[scene.GetMaterials()[wall->material].name] += STEP;
        }
    }
    return depths;
}

/// Expects just these materials on a path, each to 3 mm.
inline void
ExpectDepths(Law& law,
             const Scene& scene,
             const Segment& path,
             const std::map<std::string, double>& expected,
             const std::string& what)
{
    std::map<std::string, double> errors = Probe(scene, path);
    for (const auto& [material, depth] : expected)
    {
        errors[material] -= depth;
    }
    for (const auto& [material, error] : errors)
    {
        law.ExpectNear(error, 0, 0.003, Concat(what, ": too much ", material));
    }
}

/// Across the inside of that room.
inline Segment
Across(double y = 3)
{
    return {{1.15, y}, {6.85, y}};
}

} // namespace mrfdpf::plans

#endif
