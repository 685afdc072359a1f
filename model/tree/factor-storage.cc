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
    for (const auto& block : factors)
    {
        if (block)
        {
            block->junction.ForEachMatrix(add);
            add(block->downward);
            add(block->local);
        }
    }
    return pieces;
}

template <typename Real>
Factors<Real>
MapFactors(const TreePlan& plan, const std::vector<bool>& held, const SharedBytes& stored)
{
    std::string_view bytes = stored.view;
    const auto take = [&bytes](size_t rows, size_t columns) {
        const size_t size = rows * columns * sizeof(std::complex<Real>);
        if (size > bytes.size())
        {
            throw std::length_error("a stored tree is shorter than its plan");
        }
        const auto* data = reinterpret_cast<const std::complex<Real>*>(bytes.data());
        bytes.remove_prefix(size);
        return PooledMatrix<Real>::Borrow(data, rows, columns);
    };
    Factors<Real> factors(held.size());
    for (size_t index = 0; index < held.size(); ++index)
    {
        const Block& block = plan.GetBlocks()[index];
        if (!held[index] || block.CountStoredNumbers() == 0)
        {
            continue;
        }
        auto mapped = std::make_shared<BlockFactors<Real>>();
        mapped->storage = stored.owner;
        if (block.isLeaf)
        {
            mapped->downward = take(block.ports, block.fields);
            mapped->local = take(block.fields, block.fields);
        }
        else
        {
            mapped->junction = Junction<Real>(block, take);
        }
        factors[index] = std::move(mapped);
    }
    return factors;
}

template Pieces ViewFactors(const Factors<float>&);
template Pieces ViewFactors(const Factors<double>&);
template Factors<float> MapFactors(const TreePlan&, const std::vector<bool>&, const SharedBytes&);
template Factors<double> MapFactors(const TreePlan&, const std::vector<bool>&, const SharedBytes&);

} // namespace mrfdpf
