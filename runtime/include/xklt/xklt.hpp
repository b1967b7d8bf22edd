// xklt for C++20: the C interface with RAII, spans and exceptions.
//
// SPDX-License-Identifier: MIT
#ifndef XKLT_XKLT_HPP
#define XKLT_XKLT_HPP

#include <cstddef>
#include <cstdio>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "xklt.h"

namespace xklt {

enum class Kind {
  stationary = XKLT_STATIONARY,
  residual = XKLT_RESIDUAL,
  residual_reversed = XKLT_RESIDUAL_REVERSED
};

enum class Engine {
  automatic = XKLT_ENGINE_AUTO,
  kernel = XKLT_ENGINE_KERNEL,
  folded = XKLT_ENGINE_FOLDED,
  recursive = XKLT_ENGINE_RECURSIVE,
  spectral = XKLT_ENGINE_SPECTRAL
};

enum class Effort { estimate = XKLT_EFFORT_ESTIMATE, measure = XKLT_EFFORT_MEASURE };

/// The fields of xklt_options.
struct Options {
  Kind kind = Kind::stationary;
  Engine engine = Engine::automatic;
  double tolerance = 0;
  int threads = 1;
  Effort effort = Effort::estimate;
};

/// Two ends, each in [−1, 1], which take the place of ρ and the kind.
struct Ends {
  // With no defaults, `{}` and `{0.5}` still mean a value of ρ.
  constexpr Ends(double first_end, double last_end) : first(first_end), last(last_end) {}

  double first;
  double last;
};

using Batch = xklt_batch;
using Plane = xklt_plane;

/// Every failure: what was asked, then the rule that it breaks.
class Error : public std::runtime_error {
 public:
  Error(xklt_status status, const std::string& message)
      : std::runtime_error("xklt: " + message), status_(status) {}

  [[nodiscard]] xklt_status status() const noexcept { return status_; }

 private:
  xklt_status status_;
};

inline const char* name(Engine engine) {
  return xklt_engine_name(static_cast<xklt_engine>(engine));
}

namespace wrapping {

inline void check(xklt_status status) {
  if (status != XKLT_OK) throw Error(status, xklt_status_message(status));
}

inline void check(xklt_status status, std::size_t n, double rho) {
  if (status == XKLT_OK) return;
  char request[80];
  std::snprintf(request, sizeof request, "length %zu, rho %.17g: ", n, rho);
  throw Error(status, request + std::string(xklt_status_message(status)));
}

inline void check(xklt_status status, std::size_t n, Ends ends) {
  if (status == XKLT_OK) return;
  char request[112];
  std::snprintf(request, sizeof request, "length %zu, ends %.17g and %.17g: ", n, ends.first,
                ends.last);
  throw Error(status, request + std::string(xklt_status_message(status)));
}

inline xklt_options c_options(const Options& options) {
  xklt_options result = XKLT_OPTIONS_INIT;
  result.kind = static_cast<xklt_kind>(options.kind);
  result.engine = static_cast<xklt_engine>(options.engine);
  result.tolerance = options.tolerance;
  result.threads = options.threads;
  result.effort = static_cast<xklt_effort>(options.effort);
  return result;
}

/// The first sample of a grid of `rows` by `columns`, whose lowest address is the span's first.
template <class T>
T* first_sample(std::span<T> samples, std::size_t rows, std::ptrdiff_t row_step,
                std::size_t columns, std::ptrdiff_t column_step) {
  if (rows == 0 || columns == 0) return samples.data();
  std::size_t room = samples.size();
  std::size_t first = 0;
  const auto take = [&](std::size_t steps, std::ptrdiff_t step) {
    const auto bits = static_cast<std::size_t>(step);
    const std::size_t length = step < 0 ? 0 - bits : bits;
    if (room == 0 || (steps != 0 && length > (room - 1) / steps)) {
      throw Error(XKLT_ERROR_LAYOUT, "a span of " + std::to_string(samples.size()) +
                                         " samples is too short: it must cover the whole layout");
    }
    room -= steps * length;
    if (step < 0) first += steps * length;
  };
  take(rows - 1, row_step);
  take(columns - 1, column_step);
  return samples.data() + first;
}

/// The one of two C functions that takes samples of type T.
template <class T, class F32, class F64>
constexpr auto typed([[maybe_unused]] F32* f32, [[maybe_unused]] F64* f64) {
  if constexpr (std::is_same_v<T, float>) {
    return f32;
  } else {
    return f64;
  }
}

/// The n values that `fill` writes. A length past the limit is refused before it is allocated.
template <class Source, class Fill>
std::vector<double> values(std::size_t n, Source source, Fill fill) {
  std::vector<double> result(n <= XKLT_MAX_LENGTH ? n : 0);
  check(fill(result.data()), n, source);
  return result;
}

}  // namespace wrapping

/// A transform of one length. It can be moved, and any number of threads may use it at once.
template <class T>
class Plan {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "a plan is for float or double");

