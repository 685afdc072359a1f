#include "band/band-choice.h"

#include "band/band-exact.h"
#include "band/band-interpolation.h"
#include "band/band-krylov.h"
#include "band/band-series.h"

namespace mrfdpf
{
namespace
{

/// Tries the cheaper solver, and the other for a function on which that one fails.
class AutomaticSolver : public BandSolver
{
  public:
    AutomaticSolver(std::unique_ptr<BandSolver> first, std::unique_ptr<BandSolver> second)
        : m_first(std::move(first)),
          m_second(std::move(second))
    {
    }

    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<BandFunction>& function) override
    {
        try
        {
            return m_first->Solve(function);
        }
        catch (const ToleranceError& error)
        {
            WarnOnce("second band solver",
                     Concat(error.what(), ". The other method is tried on such links, at a cost"));
            return m_second->Solve(function);
        }
    }

    std::vector<double> ListOffsets(size_t count) override
    {
        return m_first->ListOffsets(count);
    }

    size_t ForecastOffsets(double links) override
    {
        return m_first->ForecastOffsets(links);
    }

  private:
    std::unique_ptr<BandSolver> m_first;
    std::unique_ptr<BandSolver> m_second;
};

/// Both methods' work grows with the echoes that the band resolves.
bool
IsKrylovCheaper(const Band& band, const FunctionTraits& traits, const Settings& settings)
{
    const double echoes = band.CountEchoes(traits.transit);
    const double pieces = CountKrylovPieces(band);
    const double interpolation = (6 + echoes) * traits.sampleFlops;
    const double sweeps = settings.sources * (12 * pieces + 4 * echoes);
    return settings.sources > 0 && traits.expandsSamples &&
           pieces * traits.sampleFlops + sweeps * traits.applyFlops < interpolation;
}

} // namespace

std::unique_ptr<BandSolver>
MakeBandSolver(const Band& band, const FunctionTraits& traits, const Settings& settings)
{
    switch (band.halfWidth == 0 ? BandMethod::EXACT : settings.method)
    {
    case BandMethod::EXACT:
        return MakeExactSolver();
    case BandMethod::SERIES:
        return MakeSeriesSolver(band, settings);
    case BandMethod::KRYLOV:
        return MakeKrylovSolver(band, settings);
    case BandMethod::INTERPOLATE:
        return MakeInterpolationSolver(band, traits, settings);
    case BandMethod::AUTO:
        break;
    }
    std::unique_ptr<BandSolver> first = MakeInterpolationSolver(band, traits, settings);
    std::unique_ptr<BandSolver> second = MakeKrylovSolver(band, settings);
    if (IsKrylovCheaper(band, traits, settings))
    {
        std::swap(first, second);
    }
    return std::make_unique<AutomaticSolver>(std::move(first), std::move(second));
}

} // namespace mrfdpf
