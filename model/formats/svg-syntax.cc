#include "formats/svg-syntax.h"

#include "base/text.h"

#include <charconv>
#include <iomanip>
#include <map>
#include <utility>

namespace mrfdpf
{
namespace
{

class Scanner
{
  public:
    Scanner(const std::string& text, const Location& where)
        : m_text(text),
          m_where(where)
    {
    }

    /// @return the next letter, or 0 at the end
    char Peek()
    {
        m_at = std::min(m_text.find_first_not_of(" \t\n,", m_at), m_text.size());
        return m_text[m_at];
    }

    char Take()
    {
        const char letter = Peek();
        m_at += letter == 0 ? 0 : 1;
        return letter;
    }

    bool HasNumber()
    {
        return std::string_view("+-.0123456789").find(Peek()) != std::string_view::npos;
    }

    double TakeNumber()
    {
        m_at += Peek() == '+' ? 1 : 0;
        double value = 0;
        const auto result =
            std::from_chars(m_text.data() + m_at, m_text.data() + m_text.size(), value);
        if (result.ec != std::errc() || !std::isfinite(value))
        {
            Fail("a number");
        }
        m_at = result.ptr - m_text.data();
        return value;
    }

    Point TakePoint()
    {
        const double x = TakeNumber();
        return {x, TakeNumber()};
    }

    [[noreturn]] void Fail(const char* expected) const
    {
        m_where.Fail("expected ", expected, " at ", Quote(m_text.substr(m_at, 20)));
    }

