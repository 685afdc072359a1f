#ifndef MR_FDPF_TREE_ALGEBRA_ELEMENTWISE_H
#define MR_FDPF_TREE_ALGEBRA_ELEMENTWISE_H

#include <Eigen/Core>
#include <complex>

namespace mrfdpf
{

/// Products of complex runs, element by element. Eigen's use only the instructions that all
/// processors have.
template <typename Real>
struct Elementwise
{
    using Scalar = std::complex<Real>;

    /// sum += scale a b
    static void AddProducts(Scalar* sum,
                            const Scalar* a,
                            const Scalar* b,
                            Eigen::Index count,
                            Real scale = 1);

    /// sum += scale conj(a) b
    static void AddConjugateProducts(Scalar* sum,
                                     const Scalar* a,
                                     const Scalar* b,
                                     Eigen::Index count,
                                     Real scale);

    /// to = factor from; they may be the same
    static void Scale(Scalar* to, const Scalar* from, Scalar factor, Eigen::Index count);
};

} // namespace mrfdpf

#endif
