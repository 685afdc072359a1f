#include "formats/drawings/painted-page.h"
#include "scene/wall-index.h"

namespace mrfdpf
{
namespace
{

Rgb
GetTone(const Paint& paint)
{
    Rgb tone = paint.color.value_or(Rgb{96, 96, 96});
    std::transform(tone.begin(), tone.end(), tone.begin(), [&](uint8_t level) {
        return static_cast<uint8_t>(std::lround(255 - paint.opacity * (255 - level)));
    });
    return tone;
}

bool
IsWhite(const Paint& paint)
{
    return GetBrightness(GetTone(paint)) > 0.97;
}

/// On white paper, white shows nothing. On a dark sheet it is the ink.
bool
IsWhiteOnDark(const std::vector<Paint>& paints)
{
    const auto isWhiteLine = [](const Paint& paint) { return !paint.isFill && IsWhite(paint); };
    return std::all_of(paints.begin(), paints.end(), IsWhite) ||
           (paints[0].isFill && paints[0].paths.size() == 1 && paints[0].paths[0].size() <= 6 &&
            paints.size() > 1 && std::all_of(paints.begin() + 1, paints.end(), isWhiteLine));
}

/// The opaque paints that may hide earlier ones: fills, and white strokes.
class Covers
{
  public:
    explicit Covers(const std::vector<Paint>& paints)
        : m_paints(paints),
          m_regions(paints.size()),
          m_index(ListBoxes())
    {
    }

    const Region& GetRegion(size_t index)
    {
        std::optional<Region>& region = m_regions[index];
        if (!region)
        {
            const Paint& paint = m_paints[index];
            region = paint.isFill ? Region(paint.paths, paint.rule)
                                  : Region::Stroke(paint.paths, paint.pen);
            region = paint.clip ? region->Within(*paint.clip) : *region;
        }
        return *region;
    }

    /// @return all that is painted later over one, in another colour
    Region FindOver(size_t index, const Location& file)
    {
        std::vector<Path> rings;
        for (const size_t near : m_index.FindNear(*FindBounds(m_paints[index].paths)))
        {
            const size_t cover = m_covers[near];
            if (cover > index && m_paints[cover].color != m_paints[index].color)
            {
                const std::vector<Path>& own = GetRegion(cover).GetRings();
                rings.insert(rings.end(), own.begin(), own.end());
            }
        }
        constexpr size_t MOST_PAIRS = 100000000;
        if ((m_pairs += rings.size() * std::min<size_t>(rings.size(), 1000)) > MOST_PAIRS)
        {
            file.Fail(
                "the shapes overlap past the limit for a plan; save the plan's own layers alone");
        }
        return Region(rings);
    }

  private:
    std::vector<Wall> ListBoxes()
    {
        std::vector<Wall> boxes;
        for (size_t i = 0; i < m_paints.size(); ++i)
        {
            const Paint& paint = m_paints[i];
            if (paint.color && paint.opacity > 0.95 &&
                (paint.isFill || (IsWhite(paint) && !paint.isDashed)))
            {
                const Rectangle box = FindBounds(paint.paths)->Grown(paint.pen);
                boxes.push_back({{box.low, box.high}});
                m_covers.push_back(i);
            }
        }
        return boxes;
    }

    const std::vector<Paint>& m_paints;
    std::vector<std::optional<Region>> m_regions;
    std::vector<size_t> m_covers;
    WallIndex m_index;
    size_t m_pairs{0}; ///< Of outlines that had to be crossed
};

std::vector<Path>
ClipAll(const std::vector<Path>& paths, const Region& region, bool inside)
{
    std::vector<Path> kept;
    for (const Path& path : paths)
    {
        const std::vector<Path> parts = region.Clip(path, inside);
        kept.insert(kept.end(), parts.begin(), parts.end());
    }
    return kept;
}

} // namespace

void
AddVisible(const std::vector<Paint>& paints,
           const std::function<Point(const Point&)>& toUnits,
           const Location& file,
           Drawing& drawing)
{
    const double stretch = (toUnits({1e4, 0}) - toUnits({})).GetLength() / 1e4;
    const bool isAllWhite = IsWhiteOnDark(paints);
    Covers covers(paints);
    for (size_t i = 0; i < paints.size(); ++i)
    {
        const Paint& paint = paints[i];
        // What shows of a pale background round a building is as narrow as a wall.
        const bool isBackground =
            i == 0 && paints.size() > 1 && paint.isFill && paint.paths.size() == 1 &&
            paint.paths[0].size() <= 6 && GetBrightness(GetTone(paint)) > 0.5 &&
            std::all_of(paints.begin() + 1,
                        paints.end(),
                        [&](const Paint& other) {
                            return covers.GetRegion(0).Contains(other.paths[0][0]);
                        }) &&
            std::any_of(paints.begin() + 1, paints.end(), [](const Paint& other) {
                return GetBrightness(GetTone(other)) < 0.5;
            });
        if (!paint.style || isBackground || (IsWhite(paint) && !isAllWhite))
        {
            continue;
        }
        const Region over = covers.FindOver(i, file);
        Shape shape{paint.paths,
                    paint.isFill,
                    0,
                    paint.pen * stretch,
                    isAllWhite ? Rgb{} : GetTone(paint)};
        if (paint.isFill)
        {
            shape.paths = (over.IsEmpty() ? covers.GetRegion(i) : covers.GetRegion(i).Without(over))
                              .GetRings();
            shape.isOutlined = i + 1 < paints.size() && !paints[i + 1].isFill &&
                               paints[i + 1].paths == paint.paths && !IsWhite(paints[i + 1]);
        }
        else
        {
            // A line along an edge is half in sight, and so counts.
            const double rim = paint.pen / 20 + 0.02;
            shape.paths =
                paint.clip ? ClipAll(shape.paths, paint.clip->Grown(rim), true) : shape.paths;
            shape.paths =
                over.IsEmpty() ? shape.paths : ClipAll(shape.paths, over.Grown(-rim), false);
        }
        for (Path& path : shape.paths)
        {
            std::transform(path.begin(), path.end(), path.begin(), toUnits);
        }
        Style style = *paint.style;
        style.isDashed = paint.isDashed;
        style.color = paint.isFill && IsVivid(shape.tone) ? FormatColor(*paint.color) : style.color;
        drawing.Add(std::move(shape), style, file);
    }
}

} // namespace mrfdpf
