#ifndef MR_FDPF_TREE_TYPED_EMISSION_H
#define MR_FDPF_TREE_TYPED_EMISSION_H

#include "tree/factors.h"

#include <map>

namespace mrfdpf
{

/// The upward pass in one precision. Each block works only on the sources that lie in it.
template <typename Real>
class TypedEmission : public Emission
{
  public:
    using Matrix = typename Dense<Real>::Matrix;
    using Sides = typename Junction<Real>::Sides;

    TypedEmission(const TreeShape& shape,
                  const Factors<Real>& factors,
                  const std::vector<Source>& sources,
                  int threads);

    Eigen::MatrixXcd Couple(const Emission& other) const override;

    Eigen::Index CountSources() const override
    {
        return static_cast<Eigen::Index>(m_allRows.size());
    }

    size_t CountBytes() const override;

    /// @param block that holds all sources
    void ForgetWithin(const Placement& block)
    {
        m_traces.erase(m_traces.lower_bound(block.path), m_traces.end());
    }

    /// @return what settles at a block's cut, or a leaf's local field as side 0; a row a source
    Sides GetSettled(uint64_t path) const;

  private:
    using Rows = std::vector<Eigen::Index>; ///< Indices of sources, ascending
    using Taps = std::vector<std::pair<Eigen::Index, const Tap*>>;

    /// What the sources do at one cut. A leaf has its sources and their local field as side 0.
    struct Trace
    {
        std::array<Rows, 2> arrivingRows;
        Sides arriving;
        Rows rows; ///< Of both sides, and of `settled`
        Sides settled;
    };

    using Traces = std::map<uint64_t, Trace>; ///< By Placement::path

    struct Raised
    {
        Rows rows;
        Matrix outward;
        Traces traces;
    };

    static Raised Raise(const TreeShape& shape,
                        const Factors<Real>& factors,
                        const Placement& placement,
                        const Taps& taps);
    static Raised RaiseLeaf(const TreeShape& shape,
                            const BlockFactors<Real>& factors,
                            const Placement& placement,
                            const Taps& taps);

    /// @return the matrix with rows of zeros for the sources that it lacks
    static Matrix Widen(Matrix matrix, const Rows& has, const Rows& wanted);

    int m_threads;
    Rows m_allRows;
    Traces m_traces;
};

} // namespace mrfdpf

#endif
