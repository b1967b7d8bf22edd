#include "shape/plan.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"
#include "shape/calendar.hpp"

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

/// Where the header shows that time runs along it, sets the shape and the columns.
void follow_header(const Table& table, const std::vector<Role>& roles, const ReadOptions& options,
                   Plan& plan, const Remarks& remarks) {
  const auto take = [&](ArrayLayout shape, const Columns& columns, const char* reason) {
    if (columns.empty() || options.array.value_or(shape) != shape) return false;
    plan = {shape, columns, {}};
    if (options.array) return true;
    remarks.note(fmt::format(
        "There is {}, as with --array {}. For a series in each column, give --array columns.",
        reason, array_names[int(shape)]));
    return true;
  };
  if (take(ArrayLayout::across, month_columns(table),
           "a column for each month, so the rows are read one after another")) {
    return;
  }
  const std::vector<std::uint32_t> months = month_rows(table);
  if ((!months.empty() || options.array) &&
      take(ArrayLayout::down, year_columns(table, 2),
           "a row for each month and a column for each year, so the columns are read one after "
           "another")) {
    if (months.empty()) return;
    plan.groups = {{"", months}};
    if (months.size() < table.rows) remarks.note("The rows that name no month are left out.");
    return;
  }
  const bool seasonal =
      table.rows == 12 || roles[0] == Role::calendar_part || roles[0] == Role::counter;
  if (take(ArrayLayout::rows, year_columns(table, 4),
           "a column for each year, so each row is a series") &&
      !options.array && seasonal) {
    remarks.warn(
        "The rows may be the parts of a year. If the columns, one after another, are one series, "
        "give "
        "--array down; if each row is a series, --array rows.");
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
  if (matrix && plan.shape != ArrayLayout::picture) columns = without_totals(table, columns);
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
    note(others, "it is no step in time, as the other columns are. To keep it, give --column",
         "they are no steps in time, as the other columns are. To keep one, give --column");
  }
}

/// Columns without names, or with names such as 7, Q1 or H23, may be steps in time or in space.
void doubt_shape(const Table& table, const Plan& plan, const Remarks& remarks) {
  const auto numbered = [&](std::size_t c) {
    return !table.columns[c].named || names_a_step(table.columns[c]);
  };
  const auto quarter = [&](std::size_t c) { return is_calendar_part(table.columns[c].name); };
  const auto count = std::size_t(std::ranges::count_if(plan.columns, numbered));
  if (table.rows == 1 && count > min_matrix_columns) {
    refuse("its numbers stand in one row, and a series runs down a column: give --array rows");
  }
  if (count < min_matrix_columns && std::ranges::count_if(plan.columns, quarter) < 4) return;
  remarks.warn(fmt::format(
      "Each of the {} columns is read as a series, as with --array columns. If the rows, one after "
      "another, are one series, give --array across; if the columns are, --array down; if each "
      "row is a series, --array rows; and if the table is a picture, --array picture.",
      plan.columns.size()));
}

void doubt_order(const Table& table, const Plan& plan, const Remarks& remarks) {
  if (!are_out_of_order(table, plan.columns)) return;
  remarks.warn(fmt::format(
      "The columns are read in the file's order, {}, though their numbers do not rise. For "
      "another order, list them with --column.",
      list_names(table, plan.columns)));
}

void doubt_signals(const Table& table, Columns doubtful, const Plan& plan, const Remarks& remarks) {
  std::erase_if(doubtful, [&](std::size_t c) { return !holds(plan.columns, c); });
  if (doubtful.empty() || table.columns.size() == 1) return;
  remarks.warn(fmt::format("{} may count time or rows, but {}. Name the signals with --column.",
                           list_names(table, doubtful),
                           doubtful.size() == 1 ? "is read as a signal" : "are read as signals"));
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
  if (plan.shape > ArrayLayout::down) {
    refuse(
        "--array {} takes an NPY array. For a table, give columns, rows, across, down or picture",
        array_names[int(plan.shape)]);
  }
  Roles found = find_roles(table);
  std::vector<Role>& roles = found.of_column;

  // The columns that the user or the header picks are signals, whatever they look like.
  plan.columns = find_columns(table, options.columns, "--column");
  if (plan.columns.empty()) follow_header(table, roles, options, plan, remarks);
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
    } else if (options.by == std::vector<std::string>{"repeat"} && !find_column(table, "repeat")) {
      plan.groups = split_repeats(table, roles);
    } else if (options.by != std::vector<std::string>{"none"}) {
      keys = find_columns(table, options.by, "--by");
    }
  } else if (!options.by.empty()) {
    remarks.warn(
        fmt::format("--by does not apply to a table that is read with --array {}, and is ignored.",
                    array_names[int(plan.shape)]));
  }
  if (!keys.empty()) plan.groups = split(table, keys);
  doubt_groups(plan.groups, remarks);

  if (plan.columns.empty()) plan.columns = pick_columns(table, roles, keys, plan, remarks);
  if (options.columns.empty()) {
    note_left_out(table, roles, keys, plan, remarks);
    if (!options.array && plan.shape == ArrayLayout::columns) doubt_shape(table, plan, remarks);
    if (plan.shape == ArrayLayout::columns) {
      doubt_signals(table, found.doubtful, plan, remarks);
    } else {
      doubt_order(table, plan, remarks);
    }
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
