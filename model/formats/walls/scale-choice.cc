#include "formats/walls/scale-choice.h"

#include "formats/walls/stated-lengths.h"

#include <iomanip>

namespace mrfdpf
{
namespace
{

// In the units of Proportions::FindMisfit(), where 2 is odds of seven to one.
constexpr double LIKE_A_BUILDING = 5;
constexpr double CLEAR_LEAD = 2;
constexpr double DOUBTS_HEADER = 4;
constexpr double OVERRULES_HEADER = 5;

struct Unit
{
    const char* name;
    double metres;
    double handicap; ///< The metric ones are the commoner
};

constexpr std::array<Unit, 5> UNITS{{{"millimetres", 0.001, 0},
                                     {"centimetres", 0.01, 0},
                                     {"metres", 1, 0},
                                     {"inches", 0.0254, 0.9},
                                     {"feet", 0.3048, 1.4}}};

struct Reading
{
    double scale;
    std::string name;
    double misfit;
};

bool
Agree(double a, double b)
{
    return std::abs(a / b - 1) < 0.02;
}

bool
IsAbsurd(double metres)
{
    return metres < 2 || metres > 1000;
}

class ScaleJudge
{
  public:
    ScaleJudge(const Plan& plan, const Drawing& drawing, const Proportions& proportions)
        : m_plan(plan),
          m_drawing(drawing),
          m_sizes(proportions),
          m_header(drawing.metresPerUnit)
    {
    }

    ScaleChoice Choose()
    {
        ListReadings();
        const double misfit = m_header > 0 ? m_sizes.FindMisfit(m_header, true) : INFINITY;
        const double lead = m_readings.empty() ? 0 : misfit - m_readings[0].misfit;
        const bool isContradicted = m_isMeasured && !HasReading(m_header);
        constexpr double LARGEST_PAPER = 1.3;
        const double size = m_sizes.size * m_header;
        const bool isPossible =
            m_header > 0 && (m_drawing.isPage ? size > LARGEST_PAPER && size < 1000
                                              : !IsAbsurd(size) || lead < CLEAR_LEAD);
        if (isPossible && !isContradicted && lead < DOUBTS_HEADER && misfit < 2 * LIKE_A_BUILDING)
        {
            return {m_header, "the header"};
        }
        const bool isClear =
            !m_readings.empty() &&
            m_readings[0].misfit < LIKE_A_BUILDING * (m_isMeasured ? 2 : 1) &&
            (m_readings.size() == 1 || m_readings[1].misfit - m_readings[0].misfit > CLEAR_LEAD);
        if (!isClear || (isPossible && !isContradicted && lead < OVERRULES_HEADER))
        {
            Refuse();
        }
        const Reading& best = m_readings[0];
        const std::string before =
            m_header > 0 && !m_drawing.isPage
                ? "its header makes it " + m_sizes.Describe(m_header) + ". It is read "
                : "it is read ";
        WarnOnce("scale of " + m_plan.file,
                 Concat(m_plan.file,
                        ": ",
                        before,
                        best.name,
                        ", which makes it ",
                        m_sizes.Describe(best.scale),
                        ". To choose, give scale: under plan: in a YAML scene"));
        return {best.scale, best.name};
    }

    std::string Suggest() const
    {
        const auto misfit = [&](const Unit& unit) {
            return m_sizes.FindMisfit(unit.metres) + unit.handicap;
        };
        const Unit& unit =
            *std::min_element(UNITS.begin(), UNITS.end(), [&](const Unit& a, const Unit& b) {
                return misfit(a) < misfit(b);
            });
        const double scale =
            m_drawing.isPage && (m_sizes.door || m_header > 0) ? m_sizes.GuessScale() : unit.metres;
        return Concat(std::setprecision(3),
                      "with scale: ",
                      scale,
                      scale == unit.metres ? Concat(" (", unit.name, ")") : "",
                      " it would be ",
                      m_sizes.Describe(scale));
    }

  private:
    bool HasReading(double scale) const
    {
        return std::any_of(m_readings.begin(), m_readings.end(), [&](const Reading& reading) {
            return Agree(reading.scale, scale);
        });
    }

    void Offer(double scale, const std::string& name, double handicap = 0)
    {
        if (!HasReading(scale))
        {
            m_readings.push_back({scale, name, m_sizes.FindMisfit(scale) + handicap});
        }
    }

