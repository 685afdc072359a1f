#ifndef MR_FDPF_FORMATS_SHAPES_PATHS_H
#define MR_FDPF_FORMATS_SHAPES_PATHS_H

#include "formats/shapes/transform.h"

namespace mrfdpf
{

/// @return points on the unit circle from an angle through a sweep, both ends included
Path TraceArc(double start, double sweep);

/// @return the angle from one direction to another, anticlockwise; a whole turn if they are equal
double SweepAnticlockwise(double start, double end);

/// Goes on to a point along an arc. A bulge is the tangent of a quarter of its angle,
/// anticlockwise.
void AddBulge(Path& path, const Point& to, double bulge);

/// Goes on along a cubic Bezier curve.
void AddCubic(Path& path, const Point& first, const Point& second, const Point& to);

/// @return a rational B-spline; its control points themselves if the knots do not suit them
Path TraceSpline(int degree,
                 const Path& controls,
                 const std::vector<double>& knots,
                 const std::vector<double>& weights);

inline bool
IsClosed(const Path& path)
{
    return path.size() > 3 && path.front() == path.back();
}

/// @return the steps that have a length
std::vector<Segment> ListSegments(const Path& path);

/// @return those of all the paths
std::vector<Segment> ListAllSegments(const std::vector<Path>& paths);

/// @return the path without the points that it can miss by the tolerance, after Douglas and Peucker
Path Simplify(const Path& path, double tolerance);

double MeasurePath(const Path& path);

/// @return nothing if there are no points
std::optional<Rectangle> FindBounds(const std::vector<Path>& paths);

/// @return the least rectangle around both
Rectangle Unite(const std::optional<Rectangle>& box, const Rectangle& other);

bool Overlap(const Rectangle& a, const Rectangle& b);

/// @return a path of a frame's plane z = 0, in space
std::vector<Position> Lift(const Path& path, const SpaceMap& frame);

/// @return at right angles to a face, and as long as its area
Position FindNormal(const std::vector<Position>& face);

/// @return the closed outline, anticlockwise
Path TraceRectangle(const Rectangle& box);

inline Point
GetMiddle(const Segment& line)
{
    return (line.from + line.to) * 0.5;
}

} // namespace mrfdpf

#endif
