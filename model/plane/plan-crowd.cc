#include "plane/plan-crowd.h"

#include "plane/plan-link.h"

namespace mrfdpf
{

namespace
{

using Eigen::Index;

std::vector<Lamp>
ListLamps(const PlacedAntenna& placed, const std::shared_ptr<const Antenna>& antenna)
{
    const bool hasPattern = placed.key[2] > 0 && antenna->GetPattern();
    std::vector<Lamp> lamps;
    for (size_t i = 0; i < placed.sources.size(); ++i)
    {
        lamps.push_back({placed.isotropic[i], placed.sources[i], hasPattern ? antenna : nullptr});
    }
    return lamps;
}

/// One lamp's rows of a part.
struct LampRows
{
    LampRows(const Lighting::Part& own, Index lamp)
        : part(own),
          first(lamp * static_cast<Index>(own.indices.size()))
    {
    }

    const Lighting::Part& part;
    Index first;
};

/// @param shares of each body @return at so many offsets, the field of the paths with an echo in
/// them
Eigen::ArrayXcf
SumEchoes(const LampRows& a, const LampRows& b, const std::vector<float>& shares, Index count)
{
    Eigen::ArrayXcf sum = Eigen::ArrayXcf::Zero(count);
    Eigen::ArrayXcf own(count);
    for (size_t body = 0; body < shares.size(); ++body)
    {
        own.setZero();
        for (Index m = 0; m < a.part.leaving[body].cols() && shares[body] > 0; ++m)
        {
            const auto take = [&](const Eigen::MatrixXcf& waves, Index first) {
                return waves.col(m).segment(first, count).array();
            };
            own += take(a.part.leaving[body], a.first) * take(b.part.arriving[body], b.first) +
                   take(a.part.arriving[body], a.first) * take(b.part.leaving[body], b.first);
        }
        sum += shares[body] * own;
    }
    return sum * std::complex<float>(0, 4);
}

} // namespace

PlanCrowd::PlanCrowd(ProbePasses& passes, PointFields& fields, StraightPaths& straight)
    : m_solver(passes.GetSolver()),
      m_fields(fields),
      m_straight(straight),
      m_groups(passes)
{
}

void
PlanCrowd::Fix(const std::vector<End>& ends)
{
    std::map<LampGroups::Key, std::vector<Lamp>> groups;
    for (const End& end : ends)
    {
        for (const auto& share : m_solver.GetGrid().GetWalls().MoveToAir(end.position.InPlan()))
        {
            const SharedAntenna placed = m_fields.Place(share.point, end.antenna.get());
            groups[placed->key] = ListLamps(*placed, end.antenna);
        }
    }
    m_groups.Fix(groups);
}

Eigen::MatrixXcd
PlanCrowd::Scatter(const Crowd& crowd,
                   const End& a,
                   const End& b,
                   const std::vector<double>& offsets)
{
    const double frequency = m_solver.GetLayout().frequency;
    std::vector<float> shares;
    for (const Person& person : crowd.GetPeople())
    {
        shares.push_back(static_cast<float>(
            person.FindShareMet(a.position, b.position, SPEED_OF_LIGHT / frequency)));
    }
    const auto senders = static_cast<Index>(a.CountRadiators());
    Eigen::MatrixXcd added =
        Eigen::MatrixXcd::Zero(static_cast<Index>(offsets.size()),
                               senders * static_cast<Index>(b.CountRadiators()));
    const std::vector<Eigen::MatrixXcd> straight =
        m_straight.FindAcross(crowd, a.GetRadiators(), b.GetRadiators(), frequency, offsets);
    const PlanLink link(m_solver, m_fields, a, b);
    for (const PlanLink::Path& path : link.GetPaths())
    {
        const auto find = [&](const PlacedEnd& end) {
            return m_groups.Find(end.placed->key, offsets[0], [&] {
                return ListLamps(*end.placed, end.antenna);
            });
        };
        const LampGroups::Lit from = find(path.a);
        const LampGroups::Lit to = find(path.b);
        const std::vector<Lighting::Part>& sent = from.lighting->Light(crowd, offsets);
        const std::vector<Lighting::Part>& read = to.lighting->Light(crowd, offsets);
        Eigen::MatrixXcd echoes(added.rows(), added.cols());
        for (size_t part = 0; part < std::min(sent.size(), read.size()); ++part)
        {
            const std::vector<size_t>& indices = sent[part].indices;
            const Index count =
                std::lower_bound(indices.begin(), indices.end(), offsets.size()) - indices.begin();
            for (Index pair = 0; pair < added.cols(); ++pair)
            {
                const LampRows sender(sent[part], from.first + pair % senders);
                const LampRows reader(read[part], to.first + pair / senders);
                const Eigen::ArrayXcf sum = SumEchoes(sender, reader, shares, count);
                for (Index i = 0; i < count; ++i)
                {
                    const auto row = static_cast<Index>(indices[i]);
                    echoes(row, pair) = sum[i];
                    added(row, pair) +=
                        path.weight * (sender.part.straight.row(sender.first + i).array() *
                                       reader.part.straight.row(reader.first + i).array())
                                          .cast<Complex>()
                                          .cwiseProduct(straight[row].row(pair).array())
                                          .sum();
                }
            }
        }
        for (Index row = 0; row < added.rows(); ++row)
        {
            added.row(row) +=
                echoes.row(row).cwiseProduct(path.GetFactors(m_solver.GetFreeField(offsets[row])));
        }
    }
    return added;
}

} // namespace mrfdpf
