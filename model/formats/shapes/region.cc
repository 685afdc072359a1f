#include "formats/shapes/region.h"

#include "base/diagnostics.h"

#ifdef MR_FDPF_HAVE_CLIPPER
#include <polyclipping/clipper.hpp>
#endif

namespace mrfdpf
{

#ifdef MR_FDPF_HAVE_CLIPPER

struct Region::Library
{
    static constexpr double STEPS = 1e6;

    static ClipperLib::Paths Import(const std::vector<Path>& paths)
    {
        const auto round = [](double value) {
            return std::llround(std::clamp(value * STEPS, -1e18, 1e18));
        };
        ClipperLib::Paths result;
        for (const Path& path : paths)
        {
            result.emplace_back();
            for (const Point& point : path)
            {
                result.back().emplace_back(round(point.x), round(point.y));
            }
        }
        return result;
    }

    static Region Export(const ClipperLib::Paths& paths)
    {
        Region region;
        for (const ClipperLib::Path& path : paths)
        {
            if (path.size() >= 3)
            {
                Path& ring = region.m_rings.emplace_back();
                for (const ClipperLib::IntPoint& point : path)
                {
                    ring.push_back({static_cast<double>(point.X) / STEPS,
                                    static_cast<double>(point.Y) / STEPS});
                }
                ring.push_back(ring.front());
            }
        }
        return region;
    }

    static Region Combine(ClipperLib::ClipType how,
                          const std::vector<Path>& a,
                          const std::vector<Path>& b,
                          Rule rule = Rule::NONZERO)
    {
        ClipperLib::Clipper clipper;
        clipper.AddPaths(Import(a), ClipperLib::ptSubject, true);
        clipper.AddPaths(Import(b), ClipperLib::ptClip, true);
        ClipperLib::Paths result;
        clipper.Execute(how,
                        result,
                        rule == Rule::NONZERO ? ClipperLib::pftNonZero : ClipperLib::pftEvenOdd);
        return Export(result);
    }

    static Region Offset(const std::vector<Path>& paths,
                         double margin,
                         bool areLines,
                         double sharpest)
    {
        ClipperLib::ClipperOffset offset(sharpest);
        for (const ClipperLib::Path& path : Import(paths))
        {
            const bool isLoop = path.size() > 3 && path.front() == path.back();
            offset.AddPath(path,
                           ClipperLib::jtMiter,
                           !areLines ? ClipperLib::etClosedPolygon
                           : isLoop  ? ClipperLib::etClosedLine
                                     : ClipperLib::etOpenButt);
        }
        ClipperLib::Paths result;
        offset.Execute(result, margin * STEPS);
        ClipperLib::CleanPolygons(result, 4);
        return Export(result);
    }
};

Region::Region(const std::vector<Path>& outlines, Rule rule)
    : Region(Library::Combine(ClipperLib::ctUnion, outlines, {}, rule))
{
}

Region
Region::Stroke(const std::vector<Path>& paths, double width)
{
    return Library::Offset(paths, width / 2, true, 4);
}

Region
Region::Without(const Region& other) const
{
    return Library::Combine(ClipperLib::ctDifference, m_rings, other.m_rings);
}

Region
Region::Within(const Region& other) const
{
    return Library::Combine(ClipperLib::ctIntersection, m_rings, other.m_rings);
}

Region
Region::Grown(double margin, double sharpest) const
{
    return Library::Offset(m_rings, margin, false, sharpest);
}

std::vector<Region>
Region::Split() const
{
    ClipperLib::Clipper clipper;
    clipper.AddPaths(Library::Import(m_rings), ClipperLib::ptSubject, true);
    ClipperLib::PolyTree tree;
    clipper.Execute(ClipperLib::ctUnion, tree, ClipperLib::pftNonZero);
    std::vector<Region> parts;
    for (const ClipperLib::PolyNode* node = tree.GetFirst(); node; node = node->GetNext())
    {
        if (!node->IsHole() && node->Contour.size() >= 3)
        {
            ClipperLib::Paths rings{node->Contour};
            for (const ClipperLib::PolyNode* hole : node->Childs)
            {
                rings.push_back(hole->Contour);
            }
            parts.push_back(Library::Export(rings));
        }
    }
    return parts;
}

#else

// Without the library, every region is empty or refused.

Region::Region(const std::vector<Path>& outlines, Rule /*rule*/)
{
    if (!outlines.empty())
    {
        throw InputError("this build cannot find walls in drawings and models; install "
                         "libpolyclipping-dev and build again");
    }
}

Region
Region::Stroke(const std::vector<Path>& paths, double /*width*/)
{
    return Region(paths);
}

Region
Region::Without(const Region& /*other*/) const
{
    return *this;
}

Region
Region::Within(const Region& /*other*/) const
{
    return *this;
}

Region
Region::Grown(double /*margin*/, double /*sharpest*/) const
{
    return *this;
}

std::vector<Region>
Region::Split() const
{
    return {};
}

#endif

double
MeasureArea(const Path& ring)
{
    double area = 0;
    for (size_t i = 2; i < ring.size(); ++i)
    {
        area += (ring[i - 1] - ring[0]).Cross(ring[i] - ring[0]) / 2;
    }
    return area;
}

double
Region::GetArea() const
{
    double area = 0;
    for (const Path& ring : m_rings)
    {
        area += MeasureArea(ring);
    }
    return area;
}

bool
Region::Contains(const Point& point) const
{
    bool isInside = false;
    for (const Path& ring : m_rings)
    {
        for (size_t i = 1; i < ring.size(); ++i)
        {
            const Point a = ring[i - 1] - point;
            const Point b = ring[i] - point;
            isInside = isInside != ((a.y > 0) != (b.y > 0) && (a.Cross(b) > 0) == (b.y > 0));
        }
    }
    return isInside;
}

std::vector<Path>
Region::Clip(const Path& path, bool inside) const
{
    std::vector<Path> kept;
    for (const Segment& line : ListSegments(path))
    {
        const Point along = line.to - line.from;
        std::vector<double> cuts{0, 1};
        for (const Path& ring : m_rings)
        {
            for (size_t i = 1; i < ring.size(); ++i)
            {
                const double before = along.Cross(ring[i - 1] - line.from);
                const double after = along.Cross(ring[i] - line.from);
                if ((before > 0) != (after > 0))
                {
                    const Point crossing =
                        ring[i - 1] + (ring[i] - ring[i - 1]) * (before / (before - after));
                    cuts.push_back(
                        std::clamp((crossing - line.from).Dot(along) / along.Dot(along), 0.0, 1.0));
                }
            }
        }
        std::sort(cuts.begin(), cuts.end());
        const auto at = [&](double share) {
            return share == 1 ? line.to : line.from + along * share;
        };
        for (size_t i = 1; i < cuts.size(); ++i)
        {
            if (cuts[i] > cuts[i - 1] && Contains(at((cuts[i - 1] + cuts[i]) / 2)) == inside)
            {
                if (kept.empty() || !(kept.back().back() == at(cuts[i - 1])))
                {
                    kept.push_back({at(cuts[i - 1])});
                }
                kept.back().push_back(at(cuts[i]));
            }
        }
    }
    return kept;
}

} // namespace mrfdpf
