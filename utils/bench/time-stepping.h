#ifndef MR_FDPF_BENCH_TIME_STEPPING_H
#define MR_FDPF_BENCH_TIME_STEPPING_H

#include "base/parallel.h"
#include "tree/lattice.h"
#include "volume/grid/tlm-node.h"

namespace mrfdpf
{

/**
 * The super-condensed nodes stepped in time, in voltages on each node's own lines, by (31), (35)
 * and (38). It shares no formula with TlmNode: it is the tree's oracle, and its baseline for speed.
 */
template <typename Real>
class TimeSteppingTlm
{
  public:
    /**
     * @param media with real losses and no surface
     * @param reflections of the box's faces, by axis and then side
     */
    TimeSteppingTlm(const Box& box,
                    const std::vector<TlmMedium>& media,
                    const std::vector<uint32_t>& kinds,
                    const std::array<double, 6>& reflections)
        : m_box(box),
          m_reflections(reflections),
          m_pulses(Table::Zero(box.CountCells(), TlmNode::PORTS)),
          m_admittances(box.CountCells(), 2),
          m_impedances(box.CountCells(), 2),
          m_responses(box.CountCells(), TlmNode::COMPONENTS)
    {
        for (Index cell = 0; cell < m_pulses.rows(); ++cell)
        {
            const TlmMedium& medium = media[kinds[cell]];
            m_impedances.row(cell) << medium.lines[0], medium.lines[1];
            m_admittances.row(cell) = m_impedances.row(cell).inverse();
            for (const int axis : {0, 1, 2})
            {
                m_responses(cell, axis) =
                    1 / (2 * m_admittances.row(cell).sum() + medium.conductance[axis].real());
                m_responses(cell, 3 + axis) =
                    1 / (2 * m_impedances.row(cell).sum() + medium.resistance[axis].real());
            }
        }
    }

    /// @return E or H in a cell that is not driven
    Real Read(const Index3& cell, int component) const
    {
        return Solve<1>(static_cast<Index>(m_box.IndexOf(cell)), component)[0];
    }

    /// One step, with an electric or a magnetic current in one cell.
    void Step(const Index3& cell, int component, Real current)
    {
        const Index cells = m_pulses.rows();
        ParallelFor((cells + TASK - 1) / TASK, [&](size_t task) {
            const Index end = std::min(cells, static_cast<Index>(task + 1) * TASK);
            for (Index at = static_cast<Index>(task) * TASK; at < end;)
            {
                at += at + RUN <= end ? Scatter<RUN>(at) : Scatter<1>(at);
            }
        });
        Drive(static_cast<Index>(m_box.IndexOf(cell)), component, current);
        ParallelFor(6, [&](size_t pair) {
            Connect(static_cast<int>(pair / 2), static_cast<int>(pair % 2));
        });
    }

  private:
    using Index = Eigen::Index;
    using Table = Eigen::Array<Real, Eigen::Dynamic, Eigen::Dynamic>;

    static constexpr int RUN = 32;
    static constexpr Index TASK = 4096;

    /// Line 0 along an axis is polarized along the next axis, and line 1 along the one after.
    static int GetPort(int axis, int side, int line)
    {
        return 4 * (axis % 3) + 2 * side + line;
    }

    /// Equation (31), for N cells in a row.
    template <int N>
    Eigen::Array<Real, N, 1> Solve(Index at, int component) const
    {
        const auto get = [&](const Table& table, int column) {
            return table.col(column).template segment<N>(at);
        };
        const auto pulses = [&](int axis, int side, int line) {
            return get(m_pulses, GetPort(axis, side, line));
        };
        const int next = component + 1;
        const int last = component + 2;
        if (component < 3)
        {
            return 2 * get(m_responses, component) *
                   (get(m_admittances, 0) * (pulses(last, 0, 0) + pulses(last, 1, 0)) +
                    get(m_admittances, 1) * (pulses(next, 0, 1) + pulses(next, 1, 1)));
        }
        return 2 * get(m_responses, component) *
               (pulses(next, 0, 0) - pulses(next, 1, 0) - pulses(last, 0, 1) + pulses(last, 1, 1));
    }

    template <int N>
    int Scatter(Index at)
    {
        Eigen::Array<Real, N, TlmNode::COMPONENTS> fields;
        for (int component = 0; component < TlmNode::COMPONENTS; ++component)
        {
            fields.col(component) = Solve<N>(at, component);
        }
        for (int pair = 0; pair < 6; ++pair)
        {
            const int axis = pair / 2;
            const int line = pair % 2;
            auto low = m_pulses.col(GetPort(axis, 0, line)).template segment<N>(at);
            auto high = m_pulses.col(GetPort(axis, 1, line)).template segment<N>(at);
            const auto voltage = fields.col((axis + 1 + line) % 3);
            const Eigen::Array<Real, N, 1> drop = static_cast<Real>(1 - 2 * line) *
                                                  fields.col(3 + (axis + 2 - line) % 3) *
                                                  m_impedances.col(line).template segment<N>(at);
            const Eigen::Array<Real, N, 1> fromLow = low;
            low = voltage - drop - high;
            high = voltage + drop - fromLow;
        }
        return N;
    }

    void Drive(Index at, int component, Real current)
    {
        const Real field = current * m_responses(at, component);
        for (const int line : {0, 1})
        {
            const bool electric = component < 3;
            const int axis = component + (electric ? 2 - line : 1 + line);
            const Real pulse = electric ? field : field * (1 - 2 * line) * m_impedances(at, line);
            m_pulses(at, GetPort(axis, 0, line)) += electric ? pulse : -pulse;
            m_pulses(at, GetPort(axis, 1, line)) += pulse;
        }
    }

    /// Passes each pulse on to the neighbour, or back from an interface or the boundary.
    void Connect(int axis, int line)
    {
        Index stride = 1;
        for (int faster = 0; faster < axis; ++faster)
        {
            stride *= m_box.size[faster];
        }
        const Index inner = stride * (m_box.size[axis] - 1);
        Real* low = m_pulses.col(GetPort(axis, 0, line)).data();
        Real* high = m_pulses.col(GetPort(axis, 1, line)).data();
        const Real* own = m_impedances.col(line).data();
        const auto bounce = [&](Index at, int side) {
            const double wave = std::sqrt(own[at] * m_impedances(at, 1 - line)) *
                                (1 + m_reflections[2 * axis + side]);
            const double rest = own[at] * (1 - m_reflections[2 * axis + side]);
            return static_cast<Real>((wave - rest) / (wave + rest));
        };
        for (Index first = 0; first < m_pulses.rows(); first += inner + stride)
        {
            for (Index at = first; at < first + inner; ++at)
            {
                const Real echo = (own[at + stride] - own[at]) / (own[at + stride] + own[at]) *
                                  (high[at] - low[at + stride]);
                const Real onward = high[at];
                high[at] = low[at + stride] + echo;
                low[at + stride] = onward + echo;
            }
            for (Index at = first; at < first + stride; ++at)
            {
                low[at] *= bounce(at, 0);
                high[at + inner] *= bounce(at + inner, 1);
            }
        }
    }

    Box m_box;
    std::array<double, 6> m_reflections;
    Table m_pulses; ///< Cells by ports
    Table m_admittances;
    Table m_impedances;
    Table m_responses; ///< Of each component to a unit current
};

} // namespace mrfdpf

#endif
