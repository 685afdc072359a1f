#include "volume/grid/face-waves.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Waves that die away from an edge or a guide, in wavenumbers of air.
struct Fringe
{
    double highest; ///< Along the cut
    double decay;
};

constexpr std::array<Fringe, 3> FRINGES{{{1.35, 0.6}, {1.9, 1.2}, {INFINITY, 1.7}}};

/// Their amplitudes where they begin, over that of the waves that travel.
constexpr double AT_EDGE = 0.3;
constexpr double AT_GUIDE = 0.15;

/// sum += the covariance of products of waves along two axes, each cell's times its weight
void
AddProducts(Eigen::MatrixXd& sum,
            const Eigen::MatrixXd& fast,
            const Eigen::MatrixXd& slow,
            const Eigen::VectorXd& weights)
{
    const Index run = fast.rows();
    for (Index column = 0; column < sum.cols(); ++column)
    {
        for (Index row = 0; row < slow.rows() && weights[column] > 0; ++row)
        {
            sum.col(column).segment(row * run, run) +=
                weights[column] * slow(row, column / run) *
                fast.col(column % run).cwiseProduct(weights.segment(row * run, run));
        }
    }
}

} // namespace

FaceWaves::FaceWaves(const VolumeGrid& grid, double wavenumber)
    : m_grid(grid),
      m_wavenumber(wavenumber),
      m_edges(grid)
{
}

std::bitset<MAX_AXES>
FaceWaves::FindUnbound(int axis, const Index3& behind) const
{
    std::bitset<MAX_AXES> unbound = m_grid.GetMatter(behind).crossings |
                                    m_grid.GetMatter(StepThrough(behind, 2 * axis)).crossings;
    for (const int along : {0, 1, 2})
    {
        const GradedAxis& graded = m_grid.GetAxis(along);
        if (behind[along] < graded.GetFirst() || behind[along] > graded.GetLast())
        {
            unbound.set(along);
        }
    }
    return unbound.reset(axis);
}

uint64_t
FaceWaves::Classify(int axis, const Index3& behind) const
{
    constexpr uint64_t MEDIA = (1U << 24U) - 1;
    return (m_grid.GetMatter(behind).medium & MEDIA) << 32U |
           (m_grid.GetMatter(StepThrough(behind, 2 * axis)).medium & MEDIA) << 8U |
           FindUnbound(axis, behind).to_ulong();
}

bool
FaceWaves::IsBuried(int axis, const Index3& behind) const
{
    return m_grid.GetMatter(behind).isConductor &&
           m_grid.GetMatter(StepThrough(behind, 2 * axis)).isConductor;
}

float
FaceWaves::GetDistance(int axis, const Index3& behind, int sort) const
{
    return std::min(m_edges.GetDistance(behind, sort),
                    m_edges.GetDistance(StepThrough(behind, 2 * axis), sort));
}

Eigen::MatrixXd
FaceWaves::SumWaves(const Face& face, int index, double low, double high) const
{
    const int along = face.GetAlong(index);
    const int cells = face.cells.size[along];
    if (high >= PI || FindUnbound(face.axis, face.cells.origin)[along])
    {
        return Eigen::MatrixXd::Identity(cells, cells) * (low == 0 ? 1 : 0);
    }
    const auto count = static_cast<Index>(2 + std::ceil((high - low) * cells / 2));
    Eigen::MatrixXd waves(cells, 2 * count);
    for (Index i = 0; i < count; ++i)
    {
        const double tangent =
            std::tan((low + (high - low) * (static_cast<double>(i) + 0.5) / count) / 2);
        Complex atFace = std::sqrt((1 + tangent * tangent) * (high - low) / (PI * count));
        for (int cell = 0; cell < cells; ++cell)
        {
            const double width =
                m_grid.GetAxis(along).GetStretch(face.cells.origin[along] + cell).real();
            const Complex turn(0, width * tangent);
            const Complex flow = std::sqrt(width) * atFace / (1.0 + turn);
            waves.row(cell).segment<2>(2 * i) << flow.real(), flow.imag();
            atFace *= (1.0 - turn) / (1.0 + turn);
        }
    }
    return waves.lazyProduct(waves.transpose());
}

Eigen::MatrixXd
FaceWaves::FindCovariance(const Face& face) const
{
    const auto cells = static_cast<Index>(face.cells.CountCells());
    Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(cells, cells);
    // A disc of wavenumbers is covered by strips.
    const auto addDisc = [&](double radius, int strips, const Eigen::VectorXd& weights) {
        for (int i = 0; i < (radius < PI ? strips : 1); ++i)
        {
            const double from = PI / 2 * i / strips;
            AddProducts(sum,
                        SumWaves(face,
                                 0,
                                 i == 0 ? 0 : radius * std::sin(from),
                                 radius < PI ? radius * std::sin(from + PI / 2 / strips) : PI),
                        SumWaves(face, 1, 0, radius * std::cos(from)),
                        weights);
        }
    };
    addDisc(m_wavenumber, 8, Eigen::VectorXd::Ones(cells));
    for (const Fringe& fringe : FRINGES)
    {
        const double highest = fringe.highest * m_wavenumber;
        for (int sort = 0; sort < EdgeMap::SORTS; ++sort)
        {
            const bool isGuide = sort == EdgeMap::GUIDES;
            Eigen::VectorXd weights(cells);
            face.cells.ForEachCell([&](const Index3& cell) {
                weights[static_cast<Index>(face.cells.IndexOf(cell))] =
                    (isGuide ? AT_GUIDE : AT_EDGE) *
                    std::exp(-fringe.decay * m_wavenumber * GetDistance(face.axis, cell, sort));
            });
            if (weights.isZero(1e-4) || (isGuide && std::isinf(highest)))
            {
                continue;
            }
            if (sort == face.axis || isGuide)
            {
                addDisc(highest, 3, weights);
                continue;
            }
            // Along an edge, its waves are those that meet it.
            AddProducts(sum,
                        SumWaves(face, 0, 0, sort == face.GetAlong(0) ? m_wavenumber : highest),
                        SumWaves(face, 1, 0, sort == face.GetAlong(1) ? m_wavenumber : highest),
                        weights);
        }
    }
    return sum;
}

std::string
FaceWaves::Describe(const Face& face) const
{
    std::string key;
    const auto append = [&](const auto& value) {
        key.append(reinterpret_cast<const char*>(&value), sizeof(value));
    };
    append(face.axis);
    append(face.cells.size);
    for (const int along : {face.GetAlong(0), face.GetAlong(1)})
    {
        for (int cell = 0; cell < face.cells.size[along]; ++cell)
        {
            append(m_grid.GetAxis(along).GetStretch(face.cells.origin[along] + cell));
        }
    }
    face.cells.ForEachCell([&](const Index3& cell) {
        append(Classify(face.axis, cell));
        for (int sort = 0; sort < EdgeMap::SORTS; ++sort)
        {
            append(GetDistance(face.axis, cell, sort));
        }
    });
    return key;
}

} // namespace mrfdpf
