#include "formats/walls/wall-choice.h"

#include "formats/walls/networks.h"

#include <map>
#include <utility>

namespace mrfdpf
{
namespace
{

constexpr double THINNEST_WALL = 0.055;
constexpr double SHALLOWEST_SHELF = 0.26;
constexpr double THICKEST_PARTITION = 0.36;

constexpr double ENOUGH_WALLS = 8; // Metres, to tell how a plan draws them

/// @return how many ends of a piece meet another that passes
int
CountJoints(const Piece& piece, const PieceIndex& index, const PieceIndex::Filter& passes)
{
    return (index.Covers(piece.line.from, Networks::TOUCHING, passes) ? 1 : 0) +
           (index.Covers(piece.line.to, Networks::TOUCHING, passes) ? 1 : 0);
}

/// @return whether a piece that passes is as thick, and goes on in line, at most a doorway away
bool
HasSequel(size_t own, const PieceIndex& index, const PieceIndex::Filter& passes)
{
    constexpr double DOORWAY = 1.3;
    const Piece& piece = index[own];
    return index.FindCoveredShare(Cut(piece.line, {-DOORWAY, piece.line.GetLength() + DOORWAY}),
                                  0,
                                  [&](size_t other) {
                                      return other != own && passes(other) &&
                                             std::abs(index[other].thickness - piece.thickness) <
                                                 0.015 &&
                                             AreParallel(piece.line, index[other].line);
                                  }) > 1e-6;
}

/// A cupboard is as deep as a thick wall, but does not reach from wall to wall.
std::vector<Piece>
SelectWallLike(const std::vector<Piece>& known,
               const std::vector<Piece>& pieces,
               bool areThick,
               bool hasNames = false)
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
        if (piece.thickness <= (hasNames ? SHALLOWEST_SHELF : THICKEST_PARTITION) ||
            (piece.isFilled && known.empty()))
        {
            return true;
        }
        const int joints = CountJoints(piece, index, [&](size_t other) { return other != own; });
        return joints == 2 ||
               (joints == 1 && (piece.line.GetLength() > (hasNames ? 9 : 7) * piece.thickness ||
                                HasSequel(own, index, [](size_t) { return true; })));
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
            (IsVivid(candidates.tones[group]) ? 0.3 : 1) * SumLengths(large) *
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

/// A hollow column or a wide door may part a facade from the rest. Furniture is not that long.
void
AttachNeighbours(const std::vector<Piece>& pieces,
                 const PieceIndex& index,
                 Networks& networks,
                 std::vector<bool>& isAttached)
{
    constexpr double NEIGHBOURING = 1.2;
    constexpr double SMALLEST_WING = 3.5;
    constexpr int MOST_ROUNDS = 8;
    for (int round = 0, added = 1; round < MOST_ROUNDS && std::exchange(added, 0) > 0; ++round)
    {
        for (size_t i = 0; i < pieces.size(); ++i)
        {
            const auto isOfBuilding = [&](size_t other) {
                return isAttached[networks.Find(other)];
            };
            if (!isOfBuilding(i) && pieces[i].thickness > 0 &&
                networks.GetBox(i).GetSize().GetLength() > SMALLEST_WING &&
                index.FindCoveredShare(pieces[i].line, NEIGHBOURING, isOfBuilding) > 1e-6)
            {
                isAttached[networks.Find(i)] = true;
                ++added;
            }
        }
    }
}

/// What goes on from the end of a wall, and is as thick, is that wall on another layer.
void
ChooseSequels(const std::vector<Piece>& pieces,
              const PieceIndex& index,
              std::vector<bool>& isChosen)
{
    constexpr int MOST_ROUNDS = 4;
    for (int round = 0; round < MOST_ROUNDS; ++round)
    {
        for (size_t i = 0; i < pieces.size(); ++i)
        {
            const auto isAlike = [&](size_t other) {
                return isChosen[other] &&
                       std::abs(pieces[other].thickness - pieces[i].thickness) < 0.015;
            };
            const Segment& line = pieces[i].line;

            isChosen[i] =
                isChosen[i] ||
                (pieces[i].thickness > 0 && line.GetLength() > pieces[i].thickness &&
                 (CountJoints(pieces[i], index, isAlike) > 0 || HasSequel(i, index, isAlike)));
        }
    }
}

} // namespace

bool
HasThickWalls(const std::vector<Piece>& named, const Candidates& candidates)
{
    const auto isThick = [](const Piece& piece, size_t) { return piece.thickness > 0; };
    if (SumLengths(named) >= ENOUGH_WALLS)
    {
        return SumLengths(Select(named, isThick)) > SumLengths(named) / 3;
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
ChooseWalls(const std::vector<Piece>& named,
            const std::vector<Piece>& windows,
            const Candidates& candidates,
            bool areThick)
{
    std::vector<Piece> all = named;
    all.insert(all.end(), windows.begin(), windows.end());
    const size_t given = all.size();
    std::vector<Piece> chosen = SumLengths(named) >= ENOUGH_WALLS
                                    ? std::vector<Piece>()
                                    : DropDoubles(all, FindMainWalls(candidates, areThick));
    all.insert(all.end(), chosen.begin(), chosen.end());
    const size_t known = all.size();
    // Beside the walls' own colour, only a dark one is solid. Others are rooms, signs and
    // thresholds.
    const PieceIndex walls(all);
    const std::vector<Piece> sober = Select(candidates.pieces, [&](const Piece& piece, size_t) {
        const Rgb& tone = candidates.tones[piece.group];
        const bool isPainted = GetBrightness(tone) < 0.5 && tone[2] <= tone[0] &&
                               piece.thickness <= THICKEST_PARTITION &&
                               CountJoints(piece, walls, {}) == 2;
        return !piece.isFilled || piece.isStroke || isPainted ||
               (!IsVivid(tone) && (GetBrightness(tone) < 0.6 || !named.empty())) ||
               (!chosen.empty() && tone == candidates.tones[chosen[0].group]);
    });
    const std::vector<Piece> rest =
        DropDoubles(all, SelectWallLike(all, sober, areThick, !named.empty()));
    all.insert(all.end(), rest.begin(), rest.end());
    Networks networks(all);
    std::vector<bool> isAttached(all.size());
    std::optional<Rectangle> building;
    for (size_t i = 0; i < known; ++i)
    {
        isAttached[networks.Find(i)] = true;
        building = Unite(building, Rectangle::Around(all[i].line));
    }
    const PieceIndex index(all);
    AttachNeighbours(all, index, networks, isAttached);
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
    for (size_t i = given; i < all.size(); ++i)
    {
        explained[all[i].group] +=
            i < known || isPlaced(i) ? all[i].line.GetLength() * (all[i].thickness > 0 ? 2 : 1) : 0;
    }
    std::vector<bool> isChosen(all.size());
    std::fill_n(isChosen.begin(), known, true);
    for (size_t i = known; i < all.size(); ++i)
    {
        const Piece& piece = all[i];
        const int joints = CountJoints(piece, index, [&](size_t other) { return other < known; });
        const bool isClear =
            piece.line.GetLength() >= 1.5 &&
            (areThick ? piece.thickness <= THICKEST_PARTITION && joints > 0 : joints == 2);
        const bool isWing =
            known > given && piece.group == all[known - 1].group && isAttached[networks.Find(i)];
        isChosen[i] = isClear || isWing ||
                      (isPlaced(i) && explained[piece.group] > 0.4 * candidates.drawn[piece.group]);
    }
    ChooseSequels(all, index, isChosen);
    for (size_t i = known; i < all.size(); ++i)
    {
        if (isChosen[i])
        {
            chosen.push_back(all[i]);
        }
    }
    return chosen;
}

} // namespace mrfdpf
