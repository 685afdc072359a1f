#include "plane/tier-engine.h"

#include "plane/fields/placed-antenna.h"
#include "plane/strand-response.h"

namespace mrfdpf
{

namespace
{

/// @param mixed the mean of the tiers' mix @return the same with the direct path put right
double
CorrectDirectPath(const Passage& passage, double mixed, double straightPower)
{
    if (passage.IsMix())
    {
        return mixed;
    }
    const double wrong = passage.directInTiers * straightPower;
    const double right = passage.direct * straightPower;
    // Beside a wall's end, the solved path is weaker than the straight line says.
    const double present = right < wrong ? std::min(1.0, mixed / wrong) : 1;
    return std::max(mixed + (right - wrong) * present, right * present);
}

} // namespace

std::vector<std::optional<Scene>>
TierEngine::ListTiers(const Scene& scene, const Skyline& skyline)
{
    std::vector<std::optional<Scene>> tiers;
    // An open door stays with the tiers that its leaf would be in, whose trees are updated for it.
    Scene shut = scene;
    shut.SetDoorStates(DoorStates(scene.GetDoors().size(), false));
    const Skyline shutSkyline = scene.GetDoors().empty() ? skyline : Skyline(shut);
    bool isAboveRoofs = false;
    for (size_t tier = 0; tier <= skyline.CountLevels(); ++tier)
    {
        const std::vector<size_t> walls = skyline.ListWalls(tier);
        const bool isFree = tier > 0 && walls.empty() && (!scene.HasLossyAir() || isAboveRoofs);
        tiers.push_back(isFree ? std::nullopt : std::optional(scene.KeepWalls(walls)));
        if (tiers.back())
        {
            tiers.back()->KeepOpenDoors([&](const Door& door) {
                const size_t leaf =
                    shut.GetWalls().size() - scene.GetDoors().size() + scene.FindDoor(door.name);
                return shutSkyline.CountLevels() == skyline.CountLevels()
                           ? shutSkyline.IsInTier(leaf, tier)
                           : tier == 0;
            });
        }
        isAboveRoofs = isAboveRoofs || std::any_of(walls.begin(), walls.end(), [&](size_t wall) {
                           const std::optional<Skyline::Edge>& top = skyline.GetEdges(wall).top;
                           return top && top->roof && top->level == tier;
                       });
    }
    return tiers;
}

TierEngine::TierEngine(const Scene& scene, double frequency, const OpenTier& openTier)
    : m_frequency(frequency),
      m_clearance(scene, frequency)
{
    for (const std::optional<Scene>& tier : ListTiers(scene, m_clearance.GetSkyline()))
    {
        m_byTier.push_back(tier ? AddPart(openTier(*tier)) : nullptr);
    }
}

template <typename FindMean>
double
TierEngine::MixMeans(const Passage& passage, double straightPower, const FindMean& findMean) const
{
    double mixed = 0;
    for (size_t tier = 0; tier < passage.tierShares.size(); ++tier)
    {
        if (passage.tierShares[tier] > 0)
        {
            mixed += passage.tierShares[tier] * (m_byTier[tier] ? findMean(tier) : straightPower);
        }
    }
    return mixed * passage.rimPower;
}

double
TierEngine::FinishMean(const Passage& passage,
                       const Position& a,
                       const Position& b,
                       double mixed,
                       double straightPower) const
{
    return CorrectDirectPath(passage, mixed, straightPower) *
           std::norm(m_clearance.PassBetween(passage.between, a, b, m_frequency));
}

double
TierEngine::GetMeanExcess(const End& a, const End& b)
{
    const Passage passage = m_clearance.Find(a.position, b.position);
    const double straight = std::norm(GetStraightAmplitude(a, b));
    const double mixed = MixMeans(passage, straight, [&](size_t tier) {
        return m_byTier[tier]->GetMeanExcess(a, b);
    });
    return FinishMean(passage, a.position, b.position, mixed, straight);
}

std::vector<double>
TierEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    std::vector<std::vector<double>> maps(m_byTier.size());
    std::vector<double> excess(to.size());
    for (size_t i = 0; i < to.size(); ++i)
    {
        const Passage passage = m_clearance.Find(from, to[i]);
        const double mixed = MixMeans(passage, 1, [&](size_t tier) {
            if (maps[tier].empty())
            {
                maps[tier] = m_byTier[tier]->MapMeanExcess(from, to);
            }
            return maps[tier][i];
        });
        excess[i] = FinishMean(passage, from, to[i], mixed, 1);
    }
    return excess;
}

