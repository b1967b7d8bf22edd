#include "console/table/grid.hpp"

#include <algorithm>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"
#include "console/table/table.hpp"

namespace console {
namespace {

/// As pandas starts a header, whose names may be numbers: ",0,1,2".
bool has_empty_corner(std::string_view text, char delimiter) {
  const std::vector<Row> rows = first_rows(text, delimiter);
  const auto first = std::ranges::find(rows, false, &Row::comment);
  if (first == rows.end() || first->filled < 2 || !(*first)[0].empty()) return false;
  return std::next(first) != rows.end() && !(*std::next(first))[0].empty();
}

Table parse_without_flags(std::string_view text) {
  const auto ignore = [](const std::string&) {};
  try {
    TableForm form;
    form.header = has_empty_corner(text, find_delimiter(text, std::nullopt));
    return parse_table(text, form, {ignore, ignore});
  } catch (const FormError& error) {
    refuse("{}: write its numbers with decimal points, and with spaces between them", error.cause);
  }
}

/// What a series can do without would leave a matrix a row short, or be another matrix.
void check_all_is_read(const Body& body) {
  Rows rows(body.text, body.delimiter);
  for (Row row; rows.next(row);) {
    const bool inside = row.line >= body.layout.first_line && row.line <= body.last_line;
    const bool header = std::ranges::count(body.layout.header, row.line, &Row::line) > 0;
    const bool title = row.line < body.layout.first_line && !is_number(row[0]);
    if (inside || header || title || row.comment || !has_number(row)) continue;
    refuse("line {} has numbers, but is unlike the rows of the table: mend it, or start it with #",
           row.line);
  }
}

bool has_labels(const Table& table, std::size_t width) {
  const Column& first = table.columns[0];
  if (width < 2 || first.type == ColumnType::empty) return false;
  if (first.type != ColumnType::numbers) return true;
  const Layout& layout = table.body.layout;
  if (!first.named && table.columns[1].named) return true;
  if (layout.misfit && layout.misfit->filled + 1 == width && table.rows + 1 == width) return true;
  const double start = first.values[0];
  for (std::size_t r = 0; r < table.rows; ++r) {
    if (first.values[r] != start + double(r)) return false;
  }
  return (start == 0 || start == 1) && table.rows > 1 && table.rows != width;
}

}  // namespace

Grid read_grid(std::string bytes) {
  std::string text = decode_file(std::move(bytes));
  use_plain_spaces(text);
  const Table table = parse_without_flags(text);
  check_all_is_read(table.body);
  std::size_t width = 0;
  for_data_rows(table.body, [&](const Row& row) { width = std::max(width, row.filled); });
  width = std::min(width, table.columns.size());
  const std::size_t first = has_labels(table, width) ? 1 : 0;

  Grid grid;
  if (const auto& names = table.body.layout.names; !names.empty()) {
    grid.names.assign(names.begin() + first, names.begin() + width);
    if (first > 0) grid.labels_name = names[0];
  }
  for_data_rows(table.body, [&](const Row& row) {
    if (row.blank) return;
    if (first > 0) grid.labels.emplace_back(row[0]);
    std::vector<GridCell>& cells = grid.rows.emplace_back();
    for (std::size_t c = first; c < width; ++c) {
      const auto number = plain_number(row[c], table.columns[c].decimal);
      cells.push_back({number.value_or(std::string(row[c])), number.has_value(), row.line, c + 1});
    }
  });
  return grid;
}

}  // namespace console
