#include "volume/grid/face-modes.h"

#include "base/parallel.h"
#include "tree/algebra/principal-axes.h"
#include "volume/grid/face-waves.h"

#include <map>
#include <numeric>
#include <unordered_map>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// A panel's modes in one polarization.
struct FaceBasis
{
    Eigen::MatrixXd byCell;
    Modes modes; ///< In both, and made of those of the finer panels
};

using FaceLevel = std::map<std::pair<int, Index3>, std::shared_ptr<const FaceBasis>>;

/// @return the panels of one side that a box of cells is divided into, in the tree's order
std::vector<Face>
DivideFace(int axis, const Box& cells, int side)
{
    Box counts;
    for (const int along : {0, 1, 2})
    {
        counts.size[along] = (cells.size[along] + side - 1) / side;
    }
    std::vector<Face> faces;
    counts.ForEachCell([&](const Index3& index) {
        Box part{cells.origin, {side, side, side}};
        for (const int along : {0, 1, 2})
        {
            part.origin[along] += side * index[along];
        }
        part.size[axis] = 1;
        faces.push_back({axis, part.Intersect(cells)});
    });
    return faces;
}

std::vector<Index>
ListCellsIn(const Face& part, const Face& whole)
{
    std::vector<Index> cells;
    part.cells.ForEachCell([&](const Index3& cell) {
        cells.push_back(static_cast<Index>(whole.cells.IndexOf(cell)));
    });
    return cells;
}

class FaceModeFinder
{
  public:
    FaceModeFinder(const VolumeGrid& grid, double offset, double threshold)
        : m_box(grid.GetLattice().box),
          m_waves(grid, grid.GetLayout().GetWavenumber(offset)),
          m_threshold(threshold)
    {
    }

    /// Adds a level, which is coarser than those before.
    void FindLevel(int side)
    {
        std::vector<Face> faces;
        for (const int axis : {0, 1, 2})
        {
            Box behind = m_box;
            behind.origin[axis] += side;
            behind.size[axis] = std::max(0, m_box.size[axis] - side);
            const std::vector<Face> across = DivideFace(axis, behind, side);
            faces.insert(faces.end(), across.begin(), across.end());
        }
        std::unordered_map<std::string, size_t> known;
        std::vector<Face> distinct;
        std::vector<size_t> indices;
        for (const Face& face : faces)
        {
            const auto [entry, isNew] = known.try_emplace(m_waves.Describe(face), distinct.size());
            if (isNew)
            {
                distinct.push_back(face);
            }
            indices.push_back(entry->second);
        }
        std::vector<std::shared_ptr<const FaceBasis>> found(distinct.size());
        ParallelFor(distinct.size(), [&](size_t i) {
            found[i] = std::make_shared<FaceBasis>(FindBasis(distinct[i]));
        });
        m_finer.clear();
        m_rule.sides.push_back(side);
        std::map<std::pair<int, Index3>, Modes>& level = m_levels.emplace_back();
        for (size_t i = 0; i < faces.size(); ++i)
        {
            m_finer[{faces[i].axis, faces[i].cells.origin}] = found[indices[i]];
            level[{faces[i].axis, faces[i].cells.origin}] = found[indices[i]]->modes;
        }
    }

    PanelRule TakeRule()
    {
        m_rule.findModes = [levels =
                                std::move(m_levels)](size_t level, int axis, const Index3& cell) {
            return levels[level].at({axis, cell});
        };
        return std::move(m_rule);
    }

  private:
    /// @return the largest rectangles of one class that whole rows make up
    std::vector<Face> SplitByClass(const Face& face) const
    {
        const int u = face.GetAlong(0);
        const int v = face.GetAlong(1);
        const auto classify = [&](const Index3& cell) { return m_waves.Classify(face.axis, cell); };
        std::vector<Face> parts;
        Box starts = face.cells;
        starts.size[u] = 1;
        starts.ForEachCell([&](const Index3& start) {
            for (Box run{start, {1, 1, 1}}; face.cells.Contains(run.origin);)
            {
                Index3 next = StepThrough(run.origin, 2 * u + 1);
                for (; face.cells.Contains(next) && classify(next) == classify(run.origin);
                     ++next[u])
                {
                    ++run.size[u];
                }
                const auto before = std::find_if(parts.begin(), parts.end(), [&](const Face& part) {
                    return part.cells.origin[u] == run.origin[u] &&
                           part.cells.size[u] == run.size[u] &&
                           part.cells.origin[v] + part.cells.size[v] == run.origin[v] &&
                           classify(part.cells.origin) == classify(run.origin);
                });
                if (before == parts.end())
                {
                    parts.push_back({face.axis, run});
                }
                else
                {
                    ++before->cells.size[v];
                }
                run = {next, {1, 1, 1}};
            }
        });
        return parts;
    }

