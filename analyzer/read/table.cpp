// A table as text, with a series in each numeric column.
#include <algorithm>
#include <array>
#include <cmath>

#include "read/cell.hpp"
#include "read/encoding.hpp"
#include "read/layout.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t max_cells = 1 << 27;
constexpr std::size_t max_summary_rows = 5;

struct Table {
  std::string_view text;
  char delimiter;
  Layout layout;
  std::size_t last_line = SIZE_MAX;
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

/// The numbers of a column, by the decimal mark that they need.
struct Marks {
  Tally point;
  Tally comma;
  Tally either;   ///< With two values, as 1,234 has.
  Tally neither;  ///< Without a mark.

  [[nodiscard]] bool any() const {
    return point.count + comma.count + either.count + neither.count > 0;
  }
};

struct Column {
  std::vector<double> values;
  Tally missing;
  std::size_t labels = 0;
};

void check_quotes(const Row& row) {
  if (!row.open_quote) return;
  refuse("the table is truncated or corrupt: a quote in line {} never closes", row.line);
}

template <typename Visit>
void for_data_rows(const Table& table, Visit visit) {
  Rows rows(table.text, table.delimiter);
  for (Row row; rows.next(row) && row.line <= table.last_line;) {
    check_quotes(row);
    if (row.line >= table.layout.first_line && !row.comment) visit(row);
  }
}

template <std::size_t N>
bool is_one_of(std::string_view cell, const std::array<std::string_view, N>& words) {
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return cell.size() < 16 && std::ranges::find(words, lower_case(cell)) != words.end();
}

bool is_summary(const Row& row, const Layout& layout) {
  constexpr std::array words{"total"sv, "totals"sv, "grand total"sv,
                             "sum"sv,   "mean"sv,   "average"sv};
  return starts_with_word(row, layout) ||
         std::ranges::any_of(row.cells, [&](auto cell) { return is_one_of(cell, words); });
}

/// Leaves out the totals and remarks below the data, and refuses a table that stops within a row.
std::size_t find_last_line(const Table& table, const Sink& sink) {
  const Layout& layout = table.layout;
  std::size_t last_line = layout.first_line;
  std::size_t summaries = 0;
  Tally footer;
  std::size_t previous_cells = 0;
  std::size_t cut_line = 0;
  for_data_rows(table, [&](const Row& row) {
    if (row.blank) return;
    const bool numbers = has_number(row);
    const bool full = row.cells.size() >= layout.width;
    const bool dated = layout.contents[0] == Content::codes && has_digit(row[0].substr(0, 1));
    cut_line = !full && previous_cells >= layout.width && (numbers || dated) ? row.line : 0;
    previous_cells = row.cells.size();
    const bool summary = is_summary(row, layout);
    const bool data = summary ? numbers && ++summaries > max_summary_rows
                              : numbers || (full && !has_stray_text(row, layout));
    if (!summary) summaries = 0;
    if (data) {
      last_line = row.line;
      footer = {};
    } else {
      footer.add(row, 0);
    }
  });
  if (cut_line > 0 && !table.text.ends_with('\n')) {
    refuse("the table is truncated: it stops within line {}", cut_line);
  }
  if (footer.count > 0 && footer.line > last_line) {
    sink.note(fmt::format("The rows from line {} on ({}) are not read as data.", footer.line,
                          quote(footer.cell)));
  }
  return last_line;
}

/// Cells past the last column mean that a number or a name was split, unless a remark was.
void check_width(const Row& row, const Layout& layout) {
  const std::size_t columns = layout.contents.size();
  if (row.filled <= columns) return;
  if (layout.contents.back() == Content::words && !is_number(row[row.filled - 1])) return;
  refuse(
      "line {} has {} cells, and the table has {} columns: put quotes around a cell that holds "
      "the delimiter, or give --delimiter",
      row.line, row.filled, columns);
}

std::vector<Marks> count_marks(const Table& table) {
  std::vector<Marks> marks(table.layout.contents.size());
  std::uint64_t cells = 0;
  for_data_rows(table, [&](const Row& row) {
    cells += marks.size();
    if (cells > max_cells) refuse("the table passes the limit of {} cells: split it", max_cells);
    check_width(row, table.layout);
    for (std::size_t c = 0; c < std::min(row.filled, marks.size()); ++c) {
      const auto point = read_number(row[c], '.');
      const auto comma = read_number(row[c], ',');
      if (!point && !comma) continue;
      Marks& m = marks[c];
      (!comma ? m.point : !point ? m.comma : point == comma ? m.neither : m.either).add(row, c);
    }
  });
  return marks;
}

/// A column's own numbers decide, and failing them those of the other columns.
char find_decimal(const Marks& own, std::optional<char> of_others, char delimiter) {
  constexpr const char* way_out = "give --decimal point or --decimal comma";
  if (own.point.count > 0 && own.comma.count > 0) {
    refuse("{} in line {} and {} in line {} differ in their decimal mark: {}",
           quote(own.point.cell), own.point.line, quote(own.comma.cell), own.comma.line, way_out);
  }
  if (own.point.count > 0) return '.';
  if (own.comma.count > 0) return ',';
  if (of_others) return *of_others;
  // Where all numbers have the mark, the readings differ by a factor that no result depends on.
  const bool usual = delimiter == ',' && own.either.cell.find(',') == std::string_view::npos;
  if (own.either.count == 0 || own.neither.count == 0 || usual) return '.';
  refuse("{} in line {} is ambiguous, since its mark may part thousands or decimals: {}",
         quote(own.either.cell), own.either.line, way_out);
}

std::vector<char> find_decimals(const Table& table, const std::vector<Marks>& marks) {
  const bool points = std::ranges::any_of(marks, [](auto& m) { return m.point.count > 0; });
  const bool commas = std::ranges::any_of(marks, [](auto& m) { return m.comma.count > 0; });
  std::optional<char> shared;
  if (points != commas) shared = points ? '.' : ',';
  std::vector<char> decimals(marks.size());
  for (std::size_t c = 0; c < marks.size(); ++c) {
    decimals[c] = find_decimal(marks[c], shared, table.delimiter);
  }
  return decimals;
}

std::vector<Column> read_columns(const Table& table, const ReadOptions& options, const Sink& sink) {
  const std::vector<Marks> marks = count_marks(table);
  const std::vector<char> decimals = options.decimal
                                         ? std::vector<char>(marks.size(), *options.decimal)
                                         : find_decimals(table, marks);
  std::vector<Column> columns(marks.size());
  Tally skipped;
  for_data_rows(table, [&](const Row& row) {
    if (row.blank && !options.empty_rows_are_missing) return skipped.add(row, 0);
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (!marks[c].any()) continue;
      const auto value = read_number(row[c], decimals[c]);
      columns[c].values.push_back(value.value_or(NAN));
      if (value) continue;
      columns[c].missing.add(row, c);
      columns[c].labels += !is_missing(row[c]);
    }
  });
  if (skipped.count > 0) {
    sink.note(
        fmt::format("Empty rows are skipped: {}, the first in line {}. If they stand for "
                    "missing values, give --empty-rows missing.",
                    skipped.count, skipped.line));
  }
  return columns;
}

