#include "support/catch.hpp"

#include <cmath>

#include "files.hpp"
#include "results.hpp"

namespace {

using Catch::Contains;
using direct::Picture;
using oracle::Kind;

std::string as_array(const Picture& p) { return files::array({p}); }

template <typename Sample>
Picture drawn(std::size_t width, std::size_t height, Sample sample) {
  Picture picture{width, height, {}};
  for (std::size_t k = 0; k < width * height; ++k) {
    picture.samples.push_back(sample(k / width, k % width));
  }
  return picture;
}

/// Under noise it is no longer AR(1), and its best ρ parts from the lag-1 estimate.
Picture noisy(std::size_t width, std::size_t height) {
  const Picture smooth = direct::field(width, height, 0.9, 0.7);
  const Picture noise = direct::field(width, height, 0, 0, 2);
  return drawn(width, height, [&](auto y, auto x) { return smooth(y, x) + 0.4 * noise(y, x); });
}

Approx near(double value) { return Approx(value).epsilon(0).margin(1e-9); }

}  // namespace

TEST_CASE("every gain equals that of transforming each block, and no rho beats the best") {
  const Picture picture = GENERATE(noisy(1003, 1), noisy(53, 46));
  const auto [kind, name] =
      GENERATE(table<Kind, std::string>({{Kind::stationary, "stationary"},
                                         {Kind::residual, "residual"},
                                         {Kind::residual_reversed, "residual-reversed"}}));
  const std::size_t n = GENERATE(2, 5, 8);
  const bool given = n == 5;
  CAPTURE(picture.height, name, n);
  const Results results = analyze(as_array(picture), "-n " + std::to_string(n) + " --kind " + name +
                                                         (given ? " --rho 3/5" : ""));
  const std::vector<double> lag1 = direct::lag1(picture);
  const std::vector<double> rho = given ? std::vector{0.6, 0.6} : lag1;
  const auto blocks = direct::blocks(picture, n, kind, rho);
  const auto klt_gain = [&, k = kind](double h, double v) {
    return direct::gain(blocks, direct::klt(n, h, k), direct::klt(n, v, k));
  };
  CHECK(results.number("blocks") == blocks.size());
  CHECK(results.number("gain_db/klt") == near(klt_gain(rho.front(), rho.back())));
  CHECK(results.number("gain_db/klt_lag1") == near(klt_gain(lag1.front(), lag1.back())));
  CHECK(results.number("gain_db/own_klt") == near(direct::own_gain(blocks, blocks)));
  double rival = direct::gain(blocks, direct::dct2(n), direct::dct2(n));
  CHECK(results.number("gain_db/dct") == near(rival));
  if (kind == Kind::stationary) {
    CHECK(results.text("gain_db/dst7") == "null");
  } else {
    const direct::Rows sines = kind == Kind::residual ? direct::dst7(n) : direct::dct8(n);
    CHECK(results.number("gain_db/dst7") == near(direct::gain(blocks, sines, sines)));
    rival = std::max(rival, direct::gain(blocks, sines, sines));
  }

  const double h = results.number("best_rho/0");
  const double v = results.number(picture.height > 1 ? "best_rho/1" : "best_rho/0");
  const double best = klt_gain(h, v);
  CHECK(results.number("gain_db/klt_best") == near(best));
  std::size_t rivals_not_below = 0;
  for (int k = -10; k <= 10; ++k) {
    for (const double r : {k / 10.0, h + k * 1e-3, v + k * 1e-3}) {
      if (std::abs(r) > 1) continue;
      rivals_not_below += !(klt_gain(r, v) < best + 1e-6 && klt_gain(h, r) < best + 1e-6);
    }
  }
  CHECK(rivals_not_below == 0);

  const auto ends = [&](const std::string& d) {
    return direct::klt(
        n, {results.number("best_ends/" + d + "/0"), results.number("best_ends/" + d + "/1")});
  };
  const double with_ends = direct::gain(blocks, ends("0"), ends(picture.height > 1 ? "1" : "0"));
  CHECK(results.number("gain_db/klt_ends") == near(with_ends));
  CHECK(with_ends > best - 1e-9);

  const bool free = results.text("command").find("--ends") != std::string::npos;
  const std::string held_out = free ? "held_out_gain_db/klt_ends" : "held_out_gain_db/klt_best";
  const double chosen = given                ? klt_gain(0.6, 0.6)
                        : blocks.size() < 32 ? best
                                             : results.number(held_out);
  CHECK(results.number("bits_per_sample") == near((chosen - rival) / (20 * std::log10(2))));
}