    /// @return for each part, the first of those of its class that it is joined to
    std::vector<size_t> Group(const std::vector<Face>& parts) const
    {
        std::vector<size_t> groups(parts.size());
        std::iota(groups.begin(), groups.end(), 0);
        for (size_t i = 0; i < parts.size(); ++i)
        {
            Box grown = parts[i].cells;
            --grown.origin[parts[i].GetAlong(1)];
            for (size_t j = 0; j < i; ++j)
            {
                if (grown.Overlaps(parts[j].cells) &&
                    m_waves.Classify(parts[i].axis, parts[i].cells.origin) ==
                        m_waves.Classify(parts[j].axis, parts[j].cells.origin))
                {
                    const auto [low, high] = std::minmax({groups[i], groups[j]});
                    std::replace(groups.begin(), groups.end(), high, low);
                }
            }
        }
        return groups;
    }

    /// @return the modes of the finer panels, or else the cells themselves, by cell
    Eigen::MatrixXd GatherFiner(const Face& face) const
    {
        const auto cells = static_cast<Index>(face.cells.CountCells());
        if (m_finer.empty())
        {
            return Eigen::MatrixXd::Identity(cells, cells);
        }
        Eigen::MatrixXd finer = Eigen::MatrixXd::Zero(cells, cells);
        Index count = 0;
        for (const Face& part : DivideFace(face.axis, face.cells, m_rule.sides.back()))
        {
            const Eigen::MatrixXd& own = m_finer.at({face.axis, part.cells.origin})->byCell;
            finer(ListCellsIn(part, face), Eigen::seqN(count, own.cols())) = own;
            count += own.cols();
        }
        return finer.leftCols(count);
    }

    /// No mode spans two groups: it would carry a little of one side's field past a wall.
    FaceBasis FindBasis(const Face& face) const
    {
        const Eigen::MatrixXd finer = GatherFiner(face);
        const std::vector<Face> parts = SplitByClass(face);
        const std::vector<size_t> groups = Group(parts);
        std::vector<size_t> groupOfCell(finer.rows());
        for (size_t i = 0; i < parts.size(); ++i)
        {
            for (const Index cell : ListCellsIn(parts[i], face))
            {
                groupOfCell[cell] = groups[i];
            }
        }
        std::map<size_t, std::vector<Index>> members;
        for (Index mode = 0; mode < finer.cols(); ++mode)
        {
            Index cell = 0;
            finer.col(mode).cwiseAbs().maxCoeff(&cell);
            members[groupOfCell[cell]].push_back(mode);
        }
        Eigen::MatrixXd kept = Eigen::MatrixXd::Identity(finer.cols(), finer.cols());
        Index count = 0;
        for (const auto& [group, modes] : members)
        {
            if (m_waves.IsBuried(face.axis, parts[group].cells.origin))
            {
                continue;
            }
            Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(modes.size(), modes.size());
            for (size_t i = group; i < parts.size(); ++i)
            {
                if (groups[i] == group)
                {
                    const Eigen::MatrixXd own =
                        finer(ListCellsIn(parts[i], face), modes).transpose();
                    covariance += MultiplyReal(MultiplyReal(own, m_waves.FindCovariance(parts[i])),
                                               own,
                                               true);
                }
            }
            const Eigen::MatrixXd axes = FindAxesAbove(covariance, m_threshold * m_threshold);
            kept.middleCols(count, axes.cols()).setZero();
            kept(modes, Eigen::seqN(count, axes.cols())) = axes;
            count += axes.cols();
        }
        // A cut within metal keeps one idle mode, since the tree has no empty cuts.
        kept.conservativeResize(Eigen::NoChange, std::max<Index>(count, 1));
        constexpr int LINES = TlmNode::LINES_PER_FACE;
        Eigen::MatrixXd both = Eigen::MatrixXd::Zero(LINES * kept.rows(), LINES * kept.cols());
        for (int line = 0; line < LINES; ++line)
        {
            both(Eigen::seqN(line, kept.rows(), LINES), Eigen::seqN(line, kept.cols(), LINES)) =
                kept;
        }
        return {MultiplyReal(finer, kept), std::make_shared<Eigen::MatrixXd>(std::move(both))};
    }

    Box m_box;
    FaceWaves m_waves;
    double m_threshold;
    PanelRule m_rule;
    FaceLevel m_finer; ///< The last level that was found
    std::vector<std::map<std::pair<int, Index3>, Modes>> m_levels;
};

} // namespace

PanelRule
FindFaceModes(const VolumeGrid& grid, double offset, double threshold)
{
    FaceModeFinder finder(grid, offset, threshold);
    for (const int side : {8, 16, 32})
    {
        finder.FindLevel(side);
    }
    return finder.TakeRule();
}

} // namespace mrfdpf
