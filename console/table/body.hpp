// The rows of a table that hold its data.
#pragma once

#include <cstdint>
#include <string_view>

#include "console/remarks.hpp"
#include "console/table/layout.hpp"

namespace console {

struct Body {
  std::string_view text;
  char delimiter;
  Layout layout;
  std::size_t last_line = SIZE_MAX;
};

/// Leaves out the totals, remarks or second table below the data. Refuses a table that stops
/// within a row.
std::size_t find_last_line(const Body& body, const Remarks& remarks);

/// As at the top of each page of a listing.
bool repeats_header(const Row& row, const Layout& layout);

/// Blank rows are among them.
template <typename Visit>
void for_data_rows(const Body& body, Visit visit) {
  Rows rows(body.text, body.delimiter);
  for (Row row; rows.next(row) && row.line <= body.last_line;) {
    if (row.line < body.layout.first_line || row.comment) continue;
    if (!repeats_header(row, body.layout)) visit(row);
  }
}

}  // namespace console
