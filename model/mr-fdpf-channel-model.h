#ifndef MR_FDPF_CHANNEL_MODEL_H
#define MR_FDPF_CHANNEL_MODEL_H

#include "ns3/box.h"
#include "ns3/mr-fdpf-settings.h"
#include "ns3/node-container.h"
#include "ns3/object.h"
#include "ns3/vector.h"

#include <complex>
#include <memory>

namespace mrfdpf
{
class Channel;
}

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

    /// \return the object TypeId
    static TypeId GetTypeId();

    /// \return the attributes' values
    const mrfdpf::Settings& GetSettings() const;

    /// \param settings values for all attributes at once
    void SetSettings(const mrfdpf::Settings& settings);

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

    /// \return the solver, for this module's own classes; it reports errors by exception
    const std::shared_ptr<mrfdpf::Channel>& GetChannel() const;

  protected:
    void DoDispose() override;

  private:
    mrfdpf::Settings m_settings;                        //!< The attributes
    mutable std::shared_ptr<mrfdpf::Channel> m_channel; //!< Opened on first use
};

} // namespace ns3

#endif
