#include "formats/shapes/transform.h"
#include "support/plan-fixtures.h"

#include <filesystem>

namespace mrfdpf::plans::model_test
{
namespace
{

std::vector<Cuboid>
ListRoomWalls()
{
    // The partition has a window from y = 2.5 to 3.5 m, and z = 1 to 2 m.
    return {{{0.9, 0.9, 0}, {7.1, 1.1, 3}},
            {{0.9, 4.9, 0}, {7.1, 5.1, 3}},
            {{0.9, 1.1, 0}, {1.1, 4.9, 3}},
            {{6.9, 1.1, 0}, {7.1, 4.9, 3}},
            {{3.9, 1.1, 0}, {4.1, 2.5, 3}},
            {{3.9, 3.5, 0}, {4.1, 4.9, 3}},
            {{3.9, 2.5, 0}, {4.1, 3.5, 1}},
            {{3.9, 2.5, 2}, {4.1, 3.5, 3}}};
}

std::string
ObjBoxes(const std::vector<Cuboid>& boxes, const SpaceMap& place = {})
{
    std::string text;
    for (const Cuboid& box : boxes)
    {
        for (int i = 0; i < 8; ++i)
        {
            const Position at = place({(i & 1) != 0 ? box.high.x : box.low.x,
                                       (i & 2) != 0 ? box.high.y : box.low.y,
                                       i > 3 ? box.high.z : box.low.z});
            text += Concat("v ", at.x, ' ', at.y, ' ', at.z, '\n');
        }
        text += "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 "
                "-5 -1 -3\n";
    }
    return text;
}

/// Expects the partition's window, with its sill and lintel for 3D.
void
ExpectWindow(Law& law, const Scene& scene, const std::string& material, double glass)
{
    ExpectDepths(law, scene, Across(2), {{material, 0.2}}, "beside the window");
    ExpectDepths(law, scene, Across(3), {{"glass", glass}}, "the window");
    double area = 0;
    for (const Wall& lintel : scene.GetSpace().lintels)
    {
        const Heights heights = lintel.heights.Meet({0, 3});
        area += lintel.storey == 0 ? lintel.line.GetLength() * (heights.high - heights.low) : 0;
    }
    law.ExpectNear(area, 2, 0.01, "the sill and the lintel");
}

void
MeshIsTurnedUprightAndScaled(Law& law)
{
    const SpaceMap yUp{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}, {}};
    for (const SpaceMap& place : {SpaceMap(),
                                  yUp,
                                  SpaceMap::Scale({1e3, 1e3, 1e3}),
                                  SpaceMap::Scale({100, 100, 100}) * yUp})
    {
        const std::string furniture =
            ObjBoxes({{{5, 1.5, 0}, {5.6, 4, 2}}, {{2, 2, 0.7}, {3, 4, 0.75}}}, place);
        const std::string text = "o a\n" + ObjBoxes(ListRoomWalls(), place) + furniture +
                                 "o b\nusemtl Glass\n" +
                                 ObjBoxes({{{3.995, 2.5, 1}, {4.005, 3.5, 2}}}, place);
        const Scene scene = ReadScene(law.Write("a.obj", text));
        ExpectBounds(law, scene, {{0.9, 0.9}, {7.1, 5.1}}, 1e-4);
        ExpectWindow(law, scene, "brick", 0.01);
        law.Expect(scene.originals.at(0)->omissions.at(0).count == 2, "the cupboard and the table");
    }
}

void
SlabsPartAMeshIntoStoreys(Law& law)
{
    const std::vector<Cuboid> slab{{{0.9, 0.9, -0.25}, {7.1, 5.1, 0}}};
    const std::vector<Cuboid> holed{{{0.9, 0.9, 3}, {5, 5.1, 3.25}},
                                    {{6.5, 0.9, 3}, {7.1, 5.1, 3.25}},
                                    {{5, 0.9, 3}, {6.5, 2, 3.25}},
                                    {{5, 4, 3}, {6.5, 5.1, 3.25}}};
    const SpaceMap upstairs = SpaceMap::Shift({0, 0, 3.25});
    const std::string text = "o floors\nusemtl concrete\n" + ObjBoxes(slab) +
                             ObjBoxes(slab, upstairs * upstairs) + "o slab\n" + ObjBoxes(holed) +
                             "o walls\nusemtl wood\n" + ObjBoxes(ListRoomWalls()) +
                             ObjBoxes(ListRoomWalls(), upstairs);
    const Scene scene = ReadPlan(law, "a.obj", text, "up: z");
    law.Expect(scene.GetStoreys().size() == 2 && scene.GetCeiling(), "two storeys and a roof");
    const Storey& upper = scene.GetStoreys().at(1);
    law.ExpectNear(upper.elevation, 3.25, 1e-6, "elevation");
    law.ExpectNear(upper.slab.value().thickness, 0.25, 1e-6, "slab");
    law.ExpectAtMost((upper.slab.value().holes.at(0).high - Point{6.5, 4}).GetLength(),
                     0.01,
                     "the stairwell");
    law.ExpectNear(Probe(scene, Across(2), 1)["wood"], 0.2, 0.003, "the upper partition");
    ExpectWindow(law, scene, "wood", 0);
}

void
GltfFollowsItsNodesAndKeepsToItsFolder(Law& law)
{
    const std::array<float, 18> square{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0};
    std::filesystem::create_directory(law.GetPath("model"));
    for (const char* name : {"model/own.bin", "foreign.bin"})
    {
        law.Write(name, std::string(reinterpret_cast<const char*>(square.data()), sizeof(square)));
    }
    const auto read = [&](const std::string& uri) {
        return ReadScene(
            law.Write("model/a.gltf",
                      R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
"nodes": [{"name": "Concrete walls", "translation": [1, 0, -2], "children": [1, 2]}, {"mesh": 0, "scale": [6, 3, 1]}, {"mesh": 0, "scale": [4, 3, 1], "rotation": [0, 0.70710678, 0, 0.70710678]}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "accessors": [{"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3"}],
"bufferViews": [{"buffer": 0, "byteLength": 72}], "buffers": [{"byteLength": 72, "uri": ")" +
                          uri + "\"}]}"));
    };
    const Scene scene = read("own.bin");
    ExpectBounds(law, scene, {{1, 2}, {7, 6}}, 1e-5);
    ExpectDepths(law, scene, {{0, 4}, {3, 4}}, {{"concrete", 0.12}}, "a sheet");
    for (const std::string& uri :
         {std::string("../foreign.bin"), law.GetPath("foreign.bin"), std::string("none.bin")})
    {
        law.ExpectRefusal([&] { read(uri); }, {"missing, or lies outside its folder"});
    }
}

void
MitsubaIsReadAsSionnaReadsIt(Law& law)
{
    law.Write(
        "screen.ply",
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty "
        "float z\nelement face 2\nproperty list uchar int vertex_indices\nend_header\n"
        "0 1 0\n0 5 0\n0 5 2\n0 1 2\n3 0 1 2\n3 0 2 3\n");
    law.Write("materials.xml",
              R"(<scene><bsdf type="twosided" id="mat-itu_marble.001"><bsdf type="diffuse"/></bsdf>
<bsdf type="itu-radio-material" id="g"><string name="type" value="glass"/><float name="thickness" value="$pane"/></bsdf>
<bsdf type="radio-material" id="mine"><float name="relative_permittivity" value="4.5"/><float name="conductivity" value="0.02"/><float name="thickness" value="0.05"/></bsdf></scene>)");
    const Scene scene = ReadScene(law.Write(
        "a.xml",
        R"(<scene version="3.0.0"><default name="pane" value="0.02"/><include filename="materials.xml"/>
<shape type="shapegroup" id="s"><shape type="ply"><string name="filename" value="screen.ply"/><ref id="g"/></shape></shape>
<shape type="instance"><ref id="s"/><transform name="to_world"><translate value="2, 0, 0"/></transform></shape>
<shape type="instance"><ref id="s"/><transform name="to_world"><matrix value="1 0 0 3  0 1 0 0  0 0 1 0  0 0 0 1"/></transform></shape>
<shape type="cube"><transform name="to_world"><scale x="2" y="0.15" z="1.5"/><rotate z="1" angle="90"/><translate x="4" y="3" z="1.5"/></transform><ref id="mat-itu_marble.001"/></shape>
<shape type="cube"><transform name="to_world"><scale x="0.5" y="2" z="1.5"/><translate x="6" y="3" z="1.5"/></transform><ref id="mine"/></shape>
<shape type="sphere" id="ball"><ref id="g"/></shape></scene>)"));
    ExpectDepths(law,
                 scene,
                 Across(),
                 {{"glass", 0.04}, {"marble", 0.3}, {"mine", 0.1}},
                 "two sheets, a solid and a hollow box");
    for (const Wall& wall : scene.GetWalls())
    {
        const Material& material = scene.GetMaterials()[wall.material];
        law.ExpectNear(wall.heights.high, material.name == "glass" ? 2 : 3, 1e-6, "height");
        law.Expect(material.name != "mine" || material.GetPermittivity(1e9).real() == 4.5,
                   "the file's own material");
    }
    law.Expect(scene.originals.at(0)->omissions.at(0).name == "ball", "what is not read is named");
}

/// One in 256 binary files starts its numbers with the byte of a line end.
void
BinaryPlyMayStartWithAnyByte(Law& law)
{
    const std::array<float, 12> corners{1, 1, 0, 1, 5, 0, 1, 5, 3, 1, 1, 3};
    const std::array<int32_t, 4> face{0, 1, 2, 3};
    std::string data = std::string(reinterpret_cast<const char*>(corners.data()), sizeof(corners)) +
                       '\4' + std::string(reinterpret_cast<const char*>(face.data()), sizeof(face));
    for (const char first : {'\0', '\n', '\r', ' '})
    {
        data[0] = first;
        const std::string head =
            "ply\nformat binary_little_endian 1.0\nelement vertex 4\nproperty float x\nproperty "
            "float y\nproperty float z\n"
            "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
        ExpectBounds(law,
                     ReadPlan(law, "a.ply", head + data, "up: z, scale: 1"),
                     {{1, 1}, {1, 5}},
                     1e-4);
    }
}

/// In millimetres, on a storey whose frame is turned by 90 degrees.
constexpr auto IFC_ROOM = R"(ISO-10303-21;HEADER;FILE_NAME('a;''b',$);ENDSEC;DATA; /* ' */
#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCDIRECTION((0.,0.,1.));
#4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#5=IFCUNITASSIGNMENT((#4));#6=IFCPROJECT('',$,$,$,$,$,$,$,#5);
#7=IFCDIRECTION((0.,1.,0.));#8=IFCCARTESIANPOINT((4000.,0.,0.));#9=IFCAXIS2PLACEMENT3D(#8,#3,#7);#10=IFCLOCALPLACEMENT($,#9);
#11=IFCBUILDINGSTOREY('',$,$,$,$,#10,$,$,$,0.);#12=IFCLOCALPLACEMENT(#10,#2);
#20=IFCCARTESIANPOINTLIST2D(((1100.,-100.),(4900.,-100.),(4900.,100.),(1100.,100.)));#21=IFCINDEXEDPOLYCURVE(#20,(IFCLINEINDEX((1,2,3,4,1))),$);
#22=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#21);#23=IFCEXTRUDEDAREASOLID(#22,#2,#3,5000.);
#24=IFCCARTESIANPOINT((0.,0.,3000.));#25=IFCAXIS2PLACEMENT3D(#24,$,$);#26=IFCPLANE(#25);#27=IFCHALFSPACESOLID(#26,.F.);
#28=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#23,#27);#29=IFCSHAPEREPRESENTATION($,'Body','Clipping',(#28));
#19=IFCSHAPEREPRESENTATION($,'Body','Curve2D',(#21));#30=IFCPRODUCTDEFINITIONSHAPE($,$,(#19,#29));#31=IFCWALL('',$,'W',$,$,#12,#30,$,$);
#40=IFCCARTESIANPOINT((2500.,-200.,1000.));#41=IFCAXIS2PLACEMENT3D(#40,$,$);#42=IFCBLOCK(#41,1000.,400.,1000.);
#43=IFCSHAPEREPRESENTATION($,'Body','CSG',(#42));#44=IFCPRODUCTDEFINITIONSHAPE($,$,(#43));#45=IFCOPENINGELEMENT('',$,$,$,$,#12,#44,$);
#46=IFCRELVOIDSELEMENT('',$,$,$,#31,#45);
#50=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(1.,0.,1.),(0.,0.,1.)));#51=IFCTRIANGULATEDFACESET(#50,$,$,((1,2,3),(1,3,4)),$);
#52=IFCSHAPEREPRESENTATION($,'Body','Tessellation',(#51));#53=IFCREPRESENTATIONMAP(#2,#52);#54=IFCCARTESIANPOINT((2500.,0.,1000.));
#55=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#54,1000.,$);#56=IFCMAPPEDITEM(#53,#55);#57=IFCSHAPEREPRESENTATION($,'Body','MappedRepresentation',(#56));
#58=IFCPRODUCTDEFINITIONSHAPE($,$,(#57));#59=IFCWINDOW('',$,$,$,$,#12,#58,$);
#60=IFCMATERIAL('Gipskarton');#61=IFCMATERIAL('W\X2\00E4\X0\rmed\X\E4mmung, Metal stud');#62=IFCMATERIALLAYER(#60,25.,$);#63=IFCMATERIALLAYER(#61,150.,$);
#64=IFCMATERIALLAYERSET((#62,#63,#62),$);#65=IFCMATERIALLAYERSETUSAGE(#64,$,$,0.);#66=IFCRELASSOCIATESMATERIAL('',$,$,$,(#31),#65);
#70=IFCREVOLVEDAREASOLID(#22,#2,$,1.);#71=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#70));#72=IFCPRODUCTDEFINITIONSHAPE($,$,(#71));#73=IFCCOLUMN('',$,$,$,$,#12,#72,$);
ENDSEC;END-ISO-10303-21;
)";

void
IfcHasItsOpeningsLayersAndHeights(Law& law)
{
    const CapturedErrors errors;
    const Scene scene = ReadScene(law.Write("a.ifc", IFC_ROOM));
    ExpectBounds(law, scene, {{4, 1.1}, {4, 4.9}}, 1e-5);
    ExpectWindow(law, scene, "plasterboard_200", 0.006);
    const Wall& wall = scene.GetWalls().at(0);
    const std::vector<Layer> layers = scene.GetLayers(wall, CARRIER);
    law.Expect(layers.size() == 3 && layers[1].permittivity == 1.0 && layers[1].thickness == 0.15,
               "two boards on studs");
    law.ExpectNear(wall.heights.high, 3, 1e-6, "the clipped top");
    law.ExpectText(errors.GetText(), {"'IfcColumn' (1, 'IFCREVOLVEDAREASOLID'"});
}

const LawSuite SUITE("models",
                     {LAW(MeshIsTurnedUprightAndScaled),
                      LAW(SlabsPartAMeshIntoStoreys),
                      LAW(GltfFollowsItsNodesAndKeepsToItsFolder),
                      LAW(MitsubaIsReadAsSionnaReadsIt),
                      LAW(BinaryPlyMayStartWithAnyByte),
                      LAW(IfcHasItsOpeningsLayersAndHeights)});

} // namespace
} // namespace mrfdpf::plans::model_test
