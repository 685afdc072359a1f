#ifndef MR_FDPF_TREE_ALGEBRA_DENSE_H
#define MR_FDPF_TREE_ALGEBRA_DENSE_H

#include "tree/algebra/pooled-matrix.h"

namespace mrfdpf
{

enum class Op
{
    PLAIN,
    TRANSPOSED ///< Never conjugated: scattering matrices are complex symmetric
};

/// Dense complex algebra. Large operations are cut into strips that run in parallel.
template <typename Real>
struct Dense
{
    using Scalar = std::complex<Real>;
    using Matrix = PooledMatrix<Real>;
    using View = Eigen::Ref<PlainMatrix<Real>>;
    using ConstView = Eigen::Ref<const PlainMatrix<Real>>;
    using RealView = Eigen::Ref<const Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>>;

    /// c = keep c + scale a op(b)
    static void Multiply(View c,
                         const ConstView& a,
                         const ConstView& b,
                         Op op = Op::PLAIN,
                         Real keep = 0,
                         Real scale = 1);

    /// The same without Strassen's method, whatever the size.
    static void MultiplyPlainly(View c,
                                const ConstView& a,
                                const ConstView& b,
                                Op op = Op::PLAIN,
                                Real keep = 0,
                                Real scale = 1);

    /// c = a op(b), on one thread
    static void MultiplyByReal(View c, const ConstView& a, const RealView& b, Op op = Op::PLAIN);

    /// @return a op(b)
    static Matrix Product(const ConstView& a, const ConstView& b, Op op = Op::PLAIN);

    /// c += a b^T, where only the lower triangle of c is wanted
    static void AddToLower(View c, const ConstView& a, const ConstView& b);

    /// Copies the lower triangle to the upper one.
    static void MirrorLower(View c);

    /**
     * Inverts I minus a round trip between two blocks, in place. This needs no pivoting: each
     * leading minor is the same junction with fewer lines joined and the rest absorbed.
     */
    static void InvertRoundTrip(View a);
};

} // namespace mrfdpf

#endif
