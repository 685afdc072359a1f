#include "formats/models/prisms.h"

namespace mrfdpf
{
namespace
{

constexpr double STACKING_SLACK = 0.012;
constexpr double SHORTEST_STEP = 0.06; // In an outline, along a wall

/// Splits a prism where the next band has its group and where it has not, and goes on from there.
void
Extend(const Prism& prism,
       bool upwards,
       const std::vector<PieceIndex>& bands,
       std::vector<Prism>& done)
{
    if (upwards ? prism.last + 1 == bands.size() : prism.first == 0)
    {
        done.push_back(prism);
        return;
    }
    const PieceIndex& next = bands[upwards ? prism.last + 1 : prism.first - 1];
    const Segment& line = prism.piece.line;
    std::vector<Span> covered{{0, line.GetLength()}};
    for (const Span& span : next.FindUncovered(line, STACKING_SLACK, [&](size_t other) {
             return next[other].group == prism.piece.group;
         }))
    {
        // Back to where the next band really ends.
        const Span gap{std::max(0.0, span.first - STACKING_SLACK),
                       std::min(line.GetLength(), span.second + STACKING_SLACK)};
        if (gap.second - gap.first > std::min(SHORTEST_STEP, line.GetLength() / 2))
        {
            Subtract(covered, gap);
            done.emplace_back(prism).piece.line = Cut(line, gap);
        }
    }
    for (const Span& span : covered)
    {
        Prism taller = prism;
        taller.piece.line = Cut(line, span);
        (upwards ? taller.last : taller.first) += upwards ? 1 : -1;
        Extend(taller, upwards, bands, done);
    }
}

} // namespace

std::vector<Prism>
StackBands(const std::vector<std::vector<Piece>>& bands, size_t planBand)
{
    const std::vector<PieceIndex> indices(bands.begin(), bands.end());
    std::vector<Prism> prisms;
    for (const Piece& piece : bands[planBand])
    {
        std::vector<Prism> raised;
        Extend({piece, planBand, planBand, true}, true, indices, raised);
        for (const Prism& prism : raised)
        {
            Extend(prism, false, indices, prisms);
        }
    }
    for (size_t band = 0; band < bands.size(); ++band)
    {
        std::vector<Piece> there;
        for (const Prism& prism : prisms)
        {
            if (prism.first <= band && band <= prism.last)
            {
                there.push_back(prism.piece);
            }
        }
        const PieceIndex taken(std::move(there));
        for (Piece piece : band == planBand ? std::vector<Piece>() : bands[band])
        {
            const Segment line = piece.line;
            for (const Span& span : taken.FindUncovered(line, STACKING_SLACK, [&](size_t other) {
                     return taken[other].group == piece.group;
                 }))
            {
                piece.line = Cut(line,
                                 {std::max(0.0, span.first - STACKING_SLACK),
                                  std::min(line.GetLength(), span.second + STACKING_SLACK)});
                if (piece.line.GetLength() > std::min(SHORTEST_STEP, line.GetLength() / 2))
                {
                    Extend({piece, band, band, false}, true, indices, prisms);
                }
            }
        }
    }
    return prisms;
}

} // namespace mrfdpf