    /// Dimensions are rounded, so a unit or a stated scale that they agree with is the exact one.
    void OfferMeasured(double scale,
                       const std::vector<double>& stated,
                       double tolerance,
                       double handicap)
    {
        std::vector<double> exact;
        exact.reserve(stated.size() + UNITS.size());
        for (const double ratio : stated)
        {
            exact.push_back(ratio * m_header);
        }
        for (const Unit& unit : UNITS)
        {
            if (!m_drawing.isPage || tolerance <= 0.01)
            {
                exact.push_back(unit.metres);
            }
        }
        exact.insert(exact.begin(), m_header);
        const auto near = std::find_if(exact.begin(), exact.end(), [&](double value) {
            return std::abs(value / scale - 1) < tolerance;
        });
        const double chosen = near == exact.end() ? scale : *near;
        Offer(chosen, Concat("at ", chosen, " m a unit, by its dimensions"), handicap);
    }

    void ListReadings()
    {
        const std::vector<double> stated =
            m_header > 0 && m_drawing.isPage ? FindPaperScales(m_drawing) : std::vector<double>();
        if (const std::optional<Dimensioning> dimensions = FindDimensioning(m_drawing))
        {
            for (const Unit& unit : UNITS)
            {
                const double scale = dimensions->perUnit * unit.metres;
                const bool isStated = std::any_of(stated.begin(), stated.end(), [&](double ratio) {
                    return Agree(scale, ratio * m_header);
                });
                // Feet and inches are written with their marks, unless they are the drawing's unit.
                if (dimensions->isInMetres ? unit.metres == 1
                                           : unit.handicap == 0 || Agree(dimensions->perUnit, 1))
                {
                    OfferMeasured(scale,
                                  stated,
                                  dimensions->tolerance,
                                  unit.handicap - (isStated ? CLEAR_LEAD : 0));
                }
            }

            // One dimension may have been typed over.
            m_isMeasured =
                (dimensions->count > 1 || HasReading(m_header)) &&
                std::any_of(m_readings.begin(), m_readings.end(), [](const Reading& each) {
                    return each.misfit < 2 * LIKE_A_BUILDING;
                });
        }
        for (const double ratio : m_isMeasured ? std::vector<double>() : stated)
        {
            // A sheet that was fitted to smaller paper has doors that nobody can pass.
            const double door = m_sizes.door.value_or(0) * ratio * m_header;
            if (m_sizes.door ? door > 0.66 && door < 1.15
                             : !m_sizes.leaf || *m_sizes.leaf * ratio * m_header > 0.66)
            {
                Offer(ratio * m_header, Concat("at 1:", ratio, ", as its text says"));
            }
        }
        for (size_t i = 0; i < UNITS.size() && !m_isMeasured && !m_drawing.isPage; ++i)
        {
            Offer(UNITS[i].metres, Concat("in ", UNITS[i].name), UNITS[i].handicap);
        }
        std::stable_sort(m_readings.begin(),
                         m_readings.end(),
                         [](const Reading& a, const Reading& b) { return a.misfit < b.misfit; });
    }

    [[noreturn]] void Refuse() const
    {
        Location{m_plan.file}.Fail(
            m_header > 0 ? "by its header the drawing is " + m_sizes.Describe(m_header) +
                               ", and it has no scale that is clearly right"
                         : Concat("the drawing has no scale, and is ", m_sizes.size, " units long"),
            ". Name it under plan: in a YAML scene, with scale: in metres a unit",
            m_drawing.isPage && m_header > 0 ? ", or as \"1:100\"; " : "; ",
            Suggest());
    }

    const Plan& m_plan;
    const Drawing& m_drawing;
    const Proportions& m_sizes;
    double m_header;
    std::vector<Reading> m_readings; ///< The likeliest first
    bool m_isMeasured{false};        ///< Whether dimensions leave no others
};

} // namespace

ScaleChoice
ChooseScale(const Plan& plan, const Drawing& drawing, const Proportions& proportions)
{
    ScaleJudge judge(plan, drawing, proportions);
    if (!plan.scale && !plan.paperScale)
    {
        return judge.Choose();
    }
    if (!plan.scale && drawing.metresPerUnit == 0)
    {
        plan.where.Fail(plan.file, " has no size on paper, so give scale: in metres a unit");
    }
    const double scale = plan.scale ? *plan.scale : *plan.paperScale * drawing.metresPerUnit;
    if (IsAbsurd(proportions.size * scale))
    {
        WarnOnce("size of " + plan.file,
                 Concat(plan.file,
                        " comes out ",
                        proportions.size * scale,
                        " m long; ",
                        judge.Suggest()));
    }
    return {scale, "the scene"};
}

} // namespace mrfdpf
