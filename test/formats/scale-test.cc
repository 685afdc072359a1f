#include "support/plan-fixtures.h"

namespace mrfdpf::plans::scale_test
{
namespace
{

std::string
RoomWithDoor(double unit)
{
    const Point hinge = Point{4.1, 2} * (1 / unit);
    return DxfRoom("Walls", unit) + Line(hinge, hinge + Point{0.9 / unit, 0}, "Doors") +
           Entity("ARC",
                  "Doors",
                  {{10, hinge.x}, {20, hinge.y}, {40, 0.9 / unit}, {50, 0}, {51, 90}});
}

double
MeasureWidth(const Scene& scene)
{
    return scene.GetWallBounds().GetSize().x;
}

void
WallsAndDoorsTellTheUnitUnderAnyHeader(Law& law)
{
    const CapturedErrors errors;
    for (const double unit : {0.001, 0.01, 0.0254, 0.3048, 1.0})
    {
        for (const int header : {0, 1, 2, 4, 5, 6})
        {
            const Scene scene = ReadScene(
                law.Write(Concat(unit, '-', header, ".dxf"), Dxf(RoomWithDoor(unit), "", header)));
            law.ExpectNear(MeasureWidth(scene),
                           6.2,
                           1e-5,
                           Concat(unit, " under the header ", header));
        }
    }
    law.ExpectText(errors.GetText(),
                   {"0.001-5.dxf: its header makes it 62 m long", "It is read in millimetres"});
    law.Expect(errors.GetText().find("0.001-4.dxf: it") == std::string::npos,
               "a true header needs no word");
}

void
PlausibleHeaderIsKept(Law& law)
{
    const std::string hall = Box({0, 0}, {160, 90});
    const std::string castle = Box({0, 0}, {22, 14}) + Box({1, 1}, {21, 13});
    const std::string booth = Box({0, 0}, {2.4, 2}) + Box({0.05, 0.05}, {2.35, 1.95});
    for (const auto& [entities, width] : {std::pair{hall, 160.0}, {castle, 22.0}, {booth, 2.4}})
    {
        law.ExpectNear(MeasureWidth(ReadScene(law.Write("a.dxf", Dxf(entities)))),
                       width,
                       1e-6,
                       "the width");
    }
}

void
WhatCannotBeToldIsRefused(Law& law)
{
    // 10 and 400 are a flat in centimetres as well as a hall in inches.
    const std::string vague = Box({0, 0}, {420, 420}) + Box({10, 10}, {410, 410});
    law.ExpectRefusal([&] { ReadScene(law.Write("a.dxf", Dxf(vague, "", 0))); },
                      {"no scale", "scale:"});
    law.ExpectRefusal(
        [&] {
            ReadScene(law.Write("a.dxf", Dxf(Line({0, 0}, {800, 0}), "", 4)));
        },
        {"0.8 m long", "scale:"});
    for (const char* size :
         {"", "width='800' height='600'", "width='297mm' height='210mm' viewBox='0 0 800 600'"})
    {
        const std::string svg = Concat(
            "<svg ",
            size,
            "><path fill-rule='evenodd' d='M90 90h620v420h-620zM110 110h580v380h-580z'/></svg>");
        law.ExpectRefusal([&] { ReadScene(law.Write("a.svg", svg)); }, {"scale:"});
    }
    const CapturedErrors errors;
    law.ExpectNear(
        MeasureWidth(ReadPlan(law, "given.dxf", Dxf(RoomWithDoor(0.001)), "scale: 1e-4")),
        0.62,
        1e-5,
        "the user's word");
    law.ExpectText(errors.GetText(), {"0.62 m long", "scale: 0.001"});
}

void
DimensionsGiveAnyScale(Law& law)
{
    const auto dimension = [](const Point& to, double angle, const std::string& text) {
        return Entity("DIMENSION",
                      "D",
                      {{70, 0}, {13, 0}, {23, 0}, {14, to.x}, {24, to.y}, {50, angle}}) +
               "1\n" + text + "\n";
    };
    // Drawn at 1:75, under a header that is plausible too.
    for (const auto& [across, along] : {std::pair{"9.00 m", "600 cm"},
                                        {"9000", "6000"},
                                        {"{\\H2;29'-6\\S3/8;\"}", "19'-8 1/4\""}})
    {
        const Scene scene = ReadScene(
            law.Write("a.dxf",
                      Dxf(Box({0, 0}, {12, 8}) + Box({0.3, 0.3}, {11.7, 7.7}) +
                          dimension({12, 8}, 0, across) + dimension({12, 8}, 90, along))));
        law.ExpectNear(MeasureWidth(scene), 9, 0.002, across);
    }
    const std::string walls =
        "<svg viewBox='0 0 900 700' font-size='10'><path class='wall' fill-rule='evenodd' d='M100 "
        "100h600v400h-600zM115 115h280v370h-280zM405 115h280v370h-280z'/>";
    const std::string chain =
        "<path class='dim' stroke='red' d='M90 560H710M100 550v20M340 550v20M700 550v20M40 "
        "100V500'/><text x='200' y='556'>3,12</text><text x='500' y='556'>4,68</text>"
        "<text transform='translate(36 300) rotate(-90)'>5,20</text></svg>";
    law.ExpectNear(MeasureWidth(ReadScene(law.Write("a.svg", walls + chain))),
                   7.8,
                   0.002,
                   "texts on lines");
    const std::string rooms = "<text x='250' y='300'>Office 17.5 m²</text><text x='540' "
                              "y='300'>3.64 m x 4.81 m</text></svg>";
    law.ExpectNear(MeasureWidth(ReadScene(law.Write("a.svg", walls + rooms))),
                   7.8,
                   0.01,
                   "the rooms' sizes");
}

const LawSuite SUITE("scales",
                     {LAW(WallsAndDoorsTellTheUnitUnderAnyHeader),
                      LAW(PlausibleHeaderIsKept),
                      LAW(WhatCannotBeToldIsRefused),
                      LAW(DimensionsGiveAnyScale)});

} // namespace
} // namespace mrfdpf::plans::scale_test
