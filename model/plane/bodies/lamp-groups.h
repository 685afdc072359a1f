#ifndef MR_FDPF_PLANE_BODIES_LAMP_GROUPS_H
#define MR_FDPF_PLANE_BODIES_LAMP_GROUPS_H

#include "plane/bodies/lighting.h"

namespace mrfdpf
{

/// The lighting of a crowd by groups of lamps, each of which is known by a key.
class LampGroups
{
  public:
    using Key = NumberKey<3>;

    /// A group's lamps, within a lighting that may have others too.
    struct Lit
    {
        std::shared_ptr<Lighting> lighting;
        Eigen::Index first;
    };

    explicit LampGroups(ProbePasses& passes);

    /// Has these lit together, from their flows over the whole floor.
    void Fix(const std::map<Key, std::vector<Lamp>>& groups);

    void Take(double offset, const Tree& tree);

    /// @param band the first offset that will be asked for
    Lit Find(const Key& key, double band, const std::function<std::vector<Lamp>()>& makeLamps);

  private:
    ProbePasses& m_passes;
    std::map<Key, Eigen::Index> m_firstFixed;
    std::vector<Lamp> m_fixed;
    std::shared_ptr<FloorReader> m_floor;
    std::map<double, std::shared_ptr<Lighting>> m_fixedByBand;
    LruCache<NumberKey<4>, std::shared_ptr<Lighting>> m_others;
};

} // namespace mrfdpf

#endif
