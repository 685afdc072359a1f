#ifndef MR_FDPF_ENGINE_LINK_H
#define MR_FDPF_ENGINE_LINK_H

#include "engine/antenna.h"
#include "tree/tree.h"

namespace mrfdpf
{

/// A range of offsets from an engine's frequency, in hertz.
struct Band
{
    double centre{0};
    double halfWidth{0};

    /// @return how many delays it tells apart, in the time of three crossings of a scene
    double CountEchoes(double span) const
    {
        return 2 * halfWidth * 3 * span / SPEED_OF_LIGHT;
    }
};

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

/// A share of a link: the field from sources to readers, times a factor that is smooth in
/// frequency.
struct LinkTerm
{
    std::vector<Source> sources;
    std::vector<Source> readers;
    std::function<Eigen::RowVectorXcd(double offset)> factors; ///< One for each channel
};

/**
 * A link's excess over free space, as the band solvers see it. Offsets are in hertz from the grid's
 * frequency. It has one channel for each pair of source and reader, with sources running fastest.
 */
class Link
{
  public:
    virtual ~Link() = default;

    /// @param band that the link is solved across @return each channel, from each offset's own tree
    /// (rows)
    virtual Eigen::MatrixXcd Sample(const std::vector<double>& offsets, const Band& band) = 0;

    /// @return terms whose sum, with GetRest(), is the link. They must not outlive it
    virtual std::vector<LinkTerm> GetTerms() = 0;

    /// @return the part of each channel that depends on no tree
    virtual Eigen::RowVectorXcd GetRest(double offset) = 0;

    virtual Pencil GetPencil(double centre) = 0;
};

/// @param place the coordinates of a link's end
inline void
WarnOfOutside(const std::string& place, const std::string& scene)
{
    WarnOnce("outside " + scene,
             Concat("the point (",
                    place,
                    ") is outside the solved part of ",
                    scene,
                    ", so its links are approximate; to solve them, widen the scene's bounds"));
}

} // namespace mrfdpf

#endif
