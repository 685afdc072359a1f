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

} // namespace mrfdpf
