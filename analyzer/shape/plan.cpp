#include "shape/plan.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"

namespace analyzer {
namespace {

/// With so many columns and no names, a table may as well be a matrix.
constexpr std::size_t min_matrix_columns = 8;

bool holds(const Columns& columns, std::size_t c) {
  return std::ranges::find(columns, c) != columns.end();
}

/// The quoted names of the first few.
std::string list_names(const Table& table, const Columns& columns) {
  constexpr std::size_t most = 12;
  std::vector<std::string> names;
  for (const std::size_t c : columns) {
    if (names.size() < most) names.push_back(quote(table.columns[c].name));
  }
  if (columns.size() > most) names.push_back(fmt::format("and {} more", columns.size() - most));
  return fmt::format("{}", fmt::join(names, ", "));
}

/// By its name, then in any case and without its unit, and then by its number.
std::optional<std::size_t> find_column(const Table& table, const std::string& wanted) {
  const std::string small = lower_case(wanted);
  for (const int pass : {0, 1, 2, 3}) {
    Columns found;
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
      const std::string name = lower_case(table.columns[c].name);
      const std::array fits{table.columns[c].name == wanted, name == small,
                            name.starts_with(small + ' '), std::to_string(c + 1) == wanted};
      if (fits[pass]) found.push_back(c);
    }
    if (found.size() == 1) return found[0];
  }
  return std::nullopt;
}

/// A value that is no name may be several, with commas between them.
Columns find_columns(const Table& table, const std::vector<std::string>& values, const char* flag) {
  Columns columns;
  for (const std::string& value : values) {
    const char comma = find_column(table, printable(value)) ? '\0' : ',';
    for (std::size_t start = 0; start <= value.size();) {
      const std::size_t end = std::min(value.find(comma, start), value.size());
      const auto c = find_column(table, printable(value.substr(start, end - start)));
      if (!c) {
        Columns all(table.columns.size());
        std::iota(all.begin(), all.end(), 0);
        refuse("{} {} fits no one column: give a number from 1 to {}, or one of {}", flag, value,
               all.size(), list_names(table, all));
      }
      if (table.columns[*c].type == ColumnType::empty) refuse("{} {} is empty", flag, value);
      if (!holds(columns, *c)) columns.push_back(*c);
      start = end + 1;
    }
  }
  return columns;
}

/// Twelve columns in a row with the names of the months, from any month on. Their first letters
/// are much the same in the languages of western Europe.
Columns find_months(const Table& table) {
  constexpr std::array<std::string_view, 12> initials{"jeg", "f", "m", "a", "m", "jg",
                                                      "jl",  "a", "s", "o", "n", "d"};
  for (std::size_t start = 0; start + 12 <= table.columns.size(); ++start) {
    for (std::size_t first = 0; first < 12; ++first) {
      Columns months;
      for (std::size_t k = 0; k < 12 && months.size() == k; ++k) {
        const char initial = lower_case(table.columns[start + k].name.substr(0, 1))[0];
        const bool fits = initials[(first + k) % 12].find(initial) != std::string_view::npos;
        if (fits && table.columns[start + k].type <= ColumnType::numbers)
          months.push_back(start + k);
      }
      if (months.size() == 12) return months;
    }
  }
  return {};
}

/// The columns whose names are years that count up, if there are four or more.
Columns find_years(const Table& table) {
  Columns years;
  double previous = 0;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const double year = read_number(table.columns[c].name, '.').value_or(0);
    if (!is_year(year) || table.columns[c].type > ColumnType::numbers) continue;
    if (!years.empty() && year != previous + 1) return {};
    years.push_back(c);
    previous = year;
  }
  return years.size() >= 4 ? years : Columns{};
}

/// Where the header shows that time runs along the rows, sets the shape and the columns.
void follow_header(const Table& table, const ReadOptions& options, Plan& plan,
                   const Remarks& remarks) {
  const auto may_be = [&](ArrayLayout shape) { return options.array.value_or(shape) == shape; };
  if (const Columns months = find_months(table); !months.empty() && may_be(ArrayLayout::across)) {
    plan = {ArrayLayout::across, months, {}};
    if (options.array) return;
    remarks.note(
        "There is a column for each month, so the rows are read one after another, as with --array "
        "across. For a series in each column, give --array columns.");
  } else if (const Columns years = find_years(table); !years.empty() && may_be(ArrayLayout::rows)) {
    plan = {ArrayLayout::rows, years, {}};
    if (options.array) return;
    remarks.note(
        "There is a column for each year, so each row is a series, as with --array rows. For a "
        "series in each column, give --array columns.");
  }
}

