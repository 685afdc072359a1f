#ifndef MR_FDPF_FORMATS_TABLE_H
#define MR_FDPF_FORMATS_TABLE_H

#include "base/diagnostics.h"

#include <optional>

namespace mrfdpf
{

/// A CSV file as spreadsheets and people save it: any separator, titles, blanks, decimal commas.
class Table
{
  public:
    struct Row
    {
        int line{0};
        std::vector<std::string> cells; ///< Trimmed; one for each column
    };

    /// Reads a file whose header has at least the `required` columns.
    Table(const std::string& path, const std::vector<std::string>& required);

    /// @return the columns' names; required ones are spelt as they were asked for
    const std::vector<std::string>& GetHeader() const
    {
        return m_header;
    }

    const std::vector<Row>& GetRows() const
    {
        return m_rows;
    }

    std::optional<size_t> FindColumn(const std::string& name) const;
    Location Locate(const Row& row) const;
    const std::string& GetText(const Row& row, const std::string& column) const;

    /// @return a finite number, or throws with the line and the cause
    double GetNumber(const Row& row, const std::string& column) const;

    /// @return the cell with a decimal point, if it is a number with this file's decimal comma
    std::string NormalizeCell(const std::string& cell) const;

  private:
    void ReadRows(const std::string& text, size_t at, int line, char separator);
    void FindDecimalMark(const std::vector<std::string>& required, char separator);

    std::string m_path;
    std::vector<std::string> m_header;
    std::vector<std::string> m_names; ///< The header as it is compared
    std::vector<Row> m_rows;
    bool m_decimalComma{false};
};

/// @return text as one CSV cell, which a spreadsheet will not run as a formula
std::string EscapeCsvCell(const std::string& text);

} // namespace mrfdpf

#endif