std::vector<CompositeEngine::Leg>
TierEngine::ListLegs(const Position& a, const Position& b)
{
    const Passage passage = m_clearance.Find(a, b);
    std::vector<Leg> legs;
    const double mixed = MixMeans(passage, 1, [&](size_t tier) {
        const double mean = m_byTier[tier]->GetMeanExcess(a, b);
        legs.push_back({m_byTier[tier], a, b, passage.tierShares[tier] * passage.rimPower * mean});
        return mean;
    });
    const double whole = std::max({mixed, CorrectDirectPath(passage, mixed, 1), 1e-300});
    for (Leg& leg : legs)
    {
        leg.share /= whole;
    }
    return legs;
}

TierEngine::Mix
TierEngine::FindMix(const Passage& passage, const End& a, const End& b)
{
    const double straight = GetStraightAmplitude(a, b);
    double scale = std::sqrt(passage.rimPower);
    Mix mix{std::vector<Complex>(passage.tierShares.size()), 0};
    if (!passage.IsMix())
    {
        // The walls on the grid have the true loss but not the true phase. So as far as the mix is
        // its direct path, it is scaled to the right mean, and the rest is a path of its own.
        const double mixed = MixMeans(passage, straight * straight, [&](size_t tier) {
            return m_byTier[tier]->GetMeanExcess(a, b);
        });
        const double right = CorrectDirectPath(passage, mixed, straight * straight);
        const double share = std::min(passage.directInTiers * straight * straight, mixed) /
                             (mixed + 1e-8 * right + 1e-300);
        const double scaled = std::min(right, mixed + share * share * (right - mixed));
        scale *= mixed > 0 ? std::sqrt(scaled / mixed) : 0;
        mix.straight = std::sqrt(right - scaled);
    }
    // The weights sum to 1, and so do their powers: that keeps both what tiers share and what not.
    Complex rest = scale;
    double restShare = 1;
    for (size_t tier = mix.weights.size(); tier-- > 0;)
    {
        const double share =
            tier == 0 ? 1 : std::min(1.0, passage.tierShares[tier] / std::max(restShare, 1e-300));
        const Complex weight = rest * Complex(share, std::sqrt(share * (1 - share)));
        rest -= weight;
        restShare -= passage.tierShares[tier];
        if (!m_byTier[tier])
        {
            mix.straight += weight * straight;
        }
        else if (passage.tierShares[tier] > 0)
        {
            mix.weights[tier] = weight;
        }
    }
    return mix;
}

std::shared_ptr<BandResponse>
TierEngine::Solve(const End& a, const End& b, BandSolver& solver)
{
    const Passage passage = m_clearance.Find(a.position, b.position);
    const Mix mix = FindMix(passage, a, b);
    const auto response = std::make_shared<StrandResponse>(
        [this, between = passage.between, from = a.position, to = b.position](double offset) {
            return m_clearance.PassBetween(between, from, to, m_frequency + offset);
        });
    response->AddStraight(mix.straight,
                          static_cast<Eigen::Index>(a.CountRadiators() * b.CountRadiators()));
    for (size_t tier = 0; tier < mix.weights.size(); ++tier)
    {
        if (mix.weights[tier] != 0.0)
        {
            response->Add(mix.weights[tier], {m_byTier[tier]->Solve(a, b, solver)});
        }
    }
    return response;
}

std::vector<Position>
TierEngine::FindPlacesAround(const Position& position, size_t count)
{
    return m_byTier[0]->FindPlacesAround(position, count);
}

