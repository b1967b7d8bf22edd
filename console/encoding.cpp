#include "console/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <optional>

#include "console/remarks.hpp"

namespace console {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";
constexpr std::string_view replacement = "\xef\xbf\xbd";

struct Encoding {
  const char* name;
  std::size_t unit;
};

std::optional<Encoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return {{"UTF-32LE", 4}};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return {{"UTF-32BE", 4}};
  if (bytes.starts_with("\xff\xfe")) return {{"UTF-16LE", 2}};
  if (bytes.starts_with("\xfe\xff")) return {{"UTF-16BE", 2}};
  // Digits and delimiters, most of any table, have one zero byte each.
  const std::size_t size = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t k = 0; k < size; ++k) zeros[k % 2] += bytes[k] == 0;
  if (3 * zeros[1] > size && 10 * zeros[0] < zeros[1]) return {{"UTF-16LE", 2}};
  if (3 * zeros[0] > size && 10 * zeros[1] < zeros[0]) return {{"UTF-16BE", 2}};
  return std::nullopt;
}

struct Converted {
  std::string text;
  bool exact = true;  ///< Else U+FFFD stands for each unit that had no meaning.
};

Converted convert(std::string_view bytes, Encoding from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from.name);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) refuse("iconv lacks {}", from.name);
  const std::unique_ptr<void, decltype(&iconv_close)> owner(converter, iconv_close);
  Converted result;
  char* in = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  std::array<char, 4096> buffer;
  while (left > 0) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool stuck = iconv(converter, &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    result.text.append(buffer.data(), out);
    if (!stuck) continue;
    result.text += replacement;
    result.exact = false;
    in += std::min(from.unit, left);
    left -= std::min(from.unit, left);
  }
  return result;
}

/// Checked on the way to UTF-16, since glibc lets UTF-8 itself run past U+10FFFF.
std::string narrow_to_utf8(std::string bytes) {
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; })) return bytes;
  if (convert(bytes, {"UTF-8", 1}, "UTF-16LE").exact) return bytes;
  return convert(bytes, {"CP1252", 1}).text;
}

/// Colours in a log, and the end-of-file mark of DOS, still make text.
bool is_binary(unsigned char c) {
  return c < 0x20 && (c < '\t' || c > '\r') && c != 0x1a && c != 0x1b;
}

}  // namespace

bool is_text(std::string_view head) {
  return std::ranges::none_of(decode(std::string(head)), is_binary);
}

std::string decode(std::string bytes) {
  std::string text;
  if (const auto wide = wide_encoding(bytes)) {
    text = convert(bytes, *wide).text;
  } else {
    if (bytes.starts_with(utf8_mark)) bytes.erase(0, utf8_mark.size());
    text = narrow_to_utf8(std::move(bytes));
  }
  std::size_t size = 0;
  char previous = 0;
  for (std::size_t k = text.starts_with(utf8_mark) ? utf8_mark.size() : 0; k < text.size(); ++k) {
    const char c = text[k];
    if (c != '\n' || previous != '\r') text[size++] = c == '\r' ? '\n' : c;
    previous = c;
  }
  text.resize(size);
  if (text.ends_with('\x1a')) text.pop_back();
  return text;
}

std::string decode_file(std::string bytes) {
  if (const auto wide = wide_encoding(bytes); wide && bytes.size() % wide->unit != 0) {
    refuse("the text is truncated within a character of {}", wide->name);
  }
  std::string text = decode(std::move(bytes));
  if (const auto bad = std::ranges::find_if(text, is_binary); bad != text.end()) {
    refuse("the text is corrupt: line {} holds binary data",
           1 + std::count(text.begin(), bad, '\n'));
  }
  return text;
}

std::string printable(std::string_view bytes) {
  std::string result;
  for (const unsigned char c : narrow_to_utf8(std::string(bytes))) {
    const bool high_control = result.ends_with('\xc2') && c < 0xa0;
    if (high_control) result.pop_back();
    result += high_control || c < 0x20 || c == 0x7f ? ' ' : char(c);
  }
  return result;
}

std::string quote(std::string_view bytes) {
  std::string text = printable(bytes);
  std::size_t end = 40;
  if (text.size() <= end) return '"' + text + '"';
  while ((text[end] & 0xc0) == 0x80) --end;
  return '"' + text.substr(0, end) + "...\"";
}

std::string shell_word(std::string_view text) {
  const auto safe = [](unsigned char c) {
    return c >= 0x80 || std::isalnum(c) || "_-+./:,@"sv.find(char(c)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, safe)) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + '\'';
}

}  // namespace console
