// The names of a table's columns, from the lines of its header.
#pragma once

#include <vector>

#include "console/table/layout.hpp"

namespace console {

/// Sets the layout's names and header, or its misfit. `last` is the row just above the data.
/// A name is never given to a column unless there is one for each.
void take_names(const std::vector<Row>& rows, std::size_t last, char delimiter, Layout& layout);

}  // namespace console
