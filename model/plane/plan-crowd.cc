#include "plane/plan-crowd.h"

#include "tree/algebra/elementwise.h"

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
    Eigen::VectorXcf sum = Eigen::VectorXcf::Zero(count);
    for (size_t body = 0; body < shares.size(); ++body)
    {
        for (const auto& [from, to] : {std::pair{&a, &b}, {&b, &a}})
        {
            if (shares[body] > 0)
            {
                AddRowProducts(sum,
                               from->part.leaving[body].middleRows(from->first, count),
                               to->part.arriving[body].middleRows(to->first, count),
                               shares[body]);
            }
        }
    }
    return sum * std::complex<float>(0, 4);
}

} // namespace

PlanCrowd::PlanCrowd(ProbePasses& passes, PointFields& fields, StraightPaths& straight)
    : m_solver(passes.GetSolver()),
      m_fields(fields),
      m_straight(straight),
      m_groups(passes),
      m_factors(m_solver.GetBudget().ForResults())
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

const Eigen::MatrixXcd&
PlanCrowd::GetFactors(const PlanLink::Path& path, const std::vector<double>& offsets)
{
    const PlacedAntenna& a = *path.a.placed;
    const PlacedAntenna& b = *path.b.placed;
    const NumberKey<7> key = Append(a.key, b.key[0], b.key[1], b.key[2], MakeId(offsets));
    if (const Eigen::MatrixXcd* known = m_factors.Find(key))
    {
        return *known;
    }
    Eigen::MatrixXcd factors(offsets.size(), a.sources.size() * b.sources.size());
    for (Index row = 0; row < factors.rows(); ++row)
    {
        factors.row(row) = InvertFreeFields(a, b, m_solver.GetFreeField(offsets[row])).reshaped();
    }
    return m_factors.Insert(key, factors, factors.size() * sizeof(Complex));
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
    const Eigen::ArrayXXcf straight =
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
        const Eigen::MatrixXcd& factors = GetFactors(path, offsets);
        for (size_t part = 0; part < std::min(sent.size(), read.size()); ++part)
        {
            const std::vector<size_t>& indices = sent[part].indices;
            const Index count =
                std::lower_bound(indices.begin(), indices.end(), offsets.size()) - indices.begin();
            for (Index pair = 0; pair < added.cols(); ++pair)
            {
                const LampRows sender(sent[part], from.first + pair % senders);
                const LampRows reader(read[part], to.first + pair / senders);
                const Eigen::ArrayXcf echoes = SumEchoes(sender, reader, shares, count);
                for (Index i = 0; i < count; ++i)
                {
                    const auto row = static_cast<Index>(indices[i]);
                    std::complex<float> sum;
                    for (Index body = 0; body < sender.part.straight.cols(); ++body)
                    {
                        sum += sender.part.straight(sender.first + i, body) *
                               reader.part.straight(reader.first + i, body) *
                               straight(row, pair + body * added.cols());
                    }
                    added(row, pair) +=
                        path.weight * (Complex(sum) + Complex(echoes[i]) * factors(row, pair));
                }
            }
        }
    }
    return added;
}

} // namespace mrfdpf
