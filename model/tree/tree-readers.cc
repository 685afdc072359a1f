#include "tree/tree.h"

#include <map>
#include <unordered_set>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Enters only the blocks that hold taps, and sums each leaf's share of its readers.
class ReaderDescent : public Descent
{
  public:
    ReaderDescent(const TreeShape& shape, const std::vector<Source>& readers)
        : m_fieldsPerCell(shape.GetFieldsPerCell())
    {
        Placement leaf = shape.GetRoot();
        for (Index reader = 0; reader < static_cast<Index>(readers.size()); ++reader)
        {
            for (const Tap& tap : readers[reader])
            {
                if (m_leaves.empty() || !leaf.box.Contains(tap.cell))
                {
                    leaf = shape.FindBlock(tap.cell);
                    uint64_t path = leaf.path;
                    while (path > 0 && m_entered.insert(path).second)
                    {
                        path /= 2;
                    }
                }
                Share& share = m_leaves[leaf.path];
                if (share.readers.empty() || share.readers.back() != reader)
                {
                    share.readers.push_back(reader);
                }
                share.taps.emplace_back(share.readers.size() - 1, &tap);
            }
        }
    }

    Step Choose(const Placement& placement) const override
    {
        return m_entered.count(placement.path) > 0 ? Step::ENTER : Step::SKIP;
    }

    void Receive(const Placement& placement, const Eigen::MatrixXcd& values) override
    {
        Share& share = m_leaves.at(placement.path);
        share.sums.setZero(values.rows(), static_cast<Index>(share.readers.size()));
        for (const auto& [column, tap] : share.taps)
        {
            const auto cell = static_cast<Index>(placement.box.IndexOf(tap->cell));
            share.sums.col(column) += tap->weight * values.col(cell * m_fieldsPerCell + tap->field);
        }
    }

    /// Adds the leaves in a fixed order, whichever thread reached them first.
    Eigen::MatrixXcd Sum(Index sources, size_t readers) const
    {
        Eigen::MatrixXcd fields = Eigen::MatrixXcd::Zero(sources, static_cast<Index>(readers));
        for (const auto& [path, share] : m_leaves)
        {
            for (Index column = 0; column < share.sums.cols(); ++column)
            {
                fields.col(share.readers[column]) += share.sums.col(column);
            }
        }
        return fields;
    }

  private:
    struct Share
    {
        std::vector<Index> readers;
        std::vector<std::pair<Index, const Tap*>> taps; ///< With their columns of `sums`
        Eigen::MatrixXcd sums;
    };

    Index m_fieldsPerCell;
    std::unordered_set<uint64_t> m_entered;
    std::map<uint64_t, Share> m_leaves;
};

} // namespace

Eigen::MatrixXcd
Tree::GetField(const Emission& emission, const Box& box) const
{
    return GetField(GetShape().GetRoot(),
                    Eigen::MatrixXcd(emission.CountSources(), 0),
                    &emission,
                    box);
}

Eigen::MatrixXcd
Tree::GetDownward(int block) const
{
    const Placement top{block, {{0, 0, 0}, GetShape().GetBlocks()[block].size}};
    const int ports = GetShape().GetBlock(top).ports;
    return GetField(top, Eigen::MatrixXcd::Identity(ports, ports), nullptr, top.box);
}

Eigen::MatrixXcd
Tree::Read(const Emission& emission, const std::vector<Source>& readers) const
{
    ReaderDescent descent(GetShape(), readers);
    Descend(emission, descent);
    return descent.Sum(emission.CountSources(), readers.size());
}

Eigen::MatrixXcd
Tree::Read(const Placement& block,
           const Eigen::MatrixXcd& inward,
           const std::vector<Source>& readers) const
{
    ReaderDescent descent(GetShape(), readers);
    Descend(block, inward, descent);
    return descent.Sum(inward.rows(), readers.size());
}

} // namespace mrfdpf
