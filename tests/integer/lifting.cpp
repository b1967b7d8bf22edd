#include <dlfcn.h>
#include <fmt/format.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cmath>
#include <memory>
#include <random>
#include "support/catch.hpp"

#include "integer/pinned.hpp"
#include "support/oracle.hpp"

namespace {

using Samples = std::vector<std::int32_t>;

/// A lifting header, compiled and loaded.
class Kernels {
 public:
  explicit Kernels(const std::string& flags) {
    const shell::Folder folder;
    folder.check(pinned::copy_covariances +
                 "xklt generate --arithmetic lifting --format-version 1 -o . " + flags + R"(
      sed 's/^static inline void/void/' klt.h | clang -x c -std=c99 -shared -fPIC -o klt.so -)");
    header_ = folder.read("klt.h");
    library_ = dlopen((folder.path() / "klt.so").c_str(), RTLD_NOW);
    if (library_ == nullptr) throw std::runtime_error(dlerror());
  }
  ~Kernels() { dlclose(library_); }
  Kernels(const Kernels&) = delete;
  Kernels& operator=(const Kernels&) = delete;

  [[nodiscard]] std::vector<int> lengths() const {
    std::vector<int> found;
    for (int n = 1; n <= 64; ++n) {
      if (find("forward", n) != nullptr) found.push_back(n);
    }
    return found;
  }

  [[nodiscard]] Samples forward(Samples x) const { return apply("forward", std::move(x)); }
  [[nodiscard]] Samples inverse(Samples y) const { return apply("inverse", std::move(y)); }

  /// The number after `words`, in the comment on a kernel.
  [[nodiscard]] double stated(int n, const std::string& words) const {
    const auto kernel = header_.find(fmt::format("klt_forward{}_i32(", n));
    const auto place = header_.rfind(words, kernel);
    REQUIRE((kernel != std::string::npos && place != std::string::npos));
    return std::stod(header_.substr(place + words.size(), 20));
  }

 private:
  using Kernel = void(const std::int32_t*, std::ptrdiff_t, std::int32_t*, std::ptrdiff_t);

  Kernel* find(const char* direction, std::size_t n) const {
    return reinterpret_cast<Kernel*>(
        dlsym(library_, fmt::format("klt_{}{}_i32", direction, n).c_str()));
  }

  Samples apply(const char* direction, Samples x) const {
    find(direction, x.size())(x.data(), 1, x.data(), 1);
    return x;
  }

  std::string header_;
  void* library_;
};

/// Uniform in [−1, 1), and the same with every standard library.
double uniform(std::mt19937& random) { return std::ldexp(static_cast<double>(random()), -31) - 1; }

/// How the coefficients of some signals differ from the true ones.
struct Tally {
  explicit Tally(oracle::Basis exact)
      : basis(std::move(exact)), ours(basis.n), true_ones(basis.n), noise(basis.n) {}

  void add(const Samples& x, const Samples& y) {
    double error = 0, energy = 0;
    for (std::size_t m = 0; m < basis.n; ++m) {
      double exact = 0;
      for (std::size_t k = 0; k < basis.n; ++k) exact += static_cast<double>(basis(m, k)) * x[k];
      const double off = y[m] - exact;
      if (std::isnan(off)) FAIL("the oracle gives NaN, which a maximum would drop");
      ours[m] += std::pow(y[m], 2);
      true_ones[m] += exact * exact;
      noise[m] += off * off;
      error += off * off;
      energy += exact * exact;
      worst = std::max(worst, std::fabs(off));
      largest = std::max(largest, std::abs(y[m]));
    }
    if (energy > 0) relative = std::max(relative, std::sqrt(error / energy));
  }

  /// In dB. Both transforms keep the arithmetic mean of the variances.
  [[nodiscard]] double gain_lost() const {
    double sum = 0;
    for (std::size_t m = 0; m < basis.n; ++m) sum += 10 * std::log10(ours[m] / true_ones[m]);
    return sum / static_cast<double>(basis.n);
  }

