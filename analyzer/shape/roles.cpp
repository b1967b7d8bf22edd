// A column is an index if its name and its values agree on that, or if its values leave no doubt.
#include "shape/roles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "console/table/cell.hpp"
#include "shape/walk.hpp"

namespace analyzer {
namespace {

/// Words of a time axis that name measurements too, as in "response time".
constexpr std::string_view clock_words = " time elapsed seconds zeit ";
constexpr std::string_view calendar_names = " day doy weekday week quarter hour minute ";
/// Some are also units, or short for other things: millimetres, or the heart rate.
constexpr std::string_view calendar_words =
    " month mon mo mm day dy dd doy weekday week quarter qtr hour hr hh minute mn second monat tag "
    "mes mois jour stunde heure hora ";
constexpr std::string_view counter_names =
    " index idx row rownames obs no nr # n frame step sample day ";

/// The name in small letters, without a unit in brackets.
std::string bare_name(const Column& column) {
  if (!column.named) return "";
  return lower_case(
      trimmed(std::string_view(column.name).substr(0, column.name.find_first_of("(["))));
}

std::vector<std::string> words_in_name(const Column& column) {
  const std::string name = bare_name(column);
  std::vector<std::string> words;
  for (std::size_t start = 0; start < name.size();) {
    const std::size_t end = std::min(name.find_first_of(" _.-/:", start), name.size());
    if (end > start) words.push_back(name.substr(start, end - start));
    start = end + 1;
  }
  return words;
}

/// Such as "time", "elapsed_s" or "UTC time".
bool names_only_a_clock(const Column& column) {
  return has_word(column, clock_words) &&
         std::ranges::all_of(words_in_name(column), [](const std::string& word) {
           return is_listed(word, clock_words) ||
                  is_listed(word, " stamp utc gmt gps local unix in s sec ms us ns min h days ");
         });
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

/// Here and below, `leads` says that the column is the table's first.
bool is_time(const Column& column, const Walk& walk, bool leads) {
  const std::string name = bare_name(column);
  const bool years = is_year(walk.low) && is_year(walk.high);
  const bool dates = std::ranges::all_of(column.values, is_packed_date);
  if (is_listed(name, " year yr yy yyyy date ") && (years || dates)) return true;
  if (years && walk.onward.count == 0 && has_word(column, " year yr yy yyyy ")) return true;
  if (!walk.ordered()) return false;
  if (dates || name == "t" || names_only_a_clock(column)) return true;
  if (has_word(column, clock_words) && (walk.even() || (walk.steady && leads))) return true;
  if (has_word(column, " date datetime timestamp epoch millis micros mjd jd datum fecha ")) {
    return true;
  }
  if (has_word(column, " year yr yy yyyy jahr ") && (years || walk.steady)) return true;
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

bool is_calendar_part(const Column& column, const Walk& walk, bool follows_one) {
  if (walk.low < 0 || walk.high > 366 || !walk.whole) return false;
  const std::string name = bare_name(column);
  // Rows that are far apart in time show no count.
  if (follows_one && is_listed(name, " day dd dy hour hh minute ")) return true;
  if (is_listed(name, " month monat ") && walk.high <= 12) return true;
  if (is_listed(name, calendar_names) && walk.ordered()) return true;
  if (has_word(column, calendar_words)) {
    return walk.low == walk.high || (walk.steady && walk.paced);
  }
  // Under a name of its own, such as "mote", a cycle of twelve may as well be a key.
  constexpr std::array last_of_cycle{12.0, 23.0, 24.0, 31.0, 52.0, 53.0, 59.0, 365.0, 366.0};
  return name.size() <= 1 && walk.ordered() && walk.even() && walk.back.count > 0 &&
         walk.low <= 1 && std::ranges::find(last_of_cycle, walk.high) != last_of_cycle.end();
}

bool is_counter(const Column& column, const Walk& walk, bool leads, bool table_has_names) {
  const std::string name = bare_name(column);
  if (name == "identifier" && walk.whole) return true;
  if (!walk.ordered()) return false;
  if ((table_has_names && !column.named) || name.starts_with("unnamed:")) return true;
  if (is_listed(name, counter_names) && (walk.whole || walk.steady)) return true;
  if (has_word(column, " counter seq sequence seqno record recno tick ticks ") && walk.whole) {
    return true;
  }
  if (has_word(column, " id no nr number ") && walk.whole && leads) return true;
  if (!walk.paced) return false;
  if (walk.even()) return walk.onward.count >= 4;
  // Further right, a steady rise is more likely a trend, unless it counts by ones.
  const bool by_ones = walk.whole && walk.onward.least == 1 && walk.stays == 0;
  return walk.steady && walk.onward.count >= 12 && (leads || by_ones);
}

/// Its name or its values are those of an index, but not both.
bool may_be_index(const Column& column, const Walk& walk, bool leads) {
  const bool has_unit = column.name.find_first_of("([") != std::string::npos;
  const std::string name = bare_name(column);
  if ((name == "id" || is_listed(name, calendar_names)) && walk.whole && !has_unit) return true;
  if (!walk.ordered()) return false;
  if (has_word(column, clock_words) || is_listed(name, counter_names)) return true;
  if (has_word(column, calendar_words) && walk.whole && walk.back.count > 0) return true;
  return walk.back.count + walk.stays == 0 && walk.onward.count >= 24 && (walk.whole || leads);
}

Role role_of_text(ColumnType type) {
  if (type == ColumnType::dates) return Role::time;
  if (type == ColumnType::calendar_parts) return Role::calendar_part;
  return type == ColumnType::words ? Role::words : Role::none;
}

}  // namespace

Roles find_roles(const Table& table) {
  const bool has_names = !table.body.layout.names.empty();
  Roles roles;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const Column& column = table.columns[c];
    Role& role = roles.of_column.emplace_back(role_of_text(column.type));
    if (column.type != ColumnType::numbers) continue;
    const Walk walk = walk_of(column.values);
    const bool leads = c == 0;
    const bool follows_part = !leads && roles.of_column[c - 1] == Role::calendar_part;
    role = is_time(column, walk, leads)                   ? Role::time
           : is_calendar_part(column, walk, follows_part) ? Role::calendar_part
           : is_counter(column, walk, leads, has_names)   ? Role::counter
                                                          : Role::signal;
    if (role == Role::signal && may_be_index(column, walk, leads)) roles.doubtful.push_back(c);
  }
  return roles;
}

bool has_word(const Column& column, std::string_view list) {
  return std::ranges::any_of(words_in_name(column),
                             [&](const std::string& word) { return is_listed(word, list); });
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
