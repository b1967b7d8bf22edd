#include "shape/roles.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "console/table/cell.hpp"

namespace analyzer {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Whether a list, such as " year date ", holds the word.
bool is_listed(std::string_view word, std::string_view list) {
  return !word.empty() && list.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// The name in small letters, without a unit in brackets.
std::string bare_name(const Column& column) {
  if (!column.named) return "";
  return lower_case(
      trimmed(std::string_view(column.name).substr(0, column.name.find_first_of("(["))));
}

bool has_word(const Column& column, std::string_view list) {
  const std::string name = bare_name(column);
  for (std::size_t start = 0; start < name.size();) {
    const std::size_t end = std::min(name.find_first_of(" _.-/:", start), name.size());
    if (is_listed(name.substr(start, end - start), list)) return true;
    start = end + 1;
  }
  return false;
}

/// The steps of one sign between neighbours.
struct Moves {
  std::size_t count = 0;
  double sum = 0;
  double least = infinity;
  double most = 0;
};

struct Walk {
  Moves onward;  ///< Up or down, whichever are more.
  Moves back;
  std::size_t stays = 0;
  double low = infinity;
  double high = -infinity;

  /// It goes one way, except for a few long steps back, as at a new year or a new group.
  [[nodiscard]] bool ordered() const {
    if (back.count == 0) return onward.count > 0;
    return onward.count >= 6 && onward.count >= 3 * (back.count - 1) &&
           back.least > 1.5 * onward.sum / double(onward.count);
  }
  /// To within the rounding of its digits.
  [[nodiscard]] bool even() const { return onward.most <= 1.01 * onward.least; }
};

Walk walk_of(const Column& column) {
  Walk walk;
  double previous = NAN;
  for (const double x : column.values) {
    if (std::isnan(x)) continue;
    walk.low = std::min(walk.low, x);
    walk.high = std::max(walk.high, x);
    const double step = x - std::exchange(previous, x);
    walk.stays += step == 0;
    if (step == 0 || std::isnan(step)) continue;
    Moves& moves = step > 0 ? walk.onward : walk.back;
    const double size = std::abs(step);
    moves = {moves.count + 1, moves.sum + size, std::min(moves.least, size),
             std::max(moves.most, size)};
  }
  if (walk.back.count > walk.onward.count) std::swap(walk.onward, walk.back);
  return walk;
}

/// Such as 202401, 20240131 or 202401311230.
bool is_packed_date(double x) {
  if (!(x >= 1e5 && x < 1e14) || x != std::floor(x)) return std::isnan(x);
  auto digits = std::int64_t(x);
  while (digits >= 100'000'000) digits /= 100;
  if (digits >= 1'000'000) {
    if (digits % 100 < 1 || digits % 100 > 31) return false;
    digits /= 100;
  }
  return digits > 170'000 && digits < 220'000 && digits % 100 >= 1 && digits % 100 <= 12;
}

bool is_time(const Column& column, const Walk& walk) {
  const std::string name = bare_name(column);
  const bool years = is_year(walk.low) && is_year(walk.high);
  const bool dates = std::ranges::all_of(column.values, is_packed_date);
  if (is_listed(name, " year yr yy yyyy date ") && (years || dates)) return true;
  if (years && walk.onward.count == 0 && has_word(column, " year yr yy yyyy ")) return true;
  if (!walk.ordered()) return false;
  if (dates || name == "t") return true;
  if (has_word(column,
               " date datetime time timestamp year yr yy yyyy epoch elapsed seconds mjd jd datum "
               "zeit jahr fecha ")) {
    return true;
  }
  if (years && walk.onward.count >= 4) {
    const bool steady = walk.onward.most <= 1 && walk.onward.most < 1.5 * walk.onward.least;
    if (walk.even() || (steady && walk.onward.count >= 12)) return true;
  }
  // Seconds or milliseconds since 1970, in steps of under twelve days.
  return std::ranges::any_of(std::array{1e9, 1e12}, [&](double unit) {
    return walk.low > unit && walk.high < 2.2 * unit && walk.onward.most < unit / 1000 &&
           walk.onward.count >= 8;
  });
}

bool is_calendar_part(const Column& column, const Walk& walk) {
  if (walk.low < 0 || walk.high > 366 || !is_whole(column)) return false;
  if (has_word(column,
               " month mon mo mm day dy dd doy weekday week quarter qtr hour hr hh minute mn "
               "second monat tag ")) {
    return walk.ordered() || walk.onward.count == 0;
  }
  constexpr std::array last_of_cycle{12.0, 23.0, 24.0, 31.0, 52.0, 53.0, 59.0, 365.0, 366.0};
  return walk.ordered() && walk.even() && walk.back.count > 0 && walk.low <= 1 &&
         std::ranges::find(last_of_cycle, walk.high) != last_of_cycle.end() &&
         !has_name_of_groups(column);
}

bool is_counter(const Column& column, const Walk& walk, bool table_has_names) {
  if (is_listed(bare_name(column), " id identifier ") && is_whole(column)) return true;
  if (!walk.ordered()) return false;
  const bool unnamed_index = table_has_names && !column.named;
  if (unnamed_index || bare_name(column).starts_with("unnamed:") ||
      is_listed(bare_name(column),
                " index idx row rownames obs no nr # n frame step sample day ")) {
    return true;
  }
  return walk.even() && walk.onward.count >= 4 && (walk.stays == 0 || walk.onward.most == 1);
}

}  // namespace

Role role_of(const Column& column, bool table_has_names) {
  switch (column.type) {
    case ColumnType::empty: return Role::none;
    case ColumnType::dates: return Role::time;
    case ColumnType::calendar_parts: return Role::calendar_part;
    case ColumnType::words: return Role::words;
    case ColumnType::numbers: break;
  }
  const Walk walk = walk_of(column);
  if (is_time(column, walk)) return Role::time;
  if (is_calendar_part(column, walk)) return Role::calendar_part;
  return is_counter(column, walk, table_has_names) ? Role::counter : Role::signal;
}

bool has_name_of_groups(const Column& column) {
  return has_word(column,
                  " id group probe sensor station site channel device node subject patient "
                  "individual unit run trial series variable parameter country entity region state "
                  "city location firm symbol ticker store ");
}

bool is_whole(const Column& column) {
  return std::ranges::none_of(column.values, [](double x) { return x > std::floor(x); });
}

bool is_year(double value) { return value >= 1500 && value <= 2200; }

}  // namespace analyzer