TEST_CASE("an AR(1) source at 0.95 has Daala's published gains, which differ negligibly") {
  const Results results = analyze(as_array(direct::series(400'000, 0.95)));
  CHECK(results.number("rho/0") == Approx(0.95).margin(0.002));
  CHECK(results.number("best_rho/0") == Approx(0.95).margin(0.005));
  CHECK(results.number("gain_db/klt") == Approx(8.8462).margin(0.1));
  CHECK(results.number("gain_db/klt") - results.number("gain_db/dct") ==
        Approx(8.8462 - 8.8259).margin(0.003));
  CHECK(results.text("negligible") == "true");
  CHECK(results.text("fit/grade") == "good");
  CHECK(results.text("ends_command") == "null");
}

TEST_CASE("a negative rho is found, and there the KLT pays") {
  const Results results = analyze(as_array(direct::series(40'000, -0.8)));
  CHECK(results.number("best_rho/0") == Approx(-0.8).margin(0.02));
  CHECK(results.number("gain_db/klt") == Approx(-8.75 * std::log10(1 - 0.64)).margin(0.15));
  CHECK(results.text("negligible") == "false");
}

TEST_CASE("a tone in noise fits AR(1) poorly") {
  const Picture noise = direct::series(8000, 0);
  const auto sample = [&](auto, auto x) { return 200 * std::sin(0.9 * x) + noise(0, x); };
  CHECK(analyze(as_array(drawn(8000, 1, sample))).text("fit/grade") == "poor");
}

TEST_CASE("a fit that too few blocks cannot fault is uncertain, not good") {
  CHECK(analyze(as_array(direct::series(400, 0.5))).text("fit/grade") == "uncertain");
}

TEST_CASE("neither a unit nor an offset changes a result") {
  const Picture p = direct::series(9000, 0.8);
  for (const auto& [scale, offset] : {std::pair{1e300, 0.0}, {1e-300, 0.0}, {1.0, 1e14}}) {
    CAPTURE(scale, offset);
    const auto sample = [&, a = scale, b = offset](auto, auto x) { return a * p(0, x) + b; };
    expect_signal(analyze(as_array(drawn(9000, 1, sample))), p);
  }
}

TEST_CASE("a missing sample breaks a series, and costs a picture the block that holds it") {
  Picture p = GENERATE(direct::series(5000, 0.8), direct::field(80, 64, 0.8, 0.6));
  for (const int k : {0, 21, 22, 4095, 4999}) p.samples[k] = NAN;
  const Results results = analyze(as_array(p));
  expect_signal(results, p);
  CHECK(results.number("missing") == 5);
  CHECK_THAT(results.text("notes/0"), Contains("5 missing values"));
}

TEST_CASE("a degenerate signal gets a statement, and null for each gain") {
  const Picture small = direct::field(32, 32, 0.9, 0.9);
  const auto [picture, statement] = GENERATE_REF(table<Picture, std::string>({
      {drawn(100, 1, [](auto, auto) { return 0.1; }), "is constant"},
      {drawn(16, 16, [](auto, auto) { return 0; }), "is constant"},
      {drawn(20, 1, [](auto, auto) { return NAN; }), "no samples"},
      {direct::series(1, 0), "shorter than a block of 8"},
      {direct::series(7, 0), "shorter than a block of 8"},
      {direct::field(40, 7, 0.5, 0.5), "smaller than a block of 8x8"},
      {drawn(64, 64, [&](auto y, auto x) { return small(y / 2, x / 2); }), "zero variance"},
      {drawn(96, 32, [&](auto y, auto x) { return small(y, x / 4); }), "zero variance"},
      {drawn(32, 32, [&](auto, auto x) { return small(0, x); }), "zero variance"},
      {drawn(200, 1, [](auto, auto x) { return x; }), "zero variance"},
  }));
  CAPTURE(picture.width, picture.height);
  const Results results = analyze(as_array(picture));
  CHECK(results.status == 0);
  CHECK_THAT(results.out, Contains(statement));
  for (const char* key :
       {"gain_db/dct", "gain_db/klt", "gain_db/klt_best", "gain_db/own_klt", "gain_db/klt_ends",
        "best_ends/0", "best_rho/0", "bits_per_sample", "command"}) {
    CHECK(results.text(key) == "null");
  }
}
