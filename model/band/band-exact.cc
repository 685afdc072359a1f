#include "band/band-exact.h"

namespace mrfdpf
{

namespace
{

class ExactResponse : public BandResponse
{
  public:
    explicit ExactResponse(std::shared_ptr<BandFunction> function)
        : m_function(std::move(function))
    {
    }

    Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) override
    {
        Eigen::MatrixXcd values;
        const auto count = static_cast<Eigen::Index>(offsets.size());
        for (Eigen::Index i = 0; i < count; ++i)
        {
            const Eigen::RowVectorXcd sample = m_function->Sample({offsets[i]}, {offsets[i], 0});
            values.resize(count, sample.size());
            values.row(i) = sample;
        }
        return values;
    }

    size_t CountBytes() const override
    {
        constexpr size_t TYPICAL_FUNCTION = 2048;
        return TYPICAL_FUNCTION;
    }

  private:
    std::shared_ptr<BandFunction> m_function;
};

class ExactSolver : public BandSolver
{
  public:
    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<BandFunction>& function) override
    {
        return std::make_shared<ExactResponse>(function);
    }

    std::vector<double> ListOffsets(size_t /* count */) override
    {
        return {0};
    }
};

} // namespace

std::unique_ptr<BandSolver>
MakeExactSolver()
{
    return std::make_unique<ExactSolver>();
}

} // namespace mrfdpf
