#include "formats/walls/wall-network.h"

#include <map>
#include <numeric>

namespace mrfdpf
{
namespace
{

constexpr double THINNEST_WALL = 0.055;
constexpr double THICKEST_PARTITION = 0.36;
constexpr double TOUCHING = 0.06;
constexpr double WIDEST_DOORWAY = 2;
constexpr double ENOUGH_WALLS = 8; // Metres, to tell how a plan draws them

/// @return how many ends of a piece meet another that passes
int
CountJoints(const Piece& piece, const PieceIndex& index, const PieceIndex::Filter& passes)
{
    return (index.Covers(piece.line.from, TOUCHING, passes) ? 1 : 0) +
           (index.Covers(piece.line.to, TOUCHING, passes) ? 1 : 0);
}

bool
AreJoined(const Piece& piece, const Piece& other)
{
    constexpr double SINGLE_DOOR = 1.15;
    const double length = piece.line.GetLength();
    const bool isInLine = AreParallel(piece.line, other.line) &&
                          std::abs(FindOffset(GetMiddle(other.line), piece.line)) <
                              std::max(piece.thickness, other.thickness) / 2 + 0.02;
    const bool isSlender = length >= 1 && length >= 6 * piece.thickness;
    const bool isAlike = std::abs(piece.thickness - other.thickness) < 0.03;
    const double reach = isInLine && (isSlender || isAlike) ? WIDEST_DOORWAY
                         : isSlender && piece.thickness > 0 ? SINGLE_DOOR
                                                            : TOUCHING;
    return other.FindCover(Cut(piece.line, {-reach, 0}),
                           TOUCHING / 2,
                           TOUCHING / 2 + piece.thickness / 2) ||
           other.FindCover(Cut(piece.line, {length, length + reach}),
                           TOUCHING / 2,
                           TOUCHING / 2 + piece.thickness / 2);
}

/// The pieces that hang together.
class Networks
{
  public:
    explicit Networks(const std::vector<Piece>& pieces)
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
                if (AreJoined(pieces[i], pieces[near]))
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

    size_t Find(size_t piece)
    {
        return m_clusters.Find(piece);
    }

    double GetLength(size_t piece)
    {
        return m_lengths[Find(piece)];
    }

    const Rectangle& GetBox(size_t piece)
    {
        return *m_boxes[Find(piece)];
    }

    double GetLongest() const
    {
        return m_lengths.empty() ? 0 : *std::max_element(m_lengths.begin(), m_lengths.end());
    }

  private:
    Clusters m_clusters;
    std::vector<std::optional<Rectangle>> m_boxes;
    std::vector<double> m_lengths;
};

template <typename Test>
std::vector<Piece>
Select(const std::vector<Piece>& pieces, const Test& passes)
{
    std::vector<Piece> selected;
    for (size_t i = 0; i < pieces.size(); ++i)
    {
        selected.insert(selected.end(), passes(pieces[i], i) ? 1 : 0, pieces[i]);
    }
    return selected;
}

/// A cupboard is as deep as a thick wall, but does not reach from wall to wall.
std::vector<Piece>
SelectWallLike(const std::vector<Piece>& known, const std::vector<Piece>& pieces, bool areThick)
{
    std::vector<Piece> all = Select(pieces, [&](const Piece& piece, size_t) {
        return areThick ? piece.thickness >= THINNEST_WALL
                        : piece.thickness > 0 || piece.line.GetLength() > 0.01;
    });
    const size_t count = all.size();
    all.insert(all.end(), known.begin(), known.end());
    const PieceIndex index(all);
    all.resize(count);
    return Select(all, [&](const Piece& piece, size_t own) {
        const int joints =
            piece.thickness <= THICKEST_PARTITION
                ? 2
                : CountJoints(piece, index, [&](size_t other) { return other != own; });
        return joints == 2 || (piece.isFilled && known.empty());
    });
}

/// The group with the longest network, and the parts of it that are large enough for buildings.
std::vector<Piece>
FindMainWalls(const Candidates& candidates, bool areThick)
{
    std::map<size_t, std::vector<Piece>> groups;
    for (const Piece& piece : SelectWallLike({}, candidates.pieces, areThick))
    {
        groups[piece.group].push_back(piece);
    }
    std::vector<Piece> best;
    double bestScore = 0;
    for (const auto& [group, pieces] : groups)
    {
        Networks networks(pieces);
        std::vector<Piece> large = Select(pieces, [&](const Piece&, size_t i) {
            return networks.GetLength(i) >= networks.GetLongest() / 4 ||
                   (!areThick && networks.GetBox(i).GetSize().GetLength() >= 2);
        });
        // Lines that all turn out as walls are more likely to be meant so.
        const double score =
            SumLengths(large) *
            std::sqrt(std::min(1.0, 2 * SumLengths(large) / candidates.drawn[group]));
        if (score > bestScore)
        {
            bestScore = score;
            best = std::move(large);
        }
    }
    return best;
}

/// Thick before thin, and filled before hollow: the first in a place is the wall.
std::vector<Piece>
DropDoubles(const std::vector<Piece>& known, std::vector<Piece> pieces)
{
    std::stable_sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
        return std::pair(a.isFilled, a.thickness) > std::pair(b.isFilled, b.thickness);
    });
    std::vector<Piece> all = known;
    all.insert(all.end(), pieces.begin(), pieces.end());
    const PieceIndex index(all);
    std::vector<Piece> kept;
    for (size_t i = known.size(); i < all.size(); ++i)
    {
        // Skirting, footings and radiators run beside a wall.
        const Piece& piece = all[i];
        std::vector<Span> spans{{0, piece.line.GetLength()}};
        const double beside = piece.thickness / 2 + 0.12;
        for (const size_t near : index.FindNear(piece.line, beside))
        {
            const std::optional<Span> cover =
                all[near].FindCover(piece.line, near < known.size() ? beside : 0.01, 0);
            if (near < i && cover && AreParallel(piece.line, all[near].line))
            {
                Subtract(spans, *cover);
            }
        }
        for (const Span& span : spans)
        {
            if (span.second - span.first > std::min(0.3, piece.line.GetLength() / 2))
            {
                kept.emplace_back(piece).line = Cut(piece.line, span);
            }
        }
    }
    return kept;
}

} // namespace

