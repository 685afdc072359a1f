#include "formats/table.h"

#include "base/text.h"
#include "formats/files/text-file.h"

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <cmath>

namespace mrfdpf
{
namespace
{

constexpr int MAX_LINES_ABOVE_HEADER = 100;

/// Reads the record at `at`, and moves `at` and `line` past it. @return nothing for an open quote
std::optional<std::vector<std::string>>
ReadRecord(const std::string& text, size_t& at, int& line, char separator)
{
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (; at < text.size() && (quoted || text[at] != '\n'); ++at)
    {
        const char letter = text[at];
        line += letter == '\n' ? 1 : 0;
        if (letter == '"' && quoted && at + 1 < text.size() && text[at + 1] == '"')
        {
            cells.back() += text[++at];
        }
        else if (letter == '"' && (quoted || Trim(cells.back()).empty()))
        {
            quoted = !quoted;
        }
        else if (quoted || (letter != separator && (separator != ' ' || letter != '\t')))
        {
            cells.back() += letter;
        }
        else if (separator != ' ' || !cells.back().empty())
        {
            cells.emplace_back();
        }
    }
    ++at;
    ++line;
    std::transform(cells.begin(), cells.end(), cells.begin(), Trim);
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return quoted ? std::nullopt : std::optional(cells);
}

std::string
NormalizeColumn(const std::string& title)
{
    std::string name = NormalizeName(boost::trim_left_copy_if(title, boost::is_any_of("#")));
    if (boost::ends_with(name, "(m)") || boost::ends_with(name, "[m]"))
    {
        name.resize(name.size() - 3);
        boost::trim_right_if(name, boost::is_any_of("_"));
    }
    return name;
}

std::optional<double>
ParseDecimalComma(const std::string& cell)
{
    if (cell.find(',') == std::string::npos || cell.find('.') != std::string::npos)
    {
        return std::nullopt;
    }
    return ParseNumber(boost::replace_all_copy(cell, ",", "."));
}

/// The line that looks most like the header.
struct Header
{
    std::vector<std::string> titles;
    std::vector<std::string> names;
    std::vector<std::string> missing;
    char separator{','};
    int line{1};
    size_t end{0};
};

Header
FindHeader(const std::string& text, const std::vector<std::string>& required)
{
    Header best;
    best.missing = required;
    size_t start = 0;
    for (int line = 1; line <= MAX_LINES_ABOVE_HEADER && start < text.size(); ++line)
    {
        const size_t end = std::min(text.find('\n', start), text.size());
        const std::string content = text.substr(start, end - start);
        for (const char separator : {',', ';', '\t', '|', ' '})
        {
            size_t at = 0;
            int ignored = 0;
            Header header{{}, {}, {}, separator, line, end + 1};
            header.titles = ReadRecord(content, at, ignored, separator).value_or(header.names);
            for (const std::string& title : header.titles)
            {
                header.names.push_back(NormalizeColumn(title));
            }
            for (const std::string& name : required)
            {
                if (std::count(header.names.begin(), header.names.end(), name) == 0)
                {
                    header.missing.push_back(name);
                }
            }
            if (header.missing.size() < best.missing.size())
            {
                best = header;
            }
        }
        start = end + 1;
    }
    return best;
}

} // namespace

Table::Table(const std::string& path, const std::vector<std::string>& required)
    : m_path(path)
{
    const std::string text = ReadTextFile(path);
    if (Trim(text).empty())
    {
        Location{path}.Fail("the file is empty; it needs the header ", boost::join(required, ","));
    }
    const Header header = FindHeader(text, required);
    const Location where{path, header.line};
    if (!header.missing.empty())
    {
        where.Fail("the header lacks the column ",
                   boost::join(header.missing, ", "),
                   "; it needs ",
                   boost::join(required, ","));
    }
    m_header = header.titles;
    m_names = header.names;
    for (const std::string& name : required)
    {
        if (std::count(m_names.begin(), m_names.end(), name) > 1)
        {
            where.Fail("the header has the column ", name, " twice");
        }
        m_header[FindColumn(name).value_or(0)] = name;
    }
    ReadRows(text, header.end, header.line + 1, header.separator);
    FindDecimalMark(required, header.separator);
}

void
Table::ReadRows(const std::string& text, size_t at, int line, char separator)
{
    while (at < text.size())
    {
        const Location where{m_path, line};
        const bool marked = text[at] == '#';
        auto cells = ReadRecord(text, at, line, separator);
        if (!cells)
        {
            where.Fail("a quote opens here and never closes");
        }
        // A row may start with # too, as in a column of names, but then it fills its columns.
        const bool firstIsNumber = marked && ParseNumber(cells->front().substr(1)) &&
                                   !m_rows.empty() && ParseNumber(m_rows.front().cells.front());
        const bool comment =
            marked && (firstIsNumber || separator == ' ' || 2 * cells->size() <= m_header.size());
        if (cells->empty() || comment || *cells == m_header)
        {
            continue;
        }
        if (cells->size() > m_header.size())
        {
            where.Fail("the row has ",
                       cells->size(),
                       " cells but the header has ",
                       m_header.size(),
                       separator == ',' ? "; with decimal commas, separate cells by ;" : "");
        }
        cells->resize(m_header.size());
        m_rows.push_back({where.line, std::move(*cells)});
    }
}

void
Table::FindDecimalMark(const std::vector<std::string>& required, char separator)
{
    const Row* withComma = nullptr;
    const Row* withPoint = nullptr;
    for (const Row& row : m_rows)
    {
        for (const std::string& name : required)
        {
            const std::string& cell = GetText(row, name);
            if (!withComma && ParseDecimalComma(cell))
            {
                withComma = &row;
            }
            if (!withPoint && cell.find('.') != std::string::npos && ParseNumber(cell))
            {
                withPoint = &row;
            }
        }
    }
    if (withComma && withPoint)
    {
        Locate(*withComma)
            .Fail("a number here has a comma, and one on line ",
                  withPoint->line,
                  " has a point; use one decimal mark, and no thousands separator");
    }
    m_decimalComma = withComma || (separator == ';' && !withPoint);
}

std::optional<size_t>
Table::FindColumn(const std::string& name) const
{
    const auto found = std::find(m_names.begin(), m_names.end(), name);
    return found == m_names.end() ? std::nullopt : std::optional<size_t>(found - m_names.begin());
}

Location
Table::Locate(const Row& row) const
{
    return {m_path, row.line};
}

const std::string&
Table::GetText(const Row& row, const std::string& column) const
{
    return row.cells.at(FindColumn(column).value_or(row.cells.size()));
}

double
Table::GetNumber(const Row& row, const std::string& column) const
{
    const std::string& cell = GetText(row, column);
    if (cell.empty())
    {
        Locate(row).Fail(column, " is missing");
    }
    const std::optional<double> value = ParseNumber(NormalizeCell(cell));
    if (!value || !std::isfinite(*value))
    {
        Locate(row).Fail(column, " must be a finite number, not ", Quote(cell));
    }
    return *value;
}

std::string
Table::NormalizeCell(const std::string& cell) const
{
    return m_decimalComma && ParseDecimalComma(cell) ? boost::replace_all_copy(cell, ",", ".")
                                                     : cell;
}

std::string
EscapeCsvCell(const std::string& text)
{
    const bool formula = text.find_first_of("=+-@\t\r") == 0 && !ParseNumber(text);
    std::string cell = formula ? "'" + text : text;
    if (cell.find_first_of(",;\"\n\t") == std::string::npos)
    {
        return cell;
    }
    return '"' + boost::replace_all_copy(cell, "\"", "\"\"") + '"';
}

} // namespace mrfdpf
