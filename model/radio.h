#ifndef MR_FDPF_RADIO_H
#define MR_FDPF_RADIO_H

#include "ns3/antenna-model.h"
#include "ns3/channel.h"
#include "ns3/mobility-model.h"
#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/net-device.h"
#include "ns3/phased-array-model.h"
#include "ns3/spectrum-phy.h"
#include "ns3/spectrum-value.h"

#include <memory>

namespace mrfdpf
{

/// A carrier and the band around it, in hertz. Zeros stand for "not known".
struct Tuning
{
    double frequency{0};
    double bandwidth{0};

    explicit operator bool() const
    {
        return frequency > 0;
    }

    bool operator==(const Tuning& other) const
    {
        return frequency == other.frequency && bandwidth == other.bandwidth;
    }

    bool Contains(const Tuning& other) const
    {
        return 2 * std::abs(frequency - other.frequency) + other.bandwidth <= bandwidth;
    }

    /// @param skirts how many times its own width each reaches over
    bool Overlaps(const Tuning& other, double skirts = 1) const
    {
        return 2 * std::abs(frequency - other.frequency) < skirts * (bandwidth + other.bandwidth);
    }
};

/// A Wi-Fi signal, and a Wi-Fi receiver's bins, are three channels wide.
constexpr double WIFI_SKIRTS = 3;

/// The least bandwidth that FindExtent() gives.
constexpr double NARROWEST_EXTENT = 1e6;

/// @return the range of a set of bins, rounded so that it can be a key
Tuning FindExtent(const ns3::SpectrumModel& bins);

/**
 * @param sender may be null
 * @return the band that solves a signal: all its bins if they are one carrier, or else the band of
 *         a fixed raster that holds the middle of its power
 */
Tuning FindTuning(const ns3::SpectrumValue& density, const ns3::SpectrumPhy* sender);

/// What the loss models need to know of a PHY, whatever its technology.
class Radio
{
  public:
    virtual ~Radio() = default;

    virtual ns3::Ptr<ns3::NetDevice> GetDevice() const = 0;
    virtual ns3::Ptr<ns3::MobilityModel> GetMobility() const = 0;

    /// @return null if the PHY does not tell
    virtual const ns3::Channel* GetChannel() const = 0;

    /// @return what it listens to now; nothing if it only sends
    virtual Tuning GetBand() const = 0;

    /// @return the same if that is one carrier, and nothing if it is a range of them
    virtual Tuning GetCarrier() const = 0;

    /// @return what a spectrum channel applies along the straight line; may be null
    virtual ns3::Ptr<ns3::AntennaModel> GetAntenna() const = 0;

    /// @return null if the PHY has none
    virtual ns3::Ptr<ns3::PhasedArrayModel> GetArray() const
    {
        return nullptr;
    }

    /// @return how many receive antennas the PHY adds a gain for by itself
    virtual double CountOwnAntennas() const = 0;

    virtual bool IsWifi() const
    {
        return false;
    }

    /// @return when the frame that it is sending ends; zero if it sends none, or does not tell
    virtual ns3::Time GetEndOfFrame() const
    {
        return ns3::Time(0);
    }

    bool MayBeOn(const ns3::Channel* channel) const
    {
        return !channel || !GetChannel() || GetChannel() == channel;
    }
};

template <typename Phy>
ns3::Ptr<ns3::AntennaModel>
GetPhyAntenna(const Phy& phy)
{
#if MR_FDPF_PHY_HAS_GET_ANTENNA
    return ns3::DynamicCast<ns3::AntennaModel>(phy.GetAntenna());
#else
    return phy.GetRxAntenna();
#endif
}

using Radios = std::vector<std::shared_ptr<const Radio>>;

/// @param channel null leaves it to the PHY's device
std::shared_ptr<const Radio> MakeRadio(const ns3::Ptr<const ns3::SpectrumPhy>& phy,
                                       const ns3::Channel* channel);

Radios ListRadios(const ns3::Node& node);

} // namespace mrfdpf

#endif
