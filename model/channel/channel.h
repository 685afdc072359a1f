#ifndef MR_FDPF_CHANNEL_CHANNEL_H
#define MR_FDPF_CHANNEL_CHANNEL_H

#include "band/band-interpolation.h"
#include "band/subbands.h"
#include "base/lru-cache.h"
#include "channel/element-response.h"
#include "channel/link-query.h"
#include "channel/unplanned.h"
#include "engine/engine.h"

#include <map>
#include <set>

namespace mrfdpf
{

/**
 * The radio channel of a scene, with the time convention exp(+j w t).
 * Gains are power ratios from 1e-30 to 1. Not for use from several threads at once.
 */
class Channel
{
  public:
    static Scene ReadSceneOf(const Settings& settings);

    /// Reads the scene. @return the channel, shared with all who have equal settings
    static std::shared_ptr<Channel> Open(const Settings& settings);

    /// The same for a scene that has been read.
    static std::shared_ptr<Channel> Open(Scene scene, const Settings& settings);

    Channel(Scene scene, const Settings& settings);
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;

    const Scene& GetScene() const
    {
        return m_scene;
    }

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    const ElementResponse& GetElements() const
    {
        return m_elements;
    }

    const Subbands& GetSubbands() const
    {
        return m_subbands;
    }

    /**
     * Puts people into the building, in place of any before. All answers see them from now on.
     * @param walks whether many more places are to come
     */
    void PlacePeople(const std::vector<Position>& places, bool walks = false);

    const Crowd& GetCrowd() const
    {
        return m_crowd;
    }

    /// @return what the people, of whom there must be some, multiply a link's solved local mean by
    double GetCrowdFactor(const End& a, const End& b, int subband = 0);

    /// The same for many links, with or without people.
    std::vector<double> MapCrowdFactors(const Position& from, const std::vector<Position>& to);

    /// @return the engine of a subband, made on first use
    Engine& GetEngine(int subband = 0);

    BandSolver& GetBandSolver(int subband);

    /// @return the local mean at the set frequency
    double GetMeanGain(const End& a, const End& b);

    /// @return the gain that a scalar model has given the signal, or 1
    double GetAppliedGain(const LinkQuery& query)
    {
        return query.scalarEnds ? GetMeanGain(query.scalarEnds->first, query.scalarEnds->second)
                                : 1;
    }

    /// @return the local mean over free space, on the grid of a subband
    double GetMeanExcess(const End& a, const End& b, int subband = 0);

    /// @return the same as GetMeanGain() for each point of `to`, at the cost of a map
    std::vector<double> MapMeanGain(const Position& from, const std::vector<Position>& to);

    /// @return the standard error of each link's mean gain in dB; none without a survey's
    /// correction
    std::vector<double> FindStandardErrors(const LinkEnds& links);

    /// @return what adds to the links of a subband's engine
    Unplanned& GetUnplanned(int subband = 0);

    /// @return the gain of a link whose mean excess came straight from the engine
    double ToMapGain(double excess,
                     const Position& from,
                     const Position& pixel,
                     double crowdFactor);

    /// @return GetCarrierResponse() for a row that came straight from the engine
    Eigen::MatrixXcd ToCarrierResponse(Eigen::MatrixXcd excess, const End& a, const End& b);

    /// @return the faded amplitude at the set frequency, from its own tree
    Complex GetPointResponse(const End& a, const End& b);

    /// @return the same for each pair of elements, as one row, with those of `a` running fastest
    Eigen::MatrixXcd GetCarrierResponse(const End& a, const End& b);

    /// @return such a row for each frequency, from the band's solver
    Eigen::MatrixXcd GetArrayResponse(const End& a, const End& b, const BinRun& run);
    Eigen::MatrixXcd GetArrayResponse(const End& a,
                                      const End& b,
                                      const std::vector<double>& frequencies);

    /// @return the faded amplitude at any frequencies
    std::vector<Complex> GetResponse(const End& a,
                                     const End& b,
                                     const std::vector<double>& frequencies);

    /**
     * @return the response over that of free space: a row for each frequency, and a column for each
     *         pair of radiators, or in 3D of elements, with those of `a` running fastest
     */
    Eigen::MatrixXcd GetExcess(const End& a, const End& b, const BinRun& run);

