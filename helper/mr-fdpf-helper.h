#ifndef MR_FDPF_HELPER_H
#define MR_FDPF_HELPER_H

#include "ns3/mr-fdpf-channel-user.h"
#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/mr-fdpf-propagation-loss-model.h"
#include "ns3/mr-fdpf-room-walk-mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"

#if MR_FDPF_HAS_LTE
#include "ns3/lte-helper.h"
#endif
#if MR_FDPF_HAS_WIFI
#include "ns3/yans-wifi-channel.h"
#endif

namespace mrfdpf
{
class Scene;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief Makes channels whose only path loss is MR-FDPF.
 *
 * \code
 *   MrFdpfHelper building("office.yaml");
 *   phy.SetChannel(building.CreateYansChannel());
 * \endcode
 *
 * When the simulation starts, each channel solves the links among its nodes with a progress bar.
 * It stops with an error if another path loss was added to it.
 *
 * A model's setting is that of Set(), or else a changed default of its own class, of the model
 * that it is paired with, or of MrFdpfChannelModel.
 */
class MrFdpfHelper
{
  public:
    /// Leaves the attributes to Set(), and to the defaults of ns3::MrFdpfChannelModel.
    MrFdpfHelper();

    /**
     * \param scene path of the floor plan
     * \param frequency the carrier, in Hz; without it, each signal's own is used
     */
    explicit MrFdpfHelper(const std::string& scene, double frequency = 0);

    /**
     * \param scene path of the floor plan
     * \param frequency the carrier, in Hz
     * \param bandwidth of the signal, in Hz
     */
    MrFdpfHelper(const std::string& scene, double frequency, double bandwidth);

    /// Sets an attribute of MrFdpfChannelModel, for all that is made from now on.
    void Set(const std::string& name, const AttributeValue& value);

    /**
     * Opens or shuts a door or a window, for all that this helper has made or makes, at any time.
     * \param name of an entry of the scene's openings, or as `mr-fdpf inspect` lists it
     * \param open true makes it air
     */
    void SetDoorOpen(const std::string& name, bool open) const;

    /// Likewise adds someone who stands upright, on the floor under the model's position.
    void AddPerson(const Ptr<MobilityModel>& person) const;

    /// \return the doors and people, for models that this helper does not make
    Ptr<MrFdpfBuildingState> GetBuildingState() const
    {
        return m_state;
    }

    /// \return a model that wanders from there through this building, for a person or a node
    Ptr<MrFdpfRoomWalkMobilityModel> CreateRoomWalk(const Vector& start) const;

#if MR_FDPF_HAS_WIFI
    /// \return a channel with the local-mean loss, and the delay of the straight line
    Ptr<YansWifiChannel> CreateYansChannel() const;
#endif

    /**
     * The scalar model gives the local mean, so that MaxLossDb and the path-loss traces see it.
     * \param faded whether a normalized spectrum model adds the fading in each bin
     * \return the channel, with the delay of the straight line
     */
    Ptr<MultiModelSpectrumChannel> CreateSpectrumChannel(bool faded = true) const;

#if MR_FDPF_HAS_PHASED_LOSS
    /**
     * \param delayed whether signals take the straight line's time. 5G-LENA needs them not to.
     * \return a channel for PHYs that have a PhasedArrayModel, with the local mean as its scalar
     */
    Ptr<MultiModelSpectrumChannel> CreatePhasedArrayChannel(bool delayed = true) const;

    /// The same, with ns-3's ThreeGppSpectrumPropagationLossModel on MrFdpfMatrixChannelModel.
    Ptr<MultiModelSpectrumChannel> CreateMatrixChannel(bool delayed = true) const;

    /**
     * \param frequency,bandwidth of one bandwidth part, in Hz
     * \return a channel for 5G-LENA, whose models its helpers take for 3GPP ones
     */
    Ptr<MultiModelSpectrumChannel> CreateNrChannel(double frequency, double bandwidth) const;

    /**
     * Gives each bandwidth part such a channel. Call it in place of NrChannelHelper.
     * \param band an OperationBandInfo of 5G-LENA, which this module is not linked to
     */
    template <typename OperationBand>
    void InstallOnBand(OperationBand& band) const
    {
        for (const auto& carrier : band.m_cc)
        {
            for (const auto& part : carrier->m_bwp)
            {
                part->SetChannel(
                    CreateNrChannel(part->m_centralFrequency, part->m_channelBandwidth));
            }
        }
    }
#endif

    /**
     * Weights each echo of a node by a pattern. Its PHY may have the same one, or none.
     * \param node which has one antenna for all its devices
     * \param pattern any AntennaModel
     */
    static void SetPattern(const Ptr<Node>& node, const Ptr<AntennaModel>& pattern);

    /// Has the spectrum model combine `count` elements of a node, half a wavelength apart along y.
    static void SetAntennas(const Ptr<Node>& node, uint32_t count);

    /// Has the spectrum model combine the elements of an array.
    static void SetAntennas(const Ptr<Node>& node, const Ptr<PhasedArrayModel>& array);

#if MR_FDPF_HAS_LTE
    /**
     * Call this before any LTE device is installed. Each carrier is solved at its own frequency.
     * \param lte the helper whose path loss is replaced
     * \param faded whether each resource block has its own gain, or all have the local mean
     */
    void Install(const Ptr<LteHelper>& lte, bool faded = true) const;
#endif

    /// \return the channel itself, to ask for gains and statistics
    Ptr<MrFdpfChannelModel> CreateChannelModel() const;

    /// \return any of this module's models, with the helper's attributes
    template <typename Model>
    Ptr<Model> Create() const
    {
        Ptr<Model> model = CreateObject<Model>();
        Configure(*model->GetChannelModel());
        return model;
    }

  private:
    /// Gives a new model the defaults that its class leaves open, and then what was Set().
    void Configure(MrFdpfChannelModel& model) const;

    /// \return a model of the local mean, and a normalized one to go beside it
    template <typename Fading>
    std::pair<Ptr<MrFdpfPropagationLossModel>, Ptr<Fading>> CreatePair() const;

    std::map<std::string, std::string> m_settings; //!< What was Set(), by attribute
    Ptr<MrFdpfBuildingState> m_state{
        CreateObject<MrFdpfBuildingState>()};             //!< Shared with all that is made
    mutable std::shared_ptr<const mrfdpf::Scene> m_scene; //!< Read to check the names of doors
};

} // namespace ns3

#endif
