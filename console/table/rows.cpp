#include "console/table/rows.hpp"

#include <algorithm>

#include "console/encoding.hpp"
#include "console/remarks.hpp"
#include "console/table/cell.hpp"

namespace console {

void Rows::skip_blanks() {
  while (rest_.starts_with(' ') || (rest_.starts_with('\t') && delimiter_ != '\t')) {
    rest_.remove_prefix(1);
  }
}

std::string_view Rows::take_cell(Row& row) {
  std::size_t end = 0;
  if (rest_.starts_with('"')) {
    do {
      end = rest_.find('"', end + 1);
      row.open_quote = end == std::string_view::npos;
      end = row.open_quote ? rest_.size() : end + 1;
    } while (rest_.substr(end).starts_with('"'));
    line_ += std::count(rest_.begin(), rest_.begin() + end, '\n');
  }
  const std::size_t quoted = row.open_quote ? 0 : end;
  const auto ends_cell = [&](char c) {
    return c == '\n' || c == delimiter_ || (c == '\t' && delimiter_ == ' ');
  };
  while (end < rest_.size() && !ends_cell(rest_[end])) ++end;
  const std::string_view cell = trimmed(rest_.substr(0, end));
  rest_.remove_prefix(end);
  return quoted > 0 && cell.size() == quoted ? trimmed(cell.substr(1, quoted - 2)) : cell;
}

/// A sign before a space starts a comment. One that touches a word does so only in a line without
/// numbers, since "#N/A" and "#7" are cells, and so is "%RH" where names may hold spaces.
bool Rows::skip_comment_sign() {
  if (rest_.empty() || (rest_[0] != '#' && rest_[0] != '%' && !rest_.starts_with("//"))) {
    return false;
  }
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  const std::string_view words = line.substr(std::min(line.size(), line.find_first_not_of("#%/")));
  if (!words.empty() && words[0] != ' ' && (words[0] != '\t' || delimiter_ == '\t')) {
    const std::string_view cell = line.substr(0, line.find(delimiter_));
    const bool name = words[0] == delimiter_ || (line[0] == '%' && delimiter_ != ' ');
    if (name || is_missing(cell) || has_digit(words.substr(0, 1))) return false;
    Rows rest(words, delimiter_);
    rest.comments_ = false;
    if (Row row; rest.next(row) && has_number(row)) return false;
  }
  rest_.remove_prefix(line.size() - words.size());
  return true;
}

bool Rows::next(Row& row) {
  if (rest_.empty()) return false;
  row.line = line_;
  row.cells.clear();
  row.filled = 0;
  skip_blanks();
  row.comment = comments_ && skip_comment_sign();
  skip_blanks();
  const bool starts_quoted = rest_.starts_with('"');
  while (true) {
    skip_blanks();
    // One cell past the limit is enough for the caller to refuse the row.
    const std::string_view cell = take_cell(row);
    if (row.cells.size() <= max_columns) row.cells.push_back(cell);
    if (!cell.empty()) row.filled = row.cells.size();
    if (delimiter_ == ' ') skip_blanks();
    if (rest_.empty() || rest_[0] == '\n') break;
    if (delimiter_ != ' ') rest_.remove_prefix(1);
  }
  row.blank = row.filled == 0 && !(starts_quoted && row.cells.size() == 1);
  if (!rest_.empty()) rest_.remove_prefix(1);
  ++line_;
  return true;
}

/// From the right, since dates and labels stand to the left and are slow to rule out.
bool has_number(const Row& row) {
  return std::any_of(row.cells.rbegin(), row.cells.rend(), is_number);
}

void check_quotes(const Row& row) {
  if (!row.open_quote) return;
  refuse("the table is truncated or corrupt: a quote in line {} never closes", row.line);
}

std::vector<Row> first_rows(std::string_view text, char delimiter) {
  std::vector<Row> sample;
  Rows rows(text, delimiter);
  std::size_t cells = 0;
  for (Row row; sample.size() < 1000 && cells < 1 << 18 && rows.next(row);) {
    if (row.blank) continue;
    cells += row.cells.size();
    sample.push_back(row);
  }
  return sample;
}

namespace {

/// How a delimiter fares, on the rows that hold a digit.
struct Trial {
  char delimiter;
  std::size_t rows = 0;
  std::size_t split_rows = 0;
  std::size_t numeric_rows = 0;  ///< With nothing but numbers.
  std::size_t numeric_bytes = 0;

