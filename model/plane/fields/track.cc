#include "plane/fields/track.h"

#include "base/units.h"
#include "tree/algebra/principal-axes.h"

namespace mrfdpf
{

using Eigen::Index;

bool
Track::IsStraight(const PlacedEnd& end)
{
    constexpr size_t MOST_RADIATORS = 8;
    return !(end.heading == Point{}) && end.placed->sources.size() <= MOST_RADIATORS;
}

Track::Track(const PlacedEnd& end, const Placement& block, const Band& band)
    : m_box(block.box),
      m_block(block),
      m_band(band)
{
    // Coarse enough to hide the rounding of a mobility model's steps.
    constexpr double ANGLE_STEP = 0x1p-32;
    constexpr double ASIDE_STEP = 0x1p-26;
    const Point along = end.heading * ((end.heading < Point{} ? -1 : 1) / end.heading.GetLength());
    m_antenna = end.antenna.get();
    m_angle = std::round(std::atan2(along.y, along.x) / ANGLE_STEP) * ANGLE_STEP;
    m_aside = std::round(along.TurnLeft().Dot(end.node) / ASIDE_STEP) * ASIDE_STEP;
    m_key = {static_cast<double>(block.path),
             m_angle,
             m_aside,
             m_antenna ? m_antenna->GetId() : 0,
             band.centre,
             band.halfWidth};
}

Track::Track(const Box& square)
    : m_box(square),
      m_key{0, 1.0 * square.origin[0], 1.0 * square.origin[1]}
{
}

std::vector<Track>
Track::ListSquares(const Box& box)
{
    constexpr int SIDE = 4;
    std::vector<Track> squares;
    for (int y = box.origin[1] / SIDE * SIDE; y < box.origin[1] + box.size[1]; y += SIDE)
    {
        for (int x = box.origin[0] / SIDE * SIDE; x < box.origin[0] + box.size[0]; x += SIDE)
        {
            squares.push_back(Track(Box{{x, y, 0}, {SIDE, SIDE, 1}}));
        }
    }
    return squares;
}

std::vector<Source>
Track::SampleLine(const PlanSolver& solver) const
{
    constexpr double STEP = 0.3;        // In cells
    constexpr double OUT_OF_WALLS = 32; // How far an antenna may be moved to the air, in cells
    const GridLayout& layout = solver.GetLayout();
    double reach = (StencilMaker::RADIUS + 1) * layout.cellSize;
    for (const Point& radiator : m_antenna ? m_antenna->GetRadiators() : std::vector<Point>{})
    {
        reach = std::max(reach,
                         2 * layout.scale * radiator.GetLength() +
                             (StencilMaker::RADIUS + 1) * layout.cellSize);
    }
    const Box& box = m_box;
    const Point corner = layout.GetCentre(box.origin);
    const Rectangle area =
        Rectangle{corner, corner + Point{box.size[0] - 1.0, box.size[1] - 1.0} * layout.cellSize}
            .Grown(reach);
    const Point along{std::cos(m_angle), std::sin(m_angle)};
    const Point middle =
        along.TurnLeft() * m_aside + along * along.Dot((area.low + area.high) * 0.5);
    const int steps =
        static_cast<int>((area.GetSize().GetLength() / 2 / layout.cellSize + OUT_OF_WALLS) / STEP);
    std::vector<std::vector<Source>> found(2 * steps + 1);
    solver.RunEach(found.size(), [&](size_t i) {
        const Point node =
            middle + along * ((static_cast<double>(i) - steps) * STEP * layout.cellSize);
        if (!layout.region.Contains(node))
        {
            return;
        }
        for (const WallIndex::Share& share : solver.GetGrid().GetWalls().MoveToAir(node))
        {
            if (area.Contains(share.point))
            {
                const PlacedAntenna placed(solver.GetStencils(), share.point, m_antenna, false);
                found[i].insert(found[i].end(), placed.sources.begin(), placed.sources.end());
            }
        }
    });
    std::vector<Source> samples;
    for (const std::vector<Source>& sources : found)
    {
        for (const Source& source : sources)
        {
            std::copy_if(source.begin(),
                         source.end(),
                         std::back_inserter(samples.emplace_back()),
                         [&](const Tap& tap) { return box.Contains(tap.cell); });
        }
    }
    return samples;
}

Skeleton
Track::MakeSkeleton(PlanSolver& solver) const
{
    if (!m_block)
    {
        return Skeleton(m_box);
    }
    const Placement& block = *m_block;
    // A line needs 45 sources more for each further 20 dB.
    constexpr double BELOW_TOLERANCE_DB = 30;
    const double toleranceDb = std::min(solver.GetSettings().toleranceDb, Settings().toleranceDb);
    const auto sketch = [&](const std::vector<Source>& readers) {
        const Index fields = m_antenna || toleranceDb < Settings().toleranceDb ? 144 : 96;
        std::vector<double> offsets{m_band.centre};
        if (m_band.halfWidth > 0)
        {
            offsets.insert(offsets.end(),
                           {m_band.centre - m_band.halfWidth, m_band.centre + m_band.halfWidth});
        }
        const auto step = static_cast<Index>(offsets.size());
        Eigen::MatrixXcd values(fields, readers.size());
        solver.GetTrees().Visit(offsets, [&](size_t i, const Tree& tree) {
            const Eigen::MatrixXcd inward =
                MakeScatteredPhases(fields / step, tree.GetShape().GetBlock(block).ports, i);
            values(Eigen::seqN(i, fields / step, step), Eigen::all) =
                tree.Read(block, inward, readers);
        });
        return values;
    };
    return {m_box, SampleLine(solver), sketch, std::sqrt(FromDb(toleranceDb - BELOW_TOLERANCE_DB))};
}

} // namespace mrfdpf
