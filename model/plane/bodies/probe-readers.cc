#include "plane/bodies/probe-readers.h"

#include "people/straight-paths.h"
#include "plane/fields/missing.h"
#include "plane/grid/panel-modes.h"
#include "tree/algebra/dense.h"

#include <mutex>

namespace mrfdpf
{

namespace
{

using Eigen::Index;

constexpr size_t SMALL_BLOCK_CELLS = size_t{PANEL_SIDE} * PANEL_SIDE;

class FloorCollector : public Descent
{
  public:
    explicit FloorCollector(std::map<uint64_t, Eigen::MatrixXcf>& inflows)
        : m_inflows(inflows)
    {
    }

    Step Choose(const Placement& placement) const override
    {
        return placement.box.CountCells() <= SMALL_BLOCK_CELLS ? Step::STOP : Step::ENTER;
    }

    void Receive(const Placement& placement, const Eigen::MatrixXcd& values) override
    {
        const std::lock_guard lock(m_mutex);
        m_inflows[placement.path] = values.cast<std::complex<float>>();
    }

  private:
    std::map<uint64_t, Eigen::MatrixXcf>& m_inflows;
    std::mutex m_mutex;
};

/// Puts the sources' rows at one of so many offsets among those of all.
void
Interleave(const Eigen::MatrixXcd& part, size_t offset, size_t offsets, Eigen::MatrixXcf& whole)
{
    whole(Eigen::seqN(offset, part.rows(), offsets), Eigen::all) = part.cast<std::complex<float>>();
}

} // namespace

ProbePasses::ProbePasses(PlanSolver& solver)
    : m_solver(solver),
      m_emissions(0)
{
}

HarmonicProbes&
ProbePasses::GetProbes(double offset)
{
    const double centre = m_solver.GetLayout().frequency / m_solver.GetLayout().scale;
    const double near = StraightPaths::Quantize(centre + offset, centre) - centre;
    return m_probes.try_emplace(near, m_solver.GetStencils(), near).first->second;
}

const Stance&
ProbePasses::GetStance(const Crowd& crowd, double offset)
{
    const HarmonicProbes& probes = GetProbes(offset);
    std::unique_ptr<Stance>& stance = m_stances[&probes];
    if (!stance || stance->id != crowd.GetId())
    {
        stance = std::make_unique<Stance>(crowd, m_solver.GetGrid(), probes);
    }
    return *stance;
}

std::vector<SharedEmission>
ProbePasses::Emit(const HarmonicProbes::Probe& probe,
                  const std::vector<double>& offsets,
                  size_t probes)
{
    const auto makeKey = [&](size_t i) {
        return NumberKey<3>{1.0 * probe.anchor[0], 1.0 * probe.anchor[1], offsets[i]};
    };
    std::vector<SharedEmission> emissions(offsets.size());
    const Missing missing(offsets, [&](size_t i) {
        const SharedEmission* known = m_emissions.Find(makeKey(i));
        emissions[i] = known ? *known : nullptr;
        return known != nullptr;
    });
    std::vector<Source> sources(missing.offsets.empty() ? 0 : probe.weights.cols());
    for (size_t harmonic = 0; harmonic < sources.size(); ++harmonic)
    {
        for (size_t cell = 0; cell < probe.cells.size(); ++cell)
        {
            sources[harmonic].push_back(
                {probe.cells[cell],
                 probe.weights(static_cast<Index>(cell), static_cast<Index>(harmonic))});
        }
    }
    TreeSeries& trees = m_solver.GetTrees();
    trees.Visit(missing.offsets, [&](size_t i, const Tree& tree) {
        emissions[missing.indices[i]] = tree.Emit(sources);
    });
    for (const size_t i : missing.indices)
    {
        const size_t bytes = emissions[i]->CountBytes();
        if (!m_emissions.Contains(makeKey(i)))
        {
            trees.Keep(m_emissions,
                       makeKey(i),
                       emissions[i],
                       bytes,
                       static_cast<double>(2 * probes * trees.CountOffsets() * bytes));
        }
    }
    return emissions;
}

std::shared_ptr<const Tree>
ProbePasses::KeepSmallBlocks(double offset, const Tree& tree)
{
    std::shared_ptr<const Tree>& kept = m_smallBlocks[offset];
    if (!kept)
    {
        kept = tree.CopySmallBlocks(SMALL_BLOCK_CELLS);
        m_claim.Add(static_cast<double>(kept->CountBytes()));
    }
    return kept;
}

UpwardReader::UpwardReader(ProbePasses& passes, std::vector<Source> sources)
    : m_passes(passes),
      m_sources(std::move(sources))
{
}

Eigen::MatrixXcf
UpwardReader::Read(const HarmonicProbes::Probe& probe,
                   const std::vector<double>& offsets,
                   size_t probes)
{
    constexpr size_t MOST_TO_EMIT = 64; // More are read in one downward pass
    TreeSeries& trees = m_passes.GetSolver().GetTrees();
    const std::vector<SharedEmission> harmonics = m_passes.Emit(probe, offsets, probes);
    Eigen::MatrixXcf values(m_sources.size() * offsets.size(), probe.weights.cols());
    if (m_sources.size() > MOST_TO_EMIT)
    {
        trees.Visit(offsets, [&](size_t i, const Tree& tree) {
            Interleave(tree.Read(*harmonics[i], m_sources).transpose(), i, offsets.size(), values);
        });
        return values;
    }
    const Missing missing(offsets, [&](size_t i) { return m_emissions[offsets[i]] != nullptr; });
    std::vector<SharedEmission> emitted(missing.offsets.size());
    trees.Visit(missing.offsets,
                [&](size_t i, const Tree& tree) { emitted[i] = tree.Emit(m_sources); });
    for (size_t i = 0; i < emitted.size(); ++i)
    {
        m_emissions[missing.offsets[i]] = emitted[i];
    }
    m_passes.GetSolver().RunEach(offsets.size(), [&](size_t i) {
        Interleave(m_emissions.at(offsets[i])->Couple(*harmonics[i]), i, offsets.size(), values);
    });
    return values;
}

FloorReader::FloorReader(ProbePasses& passes, std::vector<Source> sources)
    : m_passes(passes),
      m_sources(std::move(sources)),
      m_fields(0)
{
}

double
FloorReader::EstimateBytes(const GridLayout& layout, double sources)
{
    constexpr double BYTES_PER_CELL = 0.65;
    return BYTES_PER_CELL * layout.CountCells() * sources;
}

void
FloorReader::Take(double offset, const Tree& tree)
{
    if (m_floors.count(offset) > 0)
    {
        return;
    }
    Floor floor{tree.Emit(m_sources), m_passes.KeepSmallBlocks(offset, tree), {}};
    FloorCollector collector(floor.inflows);
    tree.Descend(*floor.emission, collector);
    m_claim.Add(
        static_cast<double>(floor.emission->CountBytes()) +
        EstimateBytes(m_passes.GetSolver().GetLayout(), static_cast<double>(m_sources.size())));
    m_floors.emplace(offset, std::move(floor));
}

const Eigen::MatrixXcf&
FloorReader::GetField(const Placement& block, const std::vector<double>& offsets, size_t probes)
{
    const NumberKey<2> key{static_cast<double>(block.path), MakeId(offsets)};
    if (const Eigen::MatrixXcf* known = m_fields.Find(key))
    {
        return *known;
    }
    PlanSolver& solver = m_passes.GetSolver();
    for (const double offset : offsets)
    {
        if (m_floors.count(offset) == 0)
        {
            Take(offset, *solver.GetTrees().Get(offset, TreeSeries::Use::ONCE));
        }
    }
    Eigen::MatrixXcf field(m_sources.size() * offsets.size(), block.box.CountCells());
    solver.RunEach(offsets.size(), [&](size_t i) {
        const Floor& floor = m_floors.at(offsets[i]);
        field.middleRows(static_cast<Index>(i * m_sources.size()),
                         static_cast<Index>(m_sources.size())) =
            floor.smallBlocks
                ->GetField(block,
                           floor.inflows.at(block.path).cast<Complex>(),
                           floor.emission.get(),
                           block.box)
                .cast<std::complex<float>>();
    });
    // A probe meets at most so many blocks.
    const double side =
        std::ceil(2 * TissueCylinder::RADIUS / solver.GetLayout().cellSize / PANEL_SIDE) + 1.2;
    const auto bytesPerProbe = side * side *
                               static_cast<double>(m_sources.size() * m_floors.size() *
                                                   SMALL_BLOCK_CELLS * sizeof(std::complex<float>));
    const size_t bytes = field.size() * sizeof(std::complex<float>);
    return solver.GetTrees().Keep(m_fields,
                                  key,
                                  std::move(field),
                                  bytes,
                                  static_cast<double>(probes) * bytesPerProbe);
}

Eigen::MatrixXcf
FloorReader::Read(const HarmonicProbes::Probe& probe,
                  const std::vector<double>& offsets,
                  size_t probes)
{
    PlanSolver& solver = m_passes.GetSolver();
    PooledMatrix<float> onRing(static_cast<Index>(m_sources.size() * offsets.size()),
                               probe.weights.rows());
    for (const Placement& block : solver.GetShape().FindBlocks(probe.box, SMALL_BLOCK_CELLS))
    {
        const Eigen::MatrixXcf* field = nullptr;
        for (Index i = 0; i < onRing.cols(); ++i)
        {
            if (block.box.Contains(probe.cells[i]))
            {
                field = field ? field : &GetField(block, offsets, probes);
                onRing.col(i) = field->col(static_cast<Index>(block.box.IndexOf(probe.cells[i])));
            }
        }
    }
    Eigen::MatrixXcf values(onRing.rows(), probe.weights.cols());
    solver.RunEach(1, [&](size_t) { Dense<float>::MultiplyByReal(values, onRing, probe.weights); });
    for (auto column : values.colwise())
    {
        column = column.reshaped(m_sources.size(), offsets.size()).transpose().eval().reshaped();
    }
    return values;
}

} // namespace mrfdpf
