#ifndef MR_FDPF_CHANNEL_UNPLANNED_H
#define MR_FDPF_CHANNEL_UNPLANNED_H

#include "base/mr-fdpf-settings.h"
#include "channel/clutter.h"
#include "channel/correction-field.h"
#include "channel/detours.h"

namespace mrfdpf
{

/// Adds to an engine's links what its plan leaves out: the ways round slabs, clutter, the scene's
/// surroundings and a survey's correction.
class Unplanned
{
  public:
    /// Takes two ends, and gives the engine's local mean.
    using SolveMean = std::function<double(const End&, const End&)>;

    /// The scene must outlive it. @param solveLeg the same for legs, which need not be kept
    Unplanned(const Scene& scene,
              const Settings& settings,
              double frequency,
              SolveMean solveMean,
              Detours::SolveLeg solveLeg);

    /// @param solved the engine's local mean of these ends
    double AddToMean(double solved, const End& a, const End& b);

    /// The same for a pixel of a map, of which nothing is kept.
    double AddToPixel(double solved,
                      const Position& from,
                      const Position& pixel,
                      double crowdFactor);

    /// @return the share of a link's mean power that is the engine's paths, between isotropic ends
    double FindSolvedShare(double solved, const Position& a, const Position& b);

    /// @return the correction of a calibrated scene, or null
    const CorrectionField* GetCorrection() const
    {
        return m_correction ? &*m_correction : nullptr;
    }

    /// A faded link is `scale` times the engine's excess, and the two others. Without one, it is
    /// empty.
    struct Faded
    {
        double scale{1};
        Eigen::MatrixXcd clutter;
        Eigen::MatrixXcd detours;

        /// @param crowdFactor what people multiply the link's local mean by, and so its clutter
        Eigen::MatrixXcd AddTo(Eigen::MatrixXcd excess, double crowdFactor) const;
    };

    /**
     * @return rows for each offset in hertz from `frequency`, and a column for each pair of
     * radiators, with those of `a` running fastest
     */
    Faded FindFaded(const End& a,
                    const End& b,
                    double frequency,
                    const std::vector<double>& offsets);

  private:
    struct Addition
    {
        Detours::Sum detour{};
        double factor{1}; ///< On the power, with the detour's
    };

    Addition Find(double solved, const Position& still, const Position& other);
    Addition Get(const End& a, const End& b);

    const Scene& m_scene;
    Rectangle m_wallBounds;
    double m_density;
    SolveMean m_solveMean;
    Rooms m_rooms;
    std::optional<Detours> m_detours;
    std::optional<CorrectionField> m_correction;
    LruCache<NumberKey<6>, Addition> m_additions;
};

} // namespace mrfdpf

#endif
