#include "plane/bodies/lamp-groups.h"

namespace mrfdpf
{

LampGroups::LampGroups(ProbePasses& passes)
    : m_passes(passes),
      m_others(INFINITY)
{
}

void
LampGroups::Fix(const std::map<Key, std::vector<Lamp>>& groups)
{
    if (std::all_of(groups.begin(), groups.end(), [&](const auto& group) {
            return m_firstFixed.count(group.first) > 0;
        }))
    {
        return;
    }
    m_firstFixed.clear();
    m_fixed.clear();
    m_fixedByBand.clear();
    for (const auto& [key, lamps] : groups)
    {
        m_firstFixed[key] = static_cast<Eigen::Index>(m_fixed.size());
        m_fixed.insert(m_fixed.end(), lamps.begin(), lamps.end());
    }
    m_floor = std::make_shared<FloorReader>(m_passes, ListTaps(m_fixed));
}

void
LampGroups::Take(double offset, const Tree& tree)
{
    if (m_floor)
    {
        m_floor->Take(offset, tree);
    }
}

LampGroups::Lit
LampGroups::Find(const Key& key, double band, const std::function<std::vector<Lamp>()>& makeLamps)
{
    if (const auto fixed = m_firstFixed.find(key); fixed != m_firstFixed.end())
    {
        std::shared_ptr<Lighting>& lighting = m_fixedByBand[band];
        if (!lighting)
        {
            lighting = std::make_shared<Lighting>(m_passes, m_fixed, m_floor);
        }
        return {lighting, fixed->second};
    }
    if (const auto* known = m_others.Find(Append(key, band)))
    {
        return {*known, 0};
    }
    m_others.ShrinkTo(0, 4 * m_passes.GetSolver().CountNodes());
    const std::vector<Lamp> lamps = makeLamps();
    return {m_others.Insert(Append(key, band),
                            std::make_shared<Lighting>(
                                m_passes,
                                lamps,
                                std::make_shared<UpwardReader>(m_passes, ListTaps(lamps)))),
            0};
}

} // namespace mrfdpf
