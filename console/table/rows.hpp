// Splits a table's text into rows and cells, with quotes as in RFC 4180.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace console {

/// As a delimiter: each line is one cell.
inline constexpr char no_delimiter = '\n';

/// A spreadsheet has as many.
inline constexpr std::size_t max_columns = 16384;

struct Row {
  std::size_t line = 0;
  std::vector<std::string_view> cells;  ///< Trimmed, and without their outer quotes.
  std::size_t filled = 0;               ///< The cells up to the last that holds something.
  bool blank = false;       ///< Holds nothing. A lone "" is not blank: it is a missing value.
  bool comment = false;     ///< Starts with a sign such as #, which is in none of its cells.
  bool open_quote = false;  ///< Its last cell runs to the end of the text.

  /// Empty past the end of the row.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

class Rows {
 public:
  /// A space as the delimiter stands for any run of spaces and tabs.
  Rows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// False at the end.
  bool next(Row& row);

 private:
  void skip_blanks();
  bool skip_comment_sign();
  std::string_view take_cell(Row& row);

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
  bool comments_ = true;
};

bool has_number(const Row& row);

/// Refuses a row with a quote that never closes.
void check_quotes(const Row& row);

/// The first thousand rows that are not blank, from which the form of the table is judged.
std::vector<Row> first_rows(std::string_view text, char delimiter);

/// The one that yields the most numbers. Refuses lines such as 1,5 where nothing else decides.
char find_delimiter(std::string_view text, std::optional<char> decimal);

}  // namespace console
