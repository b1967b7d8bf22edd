// Tables whose time runs along the header: months, years, and the totals beside them.
#pragma once

#include <string>
#include <vector>

#include "shape/roles.hpp"

namespace analyzer {

/// The twelve columns that are named for the months, or none.
Columns month_columns(const Table& table);

/// The twelve rows that the first or the last column names for the months, or none.
std::vector<std::uint32_t> month_rows(const Table& table);

/// The columns that are named for successive years, oldest first, if there are at least so many.
Columns year_columns(const Table& table, std::size_t least);

/// Such as 7, Q1, H23, day_5 or Monday.
bool names_a_step(const Column& column);

/// Leaves out, at either edge of columns that are to be joined, those that sum up the others.
Columns without_totals(const Table& table, Columns columns);

}  // namespace analyzer
