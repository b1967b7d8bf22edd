// Tables whose time runs along the header: months, years, and the totals beside them.
#pragma once

#include <string>
#include <vector>

#include "shape/roles.hpp"

namespace analyzer {

/// The twelve columns that are named for the months, in the order of time, or none.
Columns month_columns(const Table& table);

/// The twelve rows that the first or the last column names for the months, likewise.
std::vector<std::uint32_t> month_rows(const Table& table);

/// The columns that are named for successive years, oldest first, if there are at least so many.
Columns year_columns(const Table& table, std::size_t least);

/// Such as 7, Q1, H23, day_5 or Monday.
bool names_a_step(const Column& column);

/// Whether the names differ in a number that does not rise, as day_1, day_10 and day_2 do.
bool are_out_of_order(const Table& table, const Columns& columns);

/// Leaves out, at either edge of columns that are to be joined, those that sum up the others.
Columns without_totals(const Table& table, Columns columns);

}  // namespace analyzer
