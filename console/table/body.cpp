#include "console/table/body.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"

namespace console {
namespace {

using namespace std::string_view_literals;

/// More rows than this that start with a word are data.
constexpr std::size_t max_summary_rows = 5;

bool names_a_total(std::string_view cell) {
  constexpr std::array words{"total"sv, "totals"sv, "grand total"sv,
                             "sum"sv,   "mean"sv,   "average"sv};
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return cell.size() >= 3 && cell.size() < 12 && !has_digit(cell) &&
         std::ranges::find(words, lower_case(cell)) != words.end();
}

bool is_summary(const Row& row, const Layout& layout) {
  return starts_with_word(row, layout) || std::ranges::any_of(row.cells, names_a_total);
}

/// The next row that is neither blank nor a comment.
bool next_filled(Rows& rows, Row& row) {
  while (rows.next(row)) {
    check_quotes(row);
    if (!row.blank && !row.comment) return true;
  }
  return false;
}

/// Whether the row is no part of this table, but may start another. `rest` has the rows below it.
bool is_heading(const Row& row, bool numbers, bool after_gap, Rows rest, const Layout& layout) {
  if (numbers) {
    if (!after_gap) return false;
    const bool other_width = row.cells.size() < layout.width || row.filled > layout.contents.size();
    Row next;
    return starts_with_word(row, layout) ||
           (other_width && next_filled(rest, next) && next.cells.size() == row.cells.size());
  }
  if (starts_with_digit(row[0])) return false;
  if (!has_stray_text(row, layout)) {
    return after_gap && std::ranges::count_if(row.cells, is_label) == 1 &&
           std::ranges::none_of(row.cells, is_date);
  }
  // A logger that fails writes the same word in every cell.
  const auto first = std::ranges::find_if(row.cells, is_label);
  const auto other = [&](std::string_view cell) { return cell != *first && is_label(cell); };
  const bool names = starts_with_word(row, layout) || is_full_header(row, layout);
  return after_gap || (names && std::ranges::any_of(row.cells, other));
}

/// Whether there is more below a heading than remarks and totals.
bool table_follows(Rows rest, const Layout& layout) {
  std::size_t plain = 0;
  std::size_t any = 0;
  for (Row row; plain < 2 && any <= max_summary_rows && next_filled(rest, row);) {
    if (!has_number(row)) continue;
    plain += !is_summary(row, layout);
    any += std::ranges::count_if(row.cells, is_label) <= 1;
  }
  return plain == 2 || any > max_summary_rows;
}

/// The comments between two rows of data, apart from rows that are commented out.
struct Interlude {
  std::size_t line = 0;
  std::string_view cell;
  bool header = false;  ///< One of them names the columns.
};

/// As `next_filled`. Between spaces, prose may have as many words as there are columns, so it is a
/// header only below an empty line, or where the table's own header is a comment.
bool next_after_comments(Rows& rows, Row& row, const Body& body, Interlude& comments) {
  const Layout& layout = body.layout;
  bool may_head = (body.delimiter != ' ' && layout.width > 1) ||
                  (!layout.header.empty() && layout.header[0].comment);
  comments = {};
  while (rows.next(row)) {
    check_quotes(row);
    if (!row.blank && !row.comment) return true;
    may_head |= !row.comment;
    if (row.blank ||
        (has_number(row) && !has_stray_text(row, layout) && !starts_with_word(row, layout)))
      continue;
    if (comments.line == 0) comments = {row.line, row[0]};
    comments.header |= may_head && row.filled == layout.width && is_full_header(row, layout) &&
                       !repeats_header(row, layout);
  }
  return false;
}

/// The rows that are left out since the last row of data.
struct Footer {
  std::size_t line = 0;
  std::string_view cell;
  bool table = false;
};

void report(const Footer& footer, const Remarks& remarks) {
  if (footer.table) {
    remarks.warn(
        fmt::format("A second table starts in line {0} ({1}), and is not read. For that one, pipe "
                    "in the output of tail -n +{0}.",
                    footer.line, quote(footer.cell)));
  } else if (footer.line > 0) {
    remarks.note(fmt::format("The rows from line {} on ({}) are not read as data.", footer.line,
                             quote(footer.cell)));
  }
}

}  // namespace

bool repeats_header(const Row& row, const Layout& layout) {
  return std::ranges::any_of(layout.header, [&](const Row& header) {
    return row.cells == header.cells && std::ranges::any_of(row.cells, is_label);
  });
}

std::size_t find_last_line(const Body& body, const Remarks& remarks) {
  const Layout& layout = body.layout;
  Rows rows(body.text, body.delimiter);
  Row row;
  while (next_filled(rows, row) && row.line < layout.first_line) continue;
  const std::string_view first_cell = row[0];

  std::size_t last_line = row.line;
  std::size_t previous_line = row.line;
  std::size_t previous_cells = row.cells.size();
  std::size_t summaries = 0;
  std::size_t cut_line = 0;
  std::size_t repeated_header = 0;
  std::size_t first_comment = 0;
  std::string_view previous_cell = first_cell;
  bool spaced = false;  // Gaps part rows of data, and so mark nothing.
  Footer footer;
  for (Interlude comments; next_after_comments(rows, row, body, comments);) {
    const bool after_gap = row.line > std::exchange(previous_line, row.line) + 1;
    const bool numbers = has_number(row);
    const bool starts_again = std::exchange(previous_cell, row[0]) != first_cell &&
                              row[0] == first_cell && layout.width > 1;
    if (comments.line > 0 && numbers && (comments.header || starts_again)) {
      if (footer.line == 0) footer = {comments.line, comments.cell};
      footer.table = true;
      break;
    }
    if (first_comment == 0) first_comment = comments.line;
    if (footer.line == 0) footer = {row.line, row[0]};
    if (repeats_header(row, layout)) {
      Row next;
      Rows rest = rows;
      footer.table = next_filled(rest, next) && next[0] == first_cell;
      if (footer.table) break;
      if (repeated_header == 0) repeated_header = row.line;
      continue;
    }
    if (is_heading(row, numbers, after_gap && !spaced, rows, layout)) {
      footer.table = table_follows(rows, layout);
      if (footer.table) break;
    }

    const bool full = row.cells.size() >= layout.width;
    const bool dated = layout.contents[0] == Content::codes && starts_with_digit(row[0]);
    cut_line = !full && previous_cells >= layout.width && (numbers || dated) ? row.line : 0;
    previous_cells = row.cells.size();
    const bool summary = is_summary(row, layout);
    const bool lone_cell = row.cells.size() == 1 && layout.width > 2;
    const bool data = summary ? numbers && ++summaries > max_summary_rows
                              : (numbers && !lone_cell) || (full && !has_stray_text(row, layout));
    if (!summary) summaries = 0;
    if (!data) continue;
    spaced = after_gap && footer.line == row.line;
    last_line = row.line;
    footer = {};
  }
  if (cut_line > 0 && !footer.table && !body.text.ends_with('\n')) {
    refuse("the table is truncated: it stops within line {}", cut_line);
  }
  if (repeated_header > 0 && repeated_header < last_line) {
    remarks.warn(fmt::format(
        "The header comes again in line {}, and the rows below it are read as more of the same "
        "table. If they are not, pipe in the output of head -n {}.",
        repeated_header, repeated_header - 1));
  }
  if (first_comment > 0 && first_comment < last_line) {
    remarks.warn(fmt::format(
        "A comment stands in line {}, and the rows below it are read as more of the same table. If "
        "they are, delete it; if not, pipe in the output of head -n {}.",
        first_comment, first_comment - 1));
  }
  report(footer, remarks);
  return last_line;
}

}  // namespace console
