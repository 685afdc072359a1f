#ifndef MR_FDPF_PLANE_COMPOSITE_ENGINE_H
#define MR_FDPF_PLANE_COMPOSITE_ENGINE_H

#include "engine/engine.h"

namespace mrfdpf
{

/// An engine that is made of others.
class CompositeEngine : public Engine
{
  public:
    Outline GetOutline() const override;
    Eigen::MatrixXf FindSlopes(const LinkEnds& links, const SlopeColumns& columns) override;
    bool StoreTree(double offset) override;
    bool StoreLinks(double offset) override;
    void PrepareForWalks() override;
    void HoldTrees(const std::vector<double>& offsets) override;

  protected:
    /// A link in one part, and the share of the whole link's power that passes it.
    struct Leg
    {
        Engine* part;
        Position a;
        Position b;
        double share;
    };

    virtual std::vector<Leg> ListLegs(const Position& a, const Position& b) = 0;

    /// @return the part, which is kept once however often it is added
    Engine* AddPart(const std::shared_ptr<Engine>& part);

    const std::vector<std::shared_ptr<Engine>>& GetParts() const
    {
        return m_parts;
    }

  private:
    std::vector<std::shared_ptr<Engine>> m_parts;
};

} // namespace mrfdpf

#endif
