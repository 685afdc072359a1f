#ifndef MR_FDPF_CHANNEL_MODEL_H
#define MR_FDPF_CHANNEL_MODEL_H

#include "mr-fdpf-building-state.h"

#include "ns3/angles.h"
#include "ns3/box.h"
#include "ns3/mr-fdpf-settings.h"
#include "ns3/node-container.h"
#include "ns3/object.h"
#include "ns3/phased-array-model.h"
#include "ns3/vector.h"

#include <complex>
#include <map>
#include <memory>

namespace mrfdpf
{
class Channel;
class DoorChannels;
} // namespace mrfdpf

namespace ns3
{

/**
 * \defgroup mr-fdpf MR-FDPF: the radio channel of a floor plan
 *
 * Gains are between isotropic antennas, so an empty scene gives Friis. The time convention is
 * \f$ e^{+j \omega t} \f$. Positions are in metres, and frequencies in hertz.
 */

/**
 * \ingroup mr-fdpf
 * \brief The channel that all MR-FDPF models share, and its statistics.
 *
 * It solves when first asked. Models with equal attributes share their trees.
 */
class MrFdpfChannelModel : public Object
{
  public:
    using Complex = std::complex<double>;
    using Matrix = std::vector<std::vector<Complex>>; //!< By row, then column

    /// One point of a power delay profile.
    struct Echo
    {
        double delay; //!< Seconds
        double power; //!< Share of the link's power
    };

    /// One way from a transmitter to a receiver.
    struct Path
    {
        double delay;     //!< Seconds
        double gainDb;    //!< Of this path alone
        Angles departure; //!< Where it goes from the transmitter
        Angles arrival;   //!< Where it comes from, seen from the receiver
        bool isDrawn;     //!< It stands for what no plan shows, and its angles are made up
    };

    /// The field from one transmitter, over the air of a block about five wavelengths wide, on the
    /// receiver's side of its walls.
    struct BlockStatistics
    {
        Box area;                       //!< Around that air
        double meanGainDb;              //!< Equation (5)
        double meanEnvelope;            //!< Equation (6), as an amplitude
        double riceK;                   //!< From those two; at most 10000
        std::vector<double> modePowers; //!< Each mode's share, by falling singular value
    };

    /// A link between arrays, over placements of both within about 0.3 m.
    struct SpatialStatistics
    {
        double meanGainDb;  //!< Of one pair of elements
        double riceK;       //!< Of the first pair
        Matrix correlation; //!< (8), with a mean diagonal of 1; row rx * txElements + tx
        size_t txElements;  //!< Columns of H
    };

    /// \return the object TypeId
    static TypeId GetTypeId();

    /// \return the attributes' values
    const mrfdpf::Settings& GetSettings() const;

    /// \param settings values for all attributes at once
    void SetSettings(const mrfdpf::Settings& settings);

    /// \return the attribute BuildingState, which may be null
    Ptr<MrFdpfBuildingState> GetBuildingState() const
    {
        return m_state;
    }

    /// \param state the doors and people that all answers see from now on
    void SetBuildingState(Ptr<MrFdpfBuildingState> state);

    /// \return the box around the walls' centre lines
    Box GetWallBounds() const;

    /**
     * Solves all links among the nodes now, with a progress bar.
     * \param nodes those without a MobilityModel are left out
     * \param wideband whether to solve the whole band, and not only the local mean
     */
    void Precompute(const NodeContainer& nodes, bool wideband) const;

    /// \return the power gain at Frequency in dB, averaged over about 0.6 m at both ends
    double GetMeanGainDb(const Vector& a, const Vector& b) const;

    /// \return the faded amplitude at each of the frequencies
    std::vector<Complex> GetFrequencyResponse(const Vector& a,
                                              const Vector& b,
                                              const std::vector<double>& frequencies) const;

    /// \return the profile as Bandwidth resolves it, averaged over places around both ends
    std::vector<Echo> GetPowerDelayProfile(const Vector& a, const Vector& b) const;

