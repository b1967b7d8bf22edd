// What a column is for, by its name and its values.
#pragma once

#include "console/table/table.hpp"
#include "read/input.hpp"

namespace analyzer {

enum class Role {
  none,  ///< It is empty.
  signal,
  words,
  time,           ///< Dates, years or seconds.
  calendar_part,  ///< Months, hours and the like, which come round again.
  counter,        ///< Row numbers, and any other count in equal steps.
};

/// In a table with names, a column that has none is often its index.
Role role_of(const Column& column, bool table_has_names);

/// Such as "probe", "station" or "sensor_id".
bool has_name_of_groups(const Column& column);

bool is_whole(const Column& column);
bool is_year(double value);

}  // namespace analyzer
