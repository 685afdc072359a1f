#include "formats/files/file-kind.h"

#include "base/diagnostics.h"
#include "base/text.h"
#include "formats/files/text-file.h"

#include <filesystem>
#include <fstream>

namespace mrfdpf
{
namespace
{

using namespace std::string_view_literals;

struct ForeignFormat
{
    std::string_view extensions;
    std::string_view start;
    const char* name;
    const char* advice;
};

constexpr auto AS_MESH =
    "export it as OBJ or glTF, for example from Blender or with 'assimp export'";
constexpr auto AS_PLAN = "export the plan as DXF, SVG or PDF";
constexpr auto AS_IFC = "export the model as IFC, or a plan as DXF";
constexpr auto AS_PNG = "save it as PNG";

const std::vector<ForeignFormat> FOREIGN_FORMATS{
    {".dwg.dwt.",
     "AC10",
     "DWG",
     "save it as ASCII DXF in a CAD program, or convert it with LibreDWG's dwg2dxf"},
    {".dxb.", "AutoCAD Binary DXF", "binary DXF", "save it as ASCII DXF in a CAD program"},
    {".dwf.dwfx.", "(DWF V", "DWF", AS_PLAN},
    {".dgn.", "", "a MicroStation DGN drawing", AS_PLAN},
    {".vsd.vsdx.", "", "a Visio drawing", AS_PLAN},
    {".drawio.odg.cdr.emf.wmf.", "", "a vector graphic", AS_PLAN},
    {".eps.ps.", "%!PS", "PostScript", "convert it to PDF with ps2pdf"},
    {".rvt.rfa.", "", "a Revit model", AS_IFC},
    {".pln.pla.", "", "an Archicad model", AS_IFC},
    {".vwx.", "", "a Vectorworks model", AS_IFC},
    {".nwd.nwc.", "", "a Navisworks model", AS_IFC},
    {".fcstd.", "", "a FreeCAD model", AS_IFC},
    {".ifcxml.ifcjson.", "", "IFC in XML or JSON", "export it as a plain .ifc file"},
    {".ifczip.", "", "zipped IFC", "unzip it, and give the .ifc file"},
    {".svgz.gz.", "\x1F\x8B", "compressed with gzip", "unpack it with gunzip"},
    {".zip.7z.rar.", "", "an archive", "unpack it, and give the plan that it holds"},
    {".skp.", "", "a SketchUp model", "export it as OBJ, glTF or IFC"},
    {".sh3d.", "", "a Sweet Home 3D model", "export it as OBJ, or the plan as SVG"},
    {".blend.", "BLENDER", "a Blender model", "export it as OBJ or glTF"},
    {".fbx.", "Kaydara FBX", "FBX", AS_MESH},
    {".dae.kmz.", "", "COLLADA", AS_MESH},
    {".3dm.", "3D Geometry File", "a Rhino model", "export it as OBJ or glTF"},
    {".3ds.max.3mf.x3d.wrl.off.usd.usda.usdc.usdz.", "", "a 3D model", AS_MESH},
    {".step.stp.iges.igs.",
     "",
     "a STEP or IGES model",
     "export it as OBJ or glTF, for example from FreeCAD"},
    {".las.laz.e57.pcd.", "LASF", "a point cloud", "slice it into a PNG, or draw its walls as DXF"},
    {".geojson.shp.gpkg.kml.gml.osm.",
     "",
     "map data",
     "convert it to DXF in metres, for example with ogr2ogr"},
    {".sdf.world.", "", "a Gazebo world", "give its ROS map, or export its meshes as OBJ"},
    {".esx.", "", "an Ekahau project", "export its floor plan as an image or as DXF"},
    {".tif.tiff.", "II*\0"sv, "a TIFF image", AS_PNG},
    {".gif.", "GIF8", "a GIF image", AS_PNG},
    {".bmp.webp.heic.avif.ppm.pbm.psd.xcf.", "", "an image in a rare format", AS_PNG}};

std::optional<FileKind>
FindKindByBytes(const std::string& head)
{
    const std::string start = Trim(head.substr(StartsWith(head, "\xEF\xBB\xBF") ? 3 : 0));
    for (const auto& [magic, kind] : {std::pair{"%PDF-", FileKind::PDF},
                                      {"\x89PNG", FileKind::IMAGE},
                                      {"\xFF\xD8\xFF", FileKind::IMAGE},
                                      {"P5\n", FileKind::IMAGE},
                                      {"P2\n", FileKind::IMAGE},
                                      {"glTF", FileKind::MESH},
                                      {"ply\n", FileKind::MESH},
                                      {"ply\r", FileKind::MESH},
                                      {"ISO-10303-21", FileKind::IFC}})
    {
        if (StartsWith(start, magic))
        {
            return kind;
        }
    }
    const size_t svg = start.find("<svg");
    const size_t mitsuba = start.find("<scene");
    if (StartsWith(start, "<") && svg != mitsuba)
    {
        return svg < mitsuba ? FileKind::SVG : FileKind::MITSUBA;
    }
    std::istringstream words(start);
    std::string code;
    std::string value;
    words >> code >> value;
    return (code == "0" && value == "SECTION") ||
                   (code == "999" && start.find("SECTION") != std::string::npos)
               ? std::optional(FileKind::DXF)
               : std::nullopt;
}

} // namespace

std::string
PeekFile(const std::string& path)
{
    std::error_code error;
    std::string head(std::filesystem::is_regular_file(path, error) ? 2048 : 0, '\0');
    if (!head.empty())
    {
        head.resize(std::ifstream(path, std::ios::binary)
                        .read(head.data(), static_cast<std::streamsize>(head.size()))
                        .gcount());
    }
    return head;
}

FileKind
IdentifyFile(const std::string& path)
{
    const std::string extension = GetExtension(path);
    const auto isAmong = [&](std::string_view extensions) {
        return !extension.empty() && extensions.find(extension + ".") != std::string::npos;
    };
    if (isAmong(".yaml.yml.json."))
    {
        return FileKind::YAML;
    }
    const std::string head = PeekFile(path);
    const std::optional<FileKind> byBytes = FindKindByBytes(head);
    if (byBytes && !isAmong(".step.stp.sdf.world."))
    {
        return *byBytes;
    }
    for (const ForeignFormat& format : FOREIGN_FORMATS)
    {
        // A table's title may start with anything.
        if (isAmong(format.extensions) ||
            (!format.start.empty() && StartsWith(head, format.start) && !isAmong(".csv.")))
        {
            Location{path}.Fail("this is ", format.name, ", which cannot be read; ", format.advice);
        }
    }
    for (const auto& [extensions, kind] : {std::pair{".dxf.", FileKind::DXF},
                                           {".svg.", FileKind::SVG},
                                           {".pdf.", FileKind::PDF},
                                           {".png.pgm.jpg.jpeg.", FileKind::IMAGE},
                                           {".xml.", FileKind::MITSUBA},
                                           {".obj.ply.stl.gltf.glb.", FileKind::MESH},
                                           {".ifc.", FileKind::IFC}})
    {
        if (isAmong(extensions))
        {
            return kind;
        }
    }
    return FileKind::TABLE;
}

void
RefuseWithout(const std::string& path, const std::string& format, const std::string& packages)
{
    Location{path}.Fail("this build cannot read ",
                        format,
                        "; install ",
                        packages,
                        " and build again");
}

} // namespace mrfdpf