class TierEngine::JoinedTiers : public Neighbourhoods
{
  public:
    JoinedTiers(TierEngine& engine, std::vector<std::shared_ptr<Neighbourhoods>> byTier)
        : m_engine(engine),
          m_byTier(std::move(byTier))
    {
    }

    Eigen::RowVectorXcd Sample(const End& a, const End& b) override
    {
        const Clearance& clearance = m_engine.m_clearance;
        const Passage passage = clearance.Find(a.position, b.position);
        const Mix mix = m_engine.FindMix(passage, a, b);
        Eigen::RowVectorXcd sum = Eigen::RowVectorXcd::Constant(
            static_cast<Eigen::Index>(a.CountRadiators() * b.CountRadiators()),
            mix.straight);
        for (size_t tier = 0; tier < mix.weights.size(); ++tier)
        {
            if (mix.weights[tier] != 0.0)
            {
                sum += mix.weights[tier] * (m_byTier[tier] ? m_byTier[tier]->Sample(a, b)
                                                           : m_engine.m_byTier[tier]->Sample(a, b));
            }
        }
        return sum *
               clearance.PassBetween(passage.between, a.position, b.position, m_engine.m_frequency);
    }

    size_t CountModes() const override
    {
        size_t modes = 0;
        for (const auto& tier : m_byTier)
        {
            modes += tier ? tier->CountModes() : 0;
        }
        return modes;
    }

  private:
    TierEngine& m_engine;
    std::vector<std::shared_ptr<Neighbourhoods>> m_byTier;
};

std::shared_ptr<Neighbourhoods>
TierEngine::JoinNeighbourhoods(const Position& a, const Position& b, double reach, double tolerance)
{
    const std::vector<double> shares = m_clearance.Find(a, b).tierShares;
    std::vector<std::shared_ptr<Neighbourhoods>> byTier(m_byTier.size());
    for (size_t tier = 0; tier < shares.size(); ++tier)
    {
        if (m_byTier[tier] && shares[tier] > 0)
        {
            byTier[tier] = m_byTier[tier]->JoinNeighbourhoods(a, b, reach, tolerance);
        }
    }
    return std::make_shared<JoinedTiers>(*this, std::move(byTier));
}

/// A block has the mean of the mix, and the fading of the tier that brings most of it.
std::vector<BlockField>
TierEngine::MapBlocks(const Position& from, const std::vector<Position>& to)
{
    std::vector<std::vector<BlockField>> maps(m_byTier.size());
    maps[0] = m_byTier[0]->MapBlocks(from, to);
    std::vector<BlockField> blocks = maps[0];
    for (size_t i = 0; i < to.size(); ++i)
    {
        const Passage passage = m_clearance.Find(from, to[i]);
        double most = 0;
        const double mixed = MixMeans(passage, 1, [&](size_t tier) {
            if (maps[tier].empty())
            {
                maps[tier] = m_byTier[tier]->MapBlocks(from, to);
            }
            if (passage.tierShares[tier] * maps[tier][i].meanExcess > most)
            {
                most = passage.tierShares[tier] * maps[tier][i].meanExcess;
                blocks[i] = maps[tier][i];
            }
            return maps[tier][i].meanExcess;
        });
        const bool isStraight =
            2 * most * passage.rimPower <= CorrectDirectPath(passage, mixed, 1) &&
            passage.tierShares[0] < 1;
        const double mean = FinishMean(passage, from, to[i], mixed, 1);
        blocks[i].meanEnvelope =
            isStraight || blocks[i].meanExcess == 0
                ? std::sqrt(mean)
                : blocks[i].meanEnvelope * std::sqrt(mean / blocks[i].meanExcess);
        blocks[i].meanExcess = mean;
    }
    return blocks;
}

void
TierEngine::Expect(const std::vector<End>& ends)
{
    for (const auto& part : GetParts())
    {
        part->Expect(ends);
    }
}

