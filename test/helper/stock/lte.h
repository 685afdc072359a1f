// Small stock LTE networks, and what their receivers report.
#ifndef MR_FDPF_TEST_STOCK_LTE_H
#define MR_FDPF_TEST_STOCK_LTE_H

#include "common.h"

#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"

namespace stock
{

struct LteBand
{
    uint32_t earfcn; ///< Of the downlink; the uplink's is 18000 higher
    double downlink;
    double uplink;
};

constexpr LteBand BAND_1{100, 2120e6, 1930e6};
constexpr LteBand BAND_5{2525, 881.5e6, 836.5e6};
constexpr LteBand BAND_7{3100, 2655e6, 2535e6};

struct Cell
{
    Ptr<LteEnbNetDevice> station;
    Ptr<LteUeNetDevice> user;
};

/// A cell at WEST that keeps one user at EAST busy.
inline Cell
InstallCell(const Ptr<LteHelper>& lte, const LteBand& band)
{
    lte->SetEnbDeviceAttribute("DlEarfcn", UintegerValue(band.earfcn));
    lte->SetEnbDeviceAttribute("UlEarfcn", UintegerValue(band.earfcn + 18000));
    lte->SetUeDeviceAttribute("DlEarfcn", UintegerValue(band.earfcn));
    Cell cell{DynamicCast<LteEnbNetDevice>(lte->InstallEnbDevice(NodeAt(WEST)).Get(0)),
              DynamicCast<LteUeNetDevice>(lte->InstallUeDevice(NodeAt(EAST)).Get(0))};
    cell.user->GetPhy()->SetAttribute("EnableUplinkPowerControl", BooleanValue(false));
    lte->Attach(cell.user, cell.station);
    lte->ActivateDataRadioBearer(cell.user, EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));
    return cell;
}

/// Keeps `gainDb` at the user's RSRP over the power that the cell gives a subcarrier.
inline void
ListenDown(const Cell& cell, double& gainDb)
{
    const double sentDbw =
        cell.station->GetPhy()->GetTxPower() - 30 - Db(12 * cell.station->GetDlBandwidth());
    cell.user->GetPhy()->TraceConnectWithoutContext(
        "ReportCurrentCellRsrpSinr",
        On<uint16_t, uint16_t, double, double, uint8_t>(
            [&gainDb, sentDbw](auto, auto, double watts, auto, auto) {
                gainDb = Db(watts) - sentDbw;
            }));
}

} // namespace stock

#endif
