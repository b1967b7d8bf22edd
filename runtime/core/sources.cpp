// The functions of the C interface that take a source, as two ends or as a preset: ρ and a kind.
// Both become a Source here, and nothing below asks which it was.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/modes.hpp"
#include "core/plan.hpp"

namespace xklt::detail {
namespace {

/// A source, or the reason why a caller's arguments name none.
struct Request {
  xklt_status status;
  Source source{};
};

bool is_length(std::size_t n) { return n >= 1 && n <= XKLT_MAX_LENGTH; }
bool is_within_one(double x) { return x >= -1 && x <= 1; }

/// An end is 0 beside a known sample, and |ρ| elsewhere.
Request preset(std::size_t n, double rho, xklt_kind kind) {
  if (!is_length(n)) return {XKLT_ERROR_LENGTH};
  if (!is_within_one(rho)) return {XKLT_ERROR_RHO};
  const double r = std::fabs(rho);
  switch (kind) {
    case XKLT_STATIONARY: return {XKLT_OK, {n, r, r, rho < 0}};
    case XKLT_RESIDUAL: return {XKLT_OK, {n, 0, r, rho < 0}};
    case XKLT_RESIDUAL_REVERSED: return {XKLT_OK, {n, r, 0, rho < 0}};
  }
  return {XKLT_ERROR_KIND};
}

/// Ends take the place of a kind, so it must be left at its default.
Request ends(std::size_t n, double first, double last, xklt_kind kind = XKLT_STATIONARY) {
  if (!is_length(n)) return {XKLT_ERROR_LENGTH};
  if (!is_within_one(first) || !is_within_one(last)) return {XKLT_ERROR_ENDS};
  if (kind != XKLT_STATIONARY) return {XKLT_ERROR_KIND};
  return {XKLT_OK, {n, first, last, false}};
}

/// A caller built against a later header may pass longer options, if it leaves the rest at zero.
bool has_known_size(const xklt_options& options) {
  constexpr std::size_t longest = 256;
  if (options.size < sizeof options || options.size > longest) return false;
  const auto* bytes = reinterpret_cast<const unsigned char*>(&options);
  return std::all_of(bytes + sizeof options, bytes + options.size, [](auto b) { return b == 0; });
}

/// `request(kind)` gives the source, once the options are known to hold a kind.
template <class Requester>
xklt_status create(xklt_plan** plan, xklt_type type, const xklt_options* given,
                   const Requester& request) {
  if (plan == nullptr) return XKLT_ERROR_NULL_POINTER;
  *plan = nullptr;
  const xklt_options defaults = XKLT_OPTIONS_INIT;
  const xklt_options& options = given != nullptr ? *given : defaults;
  if (!has_known_size(options)) return XKLT_ERROR_OPTIONS;
  const auto [status, source] = request(options.kind);
  return status != XKLT_OK ? status : make_plan(source, type, options, *plan);
}

/// Writes `value(source, mode)` for each row.
template <class Value>
xklt_status tabulate(const Request& request, double* values, const Value& value) {
  if (request.status != XKLT_OK) return request.status;
  if (values == nullptr) return XKLT_ERROR_NULL_POINTER;
  const Source& source = request.source;
  for (std::size_t m = 0; m < source.n; ++m) values[m] = value(source, mode(source, m));
  return XKLT_OK;
}

/// Alternation turns ω into π − ω, whose whole part is subtracted in integers.
double frequency(const Source& source, const Mode& row) {
  const auto n = static_cast<double>(source.n), index = static_cast<double>(row.index);
  const double steps = source.alternating ? (n - index) - row.offset : index + row.offset;
  return std::numbers::pi * (steps / n);
}

/// The spectral density of the AR(1) source at the row's frequency. At r = 1 the constant row, if
/// there is one, has all the variance.
double variance(const Source& source, const Mode& row) {
  const double r = std::max(source.first, source.last);
  const auto n = static_cast<double>(source.n);
  const double s =
      std::sin(std::numbers::pi / 2 * (static_cast<double>(row.index) + row.offset) / n);
  if (r == 1) return s == 0 ? n : 0;
  return (1 - r) * (1 + r) / ((1 - r) * (1 - r) + 4 * r * s * s);
}

xklt_status write_row(const Request& request, std::size_t m, double* row) {
  if (request.status != XKLT_OK) return request.status;
  const Source& source = request.source;
  if (m >= source.n) return XKLT_ERROR_ROW;
  if (row == nullptr) return XKLT_ERROR_NULL_POINTER;
  const Mode wanted = mode(source, m);
  for (std::size_t k = 0; k < source.n; ++k) row[k] = entry(source, wanted, k);
  return XKLT_OK;
}

}  // namespace
}  // namespace xklt::detail

using namespace xklt::detail;

xklt_status xklt_plan_create(xklt_plan** plan, size_t n, double rho, xklt_type type,
                             const xklt_options* options) {
  return create(plan, type, options, [&](xklt_kind kind) { return preset(n, rho, kind); });
}

xklt_status xklt_plan_create_ends(xklt_plan** plan, size_t n, double first, double last,
                                  xklt_type type, const xklt_options* options) {
  return create(plan, type, options, [&](xklt_kind kind) { return ends(n, first, last, kind); });
}

xklt_status xklt_variances(size_t n, double rho, xklt_kind kind, double* variances) {
  return tabulate(preset(n, rho, kind), variances, variance);
}

xklt_status xklt_frequencies(size_t n, double rho, xklt_kind kind, double* frequencies) {
  return tabulate(preset(n, rho, kind), frequencies, frequency);
}

xklt_status xklt_ends_frequencies(size_t n, double first, double last, double* frequencies) {
  return tabulate(ends(n, first, last), frequencies, frequency);
}

xklt_status xklt_basis_row(size_t n, double rho, xklt_kind kind, size_t m, double* row) {
  return write_row(preset(n, rho, kind), m, row);
}

xklt_status xklt_ends_basis_row(size_t n, double first, double last, size_t m, double* row) {
  return write_row(ends(n, first, last), m, row);
}
