// A libFuzzer target for the reader XKLT_READER. The last byte of an input picks the options.
#include <cmath>
#include <cstdlib>

#include "read/encoding.hpp"
#include "read/readers.hpp"

namespace {

using namespace analyzer;

ReadOptions options_from(std::uint8_t bits) {
  ReadOptions options;
  options.blocks = {2U + bits % 2, Kind(bits / 2 % 3)};
  const int choice = bits / 6 % 8;
  options.array = ArrayLayout(choice % 3);
  options.empty_rows_are_missing = choice == 3;
  options.header = bits >= 192;
  if (choice == 4 || choice == 5) options.decimal = ".,"[choice - 4];
  if (choice == 6 || choice == 7) options.delimiter = ", "[choice - 6];
  return options;
}

/// Whatever the bytes, statistics are finite and names are safe to print.
void check(const Signal& signal) {
  for (const std::optional<double>& rho : signal.statistics.rho) {
    if (rho && !(std::abs(*rho) <= 1)) std::abort();
  }
  for (const double entry : signal.statistics.covariance.entries) {
    if (!std::isfinite(entry)) std::abort();
  }
  if (printable(signal.part) != signal.part) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  if (size == 0) return 0;
  Input input = Input::of_bytes({bytes, bytes + size - 1});
  try {
    XKLT_READER(input, options_from(bytes[size - 1]), {check, [](const std::string&) {}});
  } catch (const std::runtime_error&) {
    return 0;  // A refusal is a right answer. Any other exception is a fault.
  }
  return 0;
}
