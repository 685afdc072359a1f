#include "band/band-series.h"

#include "band/expansion.h"
#include "base/units.h"

namespace mrfdpf
{
namespace
{

/// The terms' growth needs some steps to settle, even where few terms are summed.
constexpr int STEPS_TO_SETTLE = 12;
constexpr int MAX_AUTOMATIC_ORDER = 200;

struct Series
{
    Band band;
    Settings settings;

    ReducedSystem operator()(const ShiftedSystem& system,
                             const Shifts& shifts,
                             double faintestPower) const
    {
        // Terms are taken at the band's far edge, where they are largest.
        const double edge = std::max(std::abs(shifts(-1)), std::abs(shifts(1)));
        Eigen::VectorXcd field = system.Start();
        std::vector<Eigen::RowVectorXcd> terms{system.Read(field)};
        const double power = std::max(terms[0].cwiseAbs2().mean(), faintestPower);
        const int order = settings.seriesOrder > 0 ? settings.seriesOrder : MAX_AUTOMATIC_ORDER;
        double size = 1; // Kept apart from the field, which would underflow in float
        double tail = 0;
        double errorDb = 0;
        for (int n = 1; n <= std::max(order + 2, STEPS_TO_SETTLE); ++n)
        {
            const double before = field.norm();
            field = system.Apply(field);
            const double growth = edge * field.norm() / before;
            field *= -edge / growth;
            size *= growth;
            terms.emplace_back(size * system.Read(field));
            if (growth >= 1 && n >= STEPS_TO_SETTLE)
            {
                throw ToleranceError(Concat("the series diverges: it holds only within about ",
                                            FormatQuantity(band.halfWidth / growth, "Hz"),
                                            " of the centre, and the band reaches ",
                                            FormatQuantity(band.halfWidth, "Hz"),
                                            "; set ",
                                            DescribeOption("Method"),
                                            " to auto or krylov"));
            }
            const double last =
                std::sqrt(std::max(terms[n].cwiseAbs2().mean(), terms[n - 1].cwiseAbs2().mean()));
            tail += n > order ? std::sqrt(terms[n].cwiseAbs2().mean()) : 0;
            errorDb = ToDb(std::pow(tail + last * growth / (1 - growth), 2) / power);
            if (settings.seriesOrder == 0 && n >= STEPS_TO_SETTLE && errorDb < settings.toleranceDb)
            {
                break;
            }
        }
        if (errorDb > settings.toleranceDb)
        {
            ReportShortfall(order, errorDb);
        }
        terms.resize(std::min<size_t>(terms.size(), order + 1));
        return [terms, edge](Complex shift) {
            Eigen::RowVectorXcd sum = terms.back();
            for (auto term = terms.rbegin() + 1; term != terms.rend(); ++term)
            {
                sum = sum * (shift / edge) + *term;
            }
            return sum;
        };
    }

    /// An order that the user fixed is theirs to study, so falling short is then only a warning.
    void ReportShortfall(int order, double errorDb) const
    {
        const std::string message = Concat("the series of order ",
                                           order,
                                           " has an error of about ",
                                           std::round(errorDb),
                                           " dB at the band's edge, short of the ",
                                           DescribeOption("Tolerance"),
                                           " of ",
                                           settings.toleranceDb,
                                           " dB");
        if (settings.seriesOrder == 0)
        {
            throw ToleranceError(message);
        }
        WarnOnce(Concat("series of order ", order), message);
    }
};

} // namespace

std::unique_ptr<BandSolver>
MakeSeriesSolver(const Band& band, const Settings& settings)
{
    return MakeExpansionSolver(band, 1, Series{band, settings});
}

} // namespace mrfdpf
