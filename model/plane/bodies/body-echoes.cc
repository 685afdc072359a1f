#include "plane/bodies/body-echoes.h"

#include "plane/bodies/front.h"
#include "plane/bodies/probe-readers.h"
#include "tree/algebra/dense.h"
#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{

using Eigen::Index;

BodyEchoes::BodyEchoes(ProbePasses& passes)
    : m_passes(passes),
      m_couplings(4 * passes.GetSolver().GetBudget().ForResults())
{
}

const BodyEchoes::Coupling&
BodyEchoes::Couple(const Index3& from, const Index3& to, double offset, size_t people)
{
    const NumberKey<5> key{1.0 * from[0], 1.0 * from[1], 1.0 * to[0], 1.0 * to[1], offset};
    if (const Coupling* known = m_couplings.Find(key))
    {
        return *known;
    }
    PlanSolver& solver = m_passes.GetSolver();
    HarmonicProbes& probes = m_passes.GetProbes(offset);
    const auto a = probes.Get(from);
    const auto b = probes.Get(to);
    const Segment way{solver.GetLayout().GetCentre(from), solver.GetLayout().GetCentre(to)};
    const SharedEmission sent = m_passes.Emit(*a, {offset}, people)[0];
    Coupling coupling{
        sent->Couple(*m_passes.Emit(*b, {offset}, people)[0]).cast<std::complex<float>>(),
        way.GetLength() < 2 * probes.GetNearRadius() &&
            !solver.GetGrid().GetWalls().IsBlocked(way)};
    if (coupling.isNear)
    {
        const Box both = a->box.Including(b->box);
        const int stride = std::max(both.size[0], both.size[1]);
        const std::vector<Complex> table =
            LatticeWave(solver.GetLayout().GetWavenumber(offset)).TabulateNearField(stride);
        const Eigen::MatrixXcf free = Eigen::MatrixXcf::NullaryExpr(
            a->weights.rows(),
            b->weights.rows(),
            [&](Index i, Index j) {
                return static_cast<std::complex<float>>(
                    table[std::abs(a->cells[i][1] - b->cells[j][1]) * stride +
                          std::abs(a->cells[i][0] - b->cells[j][0])]);
            });
        Eigen::MatrixXcf read(free.rows(), b->weights.cols());
        solver.RunEach(1, [&](size_t) { Dense<float>::MultiplyByReal(read, free, b->weights); });
        coupling.harmonics -= a->weights.transpose().lazyProduct(read);
    }
    coupling.harmonics *= std::complex<float>(0, 4);
    const size_t bytes = coupling.harmonics.size() * sizeof(std::complex<float>);
    return m_couplings.Insert(key, std::move(coupling), bytes);
}

const Eigen::MatrixXcf&
BodyEchoes::GetResponse(const Stance& stance, double offset)
{
    if (std::exchange(m_crowd, stance.id) != stance.id)
    {
        m_responses.clear();
    }
    if (const auto known = m_responses.find(offset); known != m_responses.end())
    {
        return known->second;
    }
    const auto& [id, people, ownScattering, anchors, shifts, pairs] = stance;
    const GridLayout& layout = m_passes.GetSolver().GetLayout();
    const HarmonicProbes& probes = m_passes.GetProbes(offset);
    const LatticeWave wave(layout.GetWavenumber(offset));
    const int order = probes.GetBody().order;
    const Index harmonics = CountHarmonics(order);
    const Index size = harmonics * static_cast<Index>(people.size());
    Eigen::MatrixXcd coupling = Eigen::MatrixXcd::Zero(size, size);
    Eigen::VectorXcd scattering(size);

    for (size_t second = 0; second < people.size(); ++second)
    {
        const auto columns = Eigen::seqN(harmonics * static_cast<Index>(second), harmonics);
        scattering(columns) = ownScattering[second];

        for (size_t first = 0; first <= second; ++first)
        {
            if (!people[first].SharesStorey(people[second]))
            {
                continue;
            }
            const Coupling& anchored =
                Couple(anchors[first], anchors[second], offset, people.size());
            Eigen::MatrixXcd block = shifts[first]
                                         .transpose()
                                         .lazyProduct(anchored.harmonics)
                                         .eval()
                                         .lazyProduct(shifts[second])
                                         .cast<Complex>();
            if (const double share = FindCouplingShare(people[first], people[second]);
                anchored.isNear && share > 0)
            {
                const auto [way, added] = people[first].FindWayTo(people[second]);
                block +=
                    share * Front(wave, way * (1 / layout.cellSize))
                                .Translate(order, wave.GetWavenumber(), added / layout.cellSize)
                                .transpose()
                                .cast<Complex>();
            }
            const auto rows = Eigen::seqN(harmonics * static_cast<Index>(first), harmonics);
            coupling(rows, columns) = block;
            coupling(columns, rows) = block.transpose();
        }
    }
    const Eigen::MatrixXcd roundTrip =
        Eigen::MatrixXcd::Identity(size, size) - scattering.asDiagonal() * coupling;
    return m_responses[offset] =
               SolveSquare(roundTrip, scattering.asDiagonal()).cast<std::complex<float>>();
}

} // namespace mrfdpf