  oracle::Basis basis;
  std::vector<double> ours, true_ones, noise;  ///< Sums of squares, by coefficient.
  double worst = 0, relative = 0;
  int largest = 0;
};

constexpr int kSignals = 400;

/// Uniform noise, and the signs of each basis function, at the full range of 16 bits.
Tally full_range(const Kernels& kernels, const oracle::Basis& basis) {
  Tally tally(basis);
  std::mt19937 random(1);
  Samples x(basis.n);
  for (std::size_t i = 0; i < kSignals + basis.n; ++i) {
    for (std::size_t k = 0; k < basis.n; ++k) {
      x[k] = i >= basis.n ? static_cast<int>(32768 * uniform(random))
                          : (basis(i, k) < 0 ? 32767 : -32768);
    }
    const Samples y = kernels.forward(x);
    tally.add(x, y);
    if (kernels.inverse(y) != x) FAIL("the round trip differs");
  }
  return tally;
}

/// The AR(1) source of the transform, with a standard deviation of 4096.
Tally source(const Kernels& kernels, const oracle::Basis& basis, double rho, int kind) {
  Tally tally(basis);
  std::mt19937 random(2);
  Samples x(basis.n);
  for (int i = 0; i < kSignals; ++i) {
    double value = kind == 0 ? uniform(random) : 0;
    for (std::int32_t& sample : x) {
      value = rho * value + std::sqrt(1 - rho * rho) * uniform(random);
      sample = static_cast<int>(std::lround(4096 * std::sqrt(3) * value));
    }
    if (kind == 2) std::ranges::reverse(x);
    tally.add(x, kernels.forward(x));
  }
  return tally;
}

/// On full-range samples, the errors are small, and are those that the header states.
Tally check_full_range(const Kernels& kernels, const oracle::Basis& basis) {
  const int n = static_cast<int>(basis.n);
  Tally loud = full_range(kernels, basis);
  CHECK(loud.relative <= 0.0003);
  CHECK(loud.worst <= kernels.stated(n, "RMS, and at most ") + 1e-9);
  CHECK(loud.largest <= kernels.stated(n, "coefficients of at most "));
  CHECK(std::sqrt(std::ranges::max(loud.noise) / (kSignals + n)) ==
        Approx(kernels.stated(n, "is off by ")).epsilon(0.2).margin(0.01));
  return loud;
}

void check_accuracy(const std::string& lengths, double rho, int kind) {
  const Kernels kernels(fmt::format("-n {} --rho {} --kind {}", lengths, rho, pinned::kinds[kind]));
  REQUIRE_FALSE(kernels.lengths().empty());
  double relative = 0, worst = 0, lost = 0;
  for (const int n : kernels.lengths()) {
    CAPTURE(n, rho, kind);
    const auto basis = oracle::basis(n, rho, static_cast<oracle::Kind>(kind));
    const Tally loud = check_full_range(kernels, basis);
    relative = std::max(relative, loud.relative);
    worst = std::max(worst, loud.worst);
    // At the ends of the range, all but one variance is zero, and there is no coding gain to lose.
    if (std::fabs(rho) == 1) continue;
    const double loss = source(kernels, basis, rho, kind).gain_lost();
    CHECK(std::fabs(loss) <= 0.001);
    lost = std::max(lost, std::fabs(loss));
  }
  fmt::print("N = {}, rho = {}, {}: off by {:.1f} or {:.4f}%, and {:.4f} dB, at most\n", lengths,
             rho, pinned::kinds[kind], worst, 100 * relative, lost);
}

}  // namespace

TEST_CASE("lifting is within 0.03% of the true transform, and 0.001 dB of its coding gain") {
  check_accuracy("1-9,16,33", 0.95, 0);
  check_accuracy("1-5,12", 0.7, 1);
  check_accuracy("1-5,11", -0.9, 2);
  for (const double rho : {-1.0, 0.0, 1e-30, 1.0}) check_accuracy("1-8", rho, 0);
}

TEST_CASE("lifting with free ends is within 0.03% of the true transform") {
  for (const auto& [first, last] : {std::pair(-0.5, 1.0), {-0.75, -0.75}, {1.0, -1.0}}) {
    const Kernels kernels(fmt::format("-n 1-9 --ends {},{}", first, last));
    for (int n = 1; n <= 9; ++n) {
      CAPTURE(n, first, last);
      check_full_range(kernels, oracle::basis(n, {first, last}));
    }
  }
}

TEST_CASE("lifting of other sources is within 0.03% of the true transform") {
  const Kernels resonant("-n 1-9,16 --ar 1.25,-0.875");
  for (const int n : resonant.lengths()) {
    CAPTURE(n);
    check_full_range(resonant, oracle::of_autoregression(n, {1.25, -0.875}));
  }
  for (const std::string name : {"measured8.cov", "split8.cov"}) {
    check_full_range(Kernels("-n 8 --covariance " + name), pinned::oracle_of(name));
  }
}

TEST_CASE("lifting is as close at every length", "[.][exhaustive]") {
  check_accuracy("1-64", 0.95, 0);
  check_accuracy("31,64", 1, 1);
  check_accuracy("63", -0.99, 2);
}

TEST_CASE("the inverse undoes lifting for any samples below 2^24, and so does the forward") {
  const Kernels kernels(GENERATE("-n 1-10,17 --rho 0.95", "-n 2-6,13 --rho -1 --kind residual",
                                 "-n 8 --covariance singular8.cov"));
  const auto lengths = kernels.lengths();
  const auto property = [&] {
    const int most = (1 << *rc::gen::element(1, 8, 15, 16, 24)) - 1;
    const auto sample = rc::gen::oneOf(rc::gen::element(-most, most, 0),
                                       rc::gen::resize(100, rc::gen::inRange(-most, most)));
    const auto x = *rc::gen::container<Samples>(*rc::gen::elementOf(lengths), sample);
    RC_ASSERT(kernels.inverse(kernels.forward(x)) == x);
    RC_ASSERT(kernels.forward(kernels.inverse(x)) == x);
  };
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = 3000;
  rc::detail::TestListenerAdapter silent;
  const auto result =
      rc::detail::checkProperty(rc::detail::toProperty(property), {}, parameters, silent, {});
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  INFO(report.str());
  CHECK(result.is<rc::detail::SuccessResult>());
}

TEST_CASE("the lifting of format version 1 stays as it is") {
  const auto pins = pinned::read("lifting.txt");
  REQUIRE(pins.size() == 11);
  for (const auto& [wanted, flags] : pins) {
    const Kernels kernels(flags);
    std::mt19937 random(1);
    std::uint64_t checksum = 1;
    for (const int n : kernels.lengths()) {
      Samples x(n);
      // Samples this large show a change of one unit in any weight.
      for (int i = 0; i < 50; ++i) {
        for (std::int32_t& sample : x) sample = static_cast<int>(0xFFFFFF * uniform(random));
        for (const int value : kernels.forward(x)) checksum = pinned::absorb(checksum, value);
      }
    }
    CAPTURE(flags);
    CHECK(fmt::to_string(checksum) == fmt::to_string(wanted));
  }
}
