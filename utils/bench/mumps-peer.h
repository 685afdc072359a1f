#ifndef MR_FDPF_BENCH_MUMPS_PEER_H
#define MR_FDPF_BENCH_MUMPS_PEER_H

#include "plane/grid/plan-grid.h"

#include <cmumps_c.h>

namespace mrfdpf
{

/// A grid's five-point system in MUMPS: symmetric, complex float, in a nested-dissection order.
class MumpsPeer
{
  public:
    /// Assembles the system and its order, which the benchmarks do not time.
    explicit MumpsPeer(const PlanGrid& grid);
    ~MumpsPeer();
    MumpsPeer(const MumpsPeer&) = delete;
    MumpsPeer& operator=(const MumpsPeer&) = delete;

    void AnalyseAndFactor();

    double GetFactorBytes() const;

    /// Solves for unit sources as one sparse batch. @param fields cells by sources
    void SolveMaps(const std::vector<Index3>& cells, Eigen::MatrixXcf& fields);

    /// Asks for selected entries of the inverse. @return the lower triangle of all links
    Eigen::MatrixXcf SolveLinks(const std::vector<Index3>& cells);

  private:
    void Run(int job);
    void Dissect(const Box& box, int& next);
    int& Control(int number);

    Box m_box;
    CMUMPS_STRUC_C m_mumps{};
    std::vector<int> m_rows;
    std::vector<int> m_columns;
    std::vector<std::complex<float>> m_values;
    std::vector<int> m_order;
};

} // namespace mrfdpf

#endif