/// Such as the name and the latitude of a station.
bool is_constant_in_groups(const Column& column, const std::vector<Group>& groups) {
  return groups.size() > 1 && std::ranges::all_of(groups, [&](const Group& group) {
           const auto same = [&](auto r) {
             return column.values[r] == column.values[group.rows[0]];
           };
           return group.rows.size() > 1 && std::ranges::all_of(group.rows, same);
         });
}

Columns pick_columns(const Table& table, const std::vector<Role>& roles, const Columns& keys,
                     const Plan& plan, const Remarks& remarks) {
  const bool matrix = plan.shape != ArrayLayout::columns;
  const bool bare_picture = plan.shape == ArrayLayout::picture && table.body.layout.names.empty();
  Columns columns;
  Columns last_numbers;
  for (std::size_t c = 0; c < roles.size(); ++c) {
    const Column& column = table.columns[c];
    if (column.type > ColumnType::numbers || holds(keys, c)) continue;
    if (column.type == ColumnType::numbers) last_numbers = {c};
    // Within a matrix, a column may be empty or a ramp by chance.
    const bool within = matrix && (bare_picture || !columns.empty()) && roles[c] != Role::time;
    const bool signal = roles[c] == Role::signal && !is_constant_in_groups(column, plan.groups);
    if (within || signal) columns.push_back(c);
  }
  // A delimiter at the end of each row leaves an empty column.
  while (!columns.empty() && roles[columns.back()] == Role::none &&
         !table.columns[columns.back()].named) {
    columns.pop_back();
  }
  if (last_numbers.empty()) {
    refuse("no column of it is mostly numbers: check --delimiter and --decimal");
  }
  if (!columns.empty()) return columns;
  if (roles.size() > 1) {
    remarks.warn(
        fmt::format("No column looks like a signal, so {} is taken. --column picks another.",
                    list_names(table, last_numbers)));
  }
  return last_numbers;
}

void note_left_out(const Table& table, const std::vector<Role>& roles, const Columns& keys,
                   const Plan& plan, const Remarks& remarks) {
  Columns text;
  Columns axes;
  Columns others;
  for (std::size_t c = 0; c < roles.size(); ++c) {
    const Column& column = table.columns[c];
    if (holds(plan.columns, c) || holds(keys, c)) continue;
    if (roles[c] == Role::none && !column.named) continue;
    const bool numbers = column.type == ColumnType::numbers;
    (!numbers ? text : roles[c] == Role::signal ? others : axes).push_back(c);
  }
  const auto note = [&](const Columns& columns, const char* one, const char* several) {
    if (columns.empty()) return;
    const bool lone = columns.size() == 1;
    remarks.note(fmt::format("{} {} left out: {}.", list_names(table, columns), lone ? "is" : "are",
                             lone ? one : several));
  };
  note(text, "it is not a column of numbers", "they are not columns of numbers");
  note(axes, "it counts time or rows. To analyze it, give --column",
       "they count time or rows. To analyze one, give --column");
  if (plan.shape == ArrayLayout::columns) {
    note(others, "it is constant in each group", "they are constant in each group");
  } else {
    note(others, "it is no month or year", "they are no months or years");
  }
}

/// Columns without names, or with names such as 7, Q1 or H23, may be steps in time or in space.
void doubt_shape(const Table& table, const Plan& plan, const Remarks& remarks) {
  const auto numbered = [&](std::size_t c) {
    const std::string name = lower_case(table.columns[c].name);
    const std::size_t prefix = name.find_first_of("qmhd") == 0 ? 1 : 0;
    return !table.columns[c].named || is_number(name.substr(prefix)) || is_calendar_part(name);
  };
  const auto quarter = [&](std::size_t c) { return is_calendar_part(table.columns[c].name); };
  const auto count = std::size_t(std::ranges::count_if(plan.columns, numbered));
  if (table.rows == 1 && count > min_matrix_columns) {
    refuse("its numbers stand in one row, and a series runs down a column: give --array rows");
  }
  if (count < min_matrix_columns && std::ranges::count_if(plan.columns, quarter) < 4) return;
  remarks.warn(fmt::format(
      "Each of the {} columns is read as a series, as with --array columns. If the rows, one after "
      "another, are one series, give --array across; if each is a series, --array rows; and if "
      "the table is a picture, --array picture.",
      plan.columns.size()));
}

