#ifndef MR_FDPF_TREE_ALGEBRA_ELEMENTWISE_H
#define MR_FDPF_TREE_ALGEBRA_ELEMENTWISE_H

#include <Eigen/Core>
#include <complex>

namespace mrfdpf
{

// Products of complex runs, element by element. Eigen's use only the instructions that all
// processors have.

using Single = std::complex<float>;

/// sum += scale a b
void AddProducts(Single* sum,
                 const Single* a,
                 const Single* b,
                 Eigen::Index count,
                 float scale = 1);

/// sum += scale conj(a) b
void AddConjugateProducts(Single* sum,
                          const Single* a,
                          const Single* b,
                          Eigen::Index count,
                          float scale);

/// sum += scale a b, summed along each row
void AddRowProducts(Eigen::Ref<Eigen::VectorXcf> sum,
                    const Eigen::Ref<const Eigen::MatrixXcf>& a,
                    const Eigen::Ref<const Eigen::MatrixXcf>& b,
                    float scale);

/// to = factor from; they may be the same
void ScaleRun(Single* to, const Single* from, Single factor, Eigen::Index count);

} // namespace mrfdpf

#endif
