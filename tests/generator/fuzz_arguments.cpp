// For libFuzzer: each parser refuses its text in one line, or returns a value within its limits.
#include <cstdint>
#include <cstdlib>

#include "cli/arguments.hpp"

namespace {

void require(bool fact) {
  if (!fact) std::abort();
}

template <class Parse>
void attempt(Parse parse) {
  try {
    parse();
  } catch (const xklt::UsageError& error) {
    require(std::string(error.what()).find('\n') == std::string::npos);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  // What is accepted goes into a banner and from there into a shell, unquoted.
  const bool is_inert = text.find_first_not_of("0123456789,.+-/eExX") == std::string::npos;
  attempt([&] {
    for (const int n : xklt::parse_lengths(text)) {
      require(is_inert && n >= 1 && n <= xklt::longest_length);
    }
  });
  attempt([&] {
    for (const auto& [width, height] : xklt::parse_blocks(text)) {
      require(is_inert && width >= 1 && height >= 1);
      require(width <= xklt::longest_side && height <= xklt::longest_side);
    }
  });
  attempt([&] { require(cln::abs(xklt::parse_rho("--rho", text)) <= 1 && is_inert); });
  attempt([&] {
    const auto [first, last] = xklt::parse_ends("--ends", text);
    require(is_inert && cln::abs(first) <= 1 && cln::abs(last) <= 1);
  });
  attempt([&] {
    require(xklt::parse_coefficients("--ar", text).size() <= xklt::highest_order && is_inert);
  });
  require(xklt::shell_word(text).find_first_of(std::string("\n\r*?\"`\0", 7)) == std::string::npos);
  attempt([&] { xklt::check_name(text); });
  return 0;
}
