#include "plane/grid/panel-modes.h"

#include "base/parallel.h"
#include "plane/grid/enclosures.h"
#include "plane/grid/lattice-wave.h"
#include "plane/grid/patch.h"
#include "tree/algebra/principal-axes.h"

#include <map>
#include <unordered_map>
#include <utility>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

constexpr std::array<int, 2> SIDES{PANEL_SIDE, COARSE_PANEL_SIDE};

/**
 * A mode that spanned an opaque wall would carry a little of one side's field past it. So a panel
 * is divided into runs with modes of their own: in the middle of a wall that loses this many
 * nepers, and at each port of one that loses the second number.
 */
constexpr double DIVIDING_LOSS = 1.1;
constexpr double OPAQUE_LOSS = 2.9;

/// The ports on one side of a cut, each at the first cell behind it.
struct PanelPlace
{
    int axis;
    Index3 first;
    int length;
    bool isEnclosed{false};

    Index3 GetCell(int port) const
    {
        Index3 cell = first;
        cell[1 - axis] += port;
        return cell;
    }
};

class ModeFinder
{
  public:
    ModeFinder(const PlanGrid& grid, double offset, double threshold)
        : m_grid(grid),
          m_lattice(grid.GetLattice()),
          m_stiffness(LatticeWave(grid.GetLayout().GetWavenumber(offset)).GetStiffness()),
          m_reach(static_cast<int>(std::lround(2 * PI / grid.GetLayout().GetWavenumber()))),
          m_threshold(threshold),
          m_enclosures(grid),
          m_losses(grid.GetMedia().size())
    {
        for (size_t kind = 1; kind < m_losses.size(); ++kind)
        {
            const CellMedium& medium = grid.GetUnstretchedMedium(kind);
            const Complex turn =
                std::acos(1.0 - m_stiffness / 2 * medium.permittivity * medium.permeability[0]);
            m_losses[kind] = medium.isConductor     ? 2 * OPAQUE_LOSS
                             : grid.IsAirKind(kind) ? 0
                                                    : std::abs(turn.imag());
        }
    }

    /// Adds a level, which is coarser than those before.
    void FindLevel()
    {
        const int side = SIDES.at(m_levels.size());
        const Index3& size = m_lattice.box.size;
        std::vector<PanelPlace> places;
        for (const int axis : {0, 1})
        {
            const Box corners{{1 - axis, axis, 0},
                              {(size[0] - 1) / side + axis, (size[1] - 1) / side + 1 - axis, 1}};
            corners.ForEachCell([&](const Index3& corner) {
                const Index3 first{corner[0] * side, corner[1] * side, 0};
                places.push_back({axis, first, std::min(side, size[1 - axis] - first[1 - axis])});
            });
        }
        ParallelFor(places.size(), [&](size_t i) {
            PanelPlace& place = places[i];
            for (int port = std::min(place.length, PANEL_SIDE) / 2;
                 port < place.length && !place.isEnclosed;
                 port += PANEL_SIDE)
            {
                place.isEnclosed = m_enclosures.Holds(place.GetCell(port));
            }
        });
        std::unordered_map<std::string, size_t> known;
        std::vector<PanelPlace> distinct;
        std::vector<size_t> indices;
        for (const PanelPlace& place : places)
        {
            const auto [entry, isNew] = known.try_emplace(Describe(place), distinct.size());
            if (isNew)
            {
                distinct.push_back(place);
            }
            indices.push_back(entry->second);
        }
        std::vector<Modes> found(distinct.size());
        ParallelFor(distinct.size(), [&](size_t i) {
            found[i] = std::make_shared<Eigen::MatrixXd>(FindModes(distinct[i]));
        });
        Level& level = m_levels.emplace_back();
        for (size_t i = 0; i < places.size(); ++i)
        {
            level[{places[i].axis, places[i].first}] = found[indices[i]];
        }
    }

    PanelRule TakeRule()
    {
        return {{SIDES.begin(), SIDES.end()},
                [levels = std::move(m_levels)](size_t level, int axis, const Index3& cell) {
                    return levels[level].at({axis, cell});
                }};
    }

  private:
    using Level = std::map<std::pair<int, Index3>, Modes>;

    Box GetPatchBox(const PanelPlace& place) const
    {
        Box line{place.first, {0, 0, 1}};
        line.size[1 - place.axis] = place.length;
        return line.GrownInPlan(m_reach).Intersect(m_lattice.box);
    }

