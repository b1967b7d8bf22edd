// The one step that decides what a table holds: its shape, its signals and its groups.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/options.hpp"
#include "shape/groups.hpp"

namespace analyzer {

struct Plan {
  ArrayLayout shape;  ///< columns, rows, across, down or picture.
  Columns columns;    ///< Those that hold samples.
  /// Each gives a signal, or one for each column. None stands for one group of all the rows.
  std::vector<Group> groups;
};

/// Follows the flags where there are any. It notes each guess, and warns of each doubt.
Plan make_plan(const Table& table, const ReadOptions& options, const Remarks& remarks);

}  // namespace analyzer
