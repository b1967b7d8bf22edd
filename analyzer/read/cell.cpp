#include "read/cell.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "console/number.hpp"

namespace analyzer {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_number_bytes = 512;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Spells in ASCII the other characters that a number may hold.
std::string to_ascii(std::string_view cell) {
  static constexpr std::array<std::pair<std::string_view, char>, 12> spellings{{
      {"\u2212", '-'},  // minus
      {"\u2013", '-'},  // en dash
      {"\u00a0", ' '},  // no-break space
      {"\u202f", ' '},  // narrow no-break space
      {"\u2009", ' '},  // thin space
      {"\u2019", '\''},
      {"\u20ac", '$'},  // euro
      {"\u00a3", '$'},  // pound
      {"\u00a5", '$'},  // yen
      {"\uff0d", '-'},  // full-width forms
      {"\uff0e", '.'},
      {"\uff0c", ','},
  }};
  std::string ascii;
  while (!cell.empty()) {
    const auto* spelling = std::ranges::find_if(
        spellings, [&](const auto& entry) { return cell.starts_with(entry.first); });
    const std::string_view three = cell.substr(0, 3);
    if (spelling != spellings.end()) {
      ascii += spelling->second;
      cell.remove_prefix(spelling->first.size());
    } else if (three.size() == 3 && three >= "\uff10" && three <= "\uff19") {
      ascii += char('0' + (three[2] & 15));
      cell.remove_prefix(3);
    } else {
      ascii += cell[0];
      cell.remove_prefix(1);
    }
  }
  return ascii;
}

bool strip_front(std::string_view& text, char c) {
  if (!text.starts_with(c)) return false;
  text = trimmed(text.substr(1));
  return true;
}

bool strip_back(std::string_view& text, char c) {
  if (!text.ends_with(c)) return false;
  text = trimmed(text.substr(0, text.size() - 1));
  return true;
}

/// Digits, in groups of three if in groups at all, then a fraction and an exponent.
std::optional<double> read_magnitude(std::string_view text, char decimal) {
  std::array<char, max_number_bytes> plain;
  char* end = plain.data();
  const auto take_digits = [&] {
    std::size_t count = 0;
    for (; count < text.size() && is_digit(text[count]); ++count) *end++ = text[count];
    text.remove_prefix(count);
    return count;
  };
  const std::size_t lead = take_digits();
  const char group = text.empty() ? decimal : text[0];
  if (group != decimal && ".,' "sv.find(group) != std::string_view::npos) {
    if (lead < 1 || lead > 3 || plain[0] == '0') return std::nullopt;
    while (text.starts_with(group)) {
      text.remove_prefix(1);
      if (take_digits() != 3) return std::nullopt;
    }
  }
  // A comma needs a digit on each side, or a row of two cells could pass for a number.
  if (text.starts_with(decimal)) {
    text.remove_prefix(1);
    *end++ = '.';
    if ((take_digits() == 0 || lead == 0) && decimal == ',') return std::nullopt;
  }
  if (end == plain.data() || !(text.empty() || text[0] == 'e' || text[0] == 'E')) {
    return std::nullopt;
  }
  end = std::ranges::copy(text, end).out;
  return console::read_double({plain.data(), static_cast<std::size_t>(end - plain.data())});
}

}  // namespace

std::optional<double> read_number(std::string_view cell, char decimal) {
  if (cell.size() > max_number_bytes) return std::nullopt;
  std::string ascii;
  if (std::ranges::any_of(cell, [](unsigned char c) { return c >= 0x80; })) {
    cell = ascii = to_ascii(cell);
  }
  cell = trimmed(cell);
  const bool brackets = cell.ends_with(')') && strip_front(cell, '(') && strip_back(cell, ')');
  const bool unit = strip_front(cell, '$') || strip_back(cell, '$') || strip_back(cell, '%');
  const bool negative = brackets || strip_front(cell, '-') || strip_back(cell, '-');
  if (!negative) strip_front(cell, '+');
  if (!unit) strip_front(cell, '$');
  const auto magnitude = read_magnitude(cell, decimal);
  if (magnitude && negative) return -*magnitude;
  return magnitude;
}

bool is_number(std::string_view cell) { return read_number(cell, '.') || read_number(cell, ','); }

bool is_missing(std::string_view cell) {
  constexpr std::array marks{""sv,     "-"sv,    "--"sv,       "?"sv,        "."sv,
                             "na"sv,   "n/a"sv,  "#n/a"sv,     "<na>"sv,     "nan"sv,
                             "-nan"sv, "null"sv, "none"sv,     "missing"sv,  "inf"sv,
                             "-inf"sv, "+inf"sv, "infinity"sv, "-infinity"sv};
  if (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'))) return true;
  return cell.size() < 10 && std::ranges::find(marks, lower_case(cell)) != marks.end();
}

bool is_label(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }

std::string_view trimmed(std::string_view cell) {
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\n'; };
  while (!cell.empty() && blank(cell.front())) cell.remove_prefix(1);
  while (!cell.empty() && blank(cell.back())) cell.remove_suffix(1);
  return cell;
}

std::string lower_case(std::string_view cell) {
  std::string result(cell);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
  return result;
}

}  // namespace analyzer
