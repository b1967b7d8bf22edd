#include <cmath>
#include <random>
#include <string>
#include <vector>
#include "support/catch.hpp"

#include "support/shell.hpp"

namespace {

constexpr int kSide = 256;

/// A separable AR(1) field in 16 bits.
std::vector<int> field(double rho_h, double rho_v) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  std::vector<double> x(kSide * kSide);
  for (double& value : x) value = normal(random);
  for (int i = 0; i < kSide * kSide; ++i) {
    if (i % kSide != 0) x[i] = rho_h * x[i - 1] + std::sqrt(1 - rho_h * rho_h) * x[i];
  }
  for (int i = kSide; i < kSide * kSide; ++i) {
    x[i] = rho_v * x[i - kSide] + std::sqrt(1 - rho_v * rho_v) * x[i];
  }
  std::vector<int> pixels;
  pixels.reserve(x.size());
  for (const double value : x) pixels.push_back(static_cast<int>(32768 + 4000 * value));
  return pixels;
}

double number_after(const std::string& text, const std::string& label) {
  REQUIRE_THAT(text, Catch::Contains(label));
  return std::stod(text.substr(text.find(label) + label.size()));
}

}  // namespace

TEST_CASE("the example finds the theoretical gain of an AR(1) field, raw or plain") {
  std::string raw = "P5 256 256 65535\n", plain = "P2\r\n# a comment\r\n256 256\r\n65535\r\n";
  for (const int pixel : field(0.8, 0.6)) {
    raw += {static_cast<char>(pixel >> 8), static_cast<char>(pixel)};
    plain += std::to_string(pixel) + "\r\n";
  }
  const shell::Folder folder;
  folder.write("raw.pgm", raw);
  folder.write("plain.pgm", plain);
  const std::string report = folder.check("xklt-photograph raw.pgm");
  CHECK(report == folder.check("xklt-photograph plain.pgm"));

  const double theory = -10 * 7.0 / 8 * std::log10((1 - 0.8 * 0.8) * (1 - 0.6 * 0.6));
  CHECK(number_after(report, "rho") == Approx(0.8).margin(0.02));
  CHECK(number_after(report, "horizontal,") == Approx(0.6).margin(0.02));
  CHECK(number_after(report, "coding gain") == Approx(theory).margin(0.15));
  CHECK(number_after(report, "coding gain") > number_after(report, "DCT-II:"));
  CHECK(number_after(report, "round-trip error") < 0.02);
}

TEST_CASE("the example says what is wrong with a bad picture") {
  const std::string pixels(64, 'x');
  const std::pair<std::string, const char*> files[] = {
      {"", "not a PGM"},
      {"\x89PNG", "not a PGM"},
      {"P6 8 8 255\n", "colour"},
      {"P5 8 -8 255\n", "three whole numbers"},
      {"P5 0 8 255\n", "empty"},
      {"P5 99999999999999999999 8 255\n", "2^28 pixels"},
      {"P5 8 8 65536\n", "from 1 to 65535"},
      {"P5 8 9 255\n" + pixels, "ends before"},
      {"P5 8 8 255\r\n" + pixels, "more data"},
      {"P5 8 8 100\n" + pixels, "exceeds"},
      {"P2 8 8 255\n1 2.5 3", "not a whole number"},
      {"P5 16 4 255\n" + pixels, "at least 8x8"},
      {"P5 8 8 255\n" + pixels, "flat"}};
  const shell::Folder folder;
  for (const auto& [bytes, cause] : files) {
    folder.write("bad.pgm", bytes);
    const auto result = folder.run("xklt-photograph bad.pgm");
    CHECK(result.status == 1);
    CHECK_THAT(result.err, Catch::Contains("bad.pgm") && Catch::Contains(cause));
  }
  CHECK_THAT(folder.run("xklt-photograph missing.pgm").err, Catch::Contains("No such file"));
  CHECK(folder.run("xklt-photograph").status == 2);
}
