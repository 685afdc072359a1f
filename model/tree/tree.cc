#include "tree/tree.h"

#include "base/parallel.h"
#include "tree/factor-storage.h"
#include "tree/factor-update.h"
#include "tree/funnel.h"
#include "tree/spread.h"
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
    TypedTree(std::shared_ptr<const TreeShape> shape,
              const NodeMatrices& nodes,
              const TreeOptions& options)
        : m_shape(std::move(shape)),
          m_threads(options.threads)
    {
        RunNumerics(m_threads,
                    [&] { m_factors = Preprocess<Real>(*m_shape, nodes, options.progress); });
    }

    TypedTree(std::shared_ptr<const TreeShape> shape,
              const SharedBytes& stored,
              const TreeOptions& options)
        : m_shape(std::move(shape)),
          m_threads(options.threads),
          m_storage(stored.owner),
          m_factors(MapFactors<Real>(*m_shape, stored.view))
    {
    }

    /// @param base whose memory some of the factors read, if any
    TypedTree(std::shared_ptr<const TreeShape> shape,
              Factors<Real> factors,
              std::shared_ptr<const Tree> base,
              int threads)
        : m_shape(std::move(shape)),
          m_threads(threads),
          m_base(std::move(base)),
          m_factors(std::move(factors))
    {
    }

    const Factors<Real>& GetFactors() const
    {
        return m_factors;
    }

    const TreeShape& GetShape() const override
    {
        return *m_shape;
    }

    std::shared_ptr<const Emission> Emit(const std::vector<Source>& sources) const override
    {
        return std::make_shared<TypedEmission<Real>>(*m_shape, m_factors, sources, m_threads);
    }

    std::shared_ptr<const Emission> EmitFrom(const Placement& block,
                                             const std::vector<Source>& sources) const override
    {
        const auto emission =
            std::make_shared<TypedEmission<Real>>(*m_shape, m_factors, sources, m_threads);
        emission->ForgetWithin(block);
        return emission;
    }

    void Descend(const Emission& emission, Descent& descent) const override
    {
        Steer(m_shape->GetRoot(), Matrix(emission.CountSources(), 0), emission, descent);
    }

    void Descend(const Placement& block,
                 const Eigen::MatrixXcd& inward,
                 Descent& descent) const override
    {
        Steer(block, inward.cast<std::complex<Real>>(), *Emit({}), descent);
    }

    void Map(const Emission& emission, Eigen::MatrixXcf& field) const override
    {
        const Box whole = m_shape->GetRoot().box;
        field.resize(emission.CountSources(), CountFields(whole));
        RunNumerics(m_threads, [&] {
            Lower(m_shape->GetRoot(),
                  Matrix(emission.CountSources(), 0),
                  dynamic_cast<const TypedEmission<Real>&>(emission),
                  Enter,
                  [&](const Placement& leaf, const Matrix& values) {
                      CopyLeaf(leaf.box, values, whole, field);
                  });
        });
    }

    Eigen::MatrixXcd GetField(const Placement& block,
                              const Eigen::MatrixXcd& inward,
                              const Emission* emission,
                              const Box& box) const override
    {
        Eigen::MatrixXcd field = Eigen::MatrixXcd::Zero(inward.rows(), CountFields(box));
        const TypedEmission<Real> nothing(*m_shape, m_factors, {}, m_threads);
        RunNumerics(m_threads, [&] {
            Spread<Real>(*m_shape,
                         m_factors,
                         block,
                         inward.cast<std::complex<Real>>(),
                         emission ? dynamic_cast<const TypedEmission<Real>&>(*emission) : nothing,
                         box,
                         field);
        });
        return field;
    }

    Eigen::VectorXcd Solve(const Eigen::VectorXcd& sources) const override
    {
        Eigen::VectorXcd field;
        RunNumerics(m_threads, [&] { field = Sweep<Real>(*m_shape, m_factors, sources); });
        return field;
    }

    std::shared_ptr<const Tree> CopySmallBlocks(size_t mostCells) const override
    {
        Factors<Real> small(m_factors.size());
        for (size_t i = 0; i < small.size(); ++i)
        {
            if (Box{{0, 0, 0}, m_shape->GetBlocks()[i].size}.CountCells() <= mostCells)
            {
                small[i] = {m_factors[i].junction, m_factors[i].downward, {}};
            }
        }
        return std::make_shared<TypedTree>(m_shape, std::move(small), nullptr, m_threads);
    }

    size_t CountBytes() const override
    {
        size_t numbers = 0;
        for (const BlockFactors<Real>& block : m_factors)
        {
            block.ForEachMatrix([&](const Matrix& matrix) {
                numbers += m_base && matrix.IsBorrowed() ? 0 : matrix.size();
            });
        }
        return numbers * sizeof(std::complex<Real>);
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
        return static_cast<Index>(box.CountCells()) * m_shape->GetFieldsPerCell();
    }

    template <typename Field>
    void CopyLeaf(const Box& leaf, const Matrix& values, const Box& whole, Field& field) const
    {
        const Index perCell = m_shape->GetFieldsPerCell();
        const Index run = leaf.size[0] * perCell;
        Index column = 0;
        Box{leaf.origin, {1, leaf.size[1], leaf.size[2]}}.ForEachCell([&](const Index3& cell) {
            field.middleCols(static_cast<Index>(whole.IndexOf(cell)) * perCell, run) =
                values.middleCols(column, run).template cast<typename Field::Scalar>();
            column += run;
        });
    }

    void Steer(const Placement& top,
               const Matrix& inward,
               const Emission& emission,
               Descent& descent) const
    {
        RunNumerics(m_threads, [&] {
            Lower(
                top,
                inward,
                dynamic_cast<const TypedEmission<Real>&>(emission),
                [&](const Placement& placement) { return descent.Choose(placement); },
                [&](const Placement& placement, const Matrix& values) {
                    descent.Receive(placement, values.template cast<Complex>());
                });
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
        const Block& block = m_shape->GetBlock(placement);
        if (block.IsFunnel())
        {
            Lower(m_shape->GetChild(placement, 0),
                  Funnel<Real>::Lower(block, inward),
                  emission,
                  choose,
                  receive);
            return;
        }
        const BlockFactors<Real>& factors = m_factors[placement.block];
        const Sides settled = emission.GetSettled(placement.path);
        if (block.isLeaf)
        {
            receive(placement, factors.FindField(inward, settled[0]));
            return;
        }
        const Sides children = factors.junction.Lower(block, inward, settled);
        ForBothSides(placement.box.CountCells(), true, [&](int side) {
            Lower(m_shape->GetChild(placement, side), children[side], emission, choose, receive);
        });
    }

    std::shared_ptr<const TreeShape> m_shape;
    int m_threads;
    std::shared_ptr<void> m_storage; ///< Of factors that were opened, not built
    std::shared_ptr<const Tree> m_base;
    Factors<Real> m_factors;
};

} // namespace