    double GetLoss(const Index3& cell) const
    {
        return m_lattice.box.Contains(cell) ? m_losses[m_lattice.kinds[m_lattice.box.IndexOf(cell)]]
                                            : 0;
    }

    /// @return the loss from a cell to the end of its wall, without its own
    double SumLoss(Index3 cell, int face) const
    {
        double sum = 0;
        for (cell = StepThrough(cell, face); sum < 2 * OPAQUE_LOSS && GetLoss(cell) > 0;
             cell = StepThrough(cell, face))
        {
            sum += GetLoss(cell);
        }
        return sum;
    }

    /// Within a wavelength of a door all ports are kept, so that the modes serve it open and shut.
    void SplitAtDoors(const PanelPlace& place, std::string& starts) const
    {
        const GridLayout& layout = m_grid.GetLayout();
        const double reach = m_reach * layout.cellSize;
        const Segment cut{layout.GetCentre(place.first),
                          layout.GetCentre(place.GetCell(place.length))};
        for (const size_t door : m_grid.GetDoors().FindNear(Rectangle::Around(cut).Grown(reach)))
        {
            const Wall& leaf = m_grid.GetDoors().GetWalls()[door];
            for (int port = 0; port < place.length; ++port)
            {
                const Point at = layout.GetCentre(place.GetCell(port));
                if ((leaf.line.FindNearest(at) - at).GetLength() < reach + leaf.thickness / 2)
                {
                    starts[port] = starts[port + 1] = 1;
                }
            }
        }
    }

    /// @return for each port, whether a run starts there
    std::string FindRuns(const PanelPlace& place) const
    {
        std::string starts(place.length + 1, 0);
        starts[0] = starts[place.length] = 1;
        SplitAtDoors(place, starts);
        const Box interior = m_grid.GetLayout().GetInterior();
        const int along = 2 * (1 - place.axis);
        for (int port = 0; port < place.length; ++port)
        {
            const Index3 behind = place.GetCell(port);
            for (const Index3& cell : {behind, StepThrough(behind, 2 * place.axis)})
            {
                // The border's cells are not passive, and among few modes they can ring.
                if (!interior.Contains(cell))
                {
                    starts[port] = starts[port + 1] = 1;
                }
                const double own = GetLoss(cell);
                if (own == 0)
                {
                    continue;
                }
                const double before = SumLoss(cell, along);
                const double after = SumLoss(cell, along + 1);
                const double through = own + std::min(before + after,
                                                      SumLoss(cell, 2 * place.axis) +
                                                          SumLoss(cell, 2 * place.axis + 1));
                if (through > OPAQUE_LOSS)
                {
                    starts[port] = starts[port + 1] = 1;
                }
                else if (through > DIVIDING_LOSS && cell == behind && before <= after + own / 2 &&
                         after - before < 1.5 * own && before < 2 * OPAQUE_LOSS)
                {
                    starts[port] = 1;
                }
            }
        }
        return starts;
    }

    /// @return all that a panel's modes follow from
    std::string Describe(const PanelPlace& place) const
    {
        const Box box = GetPatchBox(place);
        std::string key = FindRuns(place);
        for (const int axis : {0, 1})
        {
            key += Concat(place.first[axis] - box.origin[axis], ' ', box.size[axis], ' ');
        }
        key += static_cast<char>(2 * place.axis + (place.isEnclosed ? 1 : 0));
        for (int port = 0; port < place.length && !m_levels.empty(); port += PANEL_SIDE)
        {
            key += Concat(m_levels[0].at({place.axis, place.GetCell(port)}).get(), ' ');
        }
        Box{box.origin, {1, box.size[1], 1}}.ForEachCell([&](const Index3& cell) {
            key.append(reinterpret_cast<const char*>(&m_lattice.kinds[m_lattice.box.IndexOf(cell)]),
                       box.size[0] * sizeof(uint32_t));
        });
        return key;
    }

