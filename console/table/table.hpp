// From a table's text to its columns. Nothing in this folder knows what they are used for.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "console/table/body.hpp"

namespace console {

/// What the user has said of how a table is written.
struct TableForm {
  std::optional<char> delimiter;  ///< A space stands for any run of spaces and tabs.
  std::optional<char> decimal;
  bool empty_rows_are_missing = false;
  bool header = false;                     ///< It has one, even if its names look like data.
  std::vector<std::string> missing_words;  ///< Beside NA and the like.
};

/// How many cells are of some sort, and the first of them.
struct Tally {
  std::size_t count = 0;
  std::size_t line = 0;
  std::string_view cell;

  void add(const Row& row, std::size_t column) {
    if (count++ > 0) return;
    line = row.line;
    cell = row[column];
  }
};

/// By most of its cells. `is_date` and `is_calendar_part` tell the kinds of text apart.
enum class ColumnType { empty, numbers, dates, calendar_parts, words };

struct Column {
  std::string name;  ///< Without one in the header, "column 3".
  bool named = false;
  ColumnType type = ColumnType::empty;
  char decimal = '.';
  /// NaN where missing. Text gives a hash, so that equal cells have equal values.
  std::vector<double> values;
  Tally missing;
};

/// It points into the text.
struct Table {
  Body body;
  bool empty_rows_are_missing;
  std::size_t rows = 0;
  std::vector<Column> columns = {};

  /// NaN throughout an empty column.
  [[nodiscard]] double value(std::size_t row, std::size_t column) const {
    const std::vector<double>& values = columns[column].values;
    return values.empty() ? NAN : values[row];
  }
};

Table parse_table(std::string_view text, const TableForm& form, const Remarks& remarks);

/// The text of one column in so many rows from the top.
std::vector<std::string_view> cells_of(const Table& table, std::size_t column, std::size_t rows);

}  // namespace console