template <typename FindMean, typename FindFactor>
std::optional<double>
TierEngine::MixCrowdFactors(const Crowd& crowd,
                            const End& a,
                            const End& b,
                            const FindMean& findMean,
                            const FindFactor& findFactor)
{
    const Passage passage = m_clearance.Find(a.position, b.position);
    const double straight = std::norm(GetStraightAmplitude(a, b));
    const bool needsStraight =
        !passage.IsMix() || std::count(m_byTier.begin(), m_byTier.end(), nullptr) > 0;
    const double shadowed =
        straight *
        (needsStraight
             ? m_straight.Find(crowd, {a.position}, {b.position}, m_frequency).FindMeanFactor()
             : 1);
    bool isKnown = true;
    const double peopled = MixMeans(passage, shadowed, [&](size_t tier) {
        const std::optional<double> factor = findFactor(tier);
        isKnown = isKnown && factor;
        return findMean(tier) * factor.value_or(1);
    });
    const double empty =
        CorrectDirectPath(passage, MixMeans(passage, straight, findMean), straight);
    return isKnown && empty > 0
               ? std::optional(CorrectDirectPath(passage, peopled, shadowed) / empty)
               : std::nullopt;
}

std::optional<Eigen::MatrixXcd>
TierEngine::ScatterByCrowd(const Crowd& crowd,
                           const End& a,
                           const End& b,
                           const std::vector<double>& offsets)
{
    const Passage passage = m_clearance.Find(a.position, b.position);
    const Mix mix = FindMix(passage, a, b);
    Eigen::MatrixXcd added =
        Eigen::MatrixXcd::Zero(offsets.size(), a.CountRadiators() * b.CountRadiators());
    if (mix.straight != 0.0)
    {
        added =
            mix.straight *
            (m_straight.FindFactors(crowd, a.GetRadiators(), b.GetRadiators(), m_frequency, offsets)
                 .array() -
             1);
    }
    for (size_t tier = 0; tier < mix.weights.size(); ++tier)
    {
        if (mix.weights[tier] != 0.0)
        {
            const std::optional<Eigen::MatrixXcd> own =
                m_byTier[tier]->ScatterByCrowd(crowd, a, b, offsets);
            if (!own)
            {
                return std::nullopt;
            }
            added += mix.weights[tier] * *own;
        }
    }
    for (Eigen::Index i = 0; i < added.rows(); ++i)
    {
        added.row(i) *= m_clearance.PassBetween(passage.between,
                                                a.position,
                                                b.position,
                                                m_frequency + offsets[i]);
    }
    return added;
}

std::optional<double>
TierEngine::FindCrowdFactor(const Crowd& crowd, const End& a, const End& b)
{
    return MixCrowdFactors(
        crowd,
        a,
        b,
        [&](size_t tier) { return m_byTier[tier]->GetMeanExcess(a, b); },
        [&](size_t tier) { return m_byTier[tier]->FindCrowdFactor(crowd, a, b); });
}

std::vector<std::optional<double>>
TierEngine::MapCrowdFactors(const Crowd& crowd,
                            const Position& from,
                            const std::vector<Position>& to)
{
    std::vector<std::vector<double>> means(m_byTier.size());
    std::vector<std::vector<std::optional<double>>> maps(m_byTier.size());
    const auto solve = [&](size_t tier) {
        if (means[tier].empty())
        {
            means[tier] = m_byTier[tier]->MapMeanExcess(from, to);
            maps[tier] = m_byTier[tier]->MapCrowdFactors(crowd, from, to);
        }
        return tier;
    };
    std::vector<std::optional<double>> factors(to.size());
    for (size_t i = 0; i < to.size(); ++i)
    {
        factors[i] = MixCrowdFactors(
            crowd,
            from,
            to[i],
            [&](size_t tier) { return means[solve(tier)][i]; },
            [&](size_t tier) { return maps[solve(tier)][i]; });
    }
    return factors;
}

void
TierEngine::ExpectCrowd(const Crowd& crowd, const std::vector<End>& ends, size_t offsets)
{
    for (const auto& part : GetParts())
    {
        part->ExpectCrowd(crowd, ends, offsets);
    }
}

} // namespace mrfdpf
