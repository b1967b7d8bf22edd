#include "console/table/layout.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "console/remarks.hpp"
#include "console/table/cell.hpp"
#include "console/table/names.hpp"

namespace console {
namespace {

/// Judges by the rows that hold a number, which leaves out titles and headers.
Layout survey(const std::vector<Row>& rows) {
  std::map<std::size_t, std::size_t> widths;
  std::vector<std::array<std::size_t, 3>> counts;
  for (const Row& row : rows) {
    if (row.comment || !has_number(row)) continue;
    ++widths[row.cells.size()];
    counts.resize(std::max(counts.size(), row.cells.size()));
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      if (is_missing(row[c])) continue;
      const Content text = has_digit(row[c]) ? Content::codes : Content::words;
      ++counts[c][std::size_t(is_number(row[c]) ? Content::numbers : text)];
    }
  }
  if (widths.empty()) {
    throw FormError("it is text, but no table, since no cell in its first rows is a number",
                    "if it has a delimiter that was missed, give --delimiter");
  }
  Layout layout;
  layout.width = std::max_element(widths.rbegin(), widths.rend(), [](auto a, auto b) {
                   return a.second < b.second;
                 })->first;
  for (const auto& count : counts) {
    const auto* most = std::ranges::max_element(count);
    layout.contents.push_back(*most == 0 ? Content::words : Content(most - count.begin()));
  }
  return layout;
}

bool is_plain_data(const Row& row, const Layout& layout) {
  return !row.comment && row.cells.size() >= layout.width && has_number(row) &&
         !has_stray_text(row, layout) && !starts_with_word(row, layout);
}

/// A line of dashes or the like, under a header or around it.
bool is_rule(const Row& row) {
  const auto drawn = [](std::string_view cell) {
    return cell.find_first_not_of("-=_+|:~ ") == std::string_view::npos;
  };
  const auto is_long = [](std::string_view cell) { return cell.size() >= 3; };
  return std::ranges::all_of(row.cells, drawn) && std::ranges::any_of(row.cells, is_long);
}

bool is_led_by_digit(const Row& row) {
  return !row.comment && (is_number(row[0]) || is_date(row[0])) && has_number(row);
}

/// Leaves out rules, and whatever follows a heading or comment below some data, since that may be a
/// larger table of another form. The details of an export start with words, and are fewer than 30.
void keep_first_table(std::vector<Row>& rows) {
  std::erase_if(rows, is_rule);
  std::size_t numeric = 0;
  std::size_t led_by_digit = 0;
  std::size_t width = 0;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const Row& row = rows[r];
    const bool below_data = led_by_digit >= 8 || numeric >= 30;
    if (row.comment && below_data && !is_number(row[0])) return rows.resize(r);
    if (row.comment) continue;
    const bool numbers = has_number(row);
    if (below_data) {
      const bool after_gap = row.line > rows[r - 1].line + 1;
      const bool heads = !numbers && !starts_with_digit(row[0]) &&
                         std::ranges::count_if(row.cells, is_label) >= (after_gap ? 1 : 2);
      if (heads || (after_gap && row.cells.size() != width)) return rows.resize(r);
    }
    if (!numbers) continue;
    ++numeric;
    led_by_digit += is_led_by_digit(row);
    width = row.cells.size();
  }
}

/// Details of an export, such as "Rate,48000", can look like data, but a header follows them.
std::size_t first_plain_row(const std::vector<Row>& rows, const Layout& layout) {
  std::size_t from = 0;
  for (std::size_t r = 0; r < std::min<std::size_t>(rows.size(), 30); ++r) {
    if (is_plain_data(rows[r], layout) && has_digit(rows[r][0])) break;
    const bool data_follows = r + 1 < rows.size() && is_plain_data(rows[r + 1], layout);
    if (!data_follows || !is_full_header(rows[r], layout)) continue;
    from = r;
    break;
  }
  for (std::size_t r = from; r < rows.size(); ++r) {
    if (is_plain_data(rows[r], layout)) return r;
  }
  const auto any = [](const Row& row) { return !row.comment && has_number(row); };
  return std::ranges::find_if(rows, any) - rows.begin();
}

