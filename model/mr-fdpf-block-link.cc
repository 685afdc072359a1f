#include "mr-fdpf-block-link.h"

#include "antenna-adapter.h"
#include "channel/channel.h"
#include "channel/element-response.h"

namespace ns3
{

using mrfdpf::OrFatalError;
using mrfdpf::ToPosition;

MrFdpfBlockLink::MrFdpfBlockLink(const MrFdpfChannelModel& model,
                                 const Vector& tx,
                                 const Vector& rx,
                                 double reach,
                                 double tolerance)
    : m_model(CreateObject<MrFdpfChannelModel>()),
      m_centres{tx, rx},
      m_reach(reach),
      m_tolerance(tolerance)
{
    OrFatalError([&] {
        if (!(reach > 0 && tolerance > 0 && tolerance < 1))
        {
            throw mrfdpf::InputError(
                "a block link needs a positive reach, and a tolerance under 1");
        }
        m_model->SetSettings(model.GetChannel()->GetSettings());
        m_model->SetBuildingState(model.GetBuildingState());
        Update();
    });
}

void
MrFdpfBlockLink::Update() const
{
    if (const std::shared_ptr<mrfdpf::Channel>& channel = m_model->GetChannel();
        channel != m_channel)
    {
        m_blocks = channel->GetEngine().JoinNeighbourhoods(ToPosition(m_centres[0]),
                                                           ToPosition(m_centres[1]),
                                                           m_reach,
                                                           m_tolerance);
        m_channel = channel;
    }
}

MrFdpfChannelModel::Matrix
MrFdpfBlockLink::GetChannelMatrix(const Vector& tx,
                                  const PhasedArrayModel& txArray,
                                  const Vector& rx,
                                  const PhasedArrayModel& rxArray) const
{
    return OrFatalError([&] {
        Update();
        const mrfdpf::Settings& settings = m_channel->GetSettings();
        const auto [from, to] = mrfdpf::MakeArrayEnds(tx, txArray, rx, rxArray, settings.frequency);
        return mrfdpf::ToNested(mrfdpf::ToChannelMatrix(
            m_channel->ToCarrierResponse(m_blocks->Sample(from, to), from, to),
            from.CountElements()));
    });
}

size_t
MrFdpfBlockLink::GetNumModes() const
{
    return m_blocks->CountModes();
}

} // namespace ns3