 public:
  Plan(std::size_t n, double rho, const Options& options = {}) : n_(n) {
    const xklt_options wanted = wrapping::c_options(options);
    xklt_plan* plan = nullptr;
    wrapping::check(xklt_plan_create(&plan, n, rho, type, &wanted), n, rho);
    plan_.reset(plan);
  }

  Plan(std::size_t n, Ends ends, const Options& options = {}) : n_(n) {
    const xklt_options wanted = wrapping::c_options(options);
    xklt_plan* plan = nullptr;
    wrapping::check(xklt_plan_create_ends(&plan, n, ends.first, ends.last, type, &wanted), n, ends);
    plan_.reset(plan);
  }

  [[nodiscard]] std::size_t length() const noexcept { return n_; }
  [[nodiscard]] const xklt_plan* get() const noexcept { return plan_.get(); }
  [[nodiscard]] const char* instruction_set() const { return xklt_plan_instruction_set(get()); }

  /// The engine that serves one signal, or this batch.
  [[nodiscard]] Engine engine() const { return engine(rows(n_, n_)); }
  [[nodiscard]] Engine engine(const Batch& batch) const {
    xklt_engine result = XKLT_ENGINE_AUTO;
    wrapping::check(xklt_plan_engine(get(), &batch, &result));
    return static_cast<Engine>(result);
  }

  /// Whole signals, one after another. The spans are equally long, and apart or the same.
  void forward(std::span<const T> in, std::span<T> out) const {
    wrapping::check(run(forward_call, in.data(), out.data(), rows(in.size(), out.size())));
  }
  void inverse(std::span<const T> in, std::span<T> out) const {
    wrapping::check(run(inverse_call, in.data(), out.data(), rows(in.size(), out.size())));
  }

  /// Any layout. Each span starts at the lowest address of its samples, and must cover them all.
  void forward(std::span<const T> in, std::span<T> out, const Batch& batch) const {
    wrapping::check(run(forward_call, in, out, batch));
  }
  void inverse(std::span<const T> in, std::span<T> out, const Batch& batch) const {
    wrapping::check(run(inverse_call, in, out, batch));
  }

 private:
  static constexpr xklt_type type = std::is_same_v<T, float> ? XKLT_F32 : XKLT_F64;

  using Call = xklt_status (*)(const xklt_plan*, const T*, T*, const xklt_batch*);
  static constexpr Call forward_call = wrapping::typed<T>(xklt_forward_f32, xklt_forward_f64);
  static constexpr Call inverse_call = wrapping::typed<T>(xklt_inverse_f32, xklt_inverse_f64);

  struct Destroy {
    void operator()(xklt_plan* plan) const noexcept { xklt_plan_destroy(plan); }
  };

