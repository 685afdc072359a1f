#include "tree/tree.h"

#include "tree/factors.h"
#include "tree/parallel.h"
#include "tree/sweep.h"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

template <typename Real>
class TypedEmission : public Emission
{
  public:
    using Matrix = typename Dense<Real>::Matrix;
    using Sides = typename Junction<Real>::Sides;

    /// What the sources do at one cut. A leaf keeps its sources and their local field as side 0.
    struct Trace
    {
        Sides arriving;
        Sides settled;
    };

    Eigen::MatrixXcd Couple(const Emission& other) const override
    {
        const auto& reader = dynamic_cast<const TypedEmission&>(other);
        Matrix sum = PlainMatrix<Real>::Zero(sources, reader.sources);
        RunNumerics(threads, [&] {
            for (const auto& [path, trace] : traces)
            {
                const Trace* shared = reader.Find(path);
                for (int side = 0; shared && side < 2; ++side)
                {
                    if (shared->arriving[side].size() > 0)
                    {
                        AddLinks(sum, trace.settled[side], shared->arriving[side]);
                    }
                }
            }
        });
        return sum.template cast<Complex>();
    }

    Index CountSources() const override
    {
        return sources;
    }

    size_t CountBytes() const override
    {
        size_t numbers = 0;
        for (const auto& [path, trace] : traces)
        {
            for (const int side : {0, 1})
            {
                numbers += trace.arriving[side].size() + trace.settled[side].size();
            }
        }
        return numbers * sizeof(std::complex<Real>) + traces.size() * 2 * sizeof(Trace);
    }

    const Trace* Find(uint64_t path) const
    {
        const auto found = traces.find(path);
        return found == traces.end() ? nullptr : &found->second;
    }

    Index sources{0};
    int threads{0};
    std::map<uint64_t, Trace> traces; ///< By Placement::path, for each block that holds a source

  private:
    static void AddLinks(Matrix& sum, const Matrix& settled, const Matrix& arriving)
    {
        if (sum.size() == 1)
        {
            using Flat = Eigen::Map<const Eigen::Matrix<std::complex<Real>, Eigen::Dynamic, 1>>;
            sum(0, 0) += Flat(settled.data(), settled.size())
                             .cwiseProduct(Flat(arriving.data(), arriving.size()))
                             .sum();
            return;
        }
        Dense<Real>::Multiply(sum, settled, arriving, Op::TRANSPOSED, 1);
    }
};

template <typename Real>
class TypedTree : public Tree
{
  public:
    TypedTree(std::shared_ptr<const TreePlan> plan,
              const NodeMatrices& nodes,
              const TreeOptions& options)
        : m_plan(std::move(plan)),
          m_threads(options.threads)
    {
        RunNumerics(m_threads,
                    [&] { m_factors = Preprocess<Real>(*m_plan, nodes, options.progress); });
        TrimMatrixMemory();
    }

    const TreePlan& GetPlan() const override
    {
        return *m_plan;
    }

    std::shared_ptr<const Emission> Emit(const std::vector<Source>& sources) const override
    {
        const Placement root = m_plan->GetRoot();
        auto emission = std::make_shared<TypedEmission<Real>>();
        emission->sources = static_cast<Index>(sources.size());
        emission->threads = m_threads;
        Taps taps;
        for (Index row = 0; row < emission->sources; ++row)
        {
            for (const Tap& tap : sources[row])
            {
                if (!root.box.Contains(tap.cell) || tap.field >= m_plan->GetFieldsPerCell())
                {
                    throw std::out_of_range("a source lies outside the lattice");
                }
                taps.emplace_back(row, &tap);
            }
        }
        RunNumerics(m_threads, [&] { Raise(root, taps.begin(), taps.end(), *emission); });
        return emission;
    }

    void Descend(const Emission& emission, Descent& descent) const override
    {
        const auto& typed = dynamic_cast<const TypedEmission<Real>&>(emission);
        if (!typed.traces.empty())
        {
            RunNumerics(m_threads, [&] {
                Lower(m_plan->GetRoot(), Matrix(typed.sources, 0), typed, descent);
            });
        }
    }

