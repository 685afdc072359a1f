#ifndef MR_FDPF_VOLUME_GRID_TLM_STAIRCASE_H
#define MR_FDPF_VOLUME_GRID_TLM_STAIRCASE_H

#include "engine/slope.h"
#include "volume/grid/cell-stack.h"

namespace mrfdpf
{

/**
 * A plane wave in space that meets an endless, upright staircase of cells, solved on the lattice.
 *
 * The staircase runs along x and rises along y. A row of it has one cell in each column, and
 * repeats with the wave's phase. The wall is a pile of such rows, and so is the air on each side.
 */
class TlmStaircase
{
  public:
    /**
     * @param wavenumber in radians a cell @param angle from the wall's normal
     * @param roll of the plane of incidence about the normal; at 0 it is level
     */
    TlmStaircase(const TlmAir& air,
                 double wavenumber,
                 const Slope& slope,
                 double angle,
                 double roll);

    /// @param cells wall cells in each column @return the response for each value of Transverse
    std::array<CellResponse, 2> Scatter(const TlmMedium& medium, int cells) const;

  private:
    using Matrix = Eigen::MatrixXcd;

    /// The scattering of one row or many, between the lines on its front and those on its back.
    struct Rows
    {
        Matrix frontEcho;
        Matrix forwards;
        Matrix backEcho;
        Matrix backwards;
    };

    /// Flows through the front of a row, with a column for each value of Transverse.
    struct Flows
    {
        Matrix forwards;
        Matrix backwards;

        /// @return the power that two sets of flows carry forwards together
        Eigen::Vector2cd Overlap(const Flows& other) const;
    };

    void ListPorts();
    Rows MakeRow(const TlmNode::Square& node) const;

    /// @param fields E for each value of Transverse @return waves of unit power
    Flows MakeWaves(const TlmNode& air,
                    const Eigen::Vector3d& waveVector,
                    const Eigen::Matrix<double, 3, 2>& fields) const;

    Slope m_slope;
    Complex m_delay;
    Eigen::Vector3d m_waveVector;
    std::vector<int> m_front; ///< Ports of a row, in the order of those on the back that they meet
    std::vector<int> m_back;
    std::vector<int> m_inner;    ///< Ports between a row's own cells
    std::vector<int> m_partners; ///< For each inner port, the one that it meets
    Rows m_halfSpace;
    Flows m_incident;
    Flows m_mirrored;
};

} // namespace mrfdpf

#endif
