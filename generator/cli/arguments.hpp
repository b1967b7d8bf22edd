// The values of flags. Each parser throws UsageError, and names the flag in it.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "console/number.hpp"
#include "factor/forms.hpp"

namespace xklt {

/// A wrong call: exit status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void refuse_if(bool wrong, const std::string& why) {
  if (wrong) throw UsageError(why);
}

inline constexpr int highest_order = 32;
inline constexpr int longest_length = 256;
inline constexpr int longest_side = 64;

/// A user's text as it may stand in a one-line message: cut short, and without control characters.
std::string shown(const std::string& text);

/// A user's text as one word of a shell's command, in characters that are inert in a comment.
std::string shell_word(const std::string& text);

/// About six digits of a number of any size, for a message.
std::string rough_text(const Rational& value);

Rational rational(const console::Fraction& fraction);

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

/// Such as "1.2,-0.8". Zeros at the end are dropped, but for a first coefficient.
std::vector<Rational> parse_coefficients(const std::string& flag, const std::string& text);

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
