#include "formats/plan-reader.h"

#include "formats/drawings/readers.h"
#include "formats/files/child-process.h"
#include "formats/files/file-kind.h"
#include "formats/files/text-file.h"
#include "formats/images/image-plan.h"
#include "formats/models/model-plan.h"
#include "formats/models/readers.h"
#include "formats/walls/drawing-plan.h"

namespace mrfdpf
{

void
AddPlan(const Plan& plan, Scene& scene)
{
    const size_t before = scene.GetWalls().size() + scene.ListSlabs().size();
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
}

} // namespace mrfdpf
