#ifndef MR_FDPF_TOOL_JSON_H
#define MR_FDPF_TOOL_JSON_H

#include <nlohmann/json.hpp>

namespace mrfdpf
{

using Json = nlohmann::ordered_json;

/// @return an object with one key to a line
inline std::string
FormatJson(const Json& object)
{
    std::string text;
    for (const auto& item : object.items())
    {
        text += (text.empty() ? "{\n  " : ",\n  ") + Json(item.key()).dump() + ": " +
                item.value().dump(-1, ' ', false, Json::error_handler_t::replace);
    }
    return text + "\n}\n";
}

} // namespace mrfdpf

#endif
