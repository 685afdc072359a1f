#include "formats/images/mask.h"

#include <set>
#include <utility>

namespace mrfdpf
{
namespace
{

class Tracer
{
  public:
    explicit Tracer(const Mask& mask)
        : m_mask(mask),
          m_skeleton(mask)
    {
        m_skeleton.Thin();
    }

    std::vector<TracedWall> Run()
    {
        const std::vector<int> pixels = m_skeleton.ListSet();
        // Ends and joints first; what is left then is closed loops.
        for (const bool loops : {false, true})
        {
            for (const int pixel : pixels)
            {
                const std::vector<int> links = ListLinks(pixel);
                if (links.empty() && !loops)
                {
                    AddPatch(m_mask.GetCentre(pixel));
                }
                for (size_t i = 0; i < links.size() && (loops || links.size() != 2); ++i)
                {
                    Follow(pixel, links[i]);
                }
            }
        }
        return std::move(m_walls);
    }

  private:
    /// A diagonal counts only where no two straight steps do the same.
    std::vector<int> ListLinks(int pixel) const
    {
        const std::array<int, 8> steps = m_skeleton.GetSteps();
        const auto isSet = [&](int k) { return m_skeleton.IsSet(pixel + steps[k % 8]); };
        std::vector<int> links;
        for (int k = 0; k < 8; ++k)
        {
            if (isSet(k) && (k % 2 == 0 || (!isSet(k - 1) && !isSet(k + 1))))
            {
                links.push_back(pixel + steps[k]);
            }
        }
        return links;
    }

    /// @return how far the mask goes on from a point
    double Reach(const Point& from, const Point& direction, double furthest = 500) const
    {
        constexpr double STEP = 0.125;
        double distance = STEP / 2;
        while (distance < furthest && m_mask.IsSet(from + direction * distance))
        {
            distance += STEP;
        }
        return distance - STEP / 2;
    }

    /// @return the width across a line, and how far to its left the true middle lies: both medians
    std::pair<double, double> Measure(const Segment& line) const
    {
        constexpr int PLACES = 7;
        std::array<double, PLACES> widths{};
        std::array<double, PLACES> shifts{};
        const Point normal = line.GetDirection().TurnLeft();
        for (int i = 0; i < PLACES; ++i)
        {
            const Point at = line.from + (line.to - line.from) * ((i + 0.5) / PLACES);
            const double left = Reach(at, normal);
            const double right = Reach(at, normal * -1);
            widths[i] = left + right;
            shifts[i] = (left - right) / 2;
        }
        std::sort(widths.begin(), widths.end());
        std::sort(shifts.begin(), shifts.end());
        return {std::max(1.0, std::round(widths[PLACES / 2])), shifts[PLACES / 2]};
    }

    /// @return the width of the largest disc around a point
    double FindRoom(const Point& at) const
    {
        double least = INFINITY;
        for (int i = 0; i < 8; ++i)
        {
            least = std::min(
                least,
                Reach(at, {std::cos(i * PI / 4), std::sin(i * PI / 4)}, std::min(least, 500.0)));
        }
        return 2 * least;
    }

    void AddPatch(const Point& centre)
    {
        const Segment line{centre - Point{Reach(centre, {-1, 0}), 0},
                           centre + Point{Reach(centre, {1, 0}), 0}};
        m_walls.push_back({line, Measure(line).first});
    }

    void Follow(int start, int next)
    {
        std::vector<Point> chain{m_mask.GetCentre(start)};
        int last = start;
        while (m_followed.insert(std::minmax(last, next)).second)
        {
            chain.push_back(m_mask.GetCentre(next));
            const std::vector<int> links = ListLinks(next);
            const int before = std::exchange(last, next);
            if (links.size() != 2)
            {
                break;
            }
            next = links[links[0] == before ? 1 : 0];
        }
        if (chain.size() < 2)
        {
            return;
        }
        const bool startsFree = ListLinks(start).size() == 1;
        const bool endsFree = ListLinks(last).size() == 1;
        // Thinning leaves a spur towards each corner and bump of a thick wall.
        if (startsFree != endsFree &&
            static_cast<double>(chain.size()) <
                0.75 * FindRoom(startsFree ? chain.back() : chain.front()))
        {
            return;
        }
        const size_t first = m_walls.size();
        Simplify(chain, 0, chain.size() - 1);
        // It also wears half a thickness off each free end.
        const auto extend = [this](TracedWall& wall, Point Segment::*end, double sign) {
            const Point outwards = wall.line.GetDirection() * sign;
            wall.line.*end =
                wall.line.*end + outwards * Reach(wall.line.*end, outwards, wall.thickness);
        };
        if (startsFree && m_walls.size() > first)
        {
            extend(m_walls[first], &Segment::from, -1);
        }
        if (endsFree && m_walls.size() > first)
        {
            extend(m_walls.back(), &Segment::to, 1);
        }
    }

    /// Douglas and Peucker's splitting, until no pixel strays from its line.
    void Simplify(const std::vector<Point>& chain, size_t first, size_t last)
    {
        constexpr double STRAY = 1.45;
        Segment line{chain[first], chain[last]};
        size_t furthest = first;
        double distance = 0;
        for (size_t i = first; i < last; ++i)
        {
            const double stray = (line.FindNearest(chain[i]) - chain[i]).GetLength();
            furthest = stray > distance ? i : furthest;
            distance = std::max(distance, stray);
        }
        if (distance > STRAY)
        {
            Simplify(chain, first, furthest);
            Simplify(chain, furthest, last);
        }
        else if (line.GetLength() > 0)
        {
            // Joints dent the line by a pixel, which must not tilt a wall that lies along an axis.
            const Point middle = chain[(first + last) / 2];
            for (const auto axis : {&Point::x, &Point::y})
            {
                if (std::max(std::abs(line.from.*axis - middle.*axis),
                             std::abs(line.to.*axis - middle.*axis)) <= 1 &&
                    line.GetLength() > 12)
                {
                    line.from.*axis = line.to.*axis = middle.*axis;
                }
            }
            // A short piece at a joint would measure along the other wall.
            const double room = std::max(FindRoom(middle), 1.0);
            const auto [width, shift] = Measure(line);
            const Point across =
                line.GetDirection().TurnLeft() * (width > 1 && std::abs(shift) < 0.6 ? shift : 0);
            m_walls.push_back(
                {{line.from + across, line.to + across}, std::min(width, std::round(room + 1))});
        }
    }

    const Mask& m_mask;
    Mask m_skeleton;
    std::set<std::pair<int, int>> m_followed;
    std::vector<TracedWall> m_walls;
};

} // namespace

std::vector<TracedWall>
TraceWalls(const Mask& mask)
{
    return Tracer(mask).Run();
}

} // namespace mrfdpf
