#include "cli/integer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>

#include "cli/arguments.hpp"
#include "emit/integer.hpp"
#include "factor/integer_table.hpp"

namespace xklt {
namespace {

constexpr int longest_integer_length = 64;

/// With more, even the sums of a 4-point table pass 32 bits at every ρ.
constexpr int most_extra_bits = 8;

void check_either(const Request& request, const GenerateFlags& flags) {
  const std::string arithmetic = "--arithmetic " + flags.arithmetic.value();
  refuse_if(flags.format_version.value_or(format_version) != format_version,
            fmt::format("--format-version {} is unknown: this xklt writes version {} alone",
                        shown(flags.format_version.value_or("")), format_version));
  refuse_if(request.language != Language::c,
            arithmetic + " writes a C header, which also compiles as C++: drop --lang c++");
  refuse_if(!request.transforms.front().rho,
            arithmetic + " rounds its constants once, for one correlation: add --rho");
  refuse_if(request.options.form != Form::fast,
            fmt::format("--form {} arranges floating-point stages, and {} has one form, which its "
                        "format version fixes: drop --form",
                        name(request.options.form), arithmetic));
  refuse_if(flags.scaled,
            "--scaled leaves real scales to the quantizer, and " + arithmetic +
                " gives all its outputs one scale: drop --scaled, or use --arithmetic float");
  refuse_if(flags.tolerance.has_value(),
            "--tolerance drops floating-point corrections, and " + arithmetic +
                " has none: drop --tolerance, or use --arithmetic float");
}

bool sums_fit(const Transform& transform, int extra_bits) {
  const IntegerMatrix table =
      integer_table(transform.n, transform.kind, transform.rho.value(), extra_bits);
  return largest_sum(table, extra_bits) <= std::numeric_limits<std::int32_t>::max();
}

int checked_extra_bits(const Request& request, const std::string& text) {
  const int wanted = parse_count("--extra-bits", text, 0, most_extra_bits);
  int bits = wanted;
  // The magnitudes of a row sum to about 64 N 2^bits at most, so 3 bits fit at every length.
  const auto fits = [&](const Transform& transform) { return sums_fit(transform, bits); };
  while (bits > 3 && !std::ranges::all_of(request.transforms, fits)) --bits;
  refuse_if(bits < wanted,
            fmt::format("--extra-bits {} could overflow a 32-bit sum: these tables take at most {}",
                        wanted, bits));
  return bits;
}

}  // namespace

void complete_integer_request(Request& request, const GenerateFlags& flags) {
  check_either(request, flags);
  if (request.arithmetic == Arithmetic::lifting) {
    const int longest = request.transforms.back().n;
    refuse_if(longest > longest_integer_length,
              fmt::format("length {} is out of range: --arithmetic lifting takes 1 to {}", longest,
                          longest_integer_length));
    refuse_if(flags.outputs.has_value(),
              "--outputs drops coefficients, and --arithmetic lifting needs them all to be "
              "reversible: drop --outputs, or use --arithmetic fixed");
    refuse_if(flags.extra_bits.has_value(),
              "--extra-bits widens an integer table, and --arithmetic lifting has none: drop "
              "--extra-bits, or use --arithmetic fixed");
    return;
  }
  for (const Transform& transform : request.transforms) {
    const int n = transform.n;
    refuse_if(n < 4 || n > longest_integer_length || !std::has_single_bit<unsigned>(n),
              fmt::format("size {} has no fixed-point kernel: --arithmetic fixed scales by shifts, "
                          "and takes the powers of two from 4 to {}",
                          n, longest_integer_length));
  }
  if (flags.extra_bits) request.extra_bits = checked_extra_bits(request, *flags.extra_bits);
}

}  // namespace xklt
