#include "formats/plan-reader.h"

#include "base/rounding.h"
#include "formats/drawings/readers.h"
#include "formats/files/child-process.h"
#include "formats/files/file-kind.h"
#include "formats/files/text-file.h"
#include "formats/images/image-plan.h"
#include "formats/models/model-plan.h"
#include "formats/models/readers.h"
#include "formats/walls/drawing-plan.h"
#include "scene/original.h"

#include <map>

namespace mrfdpf
{

namespace
{

/// Numbers them by storey and place, so that the order in the file does not matter.
void
AddFoundDoors(const Plan& plan, const Original& original, Scene& scene)
{
    std::multimap<std::pair<size_t, Point>, Segment> doorways;
    for (const Original::Line& doorway : original.doorways)
    {
        const Segment line{doorway.points.front(), doorway.points.back()};
        const Point middle = (line.from + line.to) * 0.5;
        if (!plan.region || plan.region->Contains(middle))
        {
            doorways.emplace(
                std::pair(doorway.storey, Point{Round(middle.x, 10), Round(middle.y, 10)}),
                line);
        }
    }
    for (const auto& [place, line] : doorways)
    {
        scene.AddFoundDoor(line, place.first);
    }
}

} // namespace

void
AddPlan(const Plan& plan, Scene& scene)
{
    const size_t before = scene.GetWalls().size() + scene.ListSlabs().size();
    const size_t originals = scene.originals.size();
    const std::string& file = plan.file;
    const FileKind kind = IdentifyFile(file);
    const bool isPage = kind == FileKind::SVG || kind == FileKind::PDF;
    if (plan.paperScale && !isPage)
    {
        plan.where.Fail("a scale as a ratio is for PDF and SVG; for ",
                        file,
                        " give metres a unit or pixel");
    }
    const auto addDrawing = [&](const std::function<Drawing()>& read) {
        AddDrawing(plan, ReadInChild(file, read), scene);
    };
    const auto addModel = [&](const std::function<Model()>& read) {
        AddModel(plan, ReadInChild(file, read), scene);
    };
    // The captures decode the text in this process, where its warnings are seen.
    switch (kind)
    {
    case FileKind::DXF:
        addDrawing([&, text = DecodeDxf(file, ReadFile(file))] { return ReadDxf(file, text); });
        break;
    case FileKind::SVG:
        addDrawing([&, text = ReadTextFile(file)] { return ReadSvg(file, text); });
        break;
    case FileKind::PDF:
        addDrawing([&, bytes = ReadFile(file)] { return ReadPdf(file, bytes, plan.page); });
        break;
    case FileKind::MITSUBA:
        addModel([&, text = ReadTextFile(file)] { return ReadMitsuba(file, text); });
        break;
    case FileKind::IFC:
        addModel([&, text = ReadTextFile(file)] { return ReadIfc(file, text); });
        break;
    case FileKind::MESH:
        addModel([&] { return ReadMeshes(file); });
        break;
    case FileKind::YAML:
        AddRosMap(plan, scene);
        break;
    default:
        AddImagePlan(plan, scene);
    }
    if (scene.GetWalls().size() + scene.ListSlabs().size() == before)
    {
        plan.where.Fail("no wall was found in ", file);
    }
    for (size_t i = originals; i < scene.originals.size(); ++i)
    {
        AddFoundDoors(plan, *scene.originals[i], scene);
    }
}

} // namespace mrfdpf
