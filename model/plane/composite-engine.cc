#include "plane/composite-engine.h"

namespace mrfdpf
{

Engine*
CompositeEngine::AddPart(const std::shared_ptr<Engine>& part)
{
    if (std::count(m_parts.begin(), m_parts.end(), part) == 0)
    {
        m_parts.push_back(part);
    }
    return part.get();
}

Engine::Outline
CompositeEngine::GetOutline() const
{
    Outline all;
    for (const auto& part : m_parts)
    {
        const Outline one = part->GetOutline();
        all = {std::max(all.scale, one.scale),
               std::max(all.wavelength, one.wavelength),
               std::max(all.meanRadius, one.meanRadius),
               std::max(all.span, one.span),
               all.treeBytes + one.treeBytes,
               all.treeFlops + one.treeFlops,
               all.sweepFlops + one.sweepFlops,
               one.canSweep};
    }
    return all;
}

Eigen::MatrixXf
CompositeEngine::FindSlopes(const LinkEnds& links, const SlopeColumns& columns)
{
    std::vector<std::vector<Leg>> legs;
    for (const auto& [a, b] : links)
    {
        legs.push_back(ListLegs(a, b));
    }
    Eigen::MatrixXf slopes =
        Eigen::MatrixXf::Zero(static_cast<Eigen::Index>(links.size()), columns.count);
    for (const auto& part : m_parts)
    {
        LinkEnds ends;
        std::vector<std::pair<Eigen::Index, float>> uses;
        for (size_t link = 0; link < legs.size(); ++link)
        {
            for (const Leg& leg : legs[link])
            {
                if (leg.part == part.get() && leg.share > 0)
                {
                    ends.emplace_back(leg.a, leg.b);
                    uses.emplace_back(link, leg.share);
                }
            }
        }
        const Eigen::MatrixXf own = part->FindSlopes(ends, columns);
        for (Eigen::Index row = 0; row < own.rows(); ++row)
        {
            slopes.row(uses[row].first) += uses[row].second * own.row(row);
        }
    }
    return slopes;
}

bool
CompositeEngine::StoreTree(double offset)
{
    return std::all_of(m_parts.begin(), m_parts.end(), [=](const auto& part) {
        return part->StoreTree(offset);
    });
}

bool
CompositeEngine::StoreLinks(double offset)
{
    return std::all_of(m_parts.begin(), m_parts.end(), [=](const auto& part) {
        return part->StoreLinks(offset);
    });
}

void
CompositeEngine::PrepareForWalks()
{
    for (const auto& part : m_parts)
    {
        part->PrepareForWalks();
    }
}

void
CompositeEngine::HoldTrees(const std::vector<double>& offsets)
{
    for (const auto& part : m_parts)
    {
        part->HoldTrees(offsets);
    }
}

} // namespace mrfdpf
