#include "formats/shapes/drawing.h"

namespace mrfdpf
{

void
SkippedList::Add(const std::string& name, const std::string& reason, size_t count)
{
    const auto [place, isNew] = m_places.try_emplace({name, reason}, m_all.size());
    if (isNew)
    {
        m_all.push_back({name, reason});
    }
    m_all[place->second].count += count;
}

void
Drawing::Add(Shape shape, const Style& style, const Location& where)
{
    constexpr double FURTHEST = 1e11; // Room for map coordinates in millimetres
    std::vector<Path>& paths = shape.paths;
    for (Path& path : paths)
    {
        m_points += path.size();
        if (m_points > MAX_DRAWING_POINTS)
        {
            where.Fail("the drawing has more points than the limit of ", MAX_DRAWING_POINTS);
        }
        for (const Point& point : path)
        {
            if (!(std::abs(point.x) + std::abs(point.y) + std::abs(shape.width) +
                      std::abs(shape.pen) <
                  FURTHEST))
            {
                where.Fail("a coordinate or a width is not a finite number under the limit of ",
                           FURTHEST);
            }
        }
        if (shape.isFilled && !path.empty() && !IsClosed(path))
        {
            path.push_back(path.front());
        }
    }
    paths.erase(std::remove_if(paths.begin(),
                               paths.end(),
                               [](const Path& path) { return MeasurePath(path) == 0; }),
                paths.end());
    if (!paths.empty())
    {
        const auto [place, isNew] = m_styleIndex.try_emplace(style, styles.size());
        if (isNew)
        {
            styles.push_back(style);
        }
        shape.style = place->second;
        shapes.push_back(std::move(shape));
    }
}

} // namespace mrfdpf