    /// @return the part of that which no plan shows: clutter, and the ways round slabs
    Eigen::MatrixXcd GetDrawnExcess(const End& a, const End& b, const BinRun& run);

    /// Says where nodes are. This changes no answer, but saves building trees twice.
    void Expect(const std::vector<End>& ends);

    /// The same, and keeps on disk the local means by which clutter fades their links.
    void ExpectFaded(const std::vector<End>& ends);

    /// @return whether an end is expected at the place of each of these
    bool Expects(const std::vector<End>& ends) const;

    const std::vector<End>& GetExpected() const
    {
        return m_expected;
    }

    /**
     * Solves all links among the ends, with one progress bar, and keeps them on disk.
     * @param walkers how many of them may move later
     * @param others antennas whose links the same pass through each tree is to serve
     */
    void Precompute(std::vector<End> ends,
                    bool wideband,
                    size_t walkers = 0,
                    std::vector<End> others = {});

    /// @return the offsets of the trees that the set band is likely to need for so many links
    std::vector<double> ListTrees(double links);

  private:
    /// The positions, states and antennas of two ends, lower first, and one more number.
    using LinkKey = NumberKey<11>;

    /// Each link is solved from its lower end, which makes reciprocity exact.
    static std::pair<const End&, const End&> Order(const End& a, const End& b);

    static LinkKey MakeKey(const End& a, const End& b, int subband);

    /// @return the local mean that the plan alone gives
    double GetSolvedMean(const End& a, const End& b, int subband);

    /// Takes the local means of all links among the ends from the disk cache, or puts them there.
    void KeepMeans(std::vector<End> ends,
                   const std::function<void(const End&, const End&)>& afterEach);

    /// Takes rows that were solved from the lower end, and has the sources of `a` run fastest.
    Eigen::MatrixXcd FromOrder(Eigen::MatrixXcd rows, const End& a, const End& b) const;

    /**
     * Adds the people to the engine's excess.
     * @param samples how many the empty link has across its subband; nothing for the set frequency
     * alone
     */
    void AddCrowd(Eigen::MatrixXcd& excess,
                  const End& a,
                  const End& b,
                  int subband,
                  std::optional<size_t> samples,
                  const std::vector<double>& offsets);

    /// What a link has at some offsets, wherever people are.
    struct EmptyLink
    {
        Eigen::MatrixXcd excess; ///< The engine's
        size_t samples;
        int meanSubband;
        Unplanned::Faded unplanned;
    };

    std::vector<double> ToOffsets(const BinRun& run) const;
    EmptyLink SolveEmpty(const End& a,
                         const End& b,
                         int subband,
                         const std::vector<double>& offsets);
    Eigen::MatrixXcd GetCrowdedExcess(const End& a,
                                      const End& b,
                                      int subband,
                                      const std::vector<double>& offsets);

    /// @return the factor on the clutter's power
    double GetClutterFactor(const End& a, const End& b, int subband);

    /// Shows a bar for the trees that it takes, unless a larger job does.
    std::shared_ptr<BandResponse> SolveBand(const End& low, const End& high, int subband);

    Scene m_scene;
    Settings m_settings;
    Subbands m_subbands;
    ElementResponse m_elements;
    std::vector<End> m_expected;
    std::map<double, std::shared_ptr<Engine>> m_engines;
    std::map<int, Unplanned> m_unplanned;
    std::map<int, std::unique_ptr<BandSolver>> m_solvers;
    LruCache<LinkKey, double> m_means;
    LruCache<LinkKey, Eigen::MatrixXcd> m_points;
    LruCache<LinkKey, std::shared_ptr<BandResponse>> m_responses;

    std::vector<Position> m_places; ///< Of the crowd, as they were given
    Crowd m_crowd;
    std::set<const Engine*> m_toldOfCrowd;
    StraightPaths m_straight;
    std::map<int, std::pair<std::unique_ptr<Interpolator>, size_t>>
        m_crowdBands; ///< With the fewest samples
    LruCache<LinkKey, double> m_crowdFactors;
    LruCache<LinkKey, std::optional<Eigen::MatrixXcd>> m_crowdSamples;
    LruCache<NumberKey<12>, EmptyLink> m_emptyLinks;
};

} // namespace mrfdpf

#endif
