// What a column is for, by its name and its values.
#pragma once

#include <string_view>
#include <vector>

#include "console/table/table.hpp"
#include "read/input.hpp"

namespace analyzer {

/// Places in a table, from 0.
using Columns = std::vector<std::size_t>;

enum class Role {
  none,  ///< It is empty.
  signal,
  words,
  time,           ///< Dates, years or seconds.
  calendar_part,  ///< Months, hours and the like, which come round again.
  counter,        ///< Row numbers, and any other count.
};

struct Roles {
  std::vector<Role> of_column;
  Columns doubtful;  ///< Signals that may as well count time or rows.
};

Roles find_roles(const Table& table);

/// Whether the list holds a word of the column's name, in any case and apart from its unit.
bool has_word(const Column& column, std::string_view list);

/// Such as "probe", "station" or "sensor_id".
bool has_name_of_groups(const Column& column);

bool is_whole(const Column& column);
bool is_year(double value);

}  // namespace analyzer