    /// @return flows through the ports (rows) from sources on the patch's rim, as real columns
    Eigen::MatrixXd SampleFlows(const PanelPlace& place) const
    {
        const double admittance = m_grid.GetLayout().GetWavenumber();
        const Box box = GetPatchBox(place);
        const Box inner = box.GrownInPlan(-1);
        // Each field gives four columns, so this is about four for each mode.
        const Index count = Index{8} * (2 + (place.length * 2 / m_reach + 7) / 8);
        const Eigen::MatrixXcf phases =
            MakeScatteredPhases(count, Index{2} * (box.size[0] + box.size[1]))
                .cast<std::complex<float>>();
        Eigen::MatrixXcf fields =
            Eigen::MatrixXcf::Zero(count, static_cast<Index>(box.CountCells()));
        Index rim = 0;
        box.ForEachCell([&](const Index3& cell) {
            if (!inner.Contains(cell))
            {
                fields.col(static_cast<Index>(box.IndexOf(cell))) = phases.col(rim++);
            }
        });
        fields = Patch(m_lattice, m_grid.GetMedia(), box, m_stiffness, admittance)
                     .Solve<float>(std::move(fields));
        Eigen::MatrixXd flows(place.length, 4 * count);
        for (int port = 0; port < place.length; ++port)
        {
            const Index3 high = place.GetCell(port);
            const Index3 low = StepThrough(high, 2 * place.axis);
            const Complex lowHalf = GetHalfLink(low, place.axis);
            const Complex link = 1.0 / (lowHalf + GetHalfLink(high, place.axis));
            for (Index i = 0; i < count; ++i)
            {
                const Complex before = fields(i, static_cast<Index>(box.IndexOf(low)));
                const Complex after = fields(i, static_cast<Index>(box.IndexOf(high)));
                const Complex current = (before - after) * link;
                const Complex mean = before - current * lowHalf;
                // The flows each way are the sum and the difference of these two.
                flows.row(port).segment<4>(4 * i) << mean.real(), mean.imag(),
                    current.real() / admittance, current.imag() / admittance;
            }
        }
        return flows;
    }

    Complex GetHalfLink(const Index3& cell, int axis) const
    {
        return m_grid.GetMedia()[m_lattice.kinds[m_lattice.box.IndexOf(cell)]].permeability[axis] /
               2.0;
    }

    /// Takes flows and runs from the ports to the modes of the finer panels.
    void ToFinerModes(const PanelPlace& place, Eigen::MatrixXd& flows, std::string& starts) const
    {
        Eigen::MatrixXd narrowed(flows.rows(), flows.cols());
        std::string runs;
        Index lastRun = -1;
        for (int first = 0; first < place.length; first += SIDES[0])
        {
            const Eigen::MatrixXd& modes = *m_levels[0].at({place.axis, place.GetCell(first)});
            narrowed.middleRows(static_cast<Index>(runs.size()), modes.cols()) =
                MultiplyReal(modes.transpose(), flows.middleRows(first, modes.rows()));
            for (const auto& mode : modes.colwise())
            {
                Index port = 0;
                mode.cwiseAbs().maxCoeff(&port);
                const auto run = static_cast<Index>(starts.rfind(1, first + port));
                runs.push_back(std::exchange(lastRun, run) == run ? 0 : 1);
            }
        }
        flows = narrowed.topRows(static_cast<Index>(runs.size()));
        starts = runs + '\1';
    }

    Eigen::MatrixXd FindModes(const PanelPlace& place) const
    {
        constexpr Index SHORTEST_RUN = 6;
        constexpr double WITHIN_METAL = 0.1;
        const double threshold = m_threshold * (place.isEnclosed ? WITHIN_METAL : 1);
        Eigen::MatrixXd flows = SampleFlows(place);
        std::string starts = FindRuns(place);
        if (!m_levels.empty())
        {
            ToFinerModes(place, flows, starts);
        }
        Eigen::MatrixXd modes = Eigen::MatrixXd::Zero(flows.rows(), flows.rows());
        Index count = 0;
        for (Index first = 0, ports = 0; first < flows.rows(); first += ports)
        {
            ports = static_cast<Index>(starts.find(1, first + 1)) - first;
            const Eigen::MatrixXd run =
                ports < SHORTEST_RUN ? Eigen::MatrixXd::Identity(ports, ports)
                                     : FindPrincipalAxes(flows.middleRows(first, ports), threshold);
            modes.block(first, count, ports, run.cols()) = run;
            count += run.cols();
        }
        return modes.leftCols(count);
    }

    const PlanGrid& m_grid;
    const Lattice& m_lattice;
    double m_stiffness;
    int m_reach; ///< Of a panel's patch, in cells
    double m_threshold;
    Enclosures m_enclosures;
    std::vector<double> m_losses; ///< Nepers a cell, for each kind of wall
    std::vector<Level> m_levels;
};

} // namespace

PanelRule
FindPanelModes(const PlanGrid& grid, double offset, double threshold)
{
    ModeFinder finder(grid, offset, threshold);
    for (size_t level = 0; level < SIDES.size(); ++level)
    {
        finder.FindLevel();
    }
    return finder.TakeRule();
}

} // namespace mrfdpf
