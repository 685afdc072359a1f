#ifndef MR_FDPF_CALIBRATION_CALIBRATION_H
#define MR_FDPF_CALIBRATION_CALIBRATION_H

#include "calibration/survey-model.h"

namespace mrfdpf
{

struct Calibration
{
    Scene scene;
    Eigen::VectorXd offsets;      ///< dBm at 0 dB of gain, by transmitter
    std::vector<Position> shifts; ///< Of each transmitter, from its stated place to its likeliest
    std::shared_ptr<const void> solved{}; ///< Keeps the scene's trees for whoever opens it
};

/**
 * Fits each wall's loss and reflection, the slabs, the loss by area, the surroundings and the
 * transmitters' places and offsets to a survey, and then a correction to what is left.
 *
 * Each round fits a model that is linear in dB, and keeps the step if a full solve confirms it.
 */
class Calibrator
{
  public:
    /// How often Fit() calls `onStep`. The constructor calls it twice.
    static constexpr int STEPS = 5;

    /// Solves the scene as it is given, for which it reads no level.
    Calibrator(const Scene& scene,
               const Survey& survey,
               Settings settings,
               double positionDoubt,
               std::function<void()> onStep);
    Calibrator(const Calibrator&) = delete;
    Calibrator& operator=(const Calibrator&) = delete;

    /// @param rows the only readings that the fit sees
    Calibration Fit(const Rows& rows) const;

    /// @return those to open its scenes with
    const Settings& GetSettings() const
    {
        return m_settings;
    }

  private:
    /// Solves at `to`, but moves only the transmitters that gain by it: near walls, slopes mislead.
    SurveyModel SolveStep(const Survey& survey,
                          const Eigen::VectorXd& from,
                          Eigen::VectorXd to) const;

    Settings m_settings;
    std::function<void()> m_onStep;
    Unknowns m_unknowns;
    SurveyModel m_start;
};

/// @return the local mean of each reading's link, in dB
Eigen::VectorXd SolveGainsDb(const Scene& scene, const Settings& settings, const Survey& survey);

} // namespace mrfdpf

#endif