  [[nodiscard]] Batch rows(std::size_t in, std::size_t out) const {
    const std::size_t count = in == n_ ? 1 : in / n_;
    if (in != out || count * n_ != in) {
      throw Error(XKLT_ERROR_LAYOUT, "spans of " + std::to_string(in) + " and " +
                                         std::to_string(out) +
                                         " samples: both must hold the same " +
                                         "number of whole signals of " + std::to_string(n_));
    }
    const auto distance = static_cast<std::ptrdiff_t>(n_);
    return {count, 1, distance, 1, distance};
  }

  xklt_status run(Call call, const T* in, T* out, const Batch& batch) const {
    return call(get(), in, out, &batch);
  }

  [[nodiscard]] xklt_status run(Call call, std::span<const T> in, std::span<T> out,
                                const Batch& batch) const {
    using wrapping::first_sample;
    return run(call, first_sample(in, batch.count, batch.in_distance, n_, batch.in_stride),
               first_sample(out, batch.count, batch.out_distance, n_, batch.out_stride), batch);
  }

  std::unique_ptr<xklt_plan, Destroy> plan_;
  std::size_t n_;
};

namespace wrapping {

template <class T, class Call>
void run_plane(Call call, const Plan<T>& horizontal, const Plan<T>& vertical, std::span<const T> in,
               std::span<T> out, const Plane& plane) {
  check(call(horizontal.get(), vertical.get(),
             first_sample(in, plane.height, plane.in_stride, plane.width, 1),
             first_sample(out, plane.height, plane.out_stride, plane.width, 1), &plane));
}

}  // namespace wrapping

/// Every block of a plane. Each span starts at the lowest address of its rows, and covers them all.
template <class T>
void forward_plane(const Plan<T>& horizontal, const Plan<T>& vertical,
                   std::type_identity_t<std::span<const T>> in,
                   std::type_identity_t<std::span<T>> out, const Plane& plane) {
  wrapping::run_plane(wrapping::typed<T>(xklt_forward_plane_f32, xklt_forward_plane_f64),
                      horizontal, vertical, in, out, plane);
}

template <class T>
void inverse_plane(const Plan<T>& horizontal, const Plan<T>& vertical,
                   std::type_identity_t<std::span<const T>> in,
                   std::type_identity_t<std::span<T>> out, const Plane& plane) {
  wrapping::run_plane(wrapping::typed<T>(xklt_inverse_plane_f32, xklt_inverse_plane_f64),
                      horizontal, vertical, in, out, plane);
}

inline std::vector<double> variances(std::size_t n, double rho, Kind kind = Kind::stationary) {
  return wrapping::values(
      n, rho, [&](double* to) { return xklt_variances(n, rho, static_cast<xklt_kind>(kind), to); });
}

inline std::vector<double> frequencies(std::size_t n, double rho, Kind kind = Kind::stationary) {
  return wrapping::values(n, rho, [&](double* to) {
    return xklt_frequencies(n, rho, static_cast<xklt_kind>(kind), to);
  });
}

inline std::vector<double> basis_row(std::size_t n, double rho, Kind kind, std::size_t m) {
  return wrapping::values(n, rho, [&](double* to) {
    return xklt_basis_row(n, rho, static_cast<xklt_kind>(kind), m, to);
  });
}

inline std::vector<double> frequencies(std::size_t n, Ends ends) {
  return wrapping::values(
      n, ends, [&](double* to) { return xklt_ends_frequencies(n, ends.first, ends.last, to); });
}

inline std::vector<double> basis_row(std::size_t n, Ends ends, std::size_t m) {
  return wrapping::values(
      n, ends, [&](double* to) { return xklt_ends_basis_row(n, ends.first, ends.last, m, to); });
}

/// Ends fix the rows of a transform, but not their variances: many covariances share those rows.
template <class Source>
requires std::is_same_v<Source, Ends> std::vector<double> variances(std::size_t /*n*/,
                                                                    Source /*ends*/) {
  static_assert(sizeof(Source) == 0, "ends name no variances: many covariances share their rows");
  return {};
}

}  // namespace xklt

#endif
