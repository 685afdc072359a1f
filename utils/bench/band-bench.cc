#include "bench/bench.h"
#include "channel/delay-statistics.h"
#include "channel/tree-series.h"
#include "channel/units.h"

#include <iostream>

namespace mrfdpf
{

void
BenchBand()
{
    std::cout << "Reference office, one link over 20 MHz, against 52 exact trees" << std::endl;
    const auto solve = [](BandMethod method, int sources, Eigen::VectorXcd& response) {
        Settings settings = MakeReferenceSettings();
        settings.method = method;
        settings.sources = sources;
        return MeasureSeconds([&] {
            std::vector<Complex> values =
                Channel::Open(settings)->GetResponse({{6, 10, 2.5}},
                                                     {{22, 4, 1}},
                                                     SpreadOverBand(settings, 52));
            response = Eigen::Map<Eigen::VectorXcd>(values.data(), 52);
        });
    };
    Eigen::VectorXcd exact;
    const double exactSeconds = solve(BandMethod::EXACT, 0, exact);
    for (const int sources : {1, 0})
    {
        Eigen::VectorXcd response;
        const size_t before = TreeSeries::CountBuilt();
        ReportRatio(sources == 1 ? "auto, planned for one link" : "auto, planned for many links",
                    solve(BandMethod::AUTO, sources, response),
                    exactSeconds,
                    "s");
        ReportValue("  trees", static_cast<double>(TreeSeries::CountBuilt() - before), "");
        ReportValue("  error", ToDb((response - exact).squaredNorm() / exact.squaredNorm()), "dB");
    }
}

} // namespace mrfdpf
