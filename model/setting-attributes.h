#ifndef MR_FDPF_SETTING_ATTRIBUTES_H
#define MR_FDPF_SETTING_ATTRIBUTES_H

#include "base/mr-fdpf-settings.h"

#include "ns3/object-base.h"

namespace ns3
{

/// How an attribute reaches the settings of the object that it is set on.
struct SettingsAccess
{
    const mrfdpf::Settings* (*get)(const ObjectBase& object); ///< Null for an object without any
    void (*set)(ObjectBase& object, const mrfdpf::Settings& settings);
};

/// \return the TypeId, with an attribute for each setting
TypeId AddSettingAttributes(TypeId tid, const SettingsAccess& access);

} // namespace ns3

#endif
