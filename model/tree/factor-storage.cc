#include "tree/factor-storage.h"

#include <stdexcept>

namespace mrfdpf
{

template <typename Real>
Pieces
ViewFactors(const Factors<Real>& factors)
{
    Pieces pieces;
    const auto add = [&](const PooledMatrix<Real>& matrix) {
        if (matrix.size() > 0)
        {
            pieces.emplace_back(reinterpret_cast<const char*>(matrix.data()),
                                matrix.size() * sizeof(std::complex<Real>));
        }
    };
    for (const BlockFactors<Real>& block : factors)
    {
        block.ForEachMatrix(add);
    }
    return pieces;
}

template <typename Real>
Factors<Real>
MapFactors(const TreeShape& shape, std::string_view bytes)
{
    const auto take = [&bytes](size_t rows, size_t columns) {
        const size_t size = rows * columns * sizeof(std::complex<Real>);
        if (size > bytes.size())
        {
            throw std::length_error("a stored tree is shorter than its shape");
        }
        const auto* data = reinterpret_cast<const std::complex<Real>*>(bytes.data());
        bytes.remove_prefix(size);
        return PooledMatrix<Real>::Borrow(data, rows, columns);
    };
    Factors<Real> factors;
    factors.reserve(shape.GetBlocks().size());
    for (const Block& block : shape.GetBlocks())
    {
        BlockFactors<Real>& mapped = factors.emplace_back();
        if (block.isLeaf)
        {
            mapped.downward = take(block.ports, block.fields);
            mapped.local = take(block.fields, block.fields);
        }
        else if (block.fields == 0 && !block.IsFunnel())
        {
            mapped.junction = Junction<Real>(block, take);
        }
    }
    return factors;
}

template Pieces ViewFactors(const Factors<float>&);
template Pieces ViewFactors(const Factors<double>&);
template Factors<float> MapFactors(const TreeShape&, std::string_view);
template Factors<double> MapFactors(const TreeShape&, std::string_view);

} // namespace mrfdpf
