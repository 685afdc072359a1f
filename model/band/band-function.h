#ifndef MR_FDPF_BAND_BAND_FUNCTION_H
#define MR_FDPF_BAND_BAND_FUNCTION_H

#include "base/constants.h"
#include "base/memory-budget.h"

#include <Eigen/Core>
#include <functional>
#include <memory>
#include <vector>

namespace mrfdpf
{

/// A range of offsets from a frequency, in hertz.
struct Band
{
    double centre{0};
    double halfWidth{0};

    /// @param transit see FunctionTraits @return how many delays it tells apart, in three transits
    double CountEchoes(double transit) const
    {
        return 2 * halfWidth * 3 * transit;
    }
};

/// A share of a function around one offset: readings of x, where (I + shift A) x = start.
class ShiftedSystem
{
  public:
    virtual ~ShiftedSystem() = default;

    /// @return x without a shift
    virtual Eigen::VectorXcd Start() const = 0;

    /// @return A x
    virtual Eigen::VectorXcd Apply(const Eigen::VectorXcd& x) const = 0;

    virtual Eigen::RowVectorXcd Read(const Eigen::VectorXcd& x) const = 0;

    /// @return the mean power of what multiplies the readings in the function
    virtual double GetGain() const = 0;

    /// Frees what it can, so that a solver's own vectors stay within the memory limit.
    virtual void MakeRoom(const MemoryBudget& budget, double bytes) const = 0;
};

/// A function around one offset.
struct Expansion
{
    std::function<Complex(double offset)> shift;
    std::vector<std::unique_ptr<ShiftedSystem>> systems;
};

/// A row of complex values for each offset in hertz: all that a band solver knows of a link.
class BandFunction
{
  public:
    virtual ~BandFunction() = default;

    /// @param band that the function is solved across @return a row for each offset
    virtual Eigen::MatrixXcd Sample(const std::vector<double>& offsets, const Band& band) = 0;

    /// @return systems that must not outlive the function
    virtual Expansion Expand(double centre) = 0;

    /// @param readings of each system of an expansion, at that offset's shift @return the row
    virtual Eigen::RowVectorXcd Assemble(double offset,
                                         const std::vector<Eigen::RowVectorXcd>& readings) = 0;
};

/// What holds for all functions that one solver meets, and what a method is chosen by.
struct FunctionTraits
{
    double transit{0};         ///< The longest delay without an echo, in seconds
    double sampleFlops{0};     ///< To get ready for Sample() at one more offset
    double applyFlops{0};      ///< As long as ShiftedSystem::Apply() takes
    bool expandsSamples{true}; ///< Whether Expand() costs what a sample does, and not far more
};

} // namespace mrfdpf

#endif
