#include "state-flags.h"

namespace mrfdpf
{

std::vector<Flag>
WithStateFlags(std::vector<Flag> flags)
{
    flags.insert(
        flags.end(),
        {{"open", "A door or window to open; give it once for each", Flag::Kind::LIST},
         {"shut", "Likewise, one to shut", Flag::Kind::LIST},
         {"person", "Someone who stands at x,y, or on the floor under x,y,z", Flag::Kind::LIST}});
    return flags;
}

std::shared_ptr<Channel>
OpenChannel(const Arguments& arguments, const Settings& settings)
{
    Scene scene = Channel::ReadSceneOf(settings);
    DoorStates states = scene.GetDoorStates();
    const std::vector<std::string> opened = arguments.GetList("open");
    for (const std::string& name : opened)
    {
        states[scene.FindDoor(name)] = true;
    }
    for (const std::string& name : arguments.GetList("shut"))
    {
        if (std::count(opened.begin(), opened.end(), name) > 0)
        {
            throw InputError("both --open and --shut name " + Quote(name));
        }
        states[scene.FindDoor(name)] = false;
    }
    scene.SetDoorStates(states);
    const double lowestFloor = scene.GetStoreys().empty() ? 0 : scene.GetStoreys()[0].elevation;
    std::shared_ptr<Channel> channel = Channel::Open(std::move(scene), settings);
    if (arguments.Has("person"))
    {
        channel->PlacePeople(arguments.GetPositions("person", lowestFloor));
    }
    return channel;
}

} // namespace mrfdpf
