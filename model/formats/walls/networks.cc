#include "formats/walls/networks.h"

namespace mrfdpf
{
namespace
{

constexpr double WIDEST_DOORWAY = 2;

bool
AreJoined(const Piece& piece, const Piece& other, bool spansDoorways)
{
    constexpr double SINGLE_DOOR = 1.15;
    const double length = piece.line.GetLength();
    const bool isInLine = AreParallel(piece.line, other.line) &&
                          std::abs(FindOffset(GetMiddle(other.line), piece.line)) <
                              std::max(piece.thickness, other.thickness) / 2 + 0.02;
    const bool isSlender = length >= 1 && length >= 6 * piece.thickness;
    const bool isAlike = std::abs(piece.thickness - other.thickness) < 0.03;
    const double reach = !spansDoorways                       ? Networks::TOUCHING
                         : isInLine && (isSlender || isAlike) ? WIDEST_DOORWAY
                         : isSlender && piece.thickness > 0   ? SINGLE_DOOR
                                                              : Networks::TOUCHING;
    return other.FindCover(Cut(piece.line, {-reach, 0}),
                           Networks::TOUCHING / 2,
                           Networks::TOUCHING / 2 + piece.thickness / 2) ||
           other.FindCover(Cut(piece.line, {length, length + reach}),
                           Networks::TOUCHING / 2,
                           Networks::TOUCHING / 2 + piece.thickness / 2);
}

} // namespace

Networks::Networks(const std::vector<Piece>& pieces, bool spansDoorways)
    : m_clusters(pieces.size()),
      m_boxes(pieces.size()),
      m_lengths(pieces.size())
{
    const PieceIndex index(pieces);
    for (size_t i = 0; i < pieces.size(); ++i)
    {
        for (const size_t near :
             index.FindNear(Cut(pieces[i].line,
                                {-WIDEST_DOORWAY, pieces[i].line.GetLength() + WIDEST_DOORWAY}),
                            TOUCHING + pieces[i].thickness))
        {
            if (AreJoined(pieces[i], pieces[near], spansDoorways))
            {
                m_clusters.Link(i, near);
            }
        }
    }
    for (size_t i = 0; i < pieces.size(); ++i)
    {
        m_boxes[Find(i)] = Unite(m_boxes[Find(i)], Rectangle::Around(pieces[i].line));
        m_lengths[Find(i)] += pieces[i].line.GetLength();
    }
}

std::vector<Piece>
DropOutlying(const std::vector<Piece>& pieces)
{
    constexpr double LARGEST_MARK = 3;
    Networks networks(pieces, false);
    const auto isSmall = [&](size_t i) {
        return networks.GetBox(i).GetSize().GetLength() < LARGEST_MARK &&
               networks.GetLength(i) < networks.GetLongest() / 10;
    };
    const PieceIndex index(pieces);
    return Select(pieces, [&](const Piece& piece, size_t i) {
        const auto isLarge = [&](size_t other) { return !isSmall(other); };
        int escapes = 0;
        for (int side = 0;
             side < 4 && isSmall(i) && !index.Covers(GetMiddle(piece.line), 1.5, isLarge);
             ++side)
        {
            const Point far = Transform::Turn(side * PI / 2).xAxis * 1000;
            escapes += index.FindCoveredShare({GetMiddle(piece.line), GetMiddle(piece.line) + far},
                                              0.6,
                                              isLarge) < 1e-6
                           ? 1
                           : 0;
        }
        return escapes < 2;
    });
}

} // namespace mrfdpf