    Eigen::VectorXcd Solve(const Eigen::VectorXcd& sources) const override
    {
        Eigen::VectorXcd field;
        RunNumerics(m_threads, [&] { field = Sweep<Real>(*m_plan, m_factors, sources); });
        return field;
    }

    size_t CountBytes() const override
    {
        size_t numbers = 0;
        for (const BlockFactors<Real>& block : m_factors)
        {
            numbers += block.junction.CountNumbers() + block.downward.size() + block.local.size();
        }
        return numbers * sizeof(std::complex<Real>);
    }

  private:
    using Matrix = typename Dense<Real>::Matrix;
    using Sides = typename Junction<Real>::Sides;
    using Taps = std::vector<std::pair<Index, const Tap*>>;

    /// @return the block's outward flows from the taps inside it
    Matrix Raise(const Placement& placement,
                 Taps::iterator first,
                 Taps::iterator last,
                 TypedEmission<Real>& emission) const
    {
        if (first == last)
        {
            return {};
        }
        const Block& block = m_plan->GetBlock(placement);
        const BlockFactors<Real>& factors = m_factors[placement.block];
        auto& trace = emission.traces[placement.path];
        if (block.isLeaf)
        {
            Matrix& driven = trace.arriving[0];
            driven = PlainMatrix<Real>::Zero(emission.sources, block.fields);
            std::for_each(first, last, [&](const auto& entry) {
                const Tap& tap = *entry.second;
                const auto cell = static_cast<Index>(placement.box.IndexOf(tap.cell));
                driven(entry.first, cell * m_plan->GetFieldsPerCell() + tap.field) +=
                    static_cast<std::complex<Real>>(tap.weight);
            });
            trace.settled[0] = Dense<Real>::Product(driven, factors.local);
            return Dense<Real>::Product(driven, factors.downward, Op::TRANSPOSED);
        }
        const Placement low = m_plan->GetChild(placement, 0);
        const auto middle = std::stable_partition(first, last, [&](const auto& entry) {
            return low.box.Contains(entry.second->cell);
        });
        const Sides outward{Raise(low, first, middle, emission),
                            Raise(m_plan->GetChild(placement, 1), middle, last, emission)};
        trace.arriving = Junction<Real>::TakeJoined(block, outward);
        trace.settled = factors.junction.Settle(trace.arriving);
        return factors.junction.Raise(block, outward, trace.settled);
    }

    void Lower(const Placement& placement,
               const Matrix& inward,
               const TypedEmission<Real>& emission,
               Descent& descent) const
    {
        const Descent::Step step = descent.Choose(placement);
        if (step != Descent::Step::ENTER)
        {
            if (step == Descent::Step::STOP)
            {
                descent.Receive(placement, inward.template cast<Complex>());
            }
            return;
        }
        const Block& block = m_plan->GetBlock(placement);
        const BlockFactors<Real>& factors = m_factors[placement.block];
        const auto* trace = emission.Find(placement.path);
        if (block.isLeaf)
        {
            Matrix field = Dense<Real>::Product(inward, factors.downward);
            if (trace)
            {
                field += trace->settled[0];
            }
            descent.Receive(placement, field.template cast<Complex>());
            return;
        }
        const Sides children =
            factors.junction.Lower(block, inward, trace ? trace->settled : Sides());
        ParallelFor(2, [&](size_t side) {
            Lower(m_plan->GetChild(placement, static_cast<int>(side)),
                  children[side],
                  emission,
                  descent);
        });
    }

    std::shared_ptr<const TreePlan> m_plan;
    int m_threads;
    Factors<Real> m_factors;
};

} // namespace

std::shared_ptr<const Tree>
Tree::Build(std::shared_ptr<const TreePlan> plan,
            const NodeMatrices& nodes,
            const TreeOptions& options)
{
    if (options.doublePrecision)
    {
        return std::make_shared<TypedTree<double>>(std::move(plan), nodes, options);
    }
    return std::make_shared<TypedTree<float>>(std::move(plan), nodes, options);
}

} // namespace mrfdpf
