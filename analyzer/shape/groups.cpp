#include "shape/groups.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "console/encoding.hpp"

namespace analyzer {
namespace {

constexpr std::size_t max_groups = max_columns;
constexpr std::size_t min_rows_in_group = 3;
/// Each costs a pass over the rows, and keys stand to the left.
constexpr std::size_t max_candidates = 16;

/// Equal for rows that agree in these columns.
std::uint64_t fingerprint(const Table& table, const Columns& columns, std::size_t row) {
  std::uint64_t hash = 0;
  for (const std::size_t c : columns) {
    hash ^= std::bit_cast<std::uint64_t>(table.columns[c].values[row]);
    // Small whole numbers differ only in their top bits, which one product does not spread.
    for (int round = 0; round < 2; ++round) hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return hash;
}

/// The group of each row, numbered as they first appear.
struct Numbering {
  std::vector<std::uint32_t> of_row;
  std::size_t groups = 0;
  std::size_t runs = 0;  ///< Stretches of rows in one group.

  [[nodiscard]] bool stacked() const { return runs == groups; }
  [[nodiscard]] bool cyclic() const {
    for (std::size_t r = 0; r < of_row.size(); ++r) {
      if (of_row[r] != r % groups) return false;
    }
    return true;
  }
};

std::optional<Numbering> number_groups(const Table& table, const Columns& keys, std::size_t limit) {
  Numbering result;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers;
  for (std::size_t r = 0; r < table.rows; ++r) {
    const auto next = std::uint32_t(numbers.size());
    const std::uint32_t group =
        numbers.try_emplace(fingerprint(table, keys, r), next).first->second;
    if (numbers.size() > limit) return std::nullopt;
    result.runs += r == 0 || group != result.of_row.back();
    result.of_row.push_back(group);
  }
  result.groups = numbers.size();
  return result;
}

/// The rows that agree in these columns with an earlier row.
std::size_t count_repeats(const Table& table, const Columns& columns) {
  for (const std::size_t c : columns) {
    const std::vector<double>& x = table.columns[c].values;
    if (std::ranges::adjacent_find(x, std::not_fn(std::less())) == x.end()) return 0;
  }
  // A hash table with linear probing, in which 0 is a free slot.
  std::vector<std::uint64_t> seen(table.rows + table.rows / 3 + 1);
  std::size_t repeats = 0;
  for (std::size_t r = 0; r < table.rows; ++r) {
    const std::uint64_t print = fingerprint(table, columns, r) | std::uint64_t{1} << 63;
    std::size_t slot = print % seen.size();
    while (seen[slot] != 0 && seen[slot] != print) slot = slot + 1 < seen.size() ? slot + 1 : 0;
    repeats += std::exchange(seen[slot], print) != 0;
  }
  return repeats;
}

/// Whether many values of these columns come back after others have stood between.
bool starts_again(const Table& table, const Columns& columns) {
  if (count_repeats(table, columns) <= table.rows / 10) return false;
  const auto values = number_groups(table, columns, table.rows);
  return values && !values->stacked();
}

/// Whether some signal's neighbours are much closer within the groups than from row to row.
bool smooths_a_signal(const Table& table, const std::vector<Role>& roles, const Numbering& key) {
  for (std::size_t c = 0; c < std::min(roles.size(), max_candidates); ++c) {
    if (roles[c] != Role::signal) continue;
    const std::vector<double>& x = table.columns[c].values;
    std::vector<double> last(key.groups, NAN);
    double by_row = 0;
    double by_group = 0;
    for (std::size_t r = 0; r < x.size(); ++r) {
      const double step = x[r] - std::exchange(last[key.of_row[r]], x[r]);
      if (std::isnan(step) || std::isnan(x[r - 1])) continue;
      by_group += step * step;
      by_row += (x[r] - x[r - 1]) * (x[r] - x[r - 1]);
    }
    if (by_group > 0 && 2 * by_group < by_row) return true;
  }
  return false;
}

/// A column of words or whole numbers that has few values, and so may be a key.
struct Candidate {
  std::size_t column;
  bool words;
  bool named;  ///< As keys are.
  bool stacked;
  bool cyclic;
  bool smooths;
};

/// The likeliest come first.
std::vector<Candidate> find_candidates(const Table& table, const std::vector<Role>& roles) {
  std::vector<Candidate> candidates;
  std::size_t tried = 0;
  for (std::size_t c = 0; c < roles.size() && tried < max_candidates; ++c) {
    const Column& column = table.columns[c];
    const bool words = roles[c] == Role::words;
    const bool numbers = roles[c] == Role::signal || roles[c] == Role::counter;
    if (!words && !(numbers && is_whole(column))) continue;
    ++tried;
    const auto key =
        number_groups(table, {c}, std::min(table.rows / min_rows_in_group, max_groups));
    if (!key || key->groups < 2) continue;
    const bool named = has_name_of_groups(column);
    candidates.push_back({c, words, named, key->stacked(), key->cyclic(),
                          (words || named) && smooths_a_signal(table, roles, *key)});
  }
  std::ranges::stable_sort(candidates, std::greater(), [](const Candidate& key) {
    return std::tuple(key.words, key.named, key.stacked, key.cyclic);
  });
  return candidates;
}

/// Without times to go by: whether the column's own pattern or effect is that of a key.
bool looks_like_key(const Candidate& key, bool timed) {
  return key.cyclic || key.smooths || (key.words && key.named) ||
         (key.stacked && (key.words || key.named || !timed));
}

void ask(const Table& table, const Candidate& key, const Remarks& remarks) {
  remarks.warn(fmt::format(
      "{} may name groups of rows, but all rows are read as one series. For a series in each "
      "group, give --by {}. If the rows are one series, give --by none.",
      quote(table.columns[key.column].name), as_argument(table, key.column)));
}

Columns explain_repeats(const Table& table, const Columns& stamp,
                        const std::vector<Candidate>& candidates, const Remarks& remarks) {
  // Under years alone, a column that cycles may as well be the season.
  const bool by_year = stamp.size() == 1 && is_year(table.columns[stamp[0]].values[0]);
  for (const Candidate& key : candidates) {
    Columns both = stamp;
    both.push_back(key.column);
    if (count_repeats(table, both) > table.rows / 100) continue;
    if (!key.stacked && !key.named && (!key.words || by_year)) {
      ask(table, key, remarks);
      return {};
    }
    remarks.note(fmt::format(
        "The times repeat for each value of {}, so each has its own series. For one series of all "
        "rows, give --by none.",
        quote(table.columns[key.column].name)));
    return {key.column};
  }
  // Rows that merely share a day or a year follow one another.
  const auto likely = [](const Candidate& key) { return key.words || looks_like_key(key, true); };
  if (starts_again(table, stamp) || std::ranges::any_of(candidates, likely)) {
    remarks.warn(fmt::format(
        "The times in {} repeat, but all rows are read as one series. Give --by once for each "
        "column that tells the series apart, or --by none if there is just one.",
        quote(table.columns[stamp[0]].name)));
  }
  return {};
}

}  // namespace

std::vector<Group> split(const Table& table, const Columns& keys) {
  const auto numbering = number_groups(table, keys, max_groups);
  if (!numbering) refuse("--by makes more than the limit of {} groups", max_groups);
  std::vector<Group> groups(numbering->groups);
  for (std::uint32_t r = 0; r < table.rows; ++r) groups[numbering->of_row[r]].rows.push_back(r);
  for (const std::size_t c : keys) {
    const std::vector<std::string_view> cells = cells_of(table, c, groups.back().rows[0] + 1);
    for (Group& group : groups) {
      group.name += fmt::format("{}{} = {}", group.name.empty() ? "" : ", ", table.columns[c].name,
                                printable(cells[group.rows[0]]));
    }
  }
  return groups;
}

Columns find_keys(const Table& table, const std::vector<Role>& roles, const Remarks& remarks) {
  Columns stamp;
  for (const Role role : {Role::time, Role::calendar_part}) {
    for (std::size_t c = 0; c < roles.size(); ++c) {
      if (roles[c] == role) stamp.push_back(c);
    }
  }
  const bool timed = !stamp.empty() && roles[stamp[0]] == Role::time;
  const std::vector<Candidate> candidates = find_candidates(table, roles);
  // A few repeats are a change of clocks, or a row that was logged twice.
  if (timed && count_repeats(table, stamp) > table.rows / 10) {
    return explain_repeats(table, stamp, candidates, remarks);
  }
  const auto key = std::ranges::find_if(
      candidates, [&](const Candidate& candidate) { return looks_like_key(candidate, timed); });
  if (key != candidates.end()) {
    ask(table, *key, remarks);
  } else if (!timed && roles[0] == Role::counter && starts_again(table, {0})) {
    remarks.warn(fmt::format(
        "{} starts again, but all rows are read as one series. Give --by with the column that "
        "tells the series apart, or --by none if there is just one.",
        quote(table.columns[0].name)));
  }
  return {};
}

std::string as_argument(const Table& table, std::size_t column) {
  const Column& named = table.columns[column];
  return named.named ? shell_word(named.name) : std::to_string(column + 1);
}

}  // namespace analyzer
