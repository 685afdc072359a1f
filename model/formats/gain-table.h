#ifndef MR_FDPF_FORMATS_GAIN_TABLE_H
#define MR_FDPF_FORMATS_GAIN_TABLE_H

#include <map>
#include <string>

namespace mrfdpf
{

/// An antenna's gain by azimuth, as a data sheet gives it.
class GainTable
{
  public:
    /// Reads a CSV with the columns azimuth_deg and gain_db.
    explicit GainTable(const std::string& path);

    /// Interpolates in decibels, round the circle.
    double GetGainDb(double degrees) const;

  private:
    std::map<double, double> m_gains;
};

} // namespace mrfdpf

#endif
