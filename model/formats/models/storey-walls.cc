#include "formats/models/storey-walls.h"

#include "base/rounding.h"
#include "formats/models/prisms.h"
#include "formats/models/section.h"
#include "formats/walls/glazing.h"
#include "formats/walls/shape-walls.h"
#include "formats/walls/solid-walls.h"

namespace mrfdpf
{
namespace
{

/// @return the heights at which the most length of level edges lies, and the room's own
std::vector<double>
FindLevels(const std::vector<ModelPart*>& parts,
           const std::vector<ElementKind>& kinds,
           const Heights& room)
{
    constexpr size_t MOST_LEVELS = 24;
    constexpr double CLOSEST = 0.06;
    std::map<double, double> lengths;
    const auto add = [&](const Body& body, const Cuboid& box) {
        for (size_t i = 1; i < body.corners.size(); ++i)
        {
            const Position& a = body.corners[i - 1];
            const Position& b = body.corners[i];
            if (std::abs(a.z - b.z) < 0.001 && a.z >= box.low.z && a.z <= box.high.z)
            {
                lengths[Round(a.z, 1000)] +=
                    std::min(a.GetDistance(b), box.InPlan().GetSize().GetLength());
            }
        }
    };
    for (const ModelPart* part : parts)
    {
        // A window's frame has many edges, and a gable may have none.
        lengths[Round(part->box.low.z, 1000)] += 0.1;
        lengths[Round(part->box.high.z, 1000)] += 0.1;
        for (size_t i = 0; i <= part->element->voids.size() && !kinds[part->kind].isGlazing; ++i)
        {
            for (const Body& body : i == 0 ? part->element->bodies : part->element->voids[i - 1])
            {
                add(body, part->box);
            }
        }
    }
    std::vector<std::pair<double, double>> ranked(lengths.begin(), lengths.end());
    std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) {
        return a.second > b.second;
    });
    std::vector<double> levels{room.low, room.high};
    for (const auto& entry : ranked)
    {
        const double z = entry.first;
        const bool isNew = std::none_of(levels.begin(), levels.end(), [&](double level) {
            return std::abs(level - z) < CLOSEST;
        });
        if (isNew && z > room.low && z < room.high && levels.size() < MOST_LEVELS)
        {
            levels.push_back(z);
        }
    }
    std::sort(levels.begin(), levels.end());
    return levels;
}

std::vector<Piece>
TraceKind(const std::vector<Shape>& shapes, const ElementKind& kind, double widest)
{
    std::vector<Piece> pieces;
    if (kind.isGlazing)
    {
        for (const Pane& pane : TracePanes(shapes))
        {
            pieces.push_back(pane.glass);
        }
        return pieces;
    }
    std::vector<Path> rings;
    std::vector<Shape> sheets;
    for (const Shape& shape : shapes)
    {
        if (shape.isFilled)
        {
            rings.insert(rings.end(), shape.paths.begin(), shape.paths.end());
        }
        if (!shape.isFilled)
        {
            sheets.push_back(shape);
        }
    }
    pieces = TraceSolid(Region(rings).Closed(DRAWING_SLACK));
    for (Piece piece : MergeRuns(TraceShapes(sheets, {widest, 0})))
    {
        piece.thickness = piece.thickness > 0 ? piece.thickness : kind.sheet;
        pieces.push_back(piece);
    }
    return pieces;
}

std::vector<Piece>
CutParts(const std::vector<ModelPart*>& parts,
         const std::vector<ElementKind>& kinds,
         double z,
         double widest)
{
    std::map<size_t, std::vector<Shape>> shapes;
    for (ModelPart* part : parts)
    {
        if (part->box.low.z < z && z < part->box.high.z)
        {
            const Section section = CutElement(*part->element, z, kinds[part->kind].widest);
            shapes[part->kind].insert(shapes[part->kind].end(),
                                      {{section.solid.GetRings(), true}, {section.sheets}});
            part->isUsed = part->isUsed || !section.ListLines().empty();
        }
    }
    std::vector<Piece> pieces;
    for (const auto& [kind, own] : shapes)
    {
        for (const Piece& piece : TraceKind(own, kinds[kind], widest))
        {
            pieces.emplace_back(piece).group = kind;
        }
    }
    return pieces;
}

} // namespace

bool
StandsLikeWall(const ModelPart& part, const Heights& room)
{
    const Heights own = room.Meet({part.box.low.z, part.box.high.z});
    const bool reachesTop = own.high > std::min(room.high - 0.25, room.low + 2.6);
    const bool reachesFloor = own.low < room.low + 0.25;
    if (own.IsEmpty() || (reachesTop && reachesFloor))
    {
        return !own.IsEmpty();
    }
    const Region outline =
        Region::Stroke(CutElement(*part.element, own.GetMiddle() + 1e-4, INFINITY).ListLines(),
                       0.002);
    const Piece box = outline.IsEmpty() ? Piece{{{}, {1e-3, 0}}} : FindEnvelope(outline);
    const bool isTall = reachesFloor && own.high > room.low + 1.9;
    const bool isSlender = box.thickness < (isTall || reachesTop ? 0.42 : 0.31) &&
                           box.line.GetLength() > std::max(0.6, 3 * box.thickness);
    // Walls that hang together are no box, but fill little of theirs.
    const bool isNetwork = isTall && std::min(box.thickness, box.line.GetLength()) > 1.5;
    return isNetwork || (isSlender && (reachesTop || (reachesFloor && own.high > room.low + 0.7)));
}

std::vector<StandingWall>
FindStoreyWalls(const std::vector<ModelPart*>& parts,
                const std::vector<ElementKind>& kinds,
                const Heights& room,
                double cut,
                double widest)
{
    constexpr double LOWEST_PARTITION = 1;
    constexpr double NUDGE = 1e-3 / PI; // Off any level face
    const std::vector<double> levels = FindLevels(parts, kinds, room);
    const size_t planBand =
        std::upper_bound(levels.begin() + 1, levels.end() - 1, room.low + cut) - levels.begin() - 1;
    std::vector<std::vector<Piece>> bands;
    std::vector<Piece> upper;
    for (size_t band = 0; band + 1 < levels.size(); ++band)
    {
        const double middle = (levels[band] + levels[band + 1]) / 2;
        const double leeway = (middle - levels[band]) * 0.8;
        bands.push_back(CutParts(
            parts,
            kinds,
            NUDGE + (band == planBand ? std::clamp(room.low + cut, middle - leeway, middle + leeway)
                                      : middle),
            widest));
        if (band >= planBand)
        {
            upper.insert(upper.end(), bands.back().begin(), bands.back().end());
        }
    }
    const PieceIndex above(std::move(upper));
    std::vector<StandingWall> walls;
    for (const Prism& prism : StackBands(bands, planBand))
    {
        const Heights heights{levels[prism.first], levels[prism.last + 1]};
        // A low partition is no sill, and links pass over it.
        const bool isPartition =
            prism.first == 0 && heights.high >= room.low + LOWEST_PARTITION &&
            above.FindCoveredShare(prism.piece.line, prism.piece.thickness / 2) < 0.5;
        walls.push_back({prism.piece, heights, prism.isInPlan || isPartition});
    }
    return walls;
}

} // namespace mrfdpf
