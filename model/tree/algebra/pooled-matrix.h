#ifndef MR_FDPF_TREE_ALGEBRA_POOLED_MATRIX_H
#define MR_FDPF_TREE_ALGEBRA_POOLED_MATRIX_H

#include "tree/algebra/page-pool.h"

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

    /// @return a matrix that only reads memory which another owns
    static PooledMatrix Borrow(const Scalar* data, Eigen::Index rows, Eigen::Index columns)
    {
        PooledMatrix borrowed;
        new (static_cast<Base*>(&borrowed)) Base(const_cast<Scalar*>(data), rows, columns);
        borrowed.m_owns = false;
        return borrowed;
    }

    PooledMatrix Borrow() const
    {
        return Borrow(this->data(), this->rows(), this->cols());
    }

    bool IsBorrowed() const
    {
        return !m_owns;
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
        if (m_owns && this->data())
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
        std::swap(m_owns, other.m_owns);
    }

    bool m_owns{true};
};

} // namespace mrfdpf

#endif
