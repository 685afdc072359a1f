#include "setting-attributes.h"

#include "adapters.h"
#include "base/text.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

using mrfdpf::Option;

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

class OptionAccessor : public AttributeAccessor
{
  public:
    OptionAccessor(const Option& option, const SettingsAccess& access)
        : m_option(option),
          m_access(access)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const mrfdpf::Settings* before = m_access.get(*object);
        const std::optional<std::string> text = ToText(value);
        if (!before || !text)
        {
            return false;
        }
        mrfdpf::Settings settings = *before;
        mrfdpf::OrFatalError([&] { m_option.set(settings, *text); });
        // LteHelper sets the frequency again for each cell, which must not drop the trees.
        if (m_option.get(settings) != m_option.get(*before))
        {
            m_access.set(*object, settings);
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const mrfdpf::Settings* settings = m_access.get(*object);
        return settings && FromText(m_option.get(*settings), value);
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
    const Option& m_option;
    SettingsAccess m_access;
};

} // namespace

TypeId
AddSettingAttributes(TypeId tid, const SettingsAccess& access)
{
    for (const Option& option : mrfdpf::GetOptions())
    {
        const Ptr<OptionChecker> checker = Create<OptionChecker>(option);
        const Ptr<AttributeValue> initial = checker->Create();
        FromText(option.get({}), *initial);
        tid.AddAttribute(option.attribute,
                         option.help,
                         *initial,
                         Create<OptionAccessor>(option, access),
                         checker);
    }
    return tid;
}

} // namespace ns3
