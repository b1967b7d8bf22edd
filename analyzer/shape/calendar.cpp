#include "shape/calendar.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "console/table/cell.hpp"

namespace analyzer {
namespace {

/// "Month_03" is "month" and 3.
struct NumberedName {
  std::string stem;
  double number = NAN;
};

NumberedName split_name(std::string_view name) {
  constexpr const char* digits = "0123456789";
  const std::size_t start = name.find_first_of(digits);
  if (start == std::string_view::npos) return {lower_case(name)};
  const std::string_view before = name.substr(0, start);
  const std::string_view number = name.substr(start, name.find_first_not_of(digits, start) - start);
  return {lower_case(before.substr(0, before.find_last_not_of(" _.-") + 1)),
          read_number(number, '.').value_or(NAN)};
}

bool is_word_for_month(std::string_view stem) {
  return is_listed(stem, " month mon mo mm monat mes mois ");
}

/// January is 0. The months' first letters are much the same in the languages of western Europe.
bool may_name_month(std::string_view name, std::size_t month) {
  constexpr std::array<std::string_view, 12> initials{"jeg", "f", "m", "a", "m", "jg",
                                                      "jl",  "a", "s", "o", "n", "d"};
  const auto [stem, number] = split_name(name);
  if (is_word_for_month(stem)) return number == double(month + 1);
  return !stem.empty() && initials[month].find(stem[0]) != std::string_view::npos;
}

/// Where the order is no guide, it takes three letters to tell a month.
bool names_month(std::string_view name, std::size_t month) {
  constexpr std::array<std::string_view, 12> starts{
      " jan ene gen ", " feb fev ",    " mar mä mrz mrt ", " apr abr avr ", " may mai mag mei ",
      " jun giu ",     " jul lug ",    " aug ago ",        " sep set ",     " oct okt ott out ",
      " nov ",         " dec dez dic "};
  const auto [stem, number] = split_name(name);
  if (is_word_for_month(stem)) return number == double(month + 1);
  return is_listed(stem.substr(0, 3), starts[month]);
}

/// The places of the months from January on, if each is named once. A pivot sorts them as text.
Columns find_scattered_months(const std::vector<std::string>& names) {
  Columns months;
  for (std::size_t month = 0; month < 12; ++month) {
    const auto fits = [&](const std::string& name) { return names_month(name, month); };
    if (std::ranges::count_if(names, fits) != 1) return {};
    months.push_back(std::ranges::find_if(names, fits) - names.begin());
  }
  return months;
}

/// The places of the twelve months. Where they stand in a row, they may start with any month.
Columns find_months(const std::vector<std::string>& names) {
  for (std::size_t start = 0; start + 12 <= names.size(); ++start) {
    for (std::size_t first = 0; first < 12; ++first) {
      std::size_t k = 0;
      while (k < 12 && may_name_month(names[start + k], (first + k) % 12)) ++k;
      if (k < 12) continue;
      Columns months(12);
      std::iota(months.begin(), months.end(), start);
      return months;
    }
  }
  return find_scattered_months(names);
}

/// Whether the column is the sum or the mean of the others in each full row. Rounding may leave a
/// twentieth of what it varies by, and of what parts it from the column in the middle.
bool sums_up(const Table& table, std::size_t total, const Columns& columns) {
  if (columns.size() < 4) return false;
  std::vector<double> values;
  double from_sum = 0;
  double from_mean = 0;
  double from_middle = 0;
  for (std::size_t r = 0; r < std::min<std::size_t>(table.rows, 1000); ++r) {
    double sum = 0;
    for (const std::size_t c : columns) sum += c == total ? 0 : table.value(r, c);
    const double value = table.value(r, total);
    if (!std::isfinite(sum + value)) continue;
    values.push_back(value);
    from_sum = std::max(from_sum, std::abs(value - sum));
    from_mean = std::max(from_mean, std::abs(value - sum / double(columns.size() - 1)));
    from_middle =
        std::max(from_middle, std::abs(value - table.value(r, columns[columns.size() / 2])));
  }
  if (values.size() < 3) return false;
  const auto [low, high] = std::ranges::minmax(values);
  return 20 * std::min(from_sum, from_mean) < std::min(high - low, from_middle);
}

}  // namespace

Columns month_columns(const Table& table) {
  std::vector<std::string> names;
  names.reserve(table.columns.size());
  for (const Column& column : table.columns) {
    names.push_back(column.type <= ColumnType::numbers ? column.name : "");
  }
  return find_months(names);
}

std::vector<std::uint32_t> month_rows(const Table& table) {
  // Below the months may stand the seasons and the year.
  if (table.rows > 18) return {};
  for (const std::size_t c : {std::size_t{0}, table.columns.size() - 1}) {
    std::vector<std::string> names;
    for (const std::string_view cell : cells_of(table, c, table.rows)) {
      names.push_back((is_number(cell) ? table.columns[c].name : "") + std::string(cell));
    }
    const Columns months = find_months(names);
    if (!months.empty()) return {months.begin(), months.end()};
  }
  return {};
}

Columns year_columns(const Table& table, std::size_t least) {
  Columns columns;
  std::vector<double> years;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const Column& column = table.columns[c];
    const auto [stem, year] = split_name(column.name);
    if (!column.named || column.type > ColumnType::numbers || !is_year(year)) continue;
    // R puts an X before a name that is a number.
    if (!stem.empty() && !is_listed(stem, " x y yr year ")) continue;
    columns.push_back(c);
    years.push_back(year);
  }
  if (columns.size() < least) return {};
  const double step = years.back() > years[0] ? 1 : -1;
  const auto breaks = [step](double year, double next) { return next != year + step; };
  if (std::ranges::adjacent_find(years, breaks) != years.end()) return {};
  if (step < 0) std::ranges::reverse(columns);
  return columns;
}

bool names_a_step(const Column& column) {
  const auto [stem, number] = split_name(column.name);
  if (is_number(column.name) || is_calendar_part(column.name)) return true;
  return !std::isnan(number) && is_listed(stem, " q m w d h quarter month week day hour ");
}

bool are_out_of_order(const Table& table, const Columns& columns) {
  if (columns.empty()) return false;
  const std::string first_stem = split_name(table.columns[columns[0]].name).stem;
  std::vector<double> numbers;
  for (const std::size_t c : columns) {
    const auto [stem, number] = split_name(table.columns[c].name);
    if (stem != first_stem || std::isnan(number)) return false;
    numbers.push_back(number);
  }
  // Round the circle, numbers in order fall once, wherever they start.
  std::size_t falls = 0;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    falls += numbers[k] > numbers[(k + 1) % numbers.size()] ? 1 : 0;
  }
  std::ranges::sort(numbers);
  return falls > 1 && std::ranges::adjacent_find(numbers) == numbers.end();
}

Columns without_totals(const Table& table, Columns columns) {
  const auto numbered = [&](std::size_t c) { return has_digit(table.columns[c].name); };
  // Beside Q1 to Q4, or day_1 to day_31, a name without a number is something else.
  const bool steps = 2 * std::size_t(std::ranges::count_if(columns, numbered)) > columns.size();
  const auto is_total = [&](std::size_t c) {
    return has_word(table.columns[c], " total totals sum mean average avg annual ann ") ||
           (steps && !numbered(c)) || sums_up(table, c, columns);
  };
  const Columns all = columns;
  while (!columns.empty() && is_total(columns.back())) columns.pop_back();
  while (!columns.empty() && is_total(columns.front())) columns.erase(columns.begin());
  return columns.size() < 2 ? all : columns;
}

}  // namespace analyzer
