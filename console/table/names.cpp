#include "console/table/names.hpp"

#include <algorithm>
#include <set>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"

namespace console {
namespace {

using Names = std::vector<std::string>;

constexpr std::size_t max_header_rows = 3;

bool is_unit(std::string_view cell) { return cell.starts_with('(') || cell.starts_with('['); }

std::string name_in(std::string_view cell) {
  if (cell.size() > 2 && cell.starts_with('\'') && cell.ends_with('\'')) {
    cell = cell.substr(1, cell.size() - 2);
  }
  std::string name;
  for (std::size_t k = 0; k < cell.size(); ++k) {
    name += cell[k];
    if (cell.substr(k).starts_with("\"\"")) ++k;
  }
  return std::string(trimmed(printable(name)));
}

std::string joined(const std::string& above, const std::string& below) {
  return std::string(trimmed(above + ' ' + below));
}

/// Spaces part "depth (m)" in two, and a tab after a comment sign makes a cell of it.
Names names_in(const Row& row, char delimiter, std::size_t width) {
  Names names;
  const bool spare = row.cells.size() > width;
  for (std::string_view cell : row.cells) {
    if (delimiter == ' ' && cell.size() > 1 && cell.ends_with(',')) cell.remove_suffix(1);
    if (spare && delimiter == ' ' && is_unit(cell) && !names.empty()) {
      names.back() = joined(names.back(), name_in(cell));
    } else {
      names.push_back(name_in(cell));
    }
  }
  if (names.size() == width + 1 && (names[0] == "#" || names[0] == "%")) names.erase(names.begin());
  return names;
}

/// Whether `upper` is a line of the header too. Most comments are prose, so they need more to show.
bool continues_header(const Row& upper, const Row& lower, const Layout& layout) {
  if (upper.line + 1 != lower.line || !is_full_header(upper, layout)) return false;
  if (upper.filled < lower.filled || upper.filled > layout.width) return false;
  if (upper.comment && !lower.comment) return false;
  return layout.width > (upper.comment ? 2 : 1) || std::ranges::any_of(lower.cells, is_unit);
}

/// A name over several columns, as in ",inside,,outside," above "date,min,max,min,max".
bool spans_columns(const Row& upper, const Names& names) {
  return !upper.comment && !has_number(upper) && upper.cells.size() == names.size() &&
         std::ranges::count_if(upper.cells, is_label) >= 2 &&
         std::set(names.begin(), names.end()).size() < names.size();
}

}  // namespace

void take_names(const std::vector<Row>& rows, std::size_t last, char delimiter, Layout& layout) {
  const Row& header = rows[last];
  // Between spaces, a line of units shows no cell for a column that has none.
  if (delimiter == ' ' && last > 0 && header.filled < layout.width && !has_number(header)) {
    const Row& upper = rows[last - 1];
    if (!upper.comment && !header.comment && upper.line + 1 == header.line &&
        upper.filled == layout.width && layout.contents[0] == Content::numbers &&
        is_full_header(upper, layout)) {
      return take_names(rows, last - 1, delimiter, layout);
    }
  }
  Names names = names_in(header, delimiter, layout.width);
  if (!header.comment && names.size() + 1 == layout.width) {
    if (names.size() > 1 && layout.contents[0] != Content::numbers) {
      names.insert(names.begin(), "");  // R leaves out the name of its row labels.
    } else if (rows[last + 1].filled < layout.width) {
      --layout.width;  // The data, unlike the header, ends its rows with a delimiter.
    }
  }
  // Other delimiters keep each name over its column, even where the rows stop short of the last.
  const bool loose = delimiter == ' ' || header.comment;
  const auto named = [](const std::string& name) { return !name.empty(); };
  const auto count = std::size_t(std::ranges::count_if(names, named));
  if (names.size() < layout.width || (loose && count > layout.contents.size())) {
    if (!header.comment && !has_number(header)) layout.misfit = header;
    return;
  }

  layout.header = {header};
  for (std::size_t r = last; r > 0 && layout.header.size() < max_header_rows; --r) {
    const Row& upper = rows[r - 1];
    const bool full = continues_header(upper, rows[r], layout);
    if (!full && !spans_columns(upper, names)) break;
    layout.header.push_back(upper);
    std::string above;
    for (std::size_t c = 0; c < names.size(); ++c) {
      if (full || !upper[c].empty()) above = name_in(upper[c]);
      names[c] = joined(above, names[c]);
    }
  }
  layout.names = std::move(names);
}

}  // namespace console
