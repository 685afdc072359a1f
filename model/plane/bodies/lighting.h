#ifndef MR_FDPF_PLANE_BODIES_LIGHTING_H
#define MR_FDPF_PLANE_BODIES_LIGHTING_H

#include "engine/antenna.h"
#include "people/crowd.h"
#include "plane/bodies/probe-readers.h"

namespace mrfdpf
{

/// One source that lights bodies: a radiator, or a sample of a local mean.
struct Lamp
{
    Stencil isotropic;
    Source taps;
    std::shared_ptr<const Antenna> patterned; ///< Whose pattern the taps have, if any
};

std::vector<Source> ListTaps(const std::vector<Lamp>& lamps);

/**
 * What some lamps send into each body of a crowd, and what the bodies send on. The wave that comes
 * straight from a lamp is told from the echoes, since StraightPaths has the paths without an echo.
 */
class Lighting
{
  public:
    /// Offsets that share their harmonics. Rows are by lamp, and within that by offset.
    struct Part
    {
        std::vector<size_t> indices;            ///< Into the offsets that were asked for
        std::vector<Eigen::MatrixXcf> arriving; ///< By body: the straight wave, and half the echoes
        std::vector<Eigen::MatrixXcf> leaving;  ///< By body: what the echoes make leave it
        Eigen::MatrixXcf
            straight; ///< The straight wave over free space, with a column for each body
    };

    Lighting(ProbePasses& passes, std::vector<Lamp> lamps, std::shared_ptr<ProbeReader> reader);

    /// @return parts that may go on past these offsets, to ones that were asked for before
    const std::vector<Part>& Light(const Crowd& crowd, const std::vector<double>& offsets);

  private:
    /// What the lamps send to one anchor.
    struct Anchored
    {
        Eigen::MatrixXcf harmonics;
        Eigen::MatrixXcf straight; ///< The harmonics of each lamp in free space
        Eigen::ArrayXcf turns;     ///< Of those, at each row's offset
        /// Lamps too close for their harmonics to be shifted, and whether `harmonics` lacks their
        /// free field.
        std::map<size_t, bool> close;
    };

    struct Tuned
    {
        HarmonicProbes* probes;
        std::vector<double> offsets;
        Eigen::ArrayXd detunings; ///< Of each offset's q from the probes', halved
        std::map<Index3, Anchored> anchors;
    };

    void Tune(const std::vector<double>& offsets);
    Anchored ReadAnchor(const Tuned& tuned, const Index3& anchor, size_t people) const;

    /// Fills a body's column and its `arriving`, and puts the echoes that enter it into its
    /// `leaving`.
    void Split(const Tuned& tuned, const Stance& stance, size_t index, Part& part) const;

    /// Turns those echoes into what leaves the bodies.
    void Scatter(const Tuned& tuned, const Stance& stance, Part& part) const;

    /// The same with what walls send between the bodies.
    void ScatterInFull(const Tuned& tuned, const Stance& stance, Part& part) const;

    ProbePasses& m_passes;
    std::vector<Lamp> m_lamps;
    std::shared_ptr<ProbeReader> m_reader;
    std::vector<double> m_offsets;
    std::vector<Tuned> m_tuned;
    std::vector<Part> m_parts;
    double m_crowd{0};
};

} // namespace mrfdpf

#endif