bool
HasThickWalls(const std::vector<Piece>& named, const Candidates& candidates)
{
    const auto isThick = [](const Piece& piece, size_t) { return piece.thickness > 0; };
    if (SumLengths(named) >= ENOUGH_WALLS)
    {
        return SumLengths(Select(named, isThick)) > SumLengths(named) / 2;
    }
    // Dimensions and furniture may well have more single lines than the walls have faces.
    const std::vector<Piece> singles = Select(candidates.pieces, [](const Piece& piece, size_t) {
        return piece.thickness == 0 && piece.line.GetLength() > 1;
    });
    const std::vector<Piece> thick = SelectWallLike({}, candidates.pieces, true);
    Networks networks(thick);
    const double longest = networks.GetLongest();
    const double total = SumLengths(Select(thick, [&](const Piece&, size_t i) {
        return networks.GetLength(i) >= longest / 4;
    }));
    return total > SumLengths(singles) ||
           (longest >= ENOUGH_WALLS && total > SumLengths(singles) / 6);
}

std::vector<Piece>
ChooseWalls(const std::vector<Piece>& named, const Candidates& candidates, bool areThick)
{
    std::vector<Piece> chosen = SumLengths(named) >= ENOUGH_WALLS
                                    ? std::vector<Piece>()
                                    : DropDoubles(named, FindMainWalls(candidates, areThick));
    std::vector<Piece> all = named;
    all.insert(all.end(), chosen.begin(), chosen.end());
    const size_t known = all.size();
    const std::vector<Piece> rest =
        DropDoubles(all, SelectWallLike(all, candidates.pieces, areThick));
    all.insert(all.end(), rest.begin(), rest.end());
    Networks networks(all);
    std::vector<bool> isAttached(all.size());
    std::optional<Rectangle> building;
    for (size_t i = 0; i < known; ++i)
    {
        isAttached[networks.Find(i)] = true;
        building = Unite(building, Rectangle::Around(all[i].line));
    }
    const auto isPlaced = [&](size_t i) {
        const Piece& piece = all[i];
        const bool standsFree =
            areThick && building && building->Contains(GetMiddle(piece.line)) &&
            ((piece.line.GetLength() >= std::max(1.5, 8 * piece.thickness)) || piece.isFilled);
        return isAttached[networks.Find(i)] || standsFree ||
               (building &&
                networks.GetBox(i).GetSize().GetLength() > 0.6 * building->GetSize().GetLength() &&
                areThick);
    };
    // A layer is of walls if they explain much of it. From another, only clear partitions count.
    std::vector<double> explained(candidates.drawn.size());
    for (size_t i = named.size(); i < all.size(); ++i)
    {
        explained[all[i].group] +=
            i < known || isPlaced(i) ? all[i].line.GetLength() * (all[i].thickness > 0 ? 2 : 1) : 0;
    }
    const PieceIndex index(all);
    for (size_t i = known; i < all.size(); ++i)
    {
        const Piece& piece = all[i];
        const int joints = CountJoints(piece, index, [&](size_t other) { return other < known; });
        const bool isClear =
            piece.line.GetLength() >= 1.5 &&
            (areThick ? piece.thickness <= THICKEST_PARTITION && joints > 0 : joints == 2);
        if (isClear ||
            (isPlaced(i) && explained[piece.group] > 0.4 * candidates.drawn[piece.group]))
        {
            chosen.push_back(piece);
        }
    }
    return chosen;
}

} // namespace mrfdpf
