#include "band/band-solver.h"

#include "band/band-interpolation.h"
#include "band/band-krylov.h"
#include "band/band-series.h"

namespace mrfdpf
{
namespace
{

class ExactResponse : public BandResponse
{
  public:
    explicit ExactResponse(std::shared_ptr<Link> link)
        : m_link(std::move(link))
    {
    }

    Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) override
    {
        Eigen::MatrixXcd values;
        const auto count = static_cast<Eigen::Index>(offsets.size());
        for (Eigen::Index i = 0; i < count; ++i)
        {
            const Eigen::RowVectorXcd sample = m_link->Sample({offsets[i]}, {offsets[i], 0});
            values.resize(count, sample.size());
            values.row(i) = sample;
        }
        return values;
    }

    size_t CountBytes() const override
    {
        constexpr size_t TWO_STENCILS = 2048;
        return TWO_STENCILS;
    }

  private:
    std::shared_ptr<Link> m_link;
};

class ExactSolver : public BandSolver
{
  public:
    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<Link>& link) override
    {
        return std::make_shared<ExactResponse>(link);
    }

    std::vector<double> ListTrees(size_t /* count */) override
    {
        return {0};
    }
};

/// Tries the cheaper solver, and the other for a link on which that one fails.
class AutomaticSolver : public BandSolver
{
  public:
    AutomaticSolver(std::unique_ptr<BandSolver> first, std::unique_ptr<BandSolver> second)
        : m_first(std::move(first)),
          m_second(std::move(second))
    {
    }

    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<Link>& link) override
    {
        try
        {
            return m_first->Solve(link);
        }
        catch (const ToleranceError& error)
        {
            WarnOnce("second band solver",
                     Concat(error.what(), ". The other method is tried on such links, at a cost"));
            return m_second->Solve(link);
        }
    }

    std::vector<double> ListTrees(size_t count) override
    {
        return m_first->ListTrees(count);
    }

    size_t ForecastTrees(double links) override
    {
        return m_first->ForecastTrees(links);
    }

  private:
    std::unique_ptr<BandSolver> m_first;
    std::unique_ptr<BandSolver> m_second;
};

/// Both methods' work grows with the echoes that the band resolves. Krylov needs every port.
bool
IsKrylovCheaper(const Band& band, const Engine::Outline& outline, const Settings& settings)
{
    const double echoes = band.CountEchoes(outline.span);
    const double pieces = CountKrylovPieces(band);
    const double interpolation = (6 + echoes) * outline.treeFlops;
    const double sweeps = settings.sources * (12 * pieces + 4 * echoes);
    return settings.sources > 0 && outline.keepsAllPorts &&
           pieces * outline.treeFlops + sweeps * outline.sweepFlops < interpolation;
}

} // namespace

size_t
ForecastFrequencies(const Band& band, double span, double links, const Settings& settings)
{
    // Fitted to three floors, from 20 to 320 MHz. A few links ring far longer than the rest.
    const double atDefault =
        6 + std::pow(band.CountEchoes(span), 0.9) * (1.4 + 0.17 * std::log(std::max(links, 1.0)));
    const auto count = static_cast<size_t>(atDefault * (10 - settings.toleranceDb) / 40);
    if (band.halfWidth == 0)
    {
        return 1;
    }
    return settings.maxTrees > 0 ? std::min<size_t>(count, settings.maxTrees) : count;
}

std::unique_ptr<BandSolver>
BandSolver::MakeExact()
{
    return std::make_unique<ExactSolver>();
}

std::unique_ptr<BandSolver>
BandSolver::Make(const Band& band, const Engine::Outline& outline, const Settings& settings)
{
    switch (band.halfWidth == 0 ? BandMethod::EXACT : settings.method)
    {
    case BandMethod::EXACT:
        return MakeExact();
    case BandMethod::SERIES:
        return MakeSeriesSolver(band, settings);
    case BandMethod::KRYLOV:
        return MakeKrylovSolver(band, settings);
    case BandMethod::INTERPOLATE:
        return MakeInterpolationSolver(band, outline, settings);
    case BandMethod::AUTO:
        break;
    }
    std::unique_ptr<BandSolver> first = MakeInterpolationSolver(band, outline, settings);
    std::unique_ptr<BandSolver> second = MakeKrylovSolver(band, settings);
    if (IsKrylovCheaper(band, outline, settings))
    {
        std::swap(first, second);
    }
    return std::make_unique<AutomaticSolver>(std::move(first), std::move(second));
}

} // namespace mrfdpf
