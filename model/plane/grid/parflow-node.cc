#include "plane/grid/parflow-node.h"

namespace mrfdpf
{

Eigen::MatrixXcd
MakeParflowNode(const CellMedium& medium, double stiffness, double admittance)
{
    constexpr int PORTS = 4;
    const Complex line = 1.0 / Complex(0, admittance);
    Eigen::MatrixXcd node = Eigen::MatrixXcd::Zero(PORTS + 1, PORTS + 1);
    Eigen::VectorXcd toCentre = Eigen::VectorXcd::Ones(PORTS + 1);
    Complex load = -stiffness * medium.permittivity;
    for (int port = 0; port < PORTS; ++port)
    {
        const Complex branch = 1.0 / (medium.permeability[port / 2] / 2.0 + line);
        node(port, port) = 1.0 - 2.0 * line * branch;
        toCentre[port] = std::sqrt(2.0 * line) * branch; // This scale makes the matrix symmetric
        load += branch;
    }
    if (!medium.isConductor)
    {
        node += toCentre * toCentre.transpose() / load;
    }
    return node;
}

} // namespace mrfdpf