  private:
    const std::string& m_text;
    const Location& m_where;
    size_t m_at{0};
};

void
AddBezier(std::vector<Point>& points, const std::vector<Point>& controls)
{
    constexpr int STEPS = 16;
    for (int step = 1; step <= STEPS; ++step)
    {
        std::vector<Point> level = controls;
        for (; level.size() > 1; level.pop_back())
        {
            for (size_t i = 0; i + 1 < level.size(); ++i)
            {
                level[i] = level[i] + (level[i + 1] - level[i]) * (1.0 * step / STEPS);
            }
        }
        points.push_back(level[0]);
    }
}

/// Works on the unit circle, where the centre lies on the chord's bisector.
void
AddArc(std::vector<Point>& points, Scanner& scanner, const Point& base)
{
    const Point given = scanner.TakePoint();
    Point radii{std::abs(given.x), std::abs(given.y)};
    const double turn = scanner.TakeNumber() * PI / 180;
    const bool large = scanner.Take() == '1';
    const bool positive = scanner.Take() == '1';
    const Point from = points.back();
    const Point to = base + scanner.TakePoint();
    if (radii.x > 0 && radii.y > 0 && !(from == to))
    {
        Point half = (Transform::Scale(1 / radii.x, 1 / radii.y) *
                      Transform::Turn(-turn))((to - from) * 0.5);
        const double growth = std::max(1.0, half.GetLength());
        radii = radii * growth;
        half = half * (1 / growth);
        const double shorter = 2 * std::asin(std::min(1.0, half.GetLength()));
        const Point centre = half.TurnLeft() * ((large == positive ? -1 : 1) *
                                                std::cos(shorter / 2) / half.GetLength());
        const Point start = (half + centre) * -1;
        const std::vector<Point> arc =
            TraceArc(std::atan2(start.y, start.x),
                     (positive ? 1 : -1) * (large ? 2 * PI - shorter : shorter));
        const Transform place = Transform::Shift((from + to) * 0.5) * Transform::Turn(turn) *
                                Transform::Scale(radii.x, radii.y) * Transform::Shift(centre);
        std::transform(arc.begin() + 1, arc.end() - 1, std::back_inserter(points), place);
    }
    points.push_back(to);
}

/// @param mirrored the last curve's control point, mirrored; it is set for the next
void
AddPathStep(std::vector<Point>& points,
            char command,
            Scanner& scanner,
            const Point& base,
            std::optional<std::pair<size_t, Point>>& mirrored)
{
    const Point at = points.back();
    const auto previous = std::exchange(mirrored, std::nullopt);
    if (command == 'l' || command == 'h' || command == 'v')
    {
        const double x = command == 'v' ? at.x : base.x + scanner.TakeNumber();
        points.push_back({x, command == 'h' ? at.y : base.y + scanner.TakeNumber()});
    }
    else if (command == 'a')
    {
        AddArc(points, scanner, base);
    }
    else if (std::string_view("csqt").find(command) != std::string_view::npos)
    {
        const size_t count = command == 'c' || command == 's' ? 4 : 3;
        std::vector<Point> controls{at};
        if (command == 's' || command == 't')
        {
            controls.push_back(previous && previous->first == count ? previous->second : at);
        }
        while (controls.size() < count)
        {
            controls.push_back(base + scanner.TakePoint());
        }
        AddBezier(points, controls);
        mirrored = {count, controls.back() * 2 - controls[count - 2]};
    }
    else
    {
        scanner.Fail("a path command before the text");
    }
}

} // namespace

std::vector<double>
ParseSvgNumbers(const std::string& text, const Location& where)
{
    std::vector<double> numbers;
    for (Scanner scanner(text, where); scanner.Peek() != 0;)
    {
        numbers.push_back(scanner.TakeNumber());
    }
    return numbers;
}

Transform
ParseSvgTransform(const std::string& text, const Location& where)
{
    Transform whole;
    std::istringstream steps(text);
    for (std::string step;
         std::getline(steps, step, ')') && !Trim(step).empty() && Trim(step) != "none";)
    {
        const size_t open = std::min(step.find('('), step.size() - 1);
        std::string name = step.substr(0, open);
        std::replace(name.begin(), name.end(), ',', ' ');
        name = NormalizeName(name);
        std::vector<double> n = ParseSvgNumbers(step.substr(open + 1), where);
        const size_t given = n.size();
        n.resize(6);
        const double radians = n[0] * PI / 180;
        const std::map<std::string, Transform> meanings{
            {"matrix", {{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}}},
            {"translate", Transform::Shift({n[0], n[1]})},
            {"scale", Transform::Scale(n[0], given > 1 ? n[1] : n[0])},
            {"rotate",
             Transform::Shift({n[1], n[2]}) * Transform::Turn(radians) *
                 Transform::Shift({-n[1], -n[2]})},
            {"skewx", {{1, 0}, {std::tan(radians), 1}, {}}},
            {"skewy", {{1, std::tan(radians)}, {0, 1}, {}}}};
        if (meanings.count(name) == 0 || given == 0 || given > 6 || (name == "matrix" && given < 6))
        {
            where.Fail("cannot read the transform ", Quote(step));
        }
        whole = whole * meanings.at(name);
    }
    return whole;
}

std::vector<std::vector<Point>>
ParseSvgPath(const std::string& text, const Location& where)
{
    std::vector<std::vector<Point>> paths{{Point{}}};
    std::optional<std::pair<size_t, Point>> mirrored;
    size_t finished = 0;
    char letter = 0;
    for (Scanner scanner(text, where); scanner.Peek() != 0;)
    {
        letter = scanner.HasNumber() ? letter : scanner.Take();
        const char command = static_cast<char>(letter | 0x20);
        const Point base = letter == command ? paths.back().back() : Point{};
        if (command == 'm' || command == 'z')
        {
            const Point start = command == 'm' ? base + scanner.TakePoint() : paths.back().front();
            if (command == 'z')
            {
                paths.back().push_back(start);
            }
            finished += paths.back().size();
            paths.push_back({start});
            mirrored.reset();
            letter = command == 'z' ? '\0' : letter == 'm' ? 'l' : 'L';
        }
        else
        {
            AddPathStep(paths.back(), command, scanner, base, mirrored);
        }
        if (finished + paths.back().size() > MAX_DRAWING_POINTS)
        {
            where.Fail("a path has more points than the limit of ", MAX_DRAWING_POINTS);
        }
    }
    return paths;
}

std::optional<std::string>
ParseColor(const std::string& text)
{
    static const std::map<std::string, std::string> names{{"black", "000000"},
                                                          {"white", "ffffff"},
                                                          {"red", "ff0000"},
                                                          {"green", "008000"},
                                                          {"blue", "0000ff"},
                                                          {"lime", "00ff00"},
                                                          {"yellow", "ffff00"},
                                                          {"cyan", "00ffff"},
                                                          {"magenta", "ff00ff"},
                                                          {"gray", "808080"},
                                                          {"grey", "808080"},
                                                          {"silver", "c0c0c0"},
                                                          {"orange", "ffa500"},
                                                          {"brown", "a52a2a"},
                                                          {"purple", "800080"},
                                                          {"navy", "000080"},
                                                          {"maroon", "800000"},
                                                          {"olive", "808000"},
                                                          {"teal", "008080"}};
    std::string word = NormalizeName(text);
    if (names.count(word) > 0)
    {
        return "#" + names.at(word);
    }
    if (word.rfind("rgb(", 0) == 0)
    {
        std::replace_if(
            word.begin(),
            word.end(),
            [](char c) { return c == ',' || c == '_' || c == '%'; },
            ' ');
        std::istringstream parts(word.substr(4));
        std::string color = "#";
        for (double part = 0; color.size() < 7 && parts >> part;)
        {
            const double level = text.find('%') == std::string::npos ? part : 2.55 * part;
            color += Concat(std::hex,
                            std::setfill('0'),
                            std::setw(2),
                            std::lround(std::clamp(level, 0.0, 255.0)));
        }
        word = color;
    }
    if (word.size() == 4 && word[0] == '#')
    {
        word = {'#', word[1], word[1], word[2], word[2], word[3], word[3]};
    }
    const bool hex = word.size() == 7 && word[0] == '#' &&
                     word.find_first_not_of("0123456789abcdef", 1) == std::string::npos;
    return hex ? std::optional(word) : std::nullopt;
}

} // namespace mrfdpf
