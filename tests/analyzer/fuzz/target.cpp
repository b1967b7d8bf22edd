// A libFuzzer target for the reader XKLT_READER. The last two bytes of an input pick the options,
// and what follows "name:" in it is the file's name.
#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "console/encoding.hpp"
#include "console/table/grid.hpp"
#include "read/readers.hpp"

namespace {

using namespace analyzer;

ReadOptions options_from(std::uint8_t form, std::uint8_t shape) {
  ReadOptions options;
  options.blocks = {2U + form % 2, Kind(form / 2 % 3)};
  const int choice = form / 6 % 8;
  options.form.empty_rows_are_missing = choice == 3;
  options.form.header = form >= 192;
  if (choice == 4 || choice == 5) options.form.decimal = ".,"[choice - 4];
  if (choice == 6 || choice == 7) options.form.delimiter = ", "[choice - 6];

  if (shape % 8 > 0 || shape >= 128) options.array = ArrayLayout(shape % 8);
  if ((shape & 8) != 0) options.by = {(shape & 64) != 0 ? "repeat" : "1"};
  if ((shape & 16) != 0) options.columns = {"2,3"};
  if ((shape & 32) != 0) options.missing = {7};
  return options;
}

/// Whatever the bytes, statistics are finite and names are safe to print.
void check(const Signal& signal) {
  for (const std::optional<double>& rho : signal.statistics.rho) {
    if (rho && !(std::abs(*rho) <= 1)) std::abort();
  }
  for (const Half& half : signal.statistics.halves) {
    for (const double entry : half.covariance.entries) {
      if (!std::isfinite(entry)) std::abort();
    }
  }
  if (printable(signal.part) != signal.part) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  if (size < 2) return 0;
  const std::string text(bytes, bytes + size - 2);
  const std::size_t name = std::min(text.size(), text.rfind("name:"));
  ReadOptions options = options_from(bytes[size - 2], bytes[size - 1]);
  options.path = text.substr(name);
  Input input = Input::of_bytes(text.substr(0, name));
  const auto ignore = [](const std::string&) {};
  try {
    if (bytes[size - 2] % 8 == 7) read_grid(text);  // As the generator reads a covariance.
    XKLT_READER(input, options, {{ignore, ignore}, check});
  } catch (const std::runtime_error&) {
    return 0;  // A refusal is a right answer. Any other exception is a fault.
  }
  return 0;
}
