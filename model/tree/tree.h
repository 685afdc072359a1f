#ifndef MR_FDPF_TREE_TREE_H
#define MR_FDPF_TREE_TREE_H

#include "base/constants.h"
#include "tree/tree-shape.h"

#include <Eigen/Core>
#include <complex>
#include <functional>
#include <memory>
#include <string_view>

namespace mrfdpf
{

/**
 * For each kind of node, the complex symmetric matrix that takes (inward flows, sources) to
 * (outward flows, fields). Ports come first, by axis, then low and high side, then line.
 */
using NodeMatrices = std::vector<Eigen::MatrixXcd>;

/// Takes the share of the work that is done, from 0 to 1.
using ProgressCallback = std::function<void(double)>;

/// Bytes that lie apart and count as one sequence.
using Pieces = std::vector<std::string_view>;

/// Bytes, and what keeps them in memory.
struct SharedBytes
{
    std::string_view view;
    std::shared_ptr<void> owner;
};

/// One field component of one cell, and its weight.
struct Tap
{
    Index3 cell{0, 0, 0};
    Complex weight{1};
    int field{0};
};

/// Taps that are driven together. By reciprocity the same taps read the field.
using Source = std::vector<Tap>;

/// The result of the upward pass for some sources. It stays usable without its tree.
class Emission
{
  public:
    virtual ~Emission() = default;

    /**
     * Sums the link over the blocks that hold sources of both, with no downward pass.
     * @param other an emission of the same tree
     * @return the field of each own source (rows), as read by each of the other's (columns)
     */
    virtual Eigen::MatrixXcd Couple(const Emission& other) const = 0;

    virtual Eigen::Index CountSources() const = 0;

    virtual size_t CountBytes() const = 0;
};

/// Steers a downward pass. Its methods are called from several threads at once.
class Descent
{
  public:
    enum class Step
    {
        SKIP, ///< Leave the block out
        STOP, ///< Give the block's inward flows, and go no deeper
        ENTER ///< Go on to the children, or give a leaf's field
    };

    virtual ~Descent() = default;
    virtual Step Choose(const Placement& placement) const = 0;

    /// @param values one row a source: flows by port after STOP, a leaf's fields after ENTER
    virtual void Receive(const Placement& placement, const Eigen::MatrixXcd& values) = 0;
};

struct TreeOptions
{
    bool doublePrecision{false};
    int threads{0}; ///< 0 is all cores
    ProgressCallback progress;
};

/// A lattice solved at one frequency: the multi-resolution tree of scattering blocks.
class Tree
{
  public:
    /// Runs the preprocessing.
    static std::shared_ptr<const Tree> Build(std::shared_ptr<const TreeShape> shape,
                                             const NodeMatrices& nodes,
                                             const TreeOptions& options);

    /// Reads in place what View() gave, for the same shape and precision.
    static std::shared_ptr<const Tree> Open(std::shared_ptr<const TreeShape> shape,
                                            const SharedBytes& stored,
                                            const TreeOptions& options);

    /**
     * Makes a tree from one whose lattice differs in a few places, at a fraction of the cost.
     * @param base in single precision, with the same panels and modes @param baseNodes that it has
     * @return a tree that reads the base's memory; null if so much differs that Build() is quicker
     */
    static std::shared_ptr<const Tree> Update(const std::shared_ptr<const Tree>& base,
                                              const NodeMatrices& baseNodes,
                                              std::shared_ptr<const TreeShape> shape,
                                              const NodeMatrices& nodes,
                                              const TreeOptions& options);

    virtual ~Tree() = default;

    virtual const TreeShape& GetShape() const = 0;

    /// The upward pass.
    virtual std::shared_ptr<const Emission> Emit(const std::vector<Source>& sources) const = 0;

    /// The same for sources in a block. It is smaller, and couples only with sources outside.
    virtual std::shared_ptr<const Emission> EmitFrom(const Placement& block,
                                                     const std::vector<Source>& sources) const = 0;

    /// The downward pass.
    virtual void Descend(const Emission& emission, Descent& descent) const = 0;

    /// Goes on with a downward pass that stopped at a block without sources.
    virtual void Descend(const Placement& block,
                         const Eigen::MatrixXcd& inward,
                         Descent& descent) const = 0;

    /// Gives the field of each source (rows) in the whole lattice, by cell and then component.
    virtual void Map(const Emission& emission, Eigen::MatrixXcf& field) const = 0;

    /// @return the field of each source (rows) in a box, by cell and then component
    Eigen::MatrixXcd GetField(const Emission& emission, const Box& box) const;

    /**
     * Goes on with a downward pass that stopped at a block.
     * @param emission that the flows came from; null if the block holds no source
     * @return the field of each source (rows) in a box, by cell; zero outside the block
     */
    virtual Eigen::MatrixXcd GetField(const Placement& block,
                                      const Eigen::MatrixXcd& inward,
                                      const Emission* emission,
                                      const Box& box) const = 0;

    /// One downward pass. @return the field of each source (rows) at each reader (columns)
    Eigen::MatrixXcd Read(const Emission& emission, const std::vector<Source>& readers) const;

    /// The same for flows into a block that holds all readers.
    Eigen::MatrixXcd Read(const Placement& block,
                          const Eigen::MatrixXcd& inward,
                          const std::vector<Source>& readers) const;

    /// @return W_d of (3): a block's fields (columns) for a unit flow into each port (rows)
    Eigen::MatrixXcd GetDownward(int block) const;

    /// Both passes, for a source in every cell. @return the field, by cell
    virtual Eigen::VectorXcd Solve(const Eigen::VectorXcd& sources) const = 0;

    /// @return a copy that serves only downward passes within blocks of up to so many cells
    virtual std::shared_ptr<const Tree> CopySmallBlocks(size_t mostCells) const = 0;

    /// @return the stored matrices
    virtual Pieces View() const = 0;

    /// @return those of its matrices, without what it reads of a base
    virtual size_t CountBytes() const = 0;
};

} // namespace mrfdpf

#endif
