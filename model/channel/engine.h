#ifndef MR_FDPF_CHANNEL_ENGINE_H
#define MR_FDPF_CHANNEL_ENGINE_H

#include "channel/link.h"
#include "channel/mr-fdpf-settings.h"
#include "scene/scene.h"

namespace mrfdpf
{

/// A scene solved around one frequency. Its results are excess gains, over free space.
class Engine
{
  public:
    /// What the band solvers choose by.
    struct Outline
    {
        double scale{1};      ///< The frequency scale
        double span{0};       ///< The longest straight path, in metres
        double treeFlops{0};  ///< To build one tree
        double sweepFlops{0}; ///< As long as a solve with sources everywhere takes
    };

    /// @return the engine for these settings, shared with all who asked for the same
    static std::shared_ptr<Engine> Open(const Scene& scene,
                                        double frequency,
                                        const Settings& settings);

    virtual ~Engine() = default;

    virtual Outline GetOutline() const = 0;

    /// @return the local mean of the power
    virtual double GetMeanExcess(const Position& a, const Position& b) = 0;

    virtual std::vector<double> MapMeanExcess(const Position& from,
                                              const std::vector<Position>& to) = 0;

    /// @return the link, which must not outlive the engine
    virtual std::shared_ptr<Link> MakeLink(const End& a, const End& b) = 0;

    /// @return places around a position, over which its fading varies but its walls do not
    virtual std::vector<Position> FindPlacesAround(const Position& position) = 0;

    /// Does now what local means would need as nodes walk. This changes no answer.
    virtual void PrepareForWalks() = 0;

    /// Says where nodes are. This changes no answer, but saves building trees twice.
    virtual void Expect(const std::vector<Position>& positions) = 0;
};

} // namespace mrfdpf

#endif
