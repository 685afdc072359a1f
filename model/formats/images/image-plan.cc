#include "formats/images/image-plan.h"

#include "base/rounding.h"
#include "base/text.h"
#include "formats/files/yaml-node.h"
#include "formats/images/image.h"
#include "formats/images/mask.h"
#include "formats/walls/drawing-plan.h"
#include "formats/walls/networks.h"

#include <bitset>
#include <functional>

namespace mrfdpf
{
namespace
{

constexpr Rgb PAPER{255, 255, 255};

double
GetDistance(const Rgb& a, const Rgb& b)
{
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// Takes a colour, and gives the index of its rule; any larger number is air.
using Classify = std::function<size_t(const Rgb&)>;

/// @return the commonest colours, with near shades counted together
std::vector<Scene::Finding>
ListColors(const Image& image, const std::vector<PlanRule>& rules, const Classify& classify)
{
    constexpr size_t MOST = 12;
    std::vector<std::pair<size_t, Rgb>> shades(512);
    std::vector<long> leads(shades.size());
    for (const Rgb& pixel : image.pixels)
    {
        // Boyer and Moore's vote finds each shade's own majority colour in one pass.
        const int shade = pixel[0] / 32 * 64 + pixel[1] / 32 * 8 + pixel[2] / 32;
        ++shades[shade].first;
        shades[shade].second = leads[shade] == 0 ? pixel : shades[shade].second;
        leads[shade] += shades[shade].second == pixel ? 1 : -1;
    }
    std::sort(shades.rbegin(), shades.rend());
    std::vector<Scene::Finding> colors;
    for (size_t i = 0; i < MOST && shades[i].first > 0; ++i)
    {
        const auto [count, color] = shades[i];
        const size_t rule = classify(color);
        colors.push_back(
            {FormatColor(color), count, rule < rules.size() ? rules[rule].material : ""});
    }
    return colors;
}

/// @param place takes metres from the image's lower left corner to the plan
void
AddPixels(const Plan& plan,
          const Image& image,
          const Classify& classify,
          const Transform& place,
          const std::string& scaleFrom,
          bool dropsOutlying,
          Scene& scene)
{
    constexpr double WIDEST_RADIUS = 50;
    const double scale = plan.scale.value_or(1);
    const auto toRadius = [&](const std::optional<double>& metres) {
        return static_cast<int>(std::min(metres.value_or(0) / scale / 2 + 1e-9, WIDEST_RADIUS));
    };
    std::vector<uint16_t> classes(image.pixels.size());
    for (size_t i = 0; i < classes.size(); ++i)
    {
        classes[i] = i > 0 && image.pixels[i] == image.pixels[i - 1] ? classes[i - 1]
                                                                     : classify(image.pixels[i]);
    }
    const Transform toPlan =
        place * Transform::Scale(scale, -scale) * Transform::Shift({0, -1.0 * image.height});
    Original original{plan.file, scale, scaleFrom, {}, {}, {}, {}};
    original.backdrop = {plan.file,
                         scene.GetLastStorey(),
                         toPlan.origin + plan.origin,
                         toPlan.xAxis,
                         toPlan.yAxis,
                         std::vector<bool>(classes.size())};
    std::transform(classes.begin(),
                   classes.end(),
                   original.backdrop->isMarked.begin(),
                   [&](uint16_t rule) { return rule < plan.rules.size(); });
    std::vector<Piece> pieces;
    for (size_t index = 0; index < plan.rules.size(); ++index)
    {
        const PlanRule& rule = plan.rules[index];
        Mask mask(image.width, image.height, toRadius(plan.gap) + 2);
        for (size_t i = 0; i < classes.size(); ++i)
        {
            if (classes[i] == index)
            {
                mask.Set(static_cast<int>(i % image.width), static_cast<int>(i / image.width));
            }
        }
        mask.DropSmall(plan.smallest.value_or(0) / scale);
        mask.Close(toRadius(plan.gap));
        mask.Open(toRadius(plan.thinnest));
        mask.DropSmall(plan.smallest.value_or(0) / scale);
        const std::vector<TracedWall> walls = TraceWalls(mask);
        if (walls.empty())
        {
            rule.where.Fail("no wall of the colour ",
                            Quote(rule.name),
                            " was found in ",
                            plan.file);
        }
        for (const auto& [line, thickness] : walls)
        {
            // Like walls share one fit, and a short piece's own width is only rough.
            const double rough = std::pow(1.4, std::round(std::log(thickness) / std::log(1.4)));
            const double width = (line.GetLength() * scale < 1.5 ? rough : thickness) * scale;
            const double measured = std::max(0.01, Round(width, 100));
            pieces.push_back({{toPlan(line.from), toPlan(line.to)},
                              rule.thickness.value_or(measured),
                              true,
                              false,
                              index});
        }
    }
    const std::vector<Piece> kept = dropsOutlying ? DropOutlying(pieces) : pieces;
    for (const Piece& piece : kept)
    {
        plan.AddWall(piece.line, piece.thickness, plan.rules[piece.group], scene);
    }
    if (kept.size() < pieces.size())
    {
        original.omissions.push_back(
            {"marks", pieces.size() - kept.size(), "small, and outside the building"});
    }
    AddOriginal(original, original.omissions, scene);
}

/**
 * In a map with shades of grey, most of a wall is under the threshold for occupied. Among the
 * occupied cells, all that is clearly darker than unknown space is taken as wall too.
 */
void
DarkenFaintWalls(Image& image, const Classify& classify)
{
    constexpr size_t SHADES_OF_A_GREY_MAP = 32;
    constexpr uint8_t DARKER_THAN_UNKNOWN = 190;
    const auto place = [&](size_t i) {
        const size_t row = i / image.width;
        return Point{static_cast<double>(i % image.width), static_cast<double>(row)};
    };
    std::bitset<256> shades;
    std::optional<Rectangle> occupied;
    for (size_t i = 0; i < image.pixels.size(); ++i)
    {
        shades.set(image.pixels[i][0]);
        if (classify(image.pixels[i]) == 0)
        {
            occupied = occupied.value_or(Rectangle{place(i), place(i)}).Including(place(i));
        }
    }
    for (size_t i = 0; occupied && shades.count() > SHADES_OF_A_GREY_MAP && i < image.pixels.size();
         ++i)
    {
        if (image.pixels[i][0] < DARKER_THAN_UNKNOWN && occupied->Contains(place(i)))
        {
            image.pixels[i] = {0, 0, 0};
        }
    }
}

} // namespace

void
AddImagePlan(const Plan& given, Scene& scene)
{
    const Image image(given.file);
    std::vector<Rgb> colors;
    for (const PlanRule& rule : given.rules)
    {
        const std::optional<Rgb> color = ParseColor(rule.name);
        if (!color)
        {
            rule.where.Fail(Quote(rule.name), " is no colour; write it in quotes, as \"#1a2b3c\"");
        }
        colors.push_back(*color);
    }
    const Classify classify = [&](const Rgb& pixel) -> size_t {
        constexpr double FURTHEST = 160;
        if (colors.empty())
        {
            return GetBrightness(pixel) < 0.5 ? 0 : 1;
        }
        const auto nearest =
            std::min_element(colors.begin(), colors.end(), [&](const Rgb& a, const Rgb& b) {
                return GetDistance(a, pixel) < GetDistance(b, pixel);
            });
        const bool near =
            GetDistance(*nearest, pixel) <= std::min(FURTHEST, GetDistance(PAPER, pixel));
        return near ? nearest - colors.begin() : colors.size();
    };
    Plan plan = given;
    if (plan.rules.empty())
    {
        plan.rules.push_back({"dark", PlanRule().material, {}, plan.where});
    }
    scene.findings = ListColors(image, plan.rules, classify);
    if (!plan.scale)
    {
        std::vector<std::string> names;
        for (const Scene::Finding& color : scene.findings)
        {
            names.push_back(color.name);
        }
        Location{plan.file}.Fail("an image has no scale; name it under plan: in a YAML scene, with "
                                 "scale: in metres a pixel. Its colors are ",
                                 ListSome(names));
    }
    const double size = std::max(image.width, image.height) * *plan.scale;
    if (size < 2 || size > 2000)
    {
        WarnOnce("size of " + plan.file,
                 Concat(plan.file, " comes out ", size, " m long; scale is in metres a pixel"));
    }
    plan.gap = plan.gap.value_or(0.1);
    plan.thinnest = plan.thinnest.value_or(colors.size() > 1 ? 0 : 0.035);
    plan.smallest = plan.smallest.value_or(1.2);
    AddPixels(plan, image, classify, {}, "the scene", !given.smallest, scene);
}

void
AddRosMap(const Plan& given, Scene& scene)
{
    const YamlNode map = YamlNode::Load(given.file);
    map.AllowKeys(
        {"image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"});
    Plan plan = given;
    plan.file = map.Get("image").AsPath();
    plan.scale = given.scale.value_or(map.Get("resolution").AsPositive());
    plan.gap = plan.gap.value_or(0.2);
    if (plan.rules.size() > 1)
    {
        plan.rules[1].where.Fail("a ROS map has one kind of wall, its occupied cells");
    }
    if (plan.rules.empty())
    {
        // A scanner sees surfaces, so the width of its marks is no thickness.
        plan.rules.push_back({"occupied", PlanRule().material, 0.12, plan.where});
        WarnOnce("guess of " + given.file,
                 given.file + ": taking the occupied cells as 12 cm of brick; to choose, name the "
                              "file under plan: in a YAML scene, with colors:");
    }
    const std::optional<YamlNode> negate = map.Find("negate");
    const bool negated =
        negate && negate->AsText() != "0" && NormalizeName(negate->AsText()) != "false";
    const double threshold = map.GetNumber("occupied_thresh").value_or(0.65);
    const std::string mode = map.Find("mode") ? NormalizeName(map.Get("mode").AsText()) : "trinary";
    if (mode != "trinary" && mode != "scale" && mode != "raw")
    {
        map.Get("mode").GetLocation().Fail("mode must be trinary, scale or raw, not ", Quote(mode));
    }
    const Classify classify = [&](const Rgb& pixel) -> size_t {
        if (mode == "raw")
        {
            // The pixel is the occupancy in per cent, and any more is unknown.
            const double percent = std::round(255 * GetBrightness(pixel));
            return percent <= 100 && percent > 100 * threshold ? 0 : 1;
        }
        return (negated ? GetBrightness(pixel) : 1 - GetBrightness(pixel)) > threshold ? 0 : 1;
    };
    const std::optional<YamlNode> origin = map.Find("origin");
    const std::vector<double> pose = origin ? origin->AsNumbers({3}) : std::vector<double>(3);
    Image image(plan.file);
    if (!negated && mode != "raw")
    {
        DarkenFaintWalls(image, classify);
    }
    scene.findings = ListColors(image, plan.rules, classify);
    AddPixels(plan,
              image,
              classify,
              Transform::Shift({pose[0], pose[1]}) * Transform::Turn(pose[2]),
              given.scale ? "the scene" : "the header",
              false,
              scene);
}

} // namespace mrfdpf
