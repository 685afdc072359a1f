#include "tree/tree.h"

#include "tree/factor-storage.h"
#include "tree/parallel.h"
#include "tree/sweep.h"
#include "tree/typed-emission.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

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

    TypedTree(std::shared_ptr<const TreePlan> plan, SharedBytes stored, const TreeOptions& options)
        : m_plan(std::move(plan)),
          m_threads(options.threads),
          m_storage(std::move(stored.owner)),
          m_factors(MapFactors<Real>(*m_plan, stored.view))
    {
    }

    const TreePlan& GetPlan() const override
    {
        return *m_plan;
    }

    std::shared_ptr<const Emission> Emit(const std::vector<Source>& sources) const override
    {
        return std::make_shared<TypedEmission<Real>>(*m_plan, m_factors, sources, m_threads);
    }

    void Descend(const Emission& emission, Descent& descent) const override
    {
        Lower(
            emission,
            [&](const Placement& placement) { return descent.Choose(placement); },
            [&](const Placement& placement, const Matrix& values) {
                descent.Receive(placement, values.template cast<Complex>());
            });
    }

    void Map(const Emission& emission, Eigen::MatrixXcf& field) const override
    {
        const Box whole = m_plan->GetRoot().box;
        field.resize(emission.CountSources(), CountFields(whole));
        Lower(emission, Enter, [&](const Placement& leaf, const Matrix& values) {
            CopyLeaf(leaf.box, values, whole, field);
        });
    }

    Eigen::MatrixXcd GetDownward(int block) const override
    {
        const Placement top{block, {{0, 0, 0}, m_plan->GetBlocks()[block].size}};
        const int ports = m_plan->GetBlock(top).ports;
        Eigen::MatrixXcd field(ports, CountFields(top.box));
        const TypedEmission<Real> nothing(*m_plan, m_factors, {}, m_threads);
        RunNumerics(m_threads, [&] {
            Lower(top,
                  PlainMatrix<Real>::Identity(ports, ports),
                  nothing,
                  Enter,
                  [&](const Placement& leaf, const Matrix& values) {
                      CopyLeaf(leaf.box, values, top.box, field);
                  });
        });
        return field;
    }

    Eigen::VectorXcd Solve(const Eigen::VectorXcd& sources) const override
    {
        Eigen::VectorXcd field;
        RunNumerics(m_threads, [&] { field = Sweep<Real>(*m_plan, m_factors, sources); });
        return field;
    }

    Pieces View() const override
    {
        return ViewFactors(m_factors);
    }

  private:
    using Matrix = typename Dense<Real>::Matrix;
    using Sides = typename Junction<Real>::Sides;

    static Descent::Step Enter(const Placement& /* placement */)
    {
        return Descent::Step::ENTER;
    }

    Index CountFields(const Box& box) const
    {
        return static_cast<Index>(box.CountCells()) * m_plan->GetFieldsPerCell();
    }

    template <typename Field>
    void CopyLeaf(const Box& leaf, const Matrix& values, const Box& whole, Field& field) const
    {
        const Index perCell = m_plan->GetFieldsPerCell();
        const Index run = leaf.size[0] * perCell;
        Index column = 0;
        Box{leaf.origin, {1, leaf.size[1], leaf.size[2]}}.ForEachCell([&](const Index3& cell) {
            field.middleCols(static_cast<Index>(whole.IndexOf(cell)) * perCell, run) =
                values.middleCols(column, run).template cast<typename Field::Scalar>();
            column += run;
        });
    }

    template <typename Choose, typename Receive>
    void Lower(const Emission& emission, const Choose& choose, const Receive& receive) const
    {
        const auto& typed = dynamic_cast<const TypedEmission<Real>&>(emission);
        RunNumerics(m_threads, [&] {
            Lower(m_plan->GetRoot(), Matrix(typed.CountSources(), 0), typed, choose, receive);
        });
    }

    template <typename Choose, typename Receive>
    void Lower(const Placement& placement,
               const Matrix& inward,
               const TypedEmission<Real>& emission,
               const Choose& choose,
               const Receive& receive) const
    {
        const Descent::Step step = choose(placement);
        if (step != Descent::Step::ENTER)
        {
            if (step == Descent::Step::STOP)
            {
                receive(placement, inward);
            }
            return;
        }
        const Block& block = m_plan->GetBlock(placement);
        const BlockFactors<Real>& factors = m_factors[placement.block];
        const Sides settled = emission.GetSettled(placement.path);
        if (block.isLeaf)
        {
            Matrix field = Dense<Real>::Product(inward, factors.downward);
            if (settled[0].size() > 0)
            {
                field += settled[0];
            }
            receive(placement, field);
            return;
        }
        const Sides children = factors.junction.Lower(block, inward, settled);
        ForBothSides(placement.box.CountCells(), true, [&](int side) {
            Lower(m_plan->GetChild(placement, side), children[side], emission, choose, receive);
        });
    }

    std::shared_ptr<const TreePlan> m_plan;
    int m_threads;
    std::shared_ptr<void> m_storage; ///< Of factors that were opened, not built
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

std::shared_ptr<const Tree>
Tree::Open(std::shared_ptr<const TreePlan> plan, SharedBytes stored, const TreeOptions& options)
{
    if (options.doublePrecision)
    {
        return std::make_shared<TypedTree<double>>(std::move(plan), std::move(stored), options);
    }
    return std::make_shared<TypedTree<float>>(std::move(plan), std::move(stored), options);
}

size_t
Tree::CountBytes() const
{
    size_t bytes = 0;
    for (const std::string_view piece : View())
    {
        bytes += piece.size();
    }
    return bytes;
}

} // namespace mrfdpf
