// The generated butterflies, read off with impulses and held to their definitions.
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "generated/butterflies-inl.hpp"
#include "support/catch.hpp"

namespace {

namespace printed = xklt::generated::HWY_NAMESPACE;

/// Entry [k][m] is output m for an impulse at input k.
template <class Butterfly>
std::vector<std::vector<double>> responses(int inputs, int outputs, const Butterfly& butterfly) {
  const printed::CappedTag<double, 1> d;
  std::vector<std::vector<double>> result(inputs, std::vector<double>(outputs, NAN));
  for (int impulse = 0; impulse < inputs; ++impulse) {
    bool has_stored = false;
    const auto load = [&](int k) {
      CHECK_FALSE(has_stored);
      return printed::Set(d, k == impulse ? 1.0 : 0.0);
    };
    butterfly(d, load, [&](int m, auto v) {
      has_stored = true;
      result[impulse].at(m) = printed::GetLane(v);
    });
  }
  return result;
}

/// Part 0 or 1 of i^quarters e^{2πi turns}.
double wave(long double turns, int quarters, int part) {
  const auto z = std::polar(1.0L, 2 * std::numbers::pi_v<long double> * (turns + quarters / 4.0L));
  return static_cast<double>(part == 0 ? z.real() : z.imag());
}

template <int n>
void check_dft() {
  const auto found = responses(2 * n, 2 * n, [](auto d, const auto& load, const auto& store) {
    printed::dft(printed::Radix<n>(), d, load, store);
  });
  for (int k = 0; k < 2 * n; ++k) {
    for (int m = 0; m < 2 * n; ++m) {
      CAPTURE(n, k, m);
      const int product = (k / 2) * (m / 2) % n;
      CHECK(std::fabs(found[k][m] - wave(1.0L * product / n, k % 2, m % 2)) <= 4e-16);
    }
  }
}

template <int n>
void check_spread() {
  const auto spread = responses(n, 2 * n, [](auto d, const auto& load, const auto& store) {
    printed::spread(printed::Radix<n>(), d, load, store);
  });
  const auto collect = responses(2 * n, n, [](auto d, const auto& load, const auto& store) {
    printed::collect(printed::Radix<n>(), d, load, store);
  });
  for (int k = 0; k < n; ++k) {
    for (int m = 0; m < 2 * n; ++m) {
      CAPTURE(n, k, m);
      const int product = (m | 1) * k % (4 * n);
      const double expected = wave(1.0L * product / (4 * n), 0, m % 2);
      CHECK(std::fabs(spread[k][m] - expected) <= 4e-16);
      CHECK(std::fabs(collect[m][k] - expected) <= 4e-16);
    }
  }
}

template <int... n>
void check_dfts() {
  (check_dft<n>(), ...);
}

template <int... n>
void check_spreads() {
  (check_spread<n>(), ...);
}

}  // namespace

TEST_CASE("each complex butterfly is the Fourier transform of its radix") {
  check_dfts<3, 4, 5, 6, 7, 8, 10, 12, 16>();
}

TEST_CASE("each real butterfly samples the spectrum at half steps, and has its transpose") {
  check_spreads<1, 2, 4, 8, 16>();
}
