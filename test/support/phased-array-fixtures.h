#ifndef MR_FDPF_TEST_SUPPORT_PHASED_ARRAY_FIXTURES_H
#define MR_FDPF_TEST_SUPPORT_PHASED_ARRAY_FIXTURES_H

#include "antenna-adapter.h"
#include "support/mimo-fixtures.h"

#include "ns3/non-communicating-net-device.h"
#include "ns3/spectrum-phy.h"

namespace mrfdpf
{

inline void
Steer(ns3::PhasedArrayModel& array, const ns3::Angles& angles, bool conjugate)
{
    ns3::PhasedArrayModel::ComplexVector weights = array.GetBeamformingVector(angles);
    const size_t elements = WithArray(Position{}, array, {}, CARRIER).CountElements();
    for (size_t i = 0; conjugate && i < elements; ++i)
    {
        weights[i] = std::conj(weights[i]);
    }
    array.SetBeamformingVector(weights);
}

inline ns3::SpectrumValue
ReceiveBeams(const ns3::PhasedArraySpectrumPropagationLossModel& model,
             const ns3::Ptr<ns3::SpectrumValue>& density,
             const ns3::Ptr<ns3::MobilityModel>& a,
             const ns3::Ptr<ns3::MobilityModel>& b,
             const ns3::Ptr<ns3::PhasedArrayModel>& aArray,
             const ns3::Ptr<ns3::PhasedArrayModel>& bArray)
{
    const auto received =
        model.CalcRxPowerSpectralDensity(MakeSignal(density), a, b, aArray, bArray);
#if MR_FDPF_HAS_PORTS
    return *received->psd;
#else
    return *received;
#endif
}

/// @return the received density, summed over the bins
template <typename... Arguments>
double
TransmitBeams(const Arguments&... arguments)
{
    return Sum(ReceiveBeams(arguments...));
}

/// Records what reaches its array, and when.
class ArrayPhy : public ns3::SpectrumPhy
{
  public:
    ArrayPhy(const Position& position,
             const ns3::Ptr<ns3::PhasedArrayModel>& array,
             const ns3::Ptr<const ns3::SpectrumModel>& bins)
        : m_mobility(Place(position)),
          m_array(array),
          m_bins(bins)
    {
    }

    void SetDevice(ns3::Ptr<ns3::NetDevice> device) override
    {
        m_device = PeekPointer(device);
    }

    void SetMobility(ns3::Ptr<ns3::MobilityModel> mobility) override
    {
        m_mobility = mobility;
    }

    void SetChannel(ns3::Ptr<ns3::SpectrumChannel> /* channel */) override
    {
    }

    ns3::Ptr<ns3::NetDevice> GetDevice() const override
    {
        return m_device;
    }

    ns3::Ptr<ns3::MobilityModel> GetMobility() const override
    {
        return m_mobility;
    }

    ns3::Ptr<const ns3::SpectrumModel> GetRxSpectrumModel() const override
    {
        return m_bins;
    }

    ns3::Ptr<ns3::Object> GetAntenna() const override
    {
        return m_array;
    }

    void StartRx(ns3::Ptr<ns3::SpectrumSignalParameters> signal) override
    {
        density = Sum(*signal->psd);
        received = signal->psd;
        arrival = ns3::Simulator::Now();
    }

    double density{0};
    ns3::Ptr<const ns3::SpectrumValue> received;
    ns3::Time arrival;

  private:
    ns3::NetDevice* m_device{nullptr}; ///< Which holds this
    ns3::Ptr<ns3::MobilityModel> m_mobility;
    ns3::Ptr<ns3::PhasedArrayModel> m_array;
    ns3::Ptr<const ns3::SpectrumModel> m_bins;
};

/// @return the PHY of a new node, with a beam at broadside
inline ns3::Ptr<ArrayPhy>
InstallArrayPhy(const Position& place,
                const ns3::Ptr<ns3::PhasedArrayModel>& array,
                const ns3::Ptr<const ns3::SpectrumModel>& bins)
{
    Steer(*array, ns3::Angles(0, PI / 2), false);
    auto phy = ns3::CreateObject<ArrayPhy>(place, array, bins);
    const auto device = ns3::CreateObject<ns3::NonCommunicatingNetDevice>();
    device->SetPhy(phy);
    phy->SetDevice(device);
    const auto node = ns3::CreateObject<ns3::Node>();
    node->AggregateObject(phy->GetMobility());
    node->AddDevice(device);
    return phy;
}

} // namespace mrfdpf

#endif
