#include "bench/mumps-peer.h"

#include "plane/grid/lattice-wave.h"

#include <numeric>

namespace mrfdpf
{
namespace
{

enum Job
{
    START = -1,
    FINISH = -2,
    SOLVE = 3,
    ANALYSE_AND_FACTOR = 4
};

enum Setting
{
    PRINT_LEVEL = 4,
    MATCHING = 6,
    ORDERING = 7,
    SCALING = 8,
    SPARSE_SOURCES = 20,
    BATCH = 27,
    INVERSE_ENTRIES = 30
};

mumps_complex*
ToMumps(std::complex<float>* values)
{
    return reinterpret_cast<mumps_complex*>(values);
}

} // namespace

MumpsPeer::MumpsPeer(const PlanGrid& grid)
    : m_box(grid.GetLattice().box),
      m_order(m_box.CountCells())
{
    const double wavenumber = grid.GetLayout().GetWavenumber();
    const double stiffness = LatticeWave(wavenumber).GetStiffness();
    const auto mediumOf = [&](const Index3& cell) -> const CellMedium& {
        return grid.GetMedia()[grid.GetLattice().kinds[m_box.IndexOf(cell)]];
    };
    const auto add = [&](const Index3& row, const Index3& column, Complex value) {
        m_rows.push_back(static_cast<int>(m_box.IndexOf(row)) + 1);
        m_columns.push_back(static_cast<int>(m_box.IndexOf(column)) + 1);
        m_values.emplace_back(value);
    };
    m_box.ForEachCell([&](const Index3& cell) {
        const CellMedium& own = mediumOf(cell);
        Complex diagonal = own.isConductor ? 1 : -stiffness * own.permittivity;
        for (int face = 0; face < 4 && !own.isConductor; ++face)
        {
            const Index3 next = StepThrough(cell, face);
            const bool inside = m_box.Contains(next);
            const Complex beyond =
                inside ? mediumOf(next).permeability[face / 2] / 2.0 : 1.0 / Complex(0, wavenumber);
            const Complex link = 1.0 / (own.permeability[face / 2] / 2.0 + beyond);
            diagonal += link;
            if (inside && face % 2 == 0 && !mediumOf(next).isConductor)
            {
                add(cell, next, -link);
            }
        }
        add(cell, cell, diagonal);
    });
    int next = 1;
    Dissect(m_box, next);

    constexpr int SYMMETRIC = 2;
    constexpr int ONE_PROCESS = -987654;
    m_mumps.sym = SYMMETRIC;
    m_mumps.par = 1;
    m_mumps.comm_fortran = ONE_PROCESS;
    Run(START);
    Control(1) = Control(2) = Control(3) = Control(PRINT_LEVEL) = 0;
    Control(MATCHING) = Control(SCALING) = 0;
    Control(ORDERING) = 1;
    m_mumps.n = static_cast<int>(m_order.size());
    m_mumps.nnz = static_cast<int64_t>(m_values.size());
    m_mumps.irn = m_rows.data();
    m_mumps.jcn = m_columns.data();
    m_mumps.a = ToMumps(m_values.data());
    m_mumps.perm_in = m_order.data();
}

MumpsPeer::~MumpsPeer()
{
    m_mumps.job = FINISH;
    cmumps_c(&m_mumps);
}

int&
MumpsPeer::Control(int number)
{
    return m_mumps.icntl[number - 1];
}

void
MumpsPeer::Run(int job)
{
    m_mumps.job = job;
    cmumps_c(&m_mumps);
    if (m_mumps.infog[0] < 0)
    {
        throw std::runtime_error(Concat("MUMPS failed with error ", m_mumps.infog[0]));
    }
}

void
MumpsPeer::Dissect(const Box& box, int& next)
{
    const int axis = box.size[0] >= box.size[1] ? 0 : 1;
    Box separator = box;
    if (box.size[axis] > 2)
    {
        Box low = box;
        Box high = box;
        low.size[axis] = box.size[axis] / 2;
        separator.origin[axis] += low.size[axis];
        separator.size[axis] = 1;
        high.origin[axis] = separator.origin[axis] + 1;
        high.size[axis] -= low.size[axis] + 1;
        Dissect(low, next);
        Dissect(high, next);
    }
    separator.ForEachCell([&](const Index3& cell) { m_order[m_box.IndexOf(cell)] = next++; });
}

void
MumpsPeer::AnalyseAndFactor()
{
    Run(ANALYSE_AND_FACTOR);
}

double
MumpsPeer::GetFactorBytes() const
{
    const double entries = m_mumps.infog[28]; // Negative counts are in millions
    return (entries < 0 ? -1e6 * entries : entries) * sizeof(std::complex<float>);
}

void
MumpsPeer::SolveMaps(const std::vector<Index3>& cells, Eigen::MatrixXcf& fields)
{
    std::vector<int> starts(cells.size() + 1);
    std::iota(starts.begin(), starts.end(), 1);
    std::vector<int> rows(cells.size());
    std::transform(cells.begin(), cells.end(), rows.begin(), [&](const Index3& cell) {
        return static_cast<int>(m_box.IndexOf(cell)) + 1;
    });
    std::vector<std::complex<float>> ones(cells.size(), 1);
    Control(SPARSE_SOURCES) = 1;
    Control(INVERSE_ENTRIES) = 0;
    m_mumps.nrhs = m_mumps.nz_rhs = Control(BATCH) = static_cast<int>(cells.size());
    m_mumps.lrhs = m_mumps.n;
    m_mumps.irhs_ptr = starts.data();
    m_mumps.irhs_sparse = rows.data();
    m_mumps.rhs_sparse = ToMumps(ones.data());
    m_mumps.rhs = ToMumps(fields.data());
    Run(SOLVE);
}

Eigen::MatrixXcf
MumpsPeer::SolveLinks(const std::vector<Index3>& cells)
{
    // MUMPS wants the entries by column of the whole inverse, so the cells must be in order.
    const auto count = static_cast<int>(cells.size());
    std::vector<int> starts(m_order.size() + 1);
    std::vector<int> rows;
    for (int j = 0; j < count; ++j)
    {
        starts[m_box.IndexOf(cells[j]) + 1] = count - j;
        for (int i = j; i < count; ++i)
        {
            rows.push_back(static_cast<int>(m_box.IndexOf(cells[i])) + 1);
        }
    }
    starts[0] = 1;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::complex<float>> values(rows.size());
    Control(INVERSE_ENTRIES) = 1;
    Control(BATCH) = count;
    m_mumps.nrhs = m_mumps.n;
    m_mumps.nz_rhs = static_cast<int>(rows.size());
    m_mumps.irhs_ptr = starts.data();
    m_mumps.irhs_sparse = rows.data();
    m_mumps.rhs_sparse = ToMumps(values.data());
    Run(SOLVE);
    Eigen::MatrixXcf links = Eigen::MatrixXcf::Zero(count, count);
    auto value = values.begin();
    for (int j = 0; j < count; ++j)
    {
        std::copy_n(value, count - j, &links(j, j));
        value += count - j;
    }
    return links;
}

} // namespace mrfdpf
