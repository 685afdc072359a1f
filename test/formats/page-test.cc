#include "support/plan-fixtures.h"

namespace mrfdpf::plans::page_test
{
namespace
{

void
SvgIsChosenByClassIdOrColor(Law& law)
{
    const std::string svg = R"(<?xml version="1.0"?><!DOCTYPE svg [<!ENTITY x SYSTEM "secret.txt">]>
<svg xmlns="http://www.w3.org/2000/svg" width="1000cm" viewBox="0 0 100 100">
<style>/* note */ * { stroke-width: 0.2 } svg { fill: none } .a, .b { stroke: rgb(255, 0, 0) }</style>
<defs><path id="half" d="m0 0a10 10 0 0 1 20 0"/></defs>
<rect class="a outer" x="10" y="10" width="80" height="40"/>
<use href="#half" x="30" y="80" style="stroke:#00f"/><use href="other.svg#x"/>
<path id="bend" d="M0,90h10v-10Q20 80 20 70t10-10" display="none"/><text>&x;</text>
<polyline id="p" stroke="black" points="0,95 30,95 30,55"/></svg>)";
    ExpectBounds(law,
                 ReadPlan(law, "a.svg", svg, "layers: {outer: brick}"),
                 {{1, 5}, {9, 9}},
                 1e-9);
    law.ExpectNear(MeasureWalls(ReadPlan(law, "a.svg", svg, "colors: {red: brick}")),
                   24,
                   1e-9,
                   "by colour");
    law.ExpectNear(MeasureWalls(ReadPlan(law, "a.svg", svg, "layers: {p: brick}")),
                   7,
                   1e-9,
                   "by id");
    ExpectBounds(law,
                 ReadPlan(law, "a.svg", svg, "widest: 0, colors: {'#0000FF': glass}"),
                 {{3, 2}, {5, 3}},
                 0.01);
    law.ExpectRefusal([&] { ReadPlan(law, "a.svg", svg, "layers: {bend: brick}"); },
                      {"plan.yaml:1", "'bend'"});
    // A parabola's top is halfway to its control point.
    ExpectBounds(law,
                 ReadPlan(law,
                          "a.svg",
                          "<svg><path d='M0 0q2-4 4 0t4 0' fill='none' stroke='red'/></svg>",
                          "scale: 1, widest: 0"),
                 {{0, -2}, {8, 2}},
                 1e-9);
}

/// The room of DxfRoom() in centimetres, with y = 3 m through the middle of what is added.
std::string
SvgRoom(const std::string& more)
{
    return "<svg width='800cm' height='600cm' viewBox='0 0 800 600'><g id='walls'><path "
           "fill-rule='evenodd' d='M90 90h620v420h-620zM110 110h580v380h-580z'/>" +
           more + "</g></svg>";
}

void
SvgIsWhatAViewerShows(Law& law)
{
    const std::string wall = "<rect x='390' y='110' width='20' height='380'/>";
    for (const auto& [more, depth] : std::vector<std::pair<std::string, double>>{
             {wall, 0.2},
             {"<path d='M400 110V490' stroke='black' stroke-width='35'/>", 0.35},
             {"<rect x='360' y='110' width='80' height='380'/>", 0.8},
             {"<g opacity='0.5'>" + wall + "</g>", 0.2},
             {"<g opacity='0'>" + wall + "</g>", 0},
             {"<style>g > rect:nth-child(3), rect + rect + rect {display: none}</style><rect "
              "x='200' y='110' width='10' height='380'/>"
              "<rect x='300' y='110' width='20' height='380'/><rect x='400' y='110' width='40' "
              "height='380'/>",
              0.2},
             {"<style>#walls rect:not(.kept) {visibility: hidden}</style>" + wall, 0},
             {wall + "<rect x='385' y='250' width='30' height='100' fill='white'/>", 0},
             {"<path d='M400 110V490' stroke='black' stroke-width='20'/><path d='M400 250v100' "
              "stroke='white' stroke-width='24'/>",
              0},
             {"<clipPath id='c'><rect width='400' height='600'/></clipPath><g "
              "clip-path='url(#c)'>" +
                  wall + "</g>",
              0.1},
             {"<svg x='300' y='110' width='100' height='380'><rect x='90' width='50' "
              "height='380'/></svg>",
              0.1},
             {"<symbol id='s' viewBox='0 0 1 19'><rect width='1' height='19'/></symbol><use "
              "href='#s' x='300' y='110' width='20' height='380'/>",
              0.2},
             {"<pattern id='p' width='5' height='5' patternUnits='userSpaceOnUse'><path d='M0 0l5 "
              "5' stroke='black'/></pattern><g fill='url(#p)'>" +
                  wall + "</g>",
              0.2},
             {"<filter id='f'><feGaussianBlur stdDeviation='1'/></filter><g filter='url(#f)'>" +
                  wall + "</g>",
              0.2},
             {"<defs><rect id='r' width='50' height='200'/></defs><use href='#r' class='sofa' "
              "x='300' y='200'/>",
              0},
             {"<rect x='110' y='110' width='580' height='380' fill='beige' stroke='black'/><text "
              "x='200' y='300' font-size='60'>HALL</text>",
              0},
             {"<path d='M390 110h20v380zM390 110l20 380h-20z'/>", 0.2}})
    {
        ExpectDepths(law,
                     ReadScene(law.Write("a.svg", SvgRoom(more))),
                     Across(),
                     {{"brick", depth}},
                     more);
    }
}

void
BackgroundIsNoWall(Law& law)
{
    std::string svg = SvgRoom("");
    svg.replace(svg.find("<g id='walls'>"), 14, "<rect width='800' height='600' fill='#ddd'/><g>");
    ExpectBounds(law, ReadScene(law.Write("a.svg", svg)), {{0.9, 0.9}, {7.1, 5.1}}, 1e-6);
}

void
SvgLoadsNoOtherFile(Law& law)
{
    const CapturedErrors errors;
    const std::string other =
        law.Write("other.svg", SvgRoom("<rect id='x' x='390' y='110' width='20' height='380'/>"));
    law.Write("hide.css", "path {display: none}");
    const std::string links =
        "<rect width='9' height='9' display='none'/><use href='other.svg#x'/><image href='file://" +
        other + "' width='800' height='600'/><style>@import url(hide.css);</style>";
    const Scene scene =
        ReadScene(law.Write("linked.svg",
                            "<?xml-stylesheet href='hide.css' type='text/css'?>" + SvgRoom(links)));
    ExpectDepths(law, scene, {{0, 3}, {8, 3}}, {{"brick", 0.4}}, "the file's own walls");
    law.ExpectText(errors.GetText(),
                   {"'other.svg#x' (1, not in this file)", "an image", "'walls' (1, hidden"});
}

/// Poppler rebuilds the table of objects. @param content in points
std::string
Pdf(const std::string& content, int pages = 1)
{
    return Concat(
        "%PDF-1.5\n1 0 obj<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R 6 0 R 7 0 "
        "R]/D<</Order[5 0 R 6 0 R 7 0 R]/OFF[7 0 R]>>>>>>endobj\n"
        "2 0 obj<</Type/Pages/Kids[3 0 R",
        pages > 1 ? " 8 0 R" : "",
        "]/Count ",
        pages,
        ">>endobj\n"
        "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 500]/Contents 4 0 "
        "R/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
        "/Properties<</A 5 0 R/B 6 0 R/C 7 0 R>>>>>>endobj\n4 0 obj<</Length ",
        content.size(),
        ">>stream\n",
        content,
        "\nendstream endobj\n5 0 obj<</Type/OCG/Name(Glazing)>>endobj\n6 0 "
        "obj<</Type/OCG/Name(Furniture)>>endobj\n7 0 obj<</Type/OCG/Name(Old walls)>>endobj\n"
        "8 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 500]>>endobj\ntrailer<</Root 1 0 "
        "R>>\n%%EOF\n");
}

void
PdfOpensAtItsStatedScale(Law& law)
{
    // At 1:50 a metre is 20 mm of paper.
    const double points = 20 / 25.4 * 72;
    const std::string plan =
        Concat("q ",
               points,
               " 0 0 ",
               points,
               " 0 0 cm 0.01 w 0.9 0.9 6.2 4.2 re 1.1 1.1 5.8 3.8 re S 3.9 1.1 0.2 3.8 re f "
               "/OC/A BDC 5 1.1 m 5 4.9 l S EMC /OC/B BDC 2 1.1 0.3 3.8 re f EMC /OC/C BDC 6 1.1 "
               "0.2 3.8 re f EMC Q ");
    const std::string title = "BT /F 10 Tf 30 400 Td (Ground floor, scale 1:50) Tj ET";
    for (const Scene& scene :
         {ReadScene(law.Write("titled.pdf", Pdf(plan + title))),
          ReadPlan(law, "a.pdf", Pdf(plan), "scale: '1:50'"),
          ReadPlan(law, "a.pdf", Pdf(plan, 2), Concat("page: 1, scale: ", 1 / points))})
    {
        ExpectBounds(law, scene, {{0.9, 0.9}, {7.1, 5.1}}, 0.002);
        ExpectDepths(law, scene, Across(), {{"brick", 0.2}, {"glass", 0.006}}, "by layer");
    }
    law.ExpectRefusal([&] { ReadScene(law.Write("a.pdf", Pdf(plan))); }, {"scale:", "1:100"});
    law.ExpectRefusal([&] { ReadScene(law.Write("a.pdf", Pdf(plan + title, 2))); },
                      {"2 pages", "page:"});
    // Printed at 71 %, its door would be 0.6 m wide.
    const std::string door =
        Concat("q ",
               points,
               " 0 0 ",
               points,
               " 0 0 cm 0.01 w 5.5 2 m 6.1 2 l S 6.1 2 m 6.1 2.331 5.831 2.6 5.5 2.6 c S Q ");
    law.ExpectRefusal([&] { ReadScene(law.Write("a.pdf", Pdf(plan + door + title))); }, {"scale:"});
}

const LawSuite SUITE("pages",
                     {LAW(SvgIsChosenByClassIdOrColor),
                      LAW(SvgIsWhatAViewerShows),
                      LAW(BackgroundIsNoWall),
                      LAW(SvgLoadsNoOtherFile),
                      LAW(PdfOpensAtItsStatedScale)});

} // namespace
} // namespace mrfdpf::plans::page_test
