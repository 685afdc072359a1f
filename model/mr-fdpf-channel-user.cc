#include "mr-fdpf-channel-user.h"

#include "channel-models.h"
#include "setting-attributes.h"

namespace ns3
{

MrFdpfChannelUser::MrFdpfChannelUser()
{
    mrfdpf::ScheduleChannelCheck();
}

TypeId
MrFdpfChannelUser::AddChannelAttributes(TypeId tid) // NOLINT(performance-unnecessary-value-param)
{
    const auto get = [](const ObjectBase& object) {
        const auto* user = dynamic_cast<const MrFdpfChannelUser*>(&object);
        const auto* model = user ? PeekPointer(user->GetChannelModel())
                                 : dynamic_cast<const MrFdpfChannelModel*>(&object);
        return model ? &model->GetSettings() : nullptr;
    };
    const auto set = [](ObjectBase& object, const mrfdpf::Settings& settings) {
        const auto* user = dynamic_cast<const MrFdpfChannelUser*>(&object);
        (user ? *user->GetChannelModel() : dynamic_cast<MrFdpfChannelModel&>(object))
            .SetSettings(settings);
    };
    return AddSettingAttributes(tid, {get, set});
}

} // namespace ns3
