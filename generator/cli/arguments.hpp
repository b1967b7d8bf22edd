// The values of flags. Each parser throws UsageError, and names the flag in it.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "factor/forms.hpp"

namespace xklt {

/// A wrong call: exit status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr int longest_length = 256;
inline constexpr int longest_side = 64;

/// A user's text as it may stand in a one-line message: cut short, and without control characters.
std::string shown(const std::string& text);

std::string lower_case(std::string text);

/// A whole number from `least` to `most`.
int parse_count(const std::string& flag, const std::string& text, int least, int most);

/// Such as "2-8,16". The result rises, without repeats.
std::vector<int> parse_lengths(const std::string& text);

/// Such as "4x4,8x4", as (width, height), likewise.
std::vector<std::pair<int, int>> parse_blocks(const std::string& text);

/// Exactly: "0.95", "19/20" or "1e-8".
Rational parse_number(const std::string& flag, const std::string& text);
Rational parse_rho(const std::string& flag, const std::string& text);

/// Such as "-0.5,1": the first end and the last, each from −1 to 1.
std::pair<Rational, Rational> parse_ends(const std::string& flag, const std::string& text);

/// The place of `text` among `choices`.
int parse_choice(const std::string& flag, const std::string& text,
                 const std::vector<std::string>& choices);
Form parse_form(const std::string& text);

std::vector<std::string> kind_names();
Kind parse_kind(const std::string& flag, const std::string& text);

/// Such as "dst-vii". The parser takes capitals too.
std::vector<std::string> transform_names();
NamedTransform parse_transform(const std::string& flag, const std::string& text);

/// Passes only what can be a namespace in C++, a prefix in C, and the stem of a file's name.
void check_name(const std::string& name);

}  // namespace xklt
