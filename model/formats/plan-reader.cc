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
    // Text is decoded out here, where its warnings are seen.
    const std::string content =
        kind == FileKind::DXF   ? DecodeDxf(file, ReadFile(file))
        : kind == FileKind::PDF ? ReadFile(file)
        : kind == FileKind::SVG || kind == FileKind::MITSUBA || kind == FileKind::IFC
            ? ReadTextFile(file)
            : "";
    switch (kind)
    {
    case FileKind::DXF:
    case FileKind::SVG:
    case FileKind::PDF:
        AddDrawing(plan,
                   ReadInChild<Drawing>(file,
                                        [&] {
                                            return kind == FileKind::DXF ? ReadDxf(file, content)
                                                   : kind == FileKind::SVG
                                                       ? ReadSvg(file, content)
                                                       : ReadPdf(file, content, plan.page);
                                        }),
                   scene);
        break;
    case FileKind::MITSUBA:
    case FileKind::MESH:
    case FileKind::IFC:
        AddModel(plan,
                 ReadInChild<Model>(file,
                                    [&] {
                                        return kind == FileKind::MESH  ? ReadMeshes(file)
                                               : kind == FileKind::IFC ? ReadIfc(file, content)
                                                                       : ReadMitsuba(file, content);
                                    }),
                 scene);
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
