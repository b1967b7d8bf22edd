#include "emit/text.hpp"

#include <cln/rational_io.h>
#include <fmt/format.h>

#include <iterator>
#include <sstream>

namespace xklt {
namespace {

std::string with_point(const std::string& number) {
  return number.find_first_of(".e") == std::string::npos ? number + ".0" : number;
}

}  // namespace

std::string float_literal(const Real& value) {
  return with_point(fmt::format("{}", cln::float_approx(value))) + "f";
}

std::string double_literal(const Real& value) {
  return with_point(fmt::format("{}", cln::double_approx(value)));
}

std::string fraction_text(const Rational& value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

std::uint64_t fnv1a(std::string_view text) {
  std::uint64_t hash = 14695981039346656037U;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 1099511628211U;
  return hash;
}

std::string wrap(const std::string& start, const std::vector<std::string>& words,
                 const std::string& indent) {
  constexpr std::size_t columns = 100;
  std::string text = start;
  std::size_t line_start = 0;
  for (const std::string& word : words) {
    const bool is_first = &word == &words.front();
    if (!is_first && text.size() - line_start + 1 + word.size() > columns) {
      line_start = text.size() + 1;
      text += '\n' + indent;
    } else if (!is_first) {
      text += ' ';
    }
    text += word;
  }
  return text;
}

std::string sum_statement(const std::string& start, const std::vector<Addend>& addends,
                          const std::string& end, const std::string& zero) {
  std::vector<std::string> words;
  for (const auto& [negative, factor, value] : addends) {
    const char* const sign = words.empty() ? (negative ? "-" : "") : (negative ? "- " : "+ ");
    words.push_back(fmt::format("{}{}{}{}", sign, factor, factor.empty() ? "" : " * ", value));
  }
  if (words.empty()) words.push_back(zero);
  words.back() += end;
  return wrap(start, words, "      ");
}

std::vector<std::string> words_of(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

std::string declaration(const std::string& type, std::vector<std::string> names) {
  for (std::string& name : names) name += &name == &names.back() ? ';' : ',';
  return wrap("  " + type + " ", names, "      ");
}

std::string strided(char array, int k) {
  if (k == 0) return fmt::format("{}[0]", array);
  return fmt::format("{0}[{1}{0}_stride]", array, k == 1 ? "" : fmt::format("{} * ", k));
}

}  // namespace xklt
