#ifndef MR_FDPF_FORMATS_WALLS_STRIPS_H
#define MR_FDPF_FORMATS_WALLS_STRIPS_H

#include "formats/walls/pieces.h"

#include <array>

namespace mrfdpf
{

/// The band between two parallel lines that face each other with nothing between.
struct Strip
{
    std::array<size_t, 2> faces;
    std::array<Segment, 2> sides; ///< On those two, and in one direction
    double gap{0};

    Piece ToPiece() const
    {
        return {{(sides[0].from + sides[1].from) * 0.5, (sides[0].to + sides[1].to) * 0.5}, gap};
    }

    /// @return anticlockwise
    Path GetOutline() const;
};

/// Finds the strips among lines, and keeps track of which stretches of the lines are spoken for.
class Strips
{
  public:
    /**
     * Where two lines coincide, the earlier one counts.
     * @param leftOnly for the edges of a solid, which lies on their left
     */
    Strips(std::vector<Segment> faces, double widest, bool leftOnly = false);

    /// @return from the narrowest
    const std::vector<Strip>& GetAll() const
    {
        return m_strips;
    }

    const Segment& GetFace(size_t face) const
    {
        return m_faces[face];
    }

    /// @return the length of the smooth line that a face is part of
    double GetRun(size_t face) const
    {
        return m_runs[face];
    }

    const std::vector<Span>& GetFree(size_t face) const
    {
        return m_free[face];
    }

    /// @return the parts of a strip along which the sides that are asked for are free
    std::vector<Strip> FindFreeParts(const Strip& strip, std::array<bool, 2> sides) const;

    void Take(const Strip& strip);

    void TakeFace(size_t face)
    {
        m_free[face].clear();
    }

    /// Lengthens strips where one face runs on, up to `furthest`, and a corner or a joint breaks
    /// the other.
    void CarryOn(std::vector<Strip>& strips,
                 double furthest,
                 const std::function<bool(const Piece&)>& isSolid = {});

    /// @return which faces lie inside a row of five or more at even steps: stairs, tiles, hatching
    std::vector<bool> FindPatterns() const;

  private:
    void MeasureRuns();
    std::vector<std::tuple<double, size_t, size_t>> FindCandidates(double widest) const;
    Strip MakeStrip(size_t a, size_t b, const Span& onA) const;

    std::vector<Segment> m_faces;
    std::vector<double> m_runs;
    std::vector<std::vector<Span>> m_free;
    std::vector<Strip> m_strips;
};

} // namespace mrfdpf

#endif
