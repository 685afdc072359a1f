#include "mr-fdpf-channel-user.h"

#include "adapters.h"
#include "base/text.h"
#include "channel-models.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

using mrfdpf::Option;

/// \return the object itself, or the one that it owns; null if neither is one
MrFdpfChannelModel*
FindChannelModel(const ObjectBase* object)
{
    const auto* user = dynamic_cast<const MrFdpfChannelUser*>(object);
    return user ? PeekPointer(user->GetChannelModel())
                : dynamic_cast<MrFdpfChannelModel*>(const_cast<ObjectBase*>(object));
}

std::optional<std::string>
ToText(const AttributeValue& value)
{
    if (const auto* text = dynamic_cast<const StringValue*>(&value))
    {
        return text->Get();
    }
    if (const auto* number = dynamic_cast<const DoubleValue*>(&value))
    {
        return mrfdpf::FormatExactly(number->Get());
    }
    if (dynamic_cast<const UintegerValue*>(&value) || dynamic_cast<const IntegerValue*>(&value) ||
        dynamic_cast<const BooleanValue*>(&value))
    {
        return value.SerializeToString(nullptr);
    }
    return std::nullopt;
}

bool
FromText(const std::string& text, AttributeValue& value)
{
    if (auto* string = dynamic_cast<StringValue*>(&value))
    {
        string->Set(text);
        return true;
    }
    return ToText(value) && value.DeserializeFromString(text, nullptr);
}

/// Leaves the checking of values to the option, whose message names the cause.
class OptionChecker : public AttributeChecker
{
  public:
    explicit OptionChecker(const Option& option)
        : m_option(option)
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        return ToText(value).has_value();
    }

    std::string GetValueTypeName() const override
    {
        return GetPlainChecker()->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return GetPlainChecker()->GetUnderlyingTypeInformation();
    }

    Ptr<AttributeValue> Create() const override
    {
        return GetPlainChecker()->Create();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        const std::optional<std::string> text = ToText(source);
        return text && FromText(*text, destination);
    }

  private:
    Ptr<const AttributeChecker> GetPlainChecker() const
    {
        switch (m_option.type)
        {
        case Option::Type::NUMBER:
            return MakeDoubleChecker<double>();
        case Option::Type::COUNT:
            return MakeUintegerChecker<uint32_t>();
        case Option::Type::SWITCH:
            return MakeBooleanChecker();
        default:
            return MakeStringChecker();
        }
    }

    const Option& m_option;
};

/// Reaches an attribute of the channel model from any object that has one.
class ModelAccessor : public AttributeAccessor
{
  public:
    using Setter = std::function<bool(MrFdpfChannelModel&, const AttributeValue&)>;
    using Getter = std::function<bool(const MrFdpfChannelModel&, AttributeValue&)>;

    ModelAccessor(Setter set, Getter get)
        : m_set(std::move(set)),
          m_get(std::move(get))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        MrFdpfChannelModel* model = FindChannelModel(object);
        return model && m_set(*model, value);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const MrFdpfChannelModel* model = FindChannelModel(object);
        return model && m_get(*model, value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    Setter m_set;
    Getter m_get;
};

Ptr<ModelAccessor>
MakeOptionAccessor(const Option& option)
{
    const auto set = [&option](MrFdpfChannelModel& model, const AttributeValue& value) {
        const std::optional<std::string> text = ToText(value);
        if (!text)
        {
            return false;
        }
        mrfdpf::Settings settings = model.GetSettings();
        mrfdpf::OrFatalError([&] { option.set(settings, *text); });
        // LteHelper sets the frequency again for each cell, which must not drop the trees.
        if (option.get(settings) != option.get(model.GetSettings()))
        {
            model.SetSettings(settings);
        }
        return true;
    };
    return Create<ModelAccessor>(set,
                                 [&option](const MrFdpfChannelModel& model, AttributeValue& value) {
                                     return FromText(option.get(model.GetSettings()), value);
                                 });
}

Ptr<ModelAccessor>
MakeStateAccessor()
{
    const auto plain = MakePointerAccessor(&MrFdpfChannelModel::SetBuildingState,
                                           &MrFdpfChannelModel::GetBuildingState);
    return Create<ModelAccessor>(
        [plain](MrFdpfChannelModel& model, const AttributeValue& value) {
            const auto* pointer = dynamic_cast<const PointerValue*>(&value);
            // Older releases' own accessor takes no null.
            if (pointer && !pointer->GetObject())
            {
                model.SetBuildingState(nullptr);
                return true;
            }
            return plain->Set(&model, value);
        },
        [plain](const MrFdpfChannelModel& model, AttributeValue& value) {
            return plain->Get(&model, value);
        });
}

} // namespace

MrFdpfChannelUser::MrFdpfChannelUser()
{
    mrfdpf::ScheduleChannelCheck();
}

TypeId
MrFdpfChannelUser::AddChannelAttributes(TypeId tid)
{
    for (const Option& option : mrfdpf::GetOptions())
    {
        const Ptr<OptionChecker> checker = Create<OptionChecker>(option);
        const Ptr<AttributeValue> initial = checker->Create();
        FromText(option.get({}), *initial);
        tid.AddAttribute(option.attribute,
                         option.help,
                         *initial,
                         MakeOptionAccessor(option),
                         checker);
    }
    return tid.AddAttribute("BuildingState",
                            "The doors that differ from the scene, and the people in it",
                            PointerValue(),
                            MakeStateAccessor(),
                            MakePointerChecker<MrFdpfBuildingState>());
}

} // namespace ns3
