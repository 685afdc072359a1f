#include "engine/engine.h"

#include "band/band-exact.h"

namespace mrfdpf
{

namespace
{

class UnjoinedNeighbourhoods : public Neighbourhoods
{
  public:
    explicit UnjoinedNeighbourhoods(Engine& engine)
        : m_engine(engine)
    {
    }

    Eigen::RowVectorXcd Sample(const End& a, const End& b) override
    {
        return m_engine.Sample(a, b);
    }

    size_t CountModes() const override
    {
        return 0;
    }

  private:
    Engine& m_engine;
};

} // namespace

Eigen::RowVectorXcd
Engine::Sample(const End& a, const End& b)
{
    return Solve(a, b, *MakeExactSolver())->Evaluate({0});
}

std::shared_ptr<Neighbourhoods>
Engine::JoinNeighbourhoods(const Position& /* a */,
                           const Position& /* b */,
                           double /* reach */,
                           double /* tolerance */)
{
    return std::make_shared<UnjoinedNeighbourhoods>(*this);
}

Eigen::MatrixXf
Engine::FindSlopes(const LinkEnds& /* links */, const SlopeColumns& /* columns */)
{
    throw InputError("only the 2D engine can be calibrated");
}

std::optional<Eigen::MatrixXcd>
Engine::ScatterByCrowd(const Crowd& /* crowd */,
                       const End& /* a */,
                       const End& /* b */,
                       const std::vector<double>& /* offsets */)
{
    return std::nullopt;
}

std::optional<double>
Engine::FindCrowdFactor(const Crowd& /* crowd */, const End& /* a */, const End& /* b */)
{
    return std::nullopt;
}

std::vector<std::optional<double>>
Engine::MapCrowdFactors(const Crowd& crowd, const Position& from, const std::vector<Position>& to)
{
    std::vector<std::optional<double>> factors(to.size());
    std::transform(to.begin(), to.end(), factors.begin(), [&](const Position& place) {
        return FindCrowdFactor(crowd, from, place);
    });
    return factors;
}

} // namespace mrfdpf
