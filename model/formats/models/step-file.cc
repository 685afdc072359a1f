#include "formats/models/step-file.h"

#include "base/text.h"
#include "formats/shapes/drawing.h"

#include <boost/locale/encoding_utf.hpp>
#include <charconv>

namespace mrfdpf
{
namespace
{

/// Other scripts are written as \X2\00E4\X0\, \X\E4 or \S\d.
std::string
DecodeEscapes(const std::string& text)
{
    std::string plain;
    const auto addHex = [&](size_t at, size_t digits) {
        unsigned code = '?';
        std::from_chars(text.data() + at, text.data() + at + digits, code, 16);
        plain += boost::locale::conv::utf_to_utf<char>(std::u32string(1, code));
    };
    for (size_t at = 0; at < text.size();)
    {
        const std::string_view rest = std::string_view(text).substr(at);
        if (StartsWith(rest, "\\X2\\"))
        {
            for (at += 4; at + 4 <= text.size() && text[at] != '\\'; at += 4)
            {
                addHex(at, 4);
            }
            at += 4;
        }
        else if (StartsWith(rest, "\\X\\") && rest.size() >= 5)
        {
            addHex(at + 3, 2);
            at += 5;
        }
        else if (StartsWith(rest, "\\S\\") && rest.size() >= 4)
        {
            plain +=
                boost::locale::conv::utf_to_utf<char>(std::u32string(1, (rest[3] & 0x7F) + 128));
            at += 4;
        }
        else
        {
            plain += text[at++];
        }
    }
    return plain;
}

size_t
ToId(double number)
{
    return number >= 0 && number < 1e15 ? static_cast<size_t>(number) : 0;
}

} // namespace

const StepValue::Node StepValue::NOTHING;

const std::string&
StepValue::GetType() const
{
    return m_node->kind == Node::Kind::LIST ? m_node->text : NOTHING.text;
}

const std::string&
StepValue::GetText() const
{
    return m_node->kind == Node::Kind::TEXT ? m_node->text : NOTHING.text;
}

double
StepValue::GetNumber(double fallback) const
{
    // A typed value, as IFCLENGTHMEASURE(1.), is a list of one.
    const Node& node = m_node->items.size() == 1 ? m_node->items[0] : *m_node;
    return node.kind == Node::Kind::NUMBER ? node.number : fallback;
}

StepValue::operator bool() const
{
    return m_node->kind != Node::Kind::NONE;
}

StepValue
StepValue::operator[](size_t index) const
{
    StepValue value;
    if (index < m_node->items.size())
    {
        value.m_file = m_file;
        value.m_node = &m_node->items[index];
    }
    return value.m_node->kind == Node::Kind::REFERENCE ? m_file->Get(ToId(value.m_node->number))
                                                       : value;
}

std::vector<StepValue>
StepValue::GetItems() const
{
    std::vector<StepValue> items;
    for (size_t i = 0; i < m_node->items.size(); ++i)
    {
        items.push_back((*this)[i]);
    }
    return items;
}

StepFile::StepFile(const std::string& path, const std::string& text)
    : m_path(path),
      m_text(text)
{
    size_t at = 0;
    if (ReadWord(at) != "ISO-10303-21")
    {
        Locate(0).Fail("this is not IFC: it does not start with ISO-10303-21");
    }
    for (std::string word; word != "END-ISO-10303-21";)
    {
        for (; at < text.size() && text[at] != ';'; SkipSpace(at))
        {
            at = text[at] == '\'' ? std::min(text.find('\'', at + 1), text.size() - 1) + 1 : at + 1;
        }
        if (at++ >= text.size())
        {
            Locate(text.size()).Fail("the IFC ends early; it may be cut short");
        }
        word = ReadWord(at);
        SkipSpace(at);
        if (StartsWith(word, "#") && at < text.size() && text[at] == '=')
        {
            const size_t id = ToId(ParseNumber(word.substr(1)).value_or(0));
            m_entries[id].start = ++at;
            m_byType[ReadWord(at)].push_back(id);
        }
    }
}

void
StepFile::SkipSpace(size_t& at) const
{
    while (at < m_text.size() && (std::isspace(static_cast<unsigned char>(m_text[at])) != 0 ||
                                  (m_text[at] == '/' && m_text[at + 1] == '*')))
    {
        at =
            m_text[at] == '/' ? std::min(m_text.find("*/", at + 2), m_text.size() - 2) + 2 : at + 1;
    }
}

std::string
StepFile::ReadWord(size_t& at) const
{
    SkipSpace(at);
    const size_t start = at;
    at = std::min(m_text.find_first_of(" \t\n(),;='/", at), m_text.size());
    std::string word = m_text.substr(start, at - start);
    std::transform(word.begin(), word.end(), word.begin(), [](char letter) {
        return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
    });
    return word;
}

std::string
StepFile::ReadString(size_t& at) const
{
    std::string text;
    for (bool isFirst = true; at < m_text.size() && m_text[at] == '\''; isFirst = false)
    {
        const size_t end = std::min(m_text.find('\'', at + 1), m_text.size());
        text.append(isFirst ? "" : "'").append(m_text, at + 1, end - at - 1);
        at = std::min(end + 1, m_text.size());
    }
    return DecodeEscapes(text);
}

StepValue::Node
StepFile::Parse(size_t& at, int depth) const
{
    using Kind = StepValue::Node::Kind;
    const std::string word = ReadWord(at);
    SkipSpace(at);
    if (depth > MAX_NESTING)
    {
        Locate(at).Fail("lists nest deeper than the limit of ", MAX_NESTING);
    }
    if (m_text[at] == '\'')
    {
        return {Kind::TEXT, 0, ReadString(at), {}};
    }
    if (m_text[at] == '(')
    {
        StepValue::Node list{Kind::LIST, 0, word, {}};
        for (SkipSpace(++at); m_text[at] != ')'; at += m_text[at] == ',' ? 1 : 0)
        {
            list.items.push_back(Parse(at, depth + 1));
            SkipSpace(at);
            if (m_text[at] != ',' && m_text[at] != ')')
            {
                Locate(at).Fail("expected a comma or a closing bracket");
            }
        }
        ++at;
        return list;
    }
    if (word == "$" || word == "*" || StartsWith(word, ".") || StartsWith(word, "\""))
    {
        return {word.size() > 1 ? Kind::TEXT : Kind::NONE, 0, word, {}};
    }
    const bool isReference = StartsWith(word, "#");
    const double number = ParseNumber(word.substr(isReference ? 1 : 0)).value_or(NAN);
    if (!std::isfinite(number))
    {
        Locate(at).Fail("expected a value, not ", Quote(word));
    }
    return {isReference ? Kind::REFERENCE : Kind::NUMBER, number, "", {}};
}

StepValue
StepFile::Get(size_t id) const
{
    constexpr size_t MOST_LOOK_UPS = 50000000;
    const auto found = m_entries.find(id);
    if (found == m_entries.end())
    {
        Location{m_path}.Fail("the entity #", id, " is referred to, but not defined");
    }
    if (++m_lookUps > MOST_LOOK_UPS)
    {
        Location{m_path}.Fail("the references expand past the limit of ", MOST_LOOK_UPS);
    }
    Entry& entry = found->second;
    if (size_t at = entry.start; !entry.parsed)
    {
        entry.parsed = std::make_unique<StepValue::Node>(Parse(at, 0));
    }
    StepValue value;
    value.m_file = this;
    value.m_node = entry.parsed.get();
    value.m_id = id;
    return value;
}

std::vector<StepValue>
StepFile::FindAll(const std::string& type) const
{
    std::vector<StepValue> all;
    if (const auto found = m_byType.find(type); found != m_byType.end())
    {
        std::transform(found->second.begin(),
                       found->second.end(),
                       std::back_inserter(all),
                       [this](size_t id) { return Get(id); });
    }
    return all;
}

Location
StepFile::Locate(const StepValue& entity) const
{
    const auto found = m_entries.find(entity.GetId());
    return found == m_entries.end() ? Location{m_path} : Locate(found->second.start);
}

Location
StepFile::Locate(size_t at) const
{
    return {m_path,
            1 + static_cast<int>(
                    std::count(m_text.data(), m_text.data() + std::min(at, m_text.size()), '\n'))};
}

} // namespace mrfdpf
