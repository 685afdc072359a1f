#ifndef MR_FDPF_CALIBRATION_SURVEY_MODEL_H
#define MR_FDPF_CALIBRATION_SURVEY_MODEL_H

#include "base/mr-fdpf-settings.h"
#include "calibration/unknowns.h"

namespace mrfdpf
{

/// A survey's links solved at one value of the unknowns, and their gains around that value.
class SurveyModel
{
  public:
    /// Solves the links. The unknowns must outlive it.
    SurveyModel(const Unknowns& unknowns,
                Survey survey,
                const Settings& settings,
                Eigen::VectorXd at);

    /// Takes the derivatives, on a coarse grid. Until then only the closed unknowns move a gain.
    void FindSlopes();

    /// Takes the derivatives of a model of the same links, which was solved nearby.
    void BorrowSlopes(const SurveyModel& other)
    {
        m_slopes = other.m_slopes;
    }

    /// @return the model of some of the readings
    SurveyModel Keep(const Rows& rows) const;

    const Survey& GetSurvey() const
    {
        return m_survey;
    }

    const Eigen::VectorXd& GetCentre() const
    {
        return m_at;
    }

    /// The gains in dB at one value of the unknowns, and what their derivatives are made of.
    struct Gains
    {
        Eigen::VectorXd db;
        Eigen::VectorXd solvedShares; ///< Of each link's power
        Eigen::MatrixXd closedSlopes; ///< A column for each closed unknown
        Eigen::MatrixXd shiftSlopes;  ///< Of the distance's part, by the transmitter's x and y
    };

    Gains Evaluate(const Eigen::VectorXd& values) const;

    /// @return the gradient of a sum of the gains with these weights
    Eigen::VectorXd WeighSlopes(const Gains& gains, const Eigen::VectorXd& weights) const;

    /// @return for each unknown, about the sum of the squares of the gains' derivatives
    Eigen::VectorXd SumSquaredSlopes(const Gains& gains) const;

  private:
    /// What is solved of a link. Powers are over free space.
    struct Solved
    {
        double excess;
        double holes;
        double outside; ///< If all came back
        double indoors; ///< Metres
    };

    LinkEnds ListLinks() const;

    const Unknowns* m_unknowns;
    Survey m_survey;
    Settings m_settings;
    Eigen::VectorXd m_at;
    std::shared_ptr<Engine> m_engine; ///< Kept for whoever opens the same scene next
    std::vector<Solved> m_solved;
    Eigen::MatrixXf m_slopes; ///< Of the engine's excess in dB
};

} // namespace mrfdpf

#endif
