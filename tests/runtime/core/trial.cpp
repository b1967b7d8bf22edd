#include "runtime/core/trial.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <random>
#include <sstream>
#include <stdexcept>

#include "xklt/xklt.hpp"

namespace trial {
namespace {

void require(xklt_status status, const Request& request) {
  if (status == XKLT_OK) return;
  std::ostringstream message;
  message << request << ": " << xklt_status_message(status);
  throw std::runtime_error(message.str());
}

xklt::Ends in_doubles(oracle::Ends ends) {
  return {static_cast<double>(ends.first), static_cast<double>(ends.last)};
}

bool serves(const Request& request) {
  const std::size_t n = request.n;
  const auto [first, last] = corners(request);
  const bool stock = first == last && n >= 2 && (n <= 16 || n == 32);
  switch (request.engine) {
    case XKLT_ENGINE_KERNEL:
      if (stock) return true;
      break;
    case XKLT_ENGINE_FOLDED:
      if (n <= 300) return true;
      break;
    default: return n <= 300 || is_built(XKLT_ENGINE_RECURSIVE);
  }
  xklt_plan* plan = nullptr;
  const xklt_status status = create(request, &plan);
  xklt_plan_destroy(plan);
  return status != XKLT_ERROR_ENGINE_LENGTH;
}

std::vector<Request> on_engines(Request request, std::initializer_list<xklt_engine> engines) {
  std::vector<Request> requests;
  for (const xklt_engine engine : engines) {
    for (const xklt_type type : {XKLT_F64, XKLT_F32}) {
      request.engine = engine;
      request.type = type;
      if (is_built(engine) && serves(request)) requests.push_back(request);
    }
  }
  return requests;
}

double worse(double worst, double error) {
  return std::isnan(error) ? INFINITY : std::max(worst, error);
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Request& request) {
  stream << "n " << request.n << std::setprecision(17);
  if (request.ends) {
    stream << ", ends " << request.ends->first << " and " << request.ends->last;
  } else {
    stream << ", rho " << request.rho << ", kind " << request.kind;
  }
  return stream << ", " << xklt_engine_name(request.engine)
                << (request.type == XKLT_F32 ? ", float" : ", double") << ", tolerance "
                << std::setprecision(3) << request.tolerance << ", threads " << request.threads;
}

xklt_status create(const Request& request, xklt_plan** plan) {
  xklt_options options = XKLT_OPTIONS_INIT;
  options.kind = request.kind;
  options.engine = request.engine;
  options.tolerance = request.tolerance;
  options.threads = request.threads;
  options.effort = request.effort;
  if (!request.ends) return xklt_plan_create(plan, request.n, request.rho, request.type, &options);
  const auto [first, last] = in_doubles(*request.ends);
  return xklt_plan_create_ends(plan, request.n, first, last, request.type, &options);
}

Request with_ends(std::size_t n, double first, double last) {
  return {.n = n, .ends = oracle::Ends{first, last}};
}

oracle::Ends corners(const Request& request) {
  return request.ends.value_or(
      oracle::Ends{request.kind == XKLT_RESIDUAL ? 0 : request.rho,
                   request.kind == XKLT_RESIDUAL_REVERSED ? 0 : request.rho});
}

Signal frequencies(const Request& request) {
  if (request.ends) return xklt::frequencies(request.n, in_doubles(*request.ends));
  return xklt::frequencies(request.n, request.rho, static_cast<xklt::Kind>(request.kind));
}

Signal basis_row(const Request& request, std::size_t m) {
  if (request.ends) return xklt::basis_row(request.n, in_doubles(*request.ends), m);
  return xklt::basis_row(request.n, request.rho, static_cast<xklt::Kind>(request.kind), m);
}

bool is_built([[maybe_unused]] xklt_engine engine) {
#ifndef XKLT_HAS_RECURSIVE
  if (engine == XKLT_ENGINE_RECURSIVE) return false;
#endif
#ifndef XKLT_HAS_SPECTRAL
  if (engine == XKLT_ENGINE_SPECTRAL) return false;
#endif
  return true;
}

int usable_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) throw std::runtime_error("no affinity");
  return CPU_COUNT(&allowed);
}

std::vector<Request> on_every_engine(const Request& request) {
  return on_engines(request, {XKLT_ENGINE_AUTO, XKLT_ENGINE_KERNEL, XKLT_ENGINE_FOLDED,
                              XKLT_ENGINE_RECURSIVE, XKLT_ENGINE_SPECTRAL});
}

std::vector<Request> on_long_engines(const Request& request) {
  return on_engines(request, {XKLT_ENGINE_RECURSIVE, XKLT_ENGINE_SPECTRAL});
}

xklt_batch rows(std::size_t n, std::size_t count) {
  const auto distance = static_cast<std::ptrdiff_t>(n);
  return {count, 1, distance, 1, distance};
}

xklt_batch columns(std::size_t count) {
  const auto stride = static_cast<std::ptrdiff_t>(count);
  return {count, stride, 1, stride, 1};
}

