#ifndef MR_FDPF_TABLE_ANTENNA_MODEL_H
#define MR_FDPF_TABLE_ANTENNA_MODEL_H

#include "ns3/antenna-model.h"

#include <memory>

namespace mrfdpf
{
class GainTable;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief An antenna from a CSV of azimuth_deg and gain_db, which is the same at each elevation.
 */
class MrFdpfTableAntennaModel : public AntennaModel
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    double GetGainDb(Angles a) override;

  private:
    /// \param path of the table, which is read at once
    void SetTable(std::string path);

    /// \return the table's path
    std::string GetTable() const;

    std::string m_path;                               //!< Of the table
    std::shared_ptr<const mrfdpf::GainTable> m_table; //!< The gains
    double m_orientation{0};                          //!< Degrees
};

} // namespace ns3

#endif
