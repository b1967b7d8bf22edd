// What one cell of a table holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace analyzer {

/// Reads a number with '.' or ',' as its decimal mark. It may have the other between thousands, a
/// sign of currency or per cent, and its minus as accountants or typesetters write it.
std::optional<double> read_number(std::string_view cell, char decimal);

/// With either decimal mark.
bool is_number(std::string_view cell);

/// Empty, or a mark such as NA, NaN, inf or #DIV/0!.
bool is_missing(std::string_view cell);

/// Neither a number nor missing.
bool is_label(std::string_view cell);

bool has_digit(std::string_view cell);
std::string_view trimmed(std::string_view cell);
std::string lower_case(std::string_view cell);

}  // namespace analyzer