bool is_series(const Column& column) {
  const std::size_t numbers = column.values.size() - column.missing.count;
  return numbers > 0 && numbers >= column.labels;
}

/// Such as 20240131.
bool is_date(double x) {
  if (!(x > 19000000 && x < 21000000) || x != std::floor(x)) return false;
  const int month = int(x) / 100 % 100;
  const int day = int(x) % 100;
  return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/// Dates and row numbers that are written as plain numbers.
bool is_axis(const Column& column, std::string_view name) {
  constexpr std::array names{""sv,     "date"sv, "datetime"sv, "time"sv, "timestamp"sv, "t"sv,
                             "year"sv, "day"sv,  "index"sv,    "id"sv,   "row"sv};
  const bool named = is_one_of(trimmed(name.substr(0, name.find_first_of("(["))), names);
  return (named || std::ranges::all_of(column.values, is_date)) && column.values.size() > 1 &&
         std::ranges::adjacent_find(column.values, [](double a, double b) { return !(a < b); }) ==
             column.values.end();
}

Signal to_signal(const Column& column, std::string name, Blocks blocks) {
  Moments moments(blocks, Shape::series);
  moments.add(column.values);
  Signal signal{std::move(name), fmt::format("table, {} rows", column.values.size()),
                std::move(moments).finish()};
  if (const Tally& first = column.missing; first.count > 0) {
    signal.notes.push_back(fmt::format("The first missing value is in line {}: {}.", first.line,
                                       first.cell.empty() ? "an empty cell" : quote(first.cell)));
  }
  return signal;
}

Table find_table(std::string_view text, const ReadOptions& options, const Sink& sink) {
  Table table{
      text, options.delimiter ? *options.delimiter : find_delimiter(text, options.decimal), {}};
  const std::vector<Row> rows = first_rows(text, table.delimiter);
  for (const Row& row : rows) {
    check_quotes(row);
    if (row.cells.size() <= max_series) continue;
    refuse("line {} passes the limit of {} columns: a series runs down a column", row.line,
           max_series);
  }
  table.layout = find_layout(rows, options.header);
  if (table.layout.short_header > 1 && table.delimiter == ',' && !options.delimiter) {
    refuse(
        "line {} has {} cells under {} names. If its numbers have decimal commas, save it with "
        "semicolons between the cells; if not, give --delimiter comma",
        table.layout.first_line, table.layout.width, table.layout.short_header);
  }
  if (table.layout.may_be_header) {
    sink.note(fmt::format("Line {} is read as data. If it names the columns, give --header.",
                          table.layout.first_line));
  }
  table.last_line = find_last_line(table, sink);
  if (table.last_line == table.layout.first_line && table.layout.width > options.blocks.n) {
    refuse("its numbers stand in one row, and a series runs down a column: transpose it");
  }
  return table;
}

}  // namespace

void read_table(Input& input, const ReadOptions& options, const Sink& sink) {
  const std::string text = read_text(input);
  const Table table = find_table(text, options, sink);
  const std::vector<std::string>& names = table.layout.names;
  const std::vector<Column> columns = read_columns(table, options, sink);
  auto series = std::ranges::count_if(columns, is_series);
  if (series == 0) refuse("no column of it is mostly numbers: check --delimiter and --decimal");

  for (std::size_t c = 0; c < columns.size(); ++c) {
    const bool named = !names.empty() && !names[c].empty();
    const std::string name = named ? names[c] : fmt::format("column {}", c + 1);
    if (!is_series(columns[c])) {
      if (named || !columns[c].values.empty()) {
        sink.note(fmt::format("{} is left out: it is not a column of numbers.", quote(name)));
      }
    } else if (series > 1 && is_axis(columns[c], names.empty() ? name : names[c])) {
      sink.note(fmt::format("{} is left out: it counts time or rows.", quote(name)));
      --series;
    } else {
      sink.signal(to_signal(columns[c], name, options.blocks));
    }
  }
}

}  // namespace analyzer
