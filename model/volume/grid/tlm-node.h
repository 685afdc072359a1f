#ifndef MR_FDPF_VOLUME_GRID_TLM_NODE_H
#define MR_FDPF_VOLUME_GRID_TLM_NODE_H

#include "scene/geometry.h"

#include <Eigen/Core>
#include <array>
#include <bitset>

namespace mrfdpf
{

/// What fills one cell in space. Impedances are over that of air, and lengths in cells.
struct TlmMedium
{
    std::array<double, 2> lines{1, 1};    ///< Z_p and Z_n of (28)
    std::array<Complex, 3> conductance{}; ///< G_e of (29), for each component
    std::array<Complex, 3> resistance{};  ///< R_m of (29)
    std::optional<Complex> surface;       ///< Makes the cell solid, with faces that reflect by this

    /// The share that the modes without a field lose at each visit. Smooth waves hardly feel it.
    double viscosity{0};

    /// A solid cell's faces that touch another, by axis and side. Two mirrors there would resonate.
    std::bitset<6> buried;

    /**
     * Equations (28) and (29). The real parts' product must be at least 1.
     * @param wavenumber in air, in radians a cell
     */
    static TlmMedium MakeIsotropic(Complex permittivity, Complex permeability, double wavenumber);

    /// Equation (38). @return a cell that reflects a wave in this medium by a factor
    TlmMedium MakeBoundary(double reflection) const;
};

/**
 * The symmetrical super-condensed node, with half of each line to its neighbours.
 *
 * At the cell's faces the flows are normalized to the power on a line in air. An interface between
 * media, (34) to (37), is then two such changes of impedance back to back, and each node's matrix
 * is symmetric and independent of its neighbours.
 *
 * Its fields are the node's twelve modes: the three that carry E, the three that carry H, and six
 * that carry neither but store energy on the lines. With all twelve, the lattice's equations are
 * exactly linear in 1 / delay, which replaces the first-order (51) to (53).
 */
class TlmNode
{
  public:
    static constexpr int LINES_PER_FACE = 2; ///< Polarized along the next axis, then the one after
    static constexpr int PORTS = 12;
    static constexpr int FIELDS = 12;
    static constexpr int COMPONENTS = 6; ///< E along x, y and z, then H

    using Square = Eigen::Matrix<Complex, PORTS, PORTS>;
    using Stretch = std::array<Complex, 3>;

    /// @param stretch the cell's size along each axis; a complex one absorbs without reflecting
    explicit TlmNode(const TlmMedium& medium, const Stretch& stretch = {1, 1, 1});

    /// @param delay exp(-j w dt) @return the flows that leave the faces for those that enter
    Square GetScattering(Complex delay) const;

    /// @return the matrix for the tree: the ports, then the fields, which come out times `delay`
    Eigen::MatrixXcd GetMatrix(Complex delay) const;

    /**
     * Equations (30) to (33).
     * @return the weight of a tap that reads E or -H, and drives an electric or a magnetic current.
     *         In a driven cell itself, the reading holds GetOwnShare() too.
     */
    Complex GetWeight(int component) const;

    /// @return what a tap of weight 1 reads of its own drive, beside the field
    Complex GetOwnShare(int component) const;

    /// @return how each field's equation changes with 1 / delay
    Complex GetSlope(int field) const;

  private:
    /// Two lines that meet in the node: one of their two modes carries a field component.
    struct Pair
    {
        Eigen::Matrix<double, PORTS, 2> ports; ///< Each line's even or odd flows
        Eigen::Matrix2cd modes;                ///< In columns
        Eigen::Vector2cd reflections;          ///< Of the modes, at the node
        Eigen::Vector2cd mismatch;             ///< Of the lines, seen from the faces
        Eigen::Vector2cd passage;
        Complex weight;
        Complex ownShare;

        /// @return the waves that leave the node, for those that arrive, after all echoes in the
        /// cell
        Eigen::Matrix2cd Settle(Complex delay) const;
    };

    std::optional<Complex> m_surface;
    std::bitset<6> m_buried;
    std::array<Pair, COMPONENTS> m_pairs;
};

} // namespace mrfdpf

#endif
