#ifndef MR_FDPF_PEOPLE_STRAIGHT_PATHS_H
#define MR_FDPF_PEOPLE_STRAIGHT_PATHS_H

#include "base/number-key.h"
#include "people/crowd.h"
#include "people/tissue-cylinder.h"

#include <map>

namespace mrfdpf
{

/**
 * The paths that go straight from one end to a body, and straight on to the other. They are worked
 * out in free space at the true wavelength, so a shadow keeps its depth and width on any grid.
 */
class StraightPaths
{
  public:
    /// An end's radiators.
    struct Radiators
    {
        Position node;
        std::vector<Point> offsets{{}};

        /// @return a number that is equal for equal offsets
        double GetId() const;
    };

    /// One link's paths, with a row for each pair of radiators, those of the first end fastest.
    struct Paths
    {
        Eigen::MatrixXcd excess; ///< Over free space, with a column for each person
        Eigen::MatrixXd detours; ///< Their lengths beyond the straight line's
        double wavenumber{0};    ///< That they were found at

        /// @return for each person, how much of the first pair's path keeps its phase as an end
        /// moves a little
        Eigen::ArrayXd FindSteadyShares() const;

        /// @return the factor on the local mean of free space
        double FindMeanFactor() const;
    };

    /// @param couples false has each body lit by the ends alone
    explicit StraightPaths(bool couples = true)
        : m_couples(couples)
    {
    }

    /// Frequencies within a hundredth share their paths. @return the one that stands for a
    /// frequency
    static double Quantize(double frequency, double centre);

    /// @return paths that are valid until the next call
    const Paths& Find(const Crowd& crowd, const Radiators& a, const Radiators& b, double frequency);

    /// @return the paths' excess: a row for each offset, and a column for each pair, and then each
    /// person
    Eigen::ArrayXXcf FindAcross(const Crowd& crowd,
                                const Radiators& a,
                                const Radiators& b,
                                double centre,
                                const std::vector<double>& offsets);

    /// @return the factor on free space: a row for each offset, and a column for each pair
    Eigen::MatrixXcd FindFactors(const Crowd& crowd,
                                 const Radiators& a,
                                 const Radiators& b,
                                 double centre,
                                 const std::vector<double>& offsets);

  private:
    const TissueCylinder& GetBody(double frequency);

    /// @return how much each body counts. Of two that overlap, the nearer to the line casts the
    /// shadow
    Eigen::ArrayXd ShareShadows(const std::vector<Person>& people, const Segment& line) const;

    /// @return in the columns of Paths, the field that each body adds between two line sources,
    /// over 4 j
    Eigen::MatrixXcd Scatter(const Crowd& crowd,
                             const Radiators& a,
                             const Radiators& b,
                             double frequency);

    /// @return what each radiator (rows) sends into each body
    const std::vector<Eigen::MatrixXcf>& GetIncident(const Crowd& crowd,
                                                     const Radiators& end,
                                                     double frequency);

    bool m_couples;
    std::map<double, TissueCylinder> m_bodies;
    double m_crowd{0}; ///< That the rest is kept for
    std::vector<Overlap> m_overlaps;
    std::map<NumberKey<4>, std::vector<Eigen::MatrixXcf>> m_incident;
    std::map<NumberKey<9>, Paths> m_paths;
    std::map<NumberKey<3>, Eigen::MatrixXcf> m_translations;
};

} // namespace mrfdpf

#endif
