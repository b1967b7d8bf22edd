// What one cell of a table holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace console {

/// Reads a number with '.' or ',' as its decimal mark. It may have the other between thousands, a
/// sign of currency or per cent, and its minus as accountants or typesetters write it.
std::optional<double> read_number(std::string_view cell, char decimal);

/// The same number with all its digits, and nothing else but a minus, a point and an exponent.
std::optional<std::string> plain_number(std::string_view cell, char decimal);

/// With either decimal mark.
bool is_number(std::string_view cell);

/// Empty, or a mark such as NA, NaN, inf or #DIV/0!.
bool is_missing(std::string_view cell);

/// Neither a number nor missing.
bool is_label(std::string_view cell);

/// Text that names a moment, such as 2024-01-31, 1959Q1 or Jan 2020.
bool is_date(std::string_view cell);

/// Text that comes round again: the name of a month or a weekday, or a time of day.
bool is_calendar_part(std::string_view cell);

/// Whether a list, such as " year date ", holds the word.
bool is_listed(std::string_view word, std::string_view list);

bool starts_with_digit(std::string_view cell);
bool has_digit(std::string_view cell);
std::string_view trimmed(std::string_view cell);
std::string lower_case(std::string_view cell);

/// Turns no-break and other wide spaces into plain ones, except between thousands.
void use_plain_spaces(std::string& text);

}  // namespace console
