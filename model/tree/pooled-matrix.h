#ifndef MR_FDPF_TREE_POOLED_MATRIX_H
#define MR_FDPF_TREE_POOLED_MATRIX_H

#include "tree/page-pool.h"

#include <Eigen/Core>
#include <complex>
#include <utility>

namespace mrfdpf
{

template <typename Real>
using PlainMatrix = Eigen::Matrix<std::complex<Real>, Eigen::Dynamic, Eigen::Dynamic>;

/// An Eigen matrix whose memory comes from the page pool.
template <typename Real>
class PooledMatrix : public Eigen::Map<PlainMatrix<Real>>
{
  public:
    using Base = Eigen::Map<PlainMatrix<Real>>;
    using Scalar = std::complex<Real>;

    PooledMatrix()
        : Base(nullptr, 0, 0)
    {
    }

    /// Leaves the elements unset.
    PooledMatrix(Eigen::Index rows, Eigen::Index columns)
        : Base(rows * columns == 0
                   ? nullptr
                   : static_cast<Scalar*>(AllocateMatrixMemory(rows * columns * sizeof(Scalar))),
               rows,
               columns)
    {
    }

    template <typename Expression>
    PooledMatrix(const Eigen::MatrixBase<Expression>& values)
        : PooledMatrix(values.rows(), values.cols())
    {
        Base::operator=(values);
    }

    PooledMatrix(const PooledMatrix& other)
        : PooledMatrix(static_cast<const Eigen::MatrixBase<Base>&>(other))
    {
    }

    PooledMatrix(PooledMatrix&& other) noexcept
        : PooledMatrix()
    {
        Swap(other);
    }

    PooledMatrix& operator=(PooledMatrix other) noexcept
    {
        Swap(other);
        return *this;
    }

    ~PooledMatrix()
    {
        if (this->data())
        {
            FreeMatrixMemory(this->data(), this->size() * sizeof(Scalar));
        }
    }

  private:
    void Swap(PooledMatrix& other) noexcept
    {
        // Eigen rebinds a map by constructing it again in place.
        const Base mine = *this;
        new (static_cast<Base*>(this)) Base(other.data(), other.rows(), other.cols());
        new (static_cast<Base*>(&other)) Base(mine);
    }
};

} // namespace mrfdpf

#endif
