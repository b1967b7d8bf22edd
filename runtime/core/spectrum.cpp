// Variances, frequencies and single rows, straight from the phase equation.
#include <numbers>

#include "core/modes.hpp"
#include "core/source.hpp"

using xklt::detail::Mode;
using xklt::detail::Source;

xklt_status xklt_variances(size_t n, double rho, xklt_kind kind, double* variances) {
  const Source source{n, rho, kind};
  if (const xklt_status status = check(source); status != XKLT_OK) return status;
  if (variances == nullptr) return XKLT_ERROR_NULL_POINTER;
  for (size_t m = 0; m < n; ++m) variances[m] = mode(source, m).variance;
  return XKLT_OK;
}

xklt_status xklt_frequencies(size_t n, double rho, xklt_kind kind, double* frequencies) {
  const Source source{n, rho, kind};
  if (const xklt_status status = check(source); status != XKLT_OK) return status;
  if (frequencies == nullptr) return XKLT_ERROR_NULL_POINTER;
  for (size_t m = 0; m < n; ++m) {
    const Mode row = mode(source, m);
    // ω(−ρ) = π − ω(ρ), with the whole part subtracted in integers.
    const double bins = rho < 0 ? static_cast<double>(row.order - row.index) - row.offset
                                : static_cast<double>(row.index) + row.offset;
    frequencies[m] = std::numbers::pi * (bins / static_cast<double>(row.order));
  }
  return XKLT_OK;
}

xklt_status xklt_basis_row(size_t n, double rho, xklt_kind kind, size_t m, double* row) {
  const Source source{n, rho, kind};
  if (const xklt_status status = check(source); status != XKLT_OK) return status;
  if (m >= n) return XKLT_ERROR_ROW;
  if (row == nullptr) return XKLT_ERROR_NULL_POINTER;
  const Mode wanted = mode(source, m);
  for (size_t k = 0; k < n; ++k) row[k] = entry(source, wanted, k);
  return XKLT_OK;
}
