// Seeded properties over length, source, engine, type, strides, count and alignment.
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cmath>
#include <sstream>
#include "support/catch.hpp"

#include "runtime/core/guarded.hpp"
#include "runtime/core/trial.hpp"

using namespace trial;

namespace {

/// From `low` to `high`, both included. It shrinks towards `low`.
int pick(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

bool toss() { return pick(0, 1) == 1; }

double pick_rho() {
  const double small = std::pow(10.0, -pick(1, 16));
  const double sizes[] = {pick(0, 1000) / 1000.0, small, 1 - small, 0, 1};
  return (toss() ? -1 : 1) * sizes[pick(0, 4)];
}

Request pick_request(int shortest, int longest) {
  const auto n = static_cast<std::size_t>(pick(shortest, longest));
  Request source{n, pick_rho(), kinds[toss() ? pick(1, 2) : 0]};
  if (pick(0, 2) == 2) source = with_ends(n, source.rho, toss() ? source.rho : pick_rho());
  const auto requests = n <= 400 ? on_every_engine(source) : on_long_engines(source);
  const Request request = requests.at(pick(0, static_cast<int>(requests.size()) - 1));
  RC_LOG() << request << '\n';
  return request;
}

/// Rows or columns, mostly without gaps and rising, as the fast paths want them. Inputs may also
/// overlap, as the windows of a sliding transform do, or repeat a sample.
Placement pick_placement(std::size_t n, std::size_t count, bool may_overlap) {
  const auto sometimes = [](int most) { return pick(0, 2) == 2 ? pick(1, most) : 0; };
  const bool in_columns = toss();
  std::ptrdiff_t inner = 1 + sometimes(2);
  std::ptrdiff_t outer = inner * static_cast<std::ptrdiff_t>(in_columns ? count : n) + sometimes(9);
  if (may_overlap && pick(0, 7) == 7) outer = pick(0, 3);
  if (pick(0, 4) == 4) inner = -inner;
  if (pick(0, 4) == 4) outer = -outer;
  const Placement placement{in_columns ? outer : inner, in_columns ? inner : outer, toss(),
                            static_cast<std::size_t>(sometimes(15))};
  RC_LOG() << "stride " << placement.stride << ", distance " << placement.distance << '\n';
  return placement;
}

/// Runs a batch in a random layout, and compares it with `expected(way, input)`.
template <class Expected>
void run_guarded(const Request& request, int most_signals, double bound, const Expected& expected) {
  const auto count = static_cast<std::size_t>(pick(1, toss() ? most_signals : 3));
  const Way way = ways[pick(0, 1)];
  const bool in_place = pick(0, 2) == 2;
  const Placement from = pick_placement(request.n, count, !in_place);
  const Placement to = in_place ? from : pick_placement(request.n, count, false);
  RC_LOG() << count << " signals, " << (in_place ? "in place" : "apart") << '\n';

  Guarded out(request, count, to);
  Guarded apart(request, count, from);
  Guarded& in = in_place ? out : apart;
  in.write(noise(request.n * count, pick(0, 1000)));
  apart.forbid_writing();
  const Signal x = in.read();

  const xklt_batch batch{count, from.stride, from.distance, to.stride, to.distance};
  const xklt_status status =
      Transform(request).call(way, in.first_sample(), out.first_sample(), &batch);
  RC_ASSERT(status == XKLT_OK);
  RC_ASSERT(out.has_untouched_gaps());
  RC_ASSERT(relative_error(out.read(), expected(way, x), request.n) <= bound);
}

void check_property(int cases, void (*property)()) {
  rc::detail::TestParams parameters;
  parameters.seed = 20260806 + Catch::getSeed();
  parameters.maxSuccess = cases;
  rc::detail::TestListenerAdapter silent;
  const auto result =
      rc::detail::checkProperty(rc::detail::toProperty(property), {}, parameters, silent, {});
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  INFO(message.str());
  CHECK(result.is<rc::detail::SuccessResult>());
}

void matches_the_oracle(const Request& request, int most_signals) {
  run_guarded(request, most_signals, relative_bound(request.type),
              [&](Way way, const Signal& x) { return product(basis(request), way, x); });
}

}  // namespace

TEST_CASE("short batches in any layout match the oracle and touch only their samples") {
  check_property(3000, [] { matches_the_oracle(pick_request(1, 17), 70); });
  check_property(600, [] { matches_the_oracle(pick_request(31, 33), 70); });
}

TEST_CASE("middling batches in any layout match the oracle and touch only their samples",
          "[sweep][property]") {
  check_property(600, [] { matches_the_oracle(pick_request(17, 140), 70); });
}

#ifdef XKLT_HAS_RECURSIVE
TEST_CASE("long batches in any layout match single signals and touch only their samples") {
  check_property(100, [] {
    const Request request = pick_request(141, 2500);
    const Transform single(
        {.n = request.n, .rho = request.rho, .kind = request.kind, .ends = request.ends});
    run_guarded(request, 20, 2 * relative_bound(request.type), [&](Way way, const Signal& x) {
      Signal y(x.size());
      for (std::size_t first = 0; first < x.size(); first += request.n) {
        RC_ASSERT(single.call(way, &x[first], &y[first], nullptr) == XKLT_OK);
      }
      return y;
    });
  });
}
#endif