std::shared_ptr<const Tree>
Tree::Build(std::shared_ptr<const TreeShape> shape,
            const NodeMatrices& nodes,
            const TreeOptions& options)
{
    if (options.doublePrecision)
    {
        return std::make_shared<TypedTree<double>>(std::move(shape), nodes, options);
    }
    return std::make_shared<TypedTree<float>>(std::move(shape), nodes, options);
}

std::shared_ptr<const Tree>
Tree::Open(std::shared_ptr<const TreeShape> shape,
           const SharedBytes& stored,
           const TreeOptions& options)
{
    if (options.doublePrecision)
    {
        return std::make_shared<TypedTree<double>>(std::move(shape), stored, options);
    }
    return std::make_shared<TypedTree<float>>(std::move(shape), stored, options);
}

std::shared_ptr<const Tree>
Tree::Update(const std::shared_ptr<const Tree>& base,
             const NodeMatrices& baseNodes,
             std::shared_ptr<const TreeShape> shape,
             const NodeMatrices& nodes,
             const TreeOptions& options)
{
    std::optional<Factors<float>> factors;
    RunNumerics(options.threads, [&] {
        factors = UpdateFactors({base->GetShape(), baseNodes},
                                dynamic_cast<const TypedTree<float>&>(*base).GetFactors(),
                                {*shape, nodes});
    });
    return factors ? std::make_shared<TypedTree<float>>(std::move(shape),
                                                        std::move(*factors),
                                                        base,
                                                        options.threads)
                   : nullptr;
}

} // namespace mrfdpf
