#ifndef MR_FDPF_CALIBRATION_FORMULAS_H
#define MR_FDPF_CALIBRATION_FORMULAS_H

#include "calibration/survey.h"
#include "scene/slab-stack.h"
#include "scene/wall-index.h"

namespace mrfdpf
{

/// The formulas that a calibration is set against. Each is linear in a few features of a link.
class Formulas
{
  public:
    /// The scene must outlive it.
    Formulas(const Scene& scene, double frequency);

    /// @return the feature log d, in a column, with a row for each reading
    static Eigen::MatrixXd ListLogDistances(const Survey& survey);

    /// @return how many walls of each material (columns) the straight lines cross, and then slabs
    Eigen::MatrixXd CountCrossed(const Survey& survey) const;

    /**
     * @return the features of each multi-wall form: log d with ln(1 + walls and slabs crossed);
     *         with ln(1 + walls) and slabs; and with each material and slabs
     */
    std::vector<Eigen::MatrixXd> ListMultiWallForms(const Survey& survey) const;

  private:
    const Scene& m_scene;
    WallIndex m_walls;
    SlabStack m_slabs;
};

/// Least squares, with an offset for each transmitter. @return the features' coefficients
Eigen::VectorXd FitWithOffsets(const Survey& survey, Eigen::MatrixXd features);

/// The same with one offset for all.
Eigen::VectorXd FitWithOneOffset(const Survey& survey, const Eigen::MatrixXd& features);

} // namespace mrfdpf

#endif
