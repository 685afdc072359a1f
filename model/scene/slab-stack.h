#ifndef MR_FDPF_SCENE_SLAB_STACK_H
#define MR_FDPF_SCENE_SLAB_STACK_H

#include "scene/scene.h"

namespace mrfdpf
{

/// A scene's floors and ceiling, as a straight line meets them.
class SlabStack
{
  public:
    /// @param frequency at which the materials are taken
    SlabStack(const Scene& scene, double frequency);

    /// @return the amplitude that passes one of Scene::ListSlabs() at a line's angle, over air's
    Complex Pass(size_t slab,
                 const Position& a,
                 const Position& b,
                 double frequency,
                 Transverse transverse) const;

    /// @return how many slabs the line crosses the middle of
    size_t CountCrossed(const Position& a, const Position& b) const;

    /// @return the amplitude that passes those slabs, over that through air in their place
    Complex Transmit(const Position& a,
                     const Position& b,
                     double frequency,
                     Transverse transverse) const;

    /// @return what a horizontally polarized wave keeps, over what a vertically polarized one does
    Complex CompareHorizontal(const Position& a, const Position& b, double frequency) const;

  private:
    std::vector<std::pair<Slab, std::vector<Layer>>> m_slabs;
};

/// @return where a line that is not level reaches a height
Position FindCrossing(const Position& a, const Position& b, double z);

} // namespace mrfdpf

#endif
