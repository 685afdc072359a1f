#include "base/diagnostics.h"

#include <algorithm>
#include <iostream>
#include <mutex>
#include <numeric>
#include <set>

namespace mrfdpf
{
namespace
{

constexpr size_t LONGEST_QUOTE = 80;

size_t
CountEdits(const std::string& a, const std::string& b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a)
    {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i < row.size(); ++i)
        {
            const size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string
Location::Describe() const
{
    return line > 0 ? Concat(file, ':', line) : file;
}

std::string
Quote(const std::string& text)
{
    size_t length = std::min(text.size(), LONGEST_QUOTE);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
    {
        --length; // Keep UTF-8 sequences whole
    }
    std::string shown = text.substr(0, length);
    std::replace_if(
        shown.begin(),
        shown.end(),
        [](unsigned char letter) { return letter < ' ' || letter == 0x7F; },
        '?');
    return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string
ListSome(const std::vector<std::string>& names)
{
    constexpr size_t MOST = 40;
    std::string list;
    for (size_t i = 0; i < std::min(names.size(), MOST); ++i)
    {
        list += (i == 0 ? "" : ", ") + Quote(names[i]);
    }
    return names.size() > MOST ? Concat(list, " and ", names.size() - MOST, " more") : list;
}

std::string
Suggest(const std::string& wrong, const std::vector<std::string>& known)
{
    const std::string start = wrong.substr(0, LONGEST_QUOTE);
    const auto nearest =
        std::min_element(known.begin(), known.end(), [&](const auto& a, const auto& b) {
            return CountEdits(start, a) < CountEdits(start, b);
        });
    if (nearest == known.end())
    {
        return "none is defined";
    }
    return Concat("did you mean ", Quote(*nearest), "? Known: ", ListSome(known));
}

void
WarnOnce(const std::string& topic, const std::string& message)
{
    static std::mutex mutex;
    static std::set<std::string> topics;
    const std::lock_guard lock(mutex);
    if (topics.insert(topic).second)
    {
        std::cerr << "mr-fdpf: warning: " << message << std::endl;
    }
}

} // namespace mrfdpf
