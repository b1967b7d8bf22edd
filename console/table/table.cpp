#include "console/table/table.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <span>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"

namespace console {
namespace {

constexpr std::uint64_t max_cells = 1 << 27;

/// The cells of a column: its numbers by the decimal mark that they need, and its text.
struct Marks {
  Tally point;
  Tally comma;
  Tally either;   ///< With two values, as 1,234 has.
  Tally neither;  ///< Without a mark.
  std::size_t labels = 0;
  std::size_t dates = 0;  ///< This and the next are counted among the first labels alone.
  std::size_t calendar_parts = 0;
};

constexpr std::size_t labels_to_judge = 100;

ColumnType type_of(const Marks& m) {
  const std::size_t numbers = m.point.count + m.comma.count + m.either.count + m.neither.count;
  if (numbers >= m.labels) return numbers > 0 ? ColumnType::numbers : ColumnType::empty;
  const std::size_t most = std::min(m.labels, labels_to_judge) * 4 / 5;
  if (m.dates > most) return ColumnType::dates;
  return m.calendar_parts > most ? ColumnType::calendar_parts : ColumnType::words;
}

bool is_gap(std::string_view cell, const TableForm& form) {
  return is_missing(cell) ||
         std::ranges::find(form.missing_words, cell) != form.missing_words.end();
}

/// Words alone follow the last column and its number, as in "3.5 provisional".
bool is_remark(const Row& row, const Layout& layout) {
  const auto rest = std::span(row.cells).subspan(layout.contents.size());
  return std::ranges::none_of(rest, has_digit) && std::ranges::any_of(rest, is_label) &&
         is_number(row[layout.contents.size() - 1]);
}

/// Cells past the last column mean that a number or a name was split, unless a remark was.
void check_width(const Row& row, const Layout& layout) {
  const std::size_t columns = layout.contents.size();
  if (row.filled <= columns) return;
  const bool in_words = layout.contents.back() == Content::words;
  if (!is_number(row[row.filled - 1]) && (in_words || is_remark(row, layout))) return;
  throw FormError(fmt::format("line {} has {} cells, and the table has {} columns", row.line,
                              row.filled, columns),
                  "put quotes around a cell that holds the delimiter, or give --delimiter");
}

void count_cell(const Row& row, std::size_t c, const TableForm& form, Marks& m) {
  const auto point = read_number(row[c], '.');
  const auto is_mark = [](char mark) { return mark == '.' || mark == ',' || (mark & 0x80) != 0; };
  const auto comma = std::ranges::any_of(row[c], is_mark) ? read_number(row[c], ',') : point;
  if (point || comma) {
    (!comma ? m.point : !point ? m.comma : point == comma ? m.neither : m.either).add(row, c);
  } else if (!is_gap(row[c], form) && m.labels++ < labels_to_judge) {
    m.dates += is_date(row[c]);
    m.calendar_parts += is_calendar_part(row[c]);
  }
}

/// Counts the table's rows as well.
std::vector<Marks> count_marks(Table& table, const TableForm& form) {
  std::vector<Marks> marks(table.body.layout.contents.size());
  std::uint64_t cells = 0;
  for_data_rows(table.body, [&](const Row& row) {
    cells += marks.size();
    if (cells > max_cells) refuse("the table passes the limit of {} cells: split it", max_cells);
    check_width(row, table.body.layout);
    table.rows += !row.blank || form.empty_rows_are_missing;
    for (std::size_t c = 0; c < std::min(row.filled, marks.size()); ++c) {
      count_cell(row, c, form, marks[c]);
    }
  });
  return marks;
}

/// A column's own numbers decide, and failing them those of the other columns.
char find_decimal(const Marks& own, std::optional<char> of_others, char delimiter) {
  constexpr const char* way_out = "give --decimal point or --decimal comma";
  if (own.point.count > 0 && own.comma.count > 0) {
    throw FormError(
        fmt::format("{} in line {} and {} in line {} differ in their decimal mark",
                    quote(own.point.cell), own.point.line, quote(own.comma.cell), own.comma.line),
        way_out);
  }
  if (own.point.count > 0) return '.';
  if (own.comma.count > 0) return ',';
  if (of_others) return *of_others;
  // Where all numbers have the mark, the readings differ by a factor that no result depends on.
  const bool usual = delimiter == ',' && own.either.cell.find(',') == std::string_view::npos;
  if (own.either.count == 0 || own.neither.count == 0 || usual) return '.';
  throw FormError(
      fmt::format("{} in line {} is ambiguous, since its mark may part thousands or decimals",
                  quote(own.either.cell), own.either.line),
      way_out);
}

std::vector<char> find_decimals(const std::vector<Marks>& marks, char delimiter) {
  const auto needs = [&](Tally Marks::*mark) {
    return std::ranges::any_of(marks, [&](const Marks& m) {
      return type_of(m) == ColumnType::numbers && (m.*mark).count > 0;
    });
  };
  const bool points = needs(&Marks::point);
  std::optional<char> shared;
  if (points != needs(&Marks::comma)) shared = points ? '.' : ',';
  std::vector<char> decimals(marks.size(), '.');
  for (std::size_t c = 0; c < marks.size(); ++c) {
    if (type_of(marks[c]) != ColumnType::numbers) continue;
    decimals[c] = find_decimal(marks[c], shared, delimiter);
  }
  return decimals;
}

/// Names that the header repeats get the column's number.
std::vector<Column> name_columns(const Layout& layout) {
  std::map<std::string_view, int> uses;
  for (const std::string& name : layout.names) ++uses[name];
  std::vector<Column> columns(layout.contents.size());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    Column& column = columns[c];
    column.named = !layout.names.empty() && !layout.names[c].empty();
    column.name = !column.named ? fmt::format("column {}", c + 1)
                  : uses[layout.names[c]] > 1
                      ? fmt::format("{} (column {})", layout.names[c], c + 1)
                      : layout.names[c];
  }
  return columns;
}

/// A whole number that a double holds exactly.
std::optional<double> hash_of(std::string_view cell) {
  if (cell.empty()) return std::nullopt;
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  for (const unsigned char byte : cell) hash = (hash ^ byte) * 0x100000001b3;
  return double((hash ^ hash >> 53) % (std::uint64_t{1} << 53));
}

void read_columns(Table& table, const TableForm& form, const Remarks& remarks) {
  const std::vector<Marks> marks = count_marks(table, form);
  const std::vector<char> decimals = form.decimal ? std::vector<char>(marks.size(), *form.decimal)
                                                  : find_decimals(marks, table.body.delimiter);
  table.columns = name_columns(table.body.layout);
  for (std::size_t c = 0; c < marks.size(); ++c) {
    table.columns[c].type = type_of(marks[c]);
    table.columns[c].decimal = decimals[c];
    table.columns[c].values.reserve(table.rows);
  }
  Tally skipped;
  for_data_rows(table.body, [&](const Row& row) {
    if (row.blank && !form.empty_rows_are_missing) return skipped.add(row, 0);
    for (std::size_t c = 0; c < marks.size(); ++c) {
      Column& column = table.columns[c];
      if (column.type == ColumnType::empty) continue;
      const bool numbers = column.type == ColumnType::numbers;
      const auto value = numbers ? read_number(row[c], decimals[c]) : hash_of(row[c]);
      column.values.push_back(value.value_or(NAN));
      if (!value) column.missing.add(row, c);
    }
  });
  if (skipped.count > 0) {
    remarks.note(
        fmt::format("Empty rows are skipped: {}, the first in line {}. If they stand for "
                    "missing values, give --empty-rows missing.",
                    skipped.count, skipped.line));
  }
}

void check_header(const Body& body, const TableForm& form, const Remarks& remarks) {
  const Layout& layout = body.layout;
  if (layout.may_be_header) {
    remarks.note(fmt::format("Line {} is read as data. If it names the columns, give --header.",
                             layout.first_line));
  }
  if (layout.rows_above > 3) {
    remarks.warn(fmt::format(
        "{} rows of numbers above line {} are unlike those below, and are not read. For "
        "those, pipe in the output of head -n {}.",
        layout.rows_above, layout.first_line, layout.first_line - 1));
  }
  if (!layout.misfit || layout.misfit->cells.size() < 2) return;
  const std::size_t names = layout.misfit->cells.size();
  if (body.delimiter == ',' && !form.delimiter) {
    throw FormError(
        fmt::format("line {} has {} cells under {} names", layout.first_line, layout.width, names),
        "if its numbers have decimal commas, save it with semicolons between the cells; if not, "
        "give --delimiter comma");
  }
  remarks.note(fmt::format("Line {} has {} names for {} columns, so the columns go by number.",
                           layout.misfit->line, names, layout.width));
}

}  // namespace

Table parse_table(std::string_view text, const TableForm& form, const Remarks& remarks) {
  const char delimiter = form.delimiter ? *form.delimiter : find_delimiter(text, form.decimal);
  std::vector<Row> rows = first_rows(text, delimiter);
  for (const Row& row : rows) {
    check_quotes(row);
    if (row.cells.size() <= max_columns) continue;
    refuse("line {} passes the limit of {} columns: a series runs down a column", row.line,
           max_columns);
  }
  Table table{{text, delimiter, find_layout(std::move(rows), delimiter, form.header)},
              form.empty_rows_are_missing};
  check_header(table.body, form, remarks);
  table.body.last_line = find_last_line(table.body, remarks);
  read_columns(table, form, remarks);
  return table;
}

std::vector<std::string_view> cells_of(const Table& table, std::size_t column, std::size_t rows) {
  std::vector<std::string_view> cells;
  Body body = table.body;
  for_data_rows(body, [&](const Row& row) {
    if (!row.blank || table.empty_rows_are_missing) cells.push_back(row[column]);
    if (cells.size() == rows) body.last_line = row.line;
  });
  return cells;
}

}  // namespace console
