#ifndef MR_FDPF_PLANE_GRID_PARFLOW_NODE_H
#define MR_FDPF_PLANE_GRID_PARFLOW_NODE_H

#include "scene/geometry.h"

#include <Eigen/Core>
#include <array>

namespace mrfdpf
{

/**
 * What fills one cell of the plan. Its field V obeys
 *
 *     sum over the neighbours of (V - V') 2 / (mu + mu') - q permittivity V = source,
 *
 * where mu is each cell's permeability on the axis between them. In a conductor V is zero.
 */
struct CellMedium
{
    Complex permittivity{1};
    std::array<Complex, 2> permeability{1, 1};
    bool isConductor{false};
};

/**
 * @param stiffness q of the equation above
 * @param admittance of the lines between cells. Any positive value gives the same field; one near
 *        the wavenumber in radians a cell keeps all blocks well matched.
 * @return the node's matrix: flows on -x, +x, -y, +y, then the field
 */
Eigen::MatrixXcd MakeParflowNode(const CellMedium& medium, double stiffness, double admittance);

} // namespace mrfdpf

#endif
