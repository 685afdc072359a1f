#ifndef MR_FDPF_ENGINE_ENGINE_H
#define MR_FDPF_ENGINE_ENGINE_H

#include "band/band-solver.h"
#include "engine/link.h"
#include "people/crowd.h"
#include "scene/scene.h"

namespace mrfdpf
{

/// The field's moments over the air of one block.
struct BlockField
{
    Rectangle area;
    double meanExcess{0};   ///< Of the power
    double meanEnvelope{0}; ///< Of the amplitude's excess

    std::vector<double> modePowers; ///< Each mode's share, from the one that enters most easily
};

/// The surroundings of two ends, joined so that antennas in them need no pass through the tree.
class Neighbourhoods
{
  public:
    virtual ~Neighbourhoods() = default;

    /// @return the same as Engine::Sample()
    virtual Eigen::RowVectorXcd Sample(const End& a, const End& b) = 0;

    /// @return the modes kept around the first end; 0 if links go through the tree after all
    virtual size_t CountModes() const = 0;
};

/// The unknowns that local means are differentiated by, as columns.
struct SlopeColumns
{
    /// Takes a wall, and gives the column of its added loss, which that of the logarithm of its
    /// permittivity factor follows; or nothing.
    std::function<std::optional<Eigen::Index>(const Wall&)> findWall;
    Eigen::Index firstArea{0}; ///< Each of the scene's loss areas has one from here on
    Eigen::Index count{0};
};

using LinkEnds = std::vector<std::pair<Position, Position>>;

/// A scene solved around one frequency. Its results are excess gains, over free space.
class Engine
{
  public:
    /// Sizes and costs, by which the channel chooses how to solve.
    struct Outline
    {
        double scale{1};      ///< The frequency scale
        double wavelength{0}; ///< On the grid
        double meanRadius{0}; ///< How far a local mean reaches, in metres
        double span{0};       ///< The longest straight path, in metres
        double treeBytes{0};  ///< To store one tree
        double treeFlops{0};  ///< To build one tree
        double sweepFlops{0}; ///< As long as a solve with sources everywhere takes
        bool canSweep{true};  ///< Whether its usual trees take sources everywhere, for Krylov

        FunctionTraits GetTraits() const
        {
            return {span / SPEED_OF_LIGHT, treeFlops, sweepFlops, canSweep};
        }
    };

    virtual ~Engine() = default;

    virtual Outline GetOutline() const = 0;

    /// @return the local mean of the power
    virtual double GetMeanExcess(const End& a, const End& b) = 0;

    virtual std::vector<double> MapMeanExcess(const Position& from,
                                              const std::vector<Position>& to) = 0;

    /**
     * @param links whose first ends are few, as a survey's transmitters are
     * @return the derivatives of each link's local mean (rows), in dB
     */
    virtual Eigen::MatrixXf FindSlopes(const LinkEnds& links, const SlopeColumns& columns);

    /// @return the link across the solver's band, which must not outlive the engine
    virtual std::shared_ptr<BandResponse> Solve(const End& a, const End& b, BandSolver& solver) = 0;

    /// @return each of the link's channels at the engine's own frequency
    Eigen::RowVectorXcd Sample(const End& a, const End& b);

    /// @return places around a position, over which its fading varies but its walls do not
    virtual std::vector<Position> FindPlacesAround(const Position& position, size_t count) = 0;

    /// @param tolerance the weakest mode to keep, as a share of the strongest one's amplitude
    virtual std::shared_ptr<Neighbourhoods> JoinNeighbourhoods(const Position& a,
                                                               const Position& b,
                                                               double reach,
                                                               double tolerance);

    /// @return the field of the block around each of `to`; the modes only for a single one
    virtual std::vector<BlockField> MapBlocks(const Position& from,
                                              const std::vector<Position>& to) = 0;

    // What people do to links. Without a result, the engine has no field where they stand, and
    // their shadow in free space is to fall on the whole link.

    /// @return what they add to the excess: a row for each offset, and a column for each pair of
    /// radiators
    virtual std::optional<Eigen::MatrixXcd> ScatterByCrowd(const Crowd& crowd,
                                                           const End& a,
                                                           const End& b,
                                                           const std::vector<double>& offsets);

    /// @return what they multiply the local mean by
    virtual std::optional<double> FindCrowdFactor(const Crowd& crowd, const End& a, const End& b);

    virtual std::vector<std::optional<double>> MapCrowdFactors(const Crowd& crowd,
                                                               const Position& from,
                                                               const std::vector<Position>& to);

    /// Says that people are among these ends, at about so many offsets. This saves building trees
    /// twice.
    virtual void ExpectCrowd(const Crowd& /* crowd */,
                             const std::vector<End>& /* ends */,
                             size_t /* offsets */)
    {
    }

    /// Puts the tree at an offset into the disk cache. @return whether it is there
    virtual bool StoreTree(double offset) = 0;

    /// The same for what the links among the expected ends need of that tree.
    virtual bool StoreLinks(double offset)
    {
        return StoreTree(offset);
    }

    /// Gets the trees at these offsets ready for ends that move. This changes no answer.
    virtual void HoldTrees(const std::vector<double>& /* offsets */)
    {
    }

    /// Does now what local means would need as nodes walk. This changes no answer.
    virtual void PrepareForWalks()
    {
    }

    /// Says where nodes are. This changes no answer, but saves building trees twice.
    virtual void Expect(const std::vector<End>& ends) = 0;
};

} // namespace mrfdpf

#endif
