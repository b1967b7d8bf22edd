// Transforms through the public interface, with either type behind vectors of doubles.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <optional>
#include <vector>

#include "support/oracle.hpp"
#include "xklt/xklt.h"

namespace trial {

using Signal = std::vector<double>;

inline constexpr xklt_kind kinds[] = {XKLT_STATIONARY, XKLT_RESIDUAL, XKLT_RESIDUAL_REVERSED};

struct Request {
  std::size_t n = 1;
  double rho = 0.95;
  xklt_kind kind = XKLT_STATIONARY;
  xklt_engine engine = XKLT_ENGINE_AUTO;
  xklt_type type = XKLT_F64;
  double tolerance = 0;
  int threads = 1;
  xklt_effort effort = XKLT_EFFORT_ESTIMATE;
  std::optional<oracle::Ends> ends = std::nullopt;  ///< In place of rho and kind.
};

Request with_ends(std::size_t n, double first, double last);

/// The corners of K: the ends, or those of rho and kind.
oracle::Ends corners(const Request& request);

/// The frequencies and the rows that the library gives without a plan.
Signal frequencies(const Request& request);
Signal basis_row(const Request& request, std::size_t m);

std::ostream& operator<<(std::ostream& stream, const Request& request);

xklt_status create(const Request& request, xklt_plan** plan);

bool is_built(xklt_engine engine);

/// The cores that this thread may run on.
int usable_cores();

/// The request in both types, on AUTO and on every engine of this build that serves it. An engine
/// that refuses what it promises stays in the list, and fails the test that plans it.
std::vector<Request> on_every_engine(const Request& request);

/// The same, on the recursive and spectral engines alone.
std::vector<Request> on_long_engines(const Request& request);

enum class Way { forward, inverse };

inline constexpr Way ways[] = {Way::forward, Way::inverse};

/// An odd number of signals, enough for two threads on any engine.
inline std::size_t large_count(std::size_t n) { return (n <= 32 ? 300000 : 80000) / n | 1; }

xklt_batch rows(std::size_t n, std::size_t count);
xklt_batch columns(std::size_t count);

/// A plan. Every failure throws.
class Transform {
 public:
  explicit Transform(const Request& request);

  [[nodiscard]] const xklt_plan* get() const { return plan_.get(); }

  /// On samples of the plan's type.
  [[nodiscard]] xklt_status call(Way way, const void* in, void* out, const xklt_batch* batch) const;

  /// On a layout without gaps, or on whole signals one after another.
  Signal operator()(Way way, const Signal& in, const xklt_batch& batch) const;
  Signal operator()(Way way, const Signal& in) const;

 private:
  Request request_;
  std::unique_ptr<xklt_plan, decltype(&xklt_plan_destroy)> plan_;
};

/// Values in [−1, 1) that a float holds exactly.
Signal noise(std::size_t size, unsigned seed = 1);

/// Noise, impulses at both ends, a constant and an alternation, one after another.
Signal hard_signals(std::size_t n);

oracle::Basis basis(const Request& request);

/// W or its transpose on whole signals, summed in long double.
Signal product(const oracle::Basis& basis, Way way, const Signal& in);

/// K times one signal.
Signal times_k(const Request& request, const Signal& x);

/// The worst relative 2-norm error among signals of length n. A NaN makes it infinite.
double relative_error(const Signal& found, const Signal& expected, std::size_t n);

/// The largest entry of |a − b|. A NaN makes it infinite.
double distance(const Signal& a, const Signal& b);

Signal row_of(const oracle::Basis& basis, std::size_t m);

/// The worst entry of the matrix that the plan applies, against the basis.
double entry_error(const Transform& transform, Way way, const oracle::Basis& basis);

/// The promised bounds on those two.
double relative_bound(xklt_type type);
double entry_bound(xklt_type type);

}  // namespace trial
