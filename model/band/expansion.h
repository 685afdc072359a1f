#ifndef MR_FDPF_BAND_EXPANSION_H
#define MR_FDPF_BAND_EXPANSION_H

#include "band/band-solver.h"

namespace mrfdpf
{

/// The operator A = L^-1 M of (21), on whole fields. At a shift s, (I + s A) field = first field.
class ShiftOperator
{
  public:
    explicit ShiftOperator(Pencil pencil);

    /// @return the field of a source at the tree's own frequency
    Eigen::VectorXcd Start(const Source& source) const;

    Eigen::VectorXcd Apply(const Eigen::VectorXcd& field) const;

    Eigen::RowVectorXcd Read(const std::vector<Source>& readers,
                             const Eigen::VectorXcd& field) const;

  private:
    Eigen::Index Locate(const Tap& tap) const;

    Pencil m_pencil;
};

/// Takes a shift, and gives the field of one source at each reader.
using ReducedField = std::function<Eigen::RowVectorXcd(Complex shift)>;

/// Takes a place in a piece of the band, from -1 to 1, and gives its shift.
using Shifts = std::function<Complex(double place)>;

/// Reduces one source's field, for the shifts of one piece of the band.
using Reduce = std::function<ReducedField(const ShiftOperator& shiftOperator,
                                          const Source& source,
                                          const std::vector<Source>& readers,
                                          const Shifts& shifts,
                                          double faintestPower)>;

/// A solver that expands each link around the centres of equal pieces of the band.
std::unique_ptr<BandSolver> MakeExpansionSolver(const Band& band, int pieces, Reduce reduce);

} // namespace mrfdpf

#endif