Transform::Transform(const Request& request)
    : request_(request), plan_(nullptr, xklt_plan_destroy) {
  xklt_plan* plan = nullptr;
  require(create(request, &plan), request);
  plan_.reset(plan);
}

xklt_status Transform::call(Way way, const void* in, void* out, const xklt_batch* batch) const {
  if (request_.type == XKLT_F32) {
    return (way == Way::forward ? xklt_forward_f32 : xklt_inverse_f32)(
        get(), static_cast<const float*>(in), static_cast<float*>(out), batch);
  }
  return (way == Way::forward ? xklt_forward_f64 : xklt_inverse_f64)(
      get(), static_cast<const double*>(in), static_cast<double*>(out), batch);
}

Signal Transform::operator()(Way way, const Signal& in, const xklt_batch& batch) const {
  if (request_.type == XKLT_F64) {
    Signal out(in.size(), NAN);
    require(call(way, in.data(), out.data(), &batch), request_);
    return out;
  }
  const std::vector<float> narrow(in.begin(), in.end());
  std::vector<float> out(in.size(), NAN);
  require(call(way, narrow.data(), out.data(), &batch), request_);
  return {out.begin(), out.end()};
}

Signal Transform::operator()(Way way, const Signal& in) const {
  return (*this)(way, in, rows(request_.n, in.size() / request_.n));
}

Signal noise(std::size_t size, unsigned seed) {
  std::mt19937 random(seed);
  Signal values(size);
  for (double& value : values) value = static_cast<double>(random() >> 8) / (1 << 23) - 1;
  return values;
}

Signal hard_signals(std::size_t n) {
  Signal values = noise(n);
  values.resize(5 * n);
  values[n] = values[3 * n - 1] = 1;
  for (std::size_t k = 0; k < n; ++k) {
    values[3 * n + k] = 1;
    values[4 * n + k] = k % 2 == 0 ? 1 : -1;
  }
  return values;
}

oracle::Basis basis(const Request& request) {
  if (request.ends) return oracle::basis(request.n, *request.ends);
  return oracle::basis(request.n, request.rho, static_cast<oracle::Kind>(request.kind));
}

Signal product(const oracle::Basis& basis, Way way, const Signal& in) {
  const std::size_t n = basis.n;
  Signal out(in.size());
  for (std::size_t first = 0; first < in.size(); first += n) {
    for (std::size_t i = 0; i < n; ++i) {
      long double sum = 0;
      for (std::size_t k = 0; k < n; ++k) {
        sum += (way == Way::forward ? basis(i, k) : basis(k, i)) * in[first + k];
      }
      out[first + i] = static_cast<double>(sum);
    }
  }
  return out;
}

Signal times_k(const Request& request, const Signal& x) {
  const auto [first, last] = in_doubles(corners(request));
  const double before = first * x.front(), after = last * x.back();
  Signal y(x.size());
  for (std::size_t k = 0; k < x.size(); ++k) {
    y[k] = (k > 0 ? x[k - 1] : before) + (k + 1 < x.size() ? x[k + 1] : after);
  }
  return y;
}

double relative_error(const Signal& found, const Signal& expected, std::size_t n) {
  if (found.size() != expected.size() || found.empty()) return INFINITY;
  double worst = 0;
  for (std::size_t first = 0; first < found.size(); first += n) {
    double error = 0;
    double norm = 0;
    for (std::size_t k = first; k < first + n; ++k) {
      error += (found[k] - expected[k]) * (found[k] - expected[k]);
      norm += expected[k] * expected[k];
    }
    worst = worse(worst, std::sqrt(error / norm));
  }
  return worst;
}

double distance(const Signal& a, const Signal& b) {
  if (a.size() != b.size() || a.empty()) return INFINITY;
  double worst = 0;
  for (std::size_t k = 0; k < a.size(); ++k) worst = worse(worst, std::fabs(a[k] - b[k]));
  return worst;
}

Signal row_of(const oracle::Basis& basis, std::size_t m) {
  const auto first = basis.entries.begin() + static_cast<std::ptrdiff_t>(m * basis.n);
  return {first, first + static_cast<std::ptrdiff_t>(basis.n)};
}

double entry_error(const Transform& transform, Way way, const oracle::Basis& basis) {
  const std::size_t n = basis.n;
  Signal identity(n * n);
  for (std::size_t k = 0; k < n; ++k) identity[k * n + k] = 1;
  const Signal found = transform(way, identity);
  double worst = 0;
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < n; ++i) {
      const auto expected = static_cast<double>(way == Way::forward ? basis(i, j) : basis(j, i));
      worst = worse(worst, std::fabs(found[j * n + i] - expected));
    }
  }
  return worst;
}

double relative_bound(xklt_type type) { return type == XKLT_F32 ? 2e-6 : 1e-13; }

double entry_bound(xklt_type type) { return type == XKLT_F32 ? 1e-6 : 4e-15; }

}  // namespace trial
