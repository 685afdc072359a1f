#ifndef MR_FDPF_PLANE_BODIES_PROBE_READERS_H
#define MR_FDPF_PLANE_BODIES_PROBE_READERS_H

#include "plane/bodies/body-echoes.h"
#include "plane/bodies/harmonic-probes.h"
#include "plane/fields/plan-solver.h"

namespace mrfdpf
{

/// Gives the harmonics that some sources send into probes.
class ProbeReader
{
  public:
    virtual ~ProbeReader() = default;

    /// @param probes how many are in use at once, to size caches by
    /// @return a row for each source and offset, with the offsets running fastest
    virtual Eigen::MatrixXcf Read(const HarmonicProbes::Probe& probe,
                                  const std::vector<double>& offsets,
                                  size_t probes) = 0;
};

/// What the readers of one plan share.
class ProbePasses
{
  public:
    explicit ProbePasses(PlanSolver& solver);

    PlanSolver& GetSolver() const
    {
        return m_solver;
    }

    BodyEchoes& GetBodyEchoes()
    {
        return m_bodyEchoes;
    }

    /// @return the probes that serve an offset
    HarmonicProbes& GetProbes(double offset);

    /// @return a crowd, as the probes of an offset have it
    const Stance& GetStance(const Crowd& crowd, double offset);

    /// @return the upward passes of a probe's harmonics as sources
    std::vector<SharedEmission> Emit(const HarmonicProbes::Probe& probe,
                                     const std::vector<double>& offsets,
                                     size_t probes);

    /// @return the lowest levels of a tree, which are copied once
    std::shared_ptr<const Tree> KeepSmallBlocks(double offset, const Tree& tree);

  private:
    PlanSolver& m_solver;
    BodyEchoes m_bodyEchoes{*this};
    std::map<double, HarmonicProbes> m_probes;
    std::map<const HarmonicProbes*, std::unique_ptr<Stance>> m_stances;
    LruCache<NumberKey<3>, SharedEmission> m_emissions;
    std::map<double, std::shared_ptr<const Tree>> m_smallBlocks;
    MemoryClaim m_claim;
};

/// Reads by reciprocity: each probe passes up the trees once. This suits people who stand, and any
/// sources.
class UpwardReader : public ProbeReader
{
  public:
    UpwardReader(ProbePasses& passes, std::vector<Source> sources);

    Eigen::MatrixXcf Read(const HarmonicProbes::Probe& probe,
                          const std::vector<double>& offsets,
                          size_t probes) override;

  private:
    ProbePasses& m_passes;
    std::vector<Source> m_sources;
    std::map<double, SharedEmission> m_emissions;
};

/// Keeps the flows into each small block of the floor, in place of the trees. This suits people who
/// walk among fixed sources.
class FloorReader : public ProbeReader
{
  public:
    FloorReader(ProbePasses& passes, std::vector<Source> sources);

    /// @return what so many sources at one offset take
    static double EstimateBytes(const GridLayout& layout, double sources);

    /// Takes what it needs of a tree, unless it has.
    void Take(double offset, const Tree& tree);

    Eigen::MatrixXcf Read(const HarmonicProbes::Probe& probe,
                          const std::vector<double>& offsets,
                          size_t probes) override;

  private:
    struct Floor
    {
        SharedEmission emission;
        std::shared_ptr<const Tree> smallBlocks;
        std::map<uint64_t, Eigen::MatrixXcf> inflows; ///< By a block's path
    };

    /// @return a row for each offset and then each source, and a column for each cell
    const Eigen::MatrixXcf& GetField(const Placement& block,
                                     const std::vector<double>& offsets,
                                     size_t probes);

    ProbePasses& m_passes;
    std::vector<Source> m_sources;
    std::map<double, Floor> m_floors;
    LruCache<NumberKey<2>, Eigen::MatrixXcf> m_fields;
    MemoryClaim m_claim;
};

} // namespace mrfdpf

#endif
