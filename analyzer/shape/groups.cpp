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
/// Of a key such as a depth. It keeps the search short in a column of measurements.
constexpr std::size_t max_fractions = 128;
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

  /// The groups take turns: in four rows of five, a group is followed by the same one as before.
  [[nodiscard]] bool cyclic() const {
    std::vector<std::uint32_t> next(groups, UINT32_MAX);
    std::size_t kept = 0;
    for (std::size_t r = 1; r < of_row.size(); ++r) {
      const std::uint32_t before = std::exchange(next[of_row[r - 1]], of_row[r]);
      kept += before == of_row[r] && of_row[r] != of_row[r - 1];
    }
    return 5 * kept >= 4 * (of_row.size() - groups - 1);
  }

  /// Half of the groups are half as large as the largest. The values of a measurement thin out.
  [[nodiscard]] bool balanced() const {
    std::vector<std::size_t> sizes(groups);
    for (const std::uint32_t group : of_row) ++sizes[group];
    std::ranges::sort(sizes);
    return 2 * sizes[groups / 2] >= sizes.back();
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

/// The columns that tell a row's time, the coarsest first. Failing those, a count in the first.
Columns find_stamp(const std::vector<Role>& roles) {
  Columns stamp;
  for (const Role role : {Role::time, Role::calendar_part}) {
    for (std::size_t c = 0; c < roles.size(); ++c) {
      if (roles[c] == role) stamp.push_back(c);
    }
  }
  return stamp.empty() && roles[0] == Role::counter ? Columns{0} : stamp;
}

/// The rows that agree in these columns with the row above.
std::size_t count_stays(const Table& table, const Columns& columns) {
  std::size_t stays = 0;
  for (std::size_t r = 1; r < table.rows; ++r) {
    stays += std::ranges::all_of(
        columns, [&](std::size_t c) { return table.value(r, c) == table.value(r - 1, c); });
  }
  return stays;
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

/// A column that has few values, and so may be a key.
struct Candidate {
  std::size_t column;
  bool words;
  bool named;  ///< As keys are.
  bool whole;
  bool stacked;
  bool cyclic;
  bool smooths;
};

/// The likeliest come first.
std::vector<Candidate> find_candidates(const Table& table, const std::vector<Role>& roles) {
  std::vector<Candidate> candidates;
  const auto signals = std::ranges::count(roles, Role::signal);
  std::size_t tried = 0;
  for (std::size_t c = 0; c < roles.size() && tried < max_candidates; ++c) {
    const Column& column = table.columns[c];
    const bool words = roles[c] == Role::words;
    const bool numbers = roles[c] == Role::signal || roles[c] == Role::counter;
    const bool alone = signals == (roles[c] == Role::signal ? 1 : 0);  // It has nothing to split.
    if (!words && (!numbers || alone)) continue;
    const bool whole = is_whole(column);
    const auto key = number_groups(
        table, {c}, std::min(table.rows / min_rows_in_group, whole ? max_groups : max_fractions));
    tried += whole || key;
    if (!key || key->groups < 2) continue;
    const bool named = has_name_of_groups(column) && whole;
    const bool smooths =
        (words || named || key->balanced()) && smooths_a_signal(table, roles, *key);
    candidates.push_back({c, words, named, whole, key->stacked(), key->cyclic(), smooths});
  }
  std::ranges::stable_sort(candidates, std::greater(), [](const Candidate& key) {
    return std::tuple(key.words, key.named, key.stacked, key.cyclic, key.smooths, key.whole);
  });
  return candidates;
}

/// Without times to go by: whether the column's own pattern or effect is that of a key.
bool looks_like_key(const Candidate& key) {
  return key.stacked || key.cyclic || key.smooths || (key.words && key.named);
}

void ask(const Table& table, const Candidate& key, const Remarks& remarks) {
  remarks.warn(fmt::format(
      "{} may name groups of rows, but all rows are read as one series. For a series in each "
      "group, give --by {}. If the rows are one series, give --by none.",
      quote(table.columns[key.column].name), as_argument(table, key.column)));
}

void ask_about_times(const Table& table, const Columns& stamp, const Remarks& remarks) {
  remarks.warn(fmt::format(
      "The values of {} repeat, but all rows are read as one series. Give --by once for each "
      "column that tells the series apart, --by repeat if only their order does, or --by none if "
      "there is just one.",
      quote(table.columns[stamp[0]].name)));
}

Columns explain_repeats(const Table& table, const Columns& stamp,
                        const std::vector<Candidate>& candidates, const Remarks& remarks) {
  // Under years alone, a column that cycles may as well be the season.
  const bool by_year = stamp.size() == 1 && is_year(table.columns[stamp[0]].values[0]);
  for (const Candidate& key : candidates) {
    Columns both = stamp;
    both.push_back(key.column);
    if (count_repeats(table, both) > table.rows / 100) continue;
    // Numbers that cycle within a day may be its hours, and a measurement may differ by chance.
    if (!key.stacked && !key.named && (by_year || !(key.words || key.smooths))) {
      if (!key.words && !looks_like_key(key)) continue;
      ask(table, key, remarks);
      return {};
    }
    remarks.note(fmt::format(
        "The times repeat for each value of {}, so each has its own series. For one series of all "
        "rows, give --by none.",
        quote(table.columns[key.column].name)));
    return {key.column};
  }
  ask_about_times(table, stamp, remarks);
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

std::vector<Group> split_repeats(const Table& table, const std::vector<Role>& roles) {
  const Columns stamp = find_stamp(roles);
  if (stamp.empty()) refuse("--by repeat needs a column of times, and none is found");
  std::unordered_map<std::uint64_t, std::size_t> seen;
  std::vector<Group> groups;
  for (std::uint32_t r = 0; r < table.rows; ++r) {
    const std::size_t earlier = seen[fingerprint(table, stamp, r)]++;
    if (earlier == max_groups) refuse("--by makes more than the limit of {} groups", max_groups);
    if (earlier == groups.size()) groups.push_back({fmt::format("repeat {}", earlier + 1), {}});
    groups[earlier].rows.push_back(r);
  }
  return groups;
}

Columns find_keys(const Table& table, const std::vector<Role>& roles, const Remarks& remarks) {
  const Columns stamp = find_stamp(roles);
  const Role clock = stamp.empty() ? Role::none : roles[stamp[0]];
  // Months or hours alone come round again, so they repeat only where one follows itself.
  const std::size_t repeats = clock == Role::none            ? 0
                              : clock == Role::calendar_part ? count_stays(table, stamp)
                                                             : count_repeats(table, stamp);
  // A few repeats are a change of clocks, or a row that was logged twice. One date is no clock.
  const bool repeated = repeats > table.rows / 10 && repeats + 1 < table.rows;
  const std::vector<Candidate> candidates = find_candidates(table, roles);
  if (repeated && clock == Role::time) return explain_repeats(table, stamp, candidates, remarks);
  if (const auto key = std::ranges::find_if(candidates, looks_like_key); key != candidates.end()) {
    ask(table, *key, remarks);
  } else if (repeated) {
    ask_about_times(table, stamp, remarks);
  }
  return {};
}

std::string as_argument(const Table& table, std::size_t column) {
  const Column& named = table.columns[column];
  return named.named ? shell_word(named.name) : std::to_string(column + 1);
}

}  // namespace analyzer
