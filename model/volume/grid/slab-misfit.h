#ifndef MR_FDPF_VOLUME_GRID_SLAB_MISFIT_H
#define MR_FDPF_VOLUME_GRID_SLAB_MISFIT_H

#include "engine/slab-fit.h"
#include "tree/algebra/least-squares.h"
#include "volume/grid/cell-stack.h"
#include "volume/grid/equivalent-slab.h"

#include <functional>

namespace mrfdpf
{

/**
 * The weighted differences between a solid's cells and the real slab.
 *
 * The unknowns come in fours, each for a permittivity and a permeability.
 */
class SlabMisfit : public Residuals
{
  public:
    /// More loss than this is lost in rounding, so the fit asks for no more.
    static constexpr double MAX_LOSS_DB = 100;

    /// Of the loss. A wider one would let the fit stray far from any real wall.
    static constexpr double WIDEST_ANGLE = PI / 3;

    /// Which axes have a four of their own.
    enum class Kind
    {
        ISOTROPIC, ///< One four serves all
        LAYERED,   ///< One along the slab, then one across it
        STEPPED    ///< Those, then one for the height of a slanted wall
    };

    SlabMisfit(const SlabToFit& slab, Kind kind);

    /// @param normal the axis across the slab
    TlmMedium ToMedium(const Eigen::VectorXd& unknowns, int normal) const;

    /// @return the medium as the cells here are turned
    TlmMedium ToMedium(const Eigen::VectorXd& unknowns) const;

    int Count() const override;
    void Find(const Eigen::VectorXd& unknowns, Eigen::VectorXd& residuals) const override;

    /// @return the root mean square of the residuals, with the penalties
    double FindCost(const Eigen::VectorXd& unknowns) const;

    /// @return the same without the penalties
    double FindCost(const TlmMedium& medium) const;

    /// @return the transmission's worst error up to 60 degrees
    double FindWorstDb(const TlmMedium& medium) const;

  private:
    static constexpr int PER_WAVE = 8;
    static constexpr int PENALTIES = 13;

    struct Incidence
    {
        double degrees;
        double weight;
        double detuning{1}; ///< Of the grid's frequency; it keeps the fit off sharp resonances
        double rollDegrees{0};
    };

    /// A plane wave in both polarizations.
    struct Probe
    {
        Incidence incidence;
        std::function<std::array<CellResponse, 2>(const TlmMedium&)> scatter;
        std::array<SlabResponse, 2> exact;
    };

    static std::vector<Incidence> ListIncidences(bool hasSteps);
    std::array<SlabResponse, 2> SolveExactly(double angle, double depth) const;
    Eigen::VectorXd Compare(const TlmMedium& medium) const;
    Eigen::Matrix<double, PER_WAVE, 1> Compare(const CellResponse& cells,
                                               const SlabResponse& exact,
                                               double shift) const;
    Eigen::Matrix<double, PENALTIES, 1> Penalize(const Eigen::VectorXd& unknowns) const;
    double ToCost(const Eigen::VectorXd& residuals) const;

    SlabToFit m_slab;
    Kind m_kind;
    bool m_isScaled;
    double m_depthRatio{1}; ///< Of the staircase solved here, over the one that is drawn
    std::vector<Probe> m_probes;
};

} // namespace mrfdpf

#endif