  [[nodiscard]] bool splits() const { return 2 * split_rows > rows; }
  [[nodiscard]] bool numeric() const { return 2 * numeric_rows > rows; }
};

Trial try_delimiter(std::string_view text, char delimiter) {
  Trial trial{delimiter};
  for (const Row& row : first_rows(text, delimiter)) {
    if (row.comment || std::ranges::none_of(row.cells, has_digit)) continue;
    ++trial.rows;
    trial.split_rows += row.cells.size() > 1;
    trial.numeric_rows += std::ranges::all_of(row.cells, is_number);
    for (const std::string_view cell : row.cells) {
      if (is_number(cell)) trial.numeric_bytes += cell.size();
    }
  }
  return trial;
}

/// For lines that commas split, yet which read as one number each as well.
char settle_comma(std::string_view text, std::optional<char> decimal) {
  if (decimal == ',') return no_delimiter;
  std::optional<Row> header;
  std::optional<Row> example;
  bool one_number = false;
  bool decimal_commas = true;
  const std::vector<Row> lines = first_rows(text, no_delimiter);
  for (const Row& line : lines) {
    const std::string_view cell = line[0];
    if (line.comment || !is_number(cell)) {
      if (!example) header = line;
      if (example && has_digit(cell) && cell.find(',') != std::string_view::npos) return ',';
      continue;
    }
    if (!example) example = line;
    // No table of two columns has a row of one, a zero with a sign, or a leading zero.
    const std::size_t comma = cell.find(',');
    one_number |=
        comma == std::string_view::npos || cell.starts_with("-0,") ||
        (cell[comma + 1 < cell.size() ? comma + 1 : comma] == '0' && cell.size() > comma + 2);
    decimal_commas &= read_number(cell, ',').has_value();
  }
  const bool two_names = header && (*header)[0].find(',') != std::string_view::npos;
  if (!decimal_commas || decimal == '.')
    return !two_names && one_number && !decimal_commas ? no_delimiter : ',';
  if (two_names && !one_number) return ',';
  if (!two_names && (one_number || header)) return no_delimiter;
  const Row shown = example.value_or(Row{});
  throw FormError(fmt::format("{} in line {} is ambiguous", quote(shown[0]), shown.line),
                  "give --decimal comma if it is one number, or --delimiter comma if it is two");
}

}  // namespace

char find_delimiter(std::string_view text, std::optional<char> decimal) {
  for (const std::string_view hint : {"sep=", "\"sep="}) {  // As Excel reads it.
    const std::string_view stated = text.substr(std::min(text.size(), hint.size()), 1);
    if (text.starts_with(hint) && stated.find_first_of("\t;|,") == 0) return stated[0];
  }
  Trial best{no_delimiter};
  for (const char delimiter : {'\t', ';', '|', ','}) {
    const Trial trial = try_delimiter(text, delimiter);
    if (trial.splits() && trial.numeric_bytes > best.numeric_bytes) best = trial;
  }
  const Trial whole = try_delimiter(text, no_delimiter);
  const Trial spaces = try_delimiter(text, ' ');
  const bool spaces_win = best.delimiter == no_delimiter
                              ? !whole.numeric() || spaces.split_rows == spaces.rows
                              : spaces.numeric() && !best.numeric();
  if (spaces.splits() && spaces_win) return ' ';
  if (best.delimiter == ',' && whole.numeric()) return settle_comma(text, decimal);
  return best.delimiter;
}

}  // namespace console
