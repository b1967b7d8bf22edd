// Finds, in the first rows of a table, its header and where its data starts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "console/table/rows.hpp"

namespace console {

/// What most cells of a column hold. A code is text with a digit, such as a date.
enum class Content { numbers, codes, words };

struct Layout {
  std::vector<Content> contents;   ///< One for each column.
  std::vector<std::string> names;  ///< As many, or none without a header.
  std::size_t first_line = 0;      ///< Of the data.
  std::size_t rows_above = 0;      ///< Those before the data that start with a number or a date.
  std::size_t width = 0;           ///< The cells in most rows.
  std::vector<Row> header;         ///< The rows that gave the names.
  std::optional<Row> misfit;       ///< A header whose names are too few or too many to be used.
  bool may_be_header = false;      ///< The first row is taken as data, but is unlike the rest.
};

/// Refuses a table without numbers. With `headed`, a row of numbers may be the header.
Layout find_layout(std::vector<Row> rows, char delimiter, bool headed);

/// No number is in it, and text stands wherever the data has numbers.
bool is_full_header(const Row& row, const Layout& layout);

/// Text stands where the data has numbers.
bool has_stray_text(const Row& row, const Layout& layout);

/// A word stands first, where the data has a number or a date.
bool starts_with_word(const Row& row, const Layout& layout);

}  // namespace console