/// A key that is misspelt once takes a row from its series.
void doubt_groups(const std::vector<Group>& groups, const Remarks& remarks) {
  const auto rows = [](const Group& group) { return group.rows.size(); };
  if (groups.empty()) return;
  const auto [least, most] = std::ranges::minmax_element(groups, {}, rows);
  if (rows(*least) > 2 || rows(*most) < 16) return;
  remarks.warn(fmt::format("Only {} of the rows have {}. If that is misspelt, a series lacks them.",
                           rows(*least), quote(least->name)));
}

/// One for each row, named by the first column that holds no samples.
std::vector<Group> single_rows(const Table& table, const Plan& plan) {
  if (table.rows > max_series) {
    refuse("the table has {} rows, and the limit is {} series: check --array", table.rows,
           max_series);
  }
  std::vector<std::string_view> labels(table.rows);
  if (!holds(plan.columns, 0)) labels = cells_of(table, 0, table.rows);
  std::vector<Group> groups;
  for (std::uint32_t r = 0; r < table.rows; ++r) {
    groups.push_back(
        {labels[r].empty() ? fmt::format("row {}", r + 1) : printable(labels[r]), {r}});
  }
  return groups;
}

/// Rows that are joined end to end must rise in time, even where the newest stands first.
void order_by_time(const Table& table, const std::vector<Role>& roles, Plan& plan,
                   const Remarks& remarks) {
  const auto c = std::size_t(std::ranges::find(roles, Role::time) - roles.begin());
  if (c == roles.size()) return;
  const Column& time = table.columns[c];
  const std::vector<std::string_view> cells = cells_of(table, c, table.rows);
  // As text, only dates that start with their year sort in time.
  const auto year_first = [&](std::size_t r) { return cells[r].find_first_of("-/") == 4; };
  if (plan.groups.empty()) plan.groups = split(table, {});
  bool turned = false;
  for (Group& group : plan.groups) {
    const std::size_t top = group.rows.front();
    const std::size_t bottom = group.rows.back();
    const bool falls = time.type == ColumnType::numbers
                           ? time.values[top] > time.values[bottom]
                           : year_first(top) && year_first(bottom) && cells[top] > cells[bottom];
    if (falls) std::ranges::reverse(group.rows);
    turned |= falls;
  }
  if (turned) remarks.note("The newest row stands first, so the rows are read from the bottom up.");
}

}  // namespace

Plan make_plan(const Table& table, const ReadOptions& options, const Remarks& remarks) {
  Plan plan{options.array.value_or(ArrayLayout::columns), {}, {}};
  if (plan.shape > ArrayLayout::across) {
    refuse("--array {} takes an NPY array. For a table, give columns, rows, across or picture",
           array_names[int(plan.shape)]);
  }
  std::vector<Role> roles;
  for (const Column& column : table.columns) {
    roles.push_back(role_of(column, !table.body.layout.names.empty()));
  }

  // The columns that the user or the header picks are signals, whatever they look like.
  plan.columns = find_columns(table, options.columns, "--column");
  if (plan.columns.empty()) follow_header(table, options, plan, remarks);
  for (const std::size_t c : plan.columns) {
    if (table.columns[c].type > ColumnType::numbers) {
      refuse("--column {} is not a column of numbers", as_argument(table, c));
    }
    if (roles[c] != Role::none) roles[c] = Role::signal;
  }

  Columns keys;
  if (plan.shape == ArrayLayout::columns || plan.shape == ArrayLayout::across) {
    if (options.by.empty()) {
      keys = find_keys(table, roles, remarks);
    } else if (options.by != std::vector<std::string>{"none"}) {
      keys = find_columns(table, options.by, "--by");
    }
  } else if (!options.by.empty()) {
    remarks.warn(fmt::format("--by does not apply to a table that is read as {}, and is ignored.",
                             plan.shape == ArrayLayout::rows ? "rows" : "a picture"));
  }
  if (!keys.empty()) plan.groups = split(table, keys);
  doubt_groups(plan.groups, remarks);

  if (plan.columns.empty()) plan.columns = pick_columns(table, roles, keys, plan, remarks);
  if (options.columns.empty()) {
    note_left_out(table, roles, keys, plan, remarks);
    if (!options.array && plan.shape == ArrayLayout::columns) doubt_shape(table, plan, remarks);
  }

  if (plan.shape == ArrayLayout::rows) plan.groups = single_rows(table, plan);
  if (plan.shape == ArrayLayout::across) order_by_time(table, roles, plan, remarks);
  if (plan.shape == ArrayLayout::columns && plan.groups.size() * plan.columns.size() > max_series) {
    refuse("{} columns in {} groups pass the limit of {} series: pick some with --column",
           plan.columns.size(), plan.groups.size(), max_series);
  }
  return plan;
}

}  // namespace analyzer
