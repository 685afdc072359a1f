#ifndef MR_FDPF_ENGINE_LINK_H
#define MR_FDPF_ENGINE_LINK_H

#include "band/band-function.h"
#include "engine/antenna.h"
#include "tree/tree.h"

namespace mrfdpf
{

/**
 * The lattice's equations around one tree, L(offset) = L(centre) + shift(offset) M, where M is
 * diagonal. This is (17) of the report, written for the fields in place of the flows.
 */
struct Pencil
{
    std::shared_ptr<const Tree> tree;
    const Lattice* lattice{nullptr};
    std::vector<Complex> slopes; ///< M, for each kind of node and then each field component
    std::function<Complex(double offset)> shift;
};

/// A share of a link: the field from sources to readers, times factors smooth in frequency.
struct LinkTerm
{
    std::vector<Source> sources;
    std::vector<Source> readers;
    std::function<Eigen::RowVectorXcd(double offset)> factors; ///< One for each pair
};

/**
 * A link's excess over free space. Offsets are in hertz from the grid's frequency, and each has a
 * tree of its own. A row has a value for each pair of source and reader, sources running fastest.
 */
class Link : public BandFunction
{
  public:
    Expansion Expand(double centre) override;
    Eigen::RowVectorXcd Assemble(double offset,
                                 const std::vector<Eigen::RowVectorXcd>& readings) override;

  private:
    /// @return terms whose sum, with GetRest(), is the link. They must not outlive it
    virtual std::vector<LinkTerm> GetTerms() = 0;

    /// @return the part of a row that depends on no tree
    virtual Eigen::RowVectorXcd GetRest(double offset) = 0;

    virtual Pencil GetPencil(double centre) = 0;

    std::vector<LinkTerm> m_terms; ///< Made by the first expansion
};

/// @param fastest how many sources the end has that runs fastest along each row
/// @return the same rows, with the other end running fastest
Eigen::MatrixXcd SwapEnds(Eigen::MatrixXcd rows, size_t fastest);

/// @param place the coordinates of a link's end
void WarnOfOutside(const std::string& place, const std::string& scene);

} // namespace mrfdpf

#endif