    /// \return the RMS delay spread in seconds, averaged over places around both ends
    double GetRmsDelaySpread(const Vector& a, const Vector& b) const;

    /// \return the offset at which the correlation falls to `level`; Bandwidth if it never does
    double GetCoherenceBandwidth(const Vector& a, const Vector& b, double level = 0.5) const;

    /// \return \f$ E[h h^H] \f$ over places around both ends, with a mean diagonal of 1
    Matrix GetSubcarrierCorrelation(const Vector& a,
                                    const Vector& b,
                                    const std::vector<double>& frequencies) const;

    /**
     * Fits plane waves to the field around both ends. A wider Bandwidth tells more of them apart.
     * \param count at most 32
     * \return the strongest paths, that one first, down to 25 dB under it
     */
    std::vector<Path> GetPaths(const Vector& tx, const Vector& rx, size_t count = 10) const;

    /// \return H[rx element][tx element][frequency], with the elements' patterns
    std::vector<Matrix> GetChannelMatrix(const Vector& tx,
                                         const PhasedArrayModel& txArray,
                                         const Vector& rx,
                                         const PhasedArrayModel& rxArray,
                                         const std::vector<double>& frequencies) const;

    /// \return H[rx element][tx element] at Frequency, which needs only one tree
    Matrix GetCarrierMatrix(const Vector& tx,
                            const PhasedArrayModel& txArray,
                            const Vector& rx,
                            const PhasedArrayModel& rxArray) const;

    /// \return the statistics at Frequency, from about a thousand placements
    SpatialStatistics GetSpatialStatistics(const Vector& tx,
                                           const PhasedArrayModel& txArray,
                                           const Vector& rx,
                                           const PhasedArrayModel& rxArray) const;

    /**
     * \param statistics of the elements
     * \param txBeams,rxBeams weights by beam and element, as they multiply H
     * \return the same statistics between the beams; K stays that of the elements
     */
    static SpatialStatistics ApplyBeams(const SpatialStatistics& statistics,
                                        const Matrix& txBeams,
                                        const Matrix& rxBeams);

    /// \return the statistics of the block around `rx`, from its inward flows
    BlockStatistics GetBlockStatistics(const Vector& tx, const Vector& rx) const;

    /**
     * \param channel H[rx element][tx element]
     * \param snr the transmitted power over each receiver's noise, as a ratio
     * \return \f$ \log_2 \det(I + snr H H^H / N_t) \f$, in bits a second and hertz
     */
    static double GetCapacity(const Matrix& channel, double snr);

    /// \return the largest singular value over the smallest, at most 1e8
    static double GetConditionNumber(const Matrix& channel);

    /// \return the solver, for this module's own classes; it reports errors by exception
    const std::shared_ptr<mrfdpf::Channel>& GetChannel() const;

    /// \return the same for a signal's band: the set one if that is near, or if `frequency` is 0
    const std::shared_ptr<mrfdpf::Channel>& GetChannelFor(double frequency, double bandwidth) const;

  protected:
    void DoDispose() override;

  private:
    /// The channels of one band.
    struct Opened
    {
        std::shared_ptr<mrfdpf::DoorChannels> byDoors; //!< Opened on first use
        std::shared_ptr<mrfdpf::Channel> channel;      //!< With the doors as they were last seen
        size_t doorChanges{0};                         //!< Of the state, by then
    };

    /// \return the channel, with the doors and people of this moment
    const std::shared_ptr<mrfdpf::Channel>& Update(Opened& opened) const;

    mrfdpf::Settings m_settings;      //!< The attributes
    Ptr<MrFdpfBuildingState> m_state; //!< The attribute BuildingState
    mutable Opened m_own;             //!< For the set band
    /// For signals outside the set band, by their frequency and bandwidth
    mutable std::map<std::pair<double, double>, Opened> m_tuned;
};

} // namespace ns3

#endif
