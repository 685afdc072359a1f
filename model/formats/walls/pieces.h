#ifndef MR_FDPF_FORMATS_WALLS_PIECES_H
#define MR_FDPF_FORMATS_WALLS_PIECES_H

#include "formats/shapes/paths.h"
#include "scene/wall-index.h"

#include <functional>

namespace mrfdpf
{

/// Metres by which lines that are meant to meet may miss.
constexpr double DRAWING_SLACK = 0.004;

/// A stretch along a line, in metres from its start.
using Span = std::pair<double, double>;

/// Takes a stretch out of some, and drops the slivers that are left.
void Subtract(std::vector<Span>& spans, const Span& taken);

double SumSpans(const std::vector<Span>& spans);
Span Project(const Segment& line, const Segment& onto);
Segment Cut(const Segment& line, const Span& span);
bool AreParallel(const Segment& a, const Segment& b);

/// @return how far a point lies to the left of an endless line
double FindOffset(const Point& point, const Segment& line);

/// A straight stretch of what may be a wall.
struct Piece
{
    Segment line;
    double thickness{0}; ///< 0 for a single line
    bool isFilled{false};
    bool isStroke{false}; ///< One wide line
    size_t group{0};      ///< For the caller

    Path GetOutline() const;

    /// @return the stretch of a line that lies in the piece, or near it across and along
    std::optional<Span> FindCover(const Segment& other, double across, double along) const;
};

double SumLengths(const std::vector<Piece>& pieces);

/// Finds pieces by place.
class PieceIndex
{
  public:
    using Filter = std::function<bool(size_t)>;

    explicit PieceIndex(std::vector<Piece> pieces);
    explicit PieceIndex(const std::vector<Segment>& lines);

    const Piece& operator[](size_t index) const
    {
        return m_pieces[index];
    }

    /// Refuses a drawing once so many have been found that it cannot be walls.
    std::vector<size_t> FindNear(const Segment& line, double margin) const;

    /// @return the stretches of a line that are further than the margin from all pieces that pass
    std::vector<Span> FindUncovered(const Segment& line,
                                    double margin,
                                    const Filter& passes = {}) const;

    /// @return the share of a line's length that is not
    double FindCoveredShare(const Segment& line, double margin, const Filter& passes = {}) const
    {
        return 1 - SumSpans(FindUncovered(line, margin, passes)) / line.GetLength();
    }

    bool Covers(const Point& point, double margin, const Filter& passes = {}) const;

  private:
    std::vector<Piece> m_pieces;
    WallIndex m_index;
    mutable size_t m_queries{0};
    mutable size_t m_found{0};
};

/// Makes one piece of like ones that go on from each other.
std::vector<Piece> MergeRuns(std::vector<Piece> pieces);

/// @return the pieces without the stretches that the openings run along
std::vector<Piece> CutOut(const std::vector<Piece>& pieces, const std::vector<Piece>& openings);

/// Tells which of some numbered things have been linked.
class Clusters
{
  public:
    explicit Clusters(size_t count);

    size_t Find(size_t member);

    void Link(size_t a, size_t b)
    {
        m_parents[Find(a)] = Find(b);
    }

  private:
    std::vector<size_t> m_parents;
};

} // namespace mrfdpf

#endif
