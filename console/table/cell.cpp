#include "console/table/cell.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "console/number.hpp"

namespace console {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_number_bytes = 512;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The colon of a time, and every letter but that of an exponent.
bool is_in_no_number(char c) { return c >= ':' && c <= '~' && c != 'e' && c != 'E'; }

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

/// Room for a sign and a magnitude.
using Digits = std::array<char, max_number_bytes + 1>;

/// Digits, in groups of three if in groups at all, then a fraction and an exponent.
/// Writes them without the groups from `plain` on, and gives their end.
std::optional<char*> copy_magnitude(std::string_view text, char decimal, char* plain) {
  char* end = plain;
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
  if (end == plain || !(text.empty() || text[0] == 'e' || text[0] == 'E')) {
    return std::nullopt;
  }
  return std::ranges::copy(text, end).out;
}

/// The cell without its ornaments. It is empty, or at least no number, where the cell is none.
std::string_view spell_plainly(std::string_view cell, char decimal, Digits& digits) {
  if (std::ranges::any_of(cell, is_in_no_number)) return {};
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
  digits[0] = '-';
  const auto end = copy_magnitude(cell, decimal, &digits[1]);
  return end ? std::string_view(&digits[negative ? 0 : 1], *end) : std::string_view();
}

/// As "-12.5" is. Most cells are, and this is quicker than to read their value.
bool is_short_decimal(std::string_view cell) {
  const auto first = cell.begin() + (cell.starts_with('-') ? 1 : 0);
  const auto point = std::find_if_not(first, cell.end(), is_digit);
  if (point == first || cell.size() > 32) return false;
  return point == cell.end() || (*point == '.' && std::all_of(point + 1, cell.end(), is_digit));
}

/// A quick look for a point that cannot part thousands, as in "1.5" or "1.2345".
bool has_decimal_point(std::string_view cell) {
  const auto point = std::ranges::find(cell, '.');
  if (point == cell.end()) return false;
  const auto end = std::find_if_not(point + 1, cell.end(), is_digit);
  return end == cell.end() && end - point != 4;
}

std::optional<double> read_signed(std::string_view text) {
  const bool minus = text.starts_with('-');
  const auto magnitude = read_double(text.substr(minus ? 1 : 0));
  return magnitude && minus ? -*magnitude : magnitude;
}

/// Whether the text is one of these names, or its first three letters or more.
template <std::size_t N>
bool abbreviates(std::string_view text, const std::array<std::string_view, N>& names) {
  const auto fits = [&](std::string_view name) { return name.starts_with(text); };
  return text.size() >= 3 && std::ranges::any_of(names, fits);
}

constexpr std::array month_names{"january"sv,   "february"sv, "march"sv,    "april"sv,
                                 "may"sv,       "june"sv,     "july"sv,     "august"sv,
                                 "september"sv, "october"sv,  "november"sv, "december"sv};
constexpr std::array weekday_names{"monday"sv, "tuesday"sv,  "wednesday"sv, "thursday"sv,
                                   "friday"sv, "saturday"sv, "sunday"sv};

}  // namespace

std::optional<double> read_number(std::string_view cell, char decimal) {
  if (cell.size() > max_number_bytes) return std::nullopt;
  if (decimal == '.') {  // Most cells need no more than this.
    if (const auto plain = read_signed(cell)) return plain;
  } else if (has_decimal_point(cell)) {
    return std::nullopt;
  }
  Digits digits;
  return read_signed(spell_plainly(cell, decimal, digits));
}

std::optional<std::string> plain_number(std::string_view cell, char decimal) {
  if (!read_number(cell, decimal)) return std::nullopt;
  Digits digits;
  return std::string(spell_plainly(cell, decimal, digits));
}

bool is_number(std::string_view cell) {
  return is_short_decimal(cell) || read_number(cell, '.') || read_number(cell, ',');
}

bool is_missing(std::string_view cell) {
  constexpr std::array marks{""sv,     "-"sv,    "--"sv,       "?"sv,        "."sv,
                             "na"sv,   "n/a"sv,  "#n/a"sv,     "<na>"sv,     "nan"sv,
                             "-nan"sv, "null"sv, "none"sv,     "missing"sv,  "inf"sv,
                             "-inf"sv, "+inf"sv, "infinity"sv, "-infinity"sv};
  if (starts_with_digit(cell)) return false;
  if (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'))) return true;
  return cell.size() < 10 && std::ranges::find(marks, lower_case(cell)) != marks.end();
}

bool is_label(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

bool is_date(std::string_view cell) {
  const std::string text = lower_case(cell);
  if (std::ranges::count_if(text, is_digit) < 2 || is_calendar_part(cell)) return false;
  const std::size_t lead = text.find_first_not_of("0123456789");
  if (lead == 4 || (lead <= 2 && lead > 0)) {
    if ("-/. :qmw"sv.find(text[lead]) != std::string_view::npos) return true;
  }
  if (lead == 8 && (text[lead] == 't' || text[lead] == ' ')) return true;
  if (text.size() > 4 && text[0] == 'q' && is_digit(text[1]) && !is_digit(text[2])) return true;
  const std::size_t start = std::min(lead, text.size());
  const std::string word = text.substr(start, text.find_first_of("0123456789-/., ", start) - start);
  return abbreviates(word, month_names) || abbreviates(word, weekday_names);
}

bool is_calendar_part(std::string_view cell) {
  const std::string text = lower_case(cell);
  const std::size_t lead = text.find_first_not_of("0123456789");
  const bool clock = (lead == 1 || lead == 2) && text[lead] == ':';
  const bool quarter = text.size() == 2 && text >= "q1" && text <= "q4";
  return clock || quarter || abbreviates(text, month_names) || abbreviates(text, weekday_names);
}

bool is_listed(std::string_view word, std::string_view list) {
  return !word.empty() && word.find(' ') == std::string_view::npos &&
         list.find(' ' + std::string(word) + ' ') != std::string_view::npos;
}

bool starts_with_digit(std::string_view cell) { return !cell.empty() && is_digit(cell[0]); }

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

void use_plain_spaces(std::string& text) {
  for (const std::string_view space : {"\u00a0", "\u2002", "\u2003", "\u202f", "\u3000"}) {
    std::size_t size = text.find(space);
    if (size == std::string::npos) continue;
    const auto digit_at = [&](std::size_t k) { return k < text.size() && is_digit(text[k]); };
    for (std::size_t k = size; k < text.size();) {
      const std::size_t next = k + space.size();
      const bool wide = text.compare(k, space.size(), space) == 0;
      const bool thousands = wide && size > 0 && digit_at(size - 1) && digit_at(next) &&
                             digit_at(next + 1) && digit_at(next + 2) && !digit_at(next + 3);
      text[size++] = wide && !thousands ? ' ' : text[k];
      k = wide && !thousands ? next : k + 1;
    }
    text.resize(size);
  }
}

}  // namespace console