/// pandas names the columns 0, 1, 2, … where they have no names, and leaves its index without one.
bool counts_columns(const Row& row, const Row& next) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  for (std::size_t c = first; c < row.cells.size(); ++c) {
    if (row[c] != std::to_string(c - first)) return false;
  }
  const auto has_point = [](std::string_view cell) { return cell.find('.') != cell.npos; };
  return row.cells.size() > 1 &&
         std::all_of(next.cells.begin() + first, next.cells.end(), has_point);
}

/// Nothing but digits, as in names such as 2023 and 2024.
bool is_whole(const Row& row) {
  return std::ranges::all_of(row.cells, [](std::string_view cell) {
    return cell.find_first_not_of("0123456789") == cell.npos;
  });
}

/// Its numbers count up by one, as years do from three of them on, and other names from six. Years
/// may count down too.
bool counts_up(const Row& row) {
  std::vector<double> numbers;
  for (const std::string_view cell : row.cells) {
    const auto number = read_number(cell, '.');
    if (!number) continue;
    numbers.push_back(*number);
  }
  if (!numbers.empty() && numbers.back() > 1500 && numbers.back() < numbers[0]) {
    std::ranges::reverse(numbers);
  }
  const auto breaks = [](double number, double next) { return next != number + 1; };
  if (std::ranges::adjacent_find(numbers, breaks) != numbers.end()) return false;
  return numbers.size() >= 3 && (numbers[0] > 1500 ? numbers[0] < 2200 : numbers.size() >= 6);
}

/// Numbers that name columns: those of pandas, or a count that no row below repeats.
bool has_numbered_header(std::span<const Row> rows) {
  return counts_columns(rows[0], rows[1]) ||
         (counts_up(rows[0]) && std::ranges::none_of(rows.subspan(1), counts_up) &&
          !std::ranges::all_of(rows, is_whole));
}

}  // namespace

bool is_full_header(const Row& row, const Layout& layout) {
  for (std::size_t c = 0; c < layout.width; ++c) {
    if (layout.contents[c] == Content::numbers && !is_label(row[c])) return false;
  }
  return !has_number(row) && row.cells.size() >= layout.width;
}

bool has_stray_text(const Row& row, const Layout& layout) {
  for (std::size_t c = 0; c < std::min(row.cells.size(), layout.contents.size()); ++c) {
    if (layout.contents[c] == Content::numbers && is_label(row[c])) return true;
  }
  return false;
}

bool starts_with_word(const Row& row, const Layout& layout) {
  return layout.contents[0] != Content::words && !has_digit(row[0]) && is_label(row[0]);
}

Layout find_layout(std::vector<Row> rows, char delimiter, bool headed) {
  keep_first_table(rows);
  Layout layout = survey(rows);
  std::size_t first = first_plain_row(rows, layout);
  std::optional<std::size_t> header;
  // Rows with missing or spoilt cells may stand between the header and the first plain row.
  for (std::size_t r = first; r-- > 0 && !header;) {
    const Row& row = rows[r];
    const bool under_header = r > 0 && is_full_header(rows[r - 1], layout);
    const bool heads = has_number(row)
                           ? starts_with_word(row, layout) && !under_header
                           : has_stray_text(row, layout) || starts_with_word(row, layout);
    if (heads || row.comment || row.cells.size() < (under_header ? 1 : layout.width)) {
      header = r;
    } else if (layout.contents[0] != Content::codes || std::ranges::any_of(row.cells, has_digit)) {
      first = r;
    }
  }
  // A title may stand above a header of numbers.
  const bool unnamed = !header || rows[*header].comment ||
                       2 * rows[*header].filled <= std::max<std::size_t>(layout.width, 2);
  if (unnamed && first + 1 < rows.size() &&
      ((headed && !header) || has_numbered_header(std::span(rows).subspan(first)))) {
    header = first++;
  }
  layout.may_be_header = !header && first + 1 < rows.size() && is_whole(rows[first]) &&
                         std::none_of(rows.begin() + first + 1, rows.end(), is_whole);
  layout.first_line = rows[first].line;
  layout.rows_above = std::ranges::count_if(std::span(rows).first(first), is_led_by_digit);
  if (header) take_names(rows, *header, delimiter, layout);

  const std::size_t columns =
      std::max({layout.width, layout.names.size(), rows[first].cells.size()});
  layout.contents.resize(columns, Content::words);
  if (!layout.names.empty()) layout.names.resize(columns);
  return layout;
}

}  // namespace console
