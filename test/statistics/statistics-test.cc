#include "formats/scene-reader.h"
#include "plane/block-map.h"
#include "statistics/fading-statistics.h"
#include "support/mimo-fixtures.h"

namespace mrfdpf::statistics_test
{
namespace
{

using Model = ns3::MrFdpfChannelModel;

/// Metal walls at odd angles, with a screen across the straight line and a gap.
constexpr auto ECHOING_YAML = R"(walls:
  - {from: [0, 0], to: [6.3, 0.3], thickness: 0.01, material: metal}
  - {from: [6.3, 0.3], to: [5.9, 4.4], thickness: 0.01, material: metal}
  - {from: [5.9, 4.4], to: [0.6, 3.9], thickness: 0.01, material: metal}
  - {from: [0.6, 3.9], to: [0.1, 0.5], thickness: 0.01, material: metal}
  - {from: [2.2, 1], to: [2.7, 2.6], thickness: 0.01, material: metal}
)";

void
BlockMomentsEqualThoseOfTheCells(Law& law)
{
    PlanSolver solver(ReadScene(law.Write("office.csv", OFFICE_CSV)), CARRIER, MakeSettings(2));
    const Source source = solver.GetStencils().Make({1.5, 2}).taps;
    const std::shared_ptr<const Tree> tree = solver.GetTrees().Get(0);
    const Box whole = solver.GetLayout().GetBox();
    const Eigen::MatrixXcd field = tree->GetField(*tree->Emit({source}), whole);
    int fromFlows = 0;
    std::vector<BlockMap::Moments> zones = BlockMap(solver).Solve(source, whole, true);
    for (const BlockMap::Moments& zone : BlockMap(solver).Solve(source, whole))
    {
        zones.push_back({zone.box, zone.cells, zone.power, zone.envelope});
    }
    for (const BlockMap::Moments& block : zones)
    {
        std::vector<double> amplitudes;
        block.box.ForEachCell([&](const Index3& cell) {
            if (std::count(block.cells.begin(), block.cells.end(), block.box.IndexOf(cell)) > 0)
            {
                amplitudes.push_back(std::abs(field(whole.IndexOf(cell))));
            }
        });
        if (!amplitudes.empty())
        {
            const Eigen::Map<Eigen::ArrayXd> cells(amplitudes.data(), amplitudes.size());
            law.ExpectNear(block.power / cells.square().mean(), 1, 1e-4, "mean power");
            law.ExpectNear(block.envelope / cells.mean(), 1, 1e-4, "mean envelope");
            fromFlows += block.modePowers.empty() ? 0 : 1;
        }
    }
    law.ExpectAtLeast(fromFlows, 40, "blocks solved from their flows");
}

void
RiceKIsRecoveredAtAnyPower(Law& law)
{
    std::mt19937 random(1);
    std::normal_distribution<> normal(0, std::sqrt(0.5));
    for (const double k : {0, 1, 3, 10, 30})
    {
        for (const double amplitude : {1e-7, 1.0, 1e3})
        {
            Eigen::VectorXcd samples(400000);
            for (Complex& sample : samples)
            {
                sample = amplitude * (std::sqrt(k) + Complex{normal(random), normal(random)});
            }
            // Near 0 the moments change only as K squared, which widens the estimate.
            law.ExpectNear(EstimateRiceK(samples), k, k == 0 ? 0.15 : 0.05 * k, "K");
        }
    }
}

void
BlocksTellFreeSpaceFromAnEchoingRoom(Law& law)
{
    const auto open = MakeHelper(law, EMPTY_YAML, CARRIER, 1)
                          .CreateChannelModel()
                          ->GetBlockStatistics({0.3, 1, 1}, {5, 2, 1});
    law.Expect(open.area.IsInside({5, 2, 1}), "the block holds the point");
    law.ExpectNear(open.meanGainDb, FriisDb({0.3, 1, 1}, {5, 2, 1}), 0.2, "mean gain");
    law.ExpectNear(ToDb(open.meanEnvelope * open.meanEnvelope),
                   open.meanGainDb,
                   0.05,
                   "unfaded envelope");
    law.ExpectAtLeast(open.riceK, 100, "K in the open");
    law.ExpectAtMost(MakeHelper(law, ECHOING_YAML, CARRIER, 1)
                         .CreateChannelModel()
                         ->GetBlockStatistics({0.8, 0.9, 1}, {5, 3.3, 1})
                         .riceK,
                     1.5,
                     "K among echoes");
}

void
CorrelationFollowsBessel(Law& law)
{
    constexpr size_t ELEMENTS = 9;
    const auto model = MakeHelper(law, ECHOING_YAML, CARRIER, 1).CreateChannelModel();
    std::vector<Complex> mean(ELEMENTS);
    const std::vector<Position> places = DrawPositions({{3.8, 1.2}, {5.2, 3.2}}, 8);
    for (size_t i = 0; i < places.size(); ++i)
    {
        const auto line = MakeArray(ELEMENTS, 1, 22.5 * i);
        line->SetAttribute("AntennaHorizontalSpacing", ns3::DoubleValue(0.125));
        const Model::Matrix r =
            model->GetSpatialStatistics({1, 1.2, 1}, *MakeArray(1), ToVector(places[i]), *line)
                .correlation;
        for (size_t lag = 0; lag < ELEMENTS; ++lag)
        {
            mean[lag] += r[0][lag] / (1.0 * places.size());
        }
    }
    for (size_t lag = 0; lag < ELEMENTS; ++lag)
    {
        law.ExpectNear(mean[lag].real(),
                       std::cyl_bessel_j(0.0, 2 * PI * 0.125 * lag),
                       0.1,
                       Concat("lag ", lag));
    }
}

void
CapacityAndConditionFollowTheSingularValues(Law& law)
{
    const Complex j(0, 1);
    const Model::Matrix h{{0, 3.0 * j}, {1, 0}, {0, 0}};
    law.ExpectNear(Model::GetCapacity(h, 10), std::log2((1 + 5 * 9) * (1 + 5)), 1e-12, "capacity");
    law.ExpectNear(Model::GetConditionNumber(h), 3, 1e-12, "condition number");
}

void
DrawsHaveTheStatisticsAndRepeat(Law& law)
{
    // A steady wave with K = 3 over uncorrelated scatter.
    const Eigen::Vector4cd steady(1, Complex(0, 1), -1, 1);
    const Eigen::MatrixXcd correlation =
        0.75 * steady * steady.adjoint() + 0.25 * Eigen::Matrix4cd::Identity();
    ns3::MrFdpfRicianChannel channel({-60, 3, ToNested(correlation), 2});
    law.Expect(channel.AssignStreams(7) == 2, "streams");
    const Model::Matrix first = channel.Draw();
    Eigen::MatrixXcd draws(4, 40000);
    for (auto column : draws.colwise())
    {
        column = FromNested(channel.Draw()).transpose().reshaped();
    }
    law.ExpectAtMost((draws * draws.adjoint() / (1e-6 * draws.cols()) - correlation).norm(),
                     0.04,
                     "correlation");
    law.ExpectNear(EstimateRiceK(draws.row(2).transpose()), 3, 0.2, "K");
    channel.AssignStreams(7);
    law.Expect(channel.Draw() == first, "the same streams give the same draws");
    channel.AssignStreams(9);
    law.Expect(channel.Draw() != first, "other streams give other draws");
}

const LawSuite SUITE("statistics",
                     {LAW(BlockMomentsEqualThoseOfTheCells),
                      LAW(RiceKIsRecoveredAtAnyPower),
                      LAW(BlocksTellFreeSpaceFromAnEchoingRoom),
                      LAW(CorrelationFollowsBessel),
                      LAW(CapacityAndConditionFollowTheSingularValues),
                      LAW(DrawsHaveTheStatisticsAndRepeat)});

} // namespace
} // namespace mrfdpf::statistics_test
