#include "plane/grid/pattern-taps.h"

#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{

double
FindPatternRadius(const Pattern& pattern, const GridLayout& layout)
{
    // Sources within a radius r radiate harmonics up to k r without cancelling each other.
    return (pattern.GetOrder() + 3) / layout.GetWavenumber();
}

Source
SynthesizePattern(const StencilMaker& stencils, const Point& point, const Pattern& pattern)
{
    constexpr double SMOOTHING = 1e-5;
    const GridLayout& layout = stencils.GetGrid().GetLayout();
    Source taps = stencils.FindAirNear(point, FindPatternRadius(pattern, layout));
    const std::vector<StencilMaker::PlaneWave> waves =
        StencilMaker::SpreadWaves(layout, 3 * pattern.GetOrder() + 24, 2 * PI);
    const Point at = layout.ToCells(point);
    Eigen::MatrixXcd radiation(waves.size(), taps.size());
    Eigen::VectorXcd wanted(waves.size());
    for (Eigen::Index i = 0; i < radiation.rows(); ++i)
    {
        const StencilMaker::PlaneWave& wave = waves[i];
        wanted[i] = std::sqrt(wave.weight) * wave.amplitude * pattern.GetAmplitude(wave.direction);
        for (Eigen::Index j = 0; j < radiation.cols(); ++j)
        {
            const Point offset = Point{1.0 * taps[j].cell[0], 1.0 * taps[j].cell[1]} - at;
            radiation(i, j) = std::polar(std::sqrt(wave.weight * taps[j].weight.real()),
                                         wave.waveVector.Dot(offset));
        }
    }
    // (H^H H + mu Sm)^-1 H^H Z, where Sm is the inverse of each tap's closeness. It is solved by
    // direction, of which there are fewer than taps.
    Eigen::MatrixXcd normal = radiation * radiation.adjoint();
    normal.diagonal().array() += SMOOTHING * normal.trace();
    const Eigen::VectorXcd weights = radiation.adjoint() * SolveHermitian(normal, wanted);
    for (Eigen::Index j = 0; j < weights.size(); ++j)
    {
        taps[j].weight = std::sqrt(taps[j].weight.real()) * weights[j];
    }
    return taps;
}

} // namespace mrfdpf
