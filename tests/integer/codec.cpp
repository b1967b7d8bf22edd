// The example codec, run as a command.
#include <cmath>
#include <random>
#include <sstream>
#include "support/catch.hpp"

#include "support/shell.hpp"

namespace {

struct Line {
  double rate;
  std::string quality;
};

/// The lines of the DCT and of the KLTs at 0.95 and 0.8.
std::vector<Line> report(const std::string& picture, const std::string& flags) {
  const shell::Folder folder;
  folder.write("in.pgm", picture);
  std::istringstream text(folder.check("xklt-codec " + flags + " in.pgm | sed 1d | cut -c 10-"));
  std::vector<Line> lines;
  std::string rest;
  for (Line line; std::getline(text >> line.rate >> line.quality, rest);) lines.push_back(line);
  REQUIRE(lines.size() == 3);
  return lines;
}

std::string plain_pgm(int width, int height, int white, const std::vector<int>& pixels) {
  std::ostringstream text;
  text << "P2 " << width << ' ' << height << ' ' << white << '\n';
  for (const int pixel : pixels) text << pixel << '\n';
  return text.str();
}

/// A separable AR(1) field of 12 bits, with a standard deviation of 400.
std::string field(double rho) {
  constexpr int side = 256;
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  const double fresh = std::sqrt(1 - rho * rho);
  std::vector<double> row(side);
  std::vector<int> pixels;
  for (int y = 0; y < side; ++y) {
    double along = normal(random);
    for (double& value : row) {
      along = rho * along + fresh * normal(random);
      value = y == 0 ? along : rho * value + fresh * along;
      pixels.push_back(std::clamp(static_cast<int>(2048 + 400 * value), 0, 4095));
    }
  }
  return plain_pgm(side, side, 4095, pixels);
}

}  // namespace

TEST_CASE("the codec reaches the PSNR that theory gives a Gaussian source, and the KLT leads") {
  // A uniform quantizer at R bits leaves (πe/6) σ² 4^−R, less the coding gain in each direction.
  const double rho = 0.6, rate = 4;
  const double theory = 20 * std::log10(4095 / 400.0) + 20 * std::log10(2) * rate -
                        10 * std::log10(M_PI * M_E / 6) - 2 * 8.75 * std::log10(1 - rho * rho);
  const auto lines = report(field(rho), "--rate 4");
  for (const Line& line : lines) {
    CHECK(line.rate == rate);
    // Its wide zero bin costs the codec up to 1.25 dB at such a high rate.
    CHECK(std::stod(line.quality) == Approx(theory - 0.6).margin(0.65));
  }
  CHECK(std::stod(lines[2].quality) > std::stod(lines[0].quality));
}

TEST_CASE("the lossless codec gives back pictures of any size and depth") {
  std::mt19937 random(1);
  for (const auto& [width, height, white] : {std::tuple(1, 1, 1), {13, 9, 255}, {40, 17, 65535}}) {
    std::vector<int> pixels(static_cast<std::size_t>(width * height));
    for (int& pixel : pixels) pixel = random() % 2 == 0 ? 0 : white;
    for (const Line& line : report(plain_pgm(width, height, white, pixels), "--lossless")) {
      CHECK(line.quality == "exact");
    }
  }
}

TEST_CASE("the codec's rate is the entropy of its levels") {
  // Two flat blocks, each 100 above its prediction or not: one level of the DCT takes one bit each.
  std::vector<int> pixels(128, 128);
  std::fill(pixels.begin() + 64, pixels.end(), 228);
  CHECK(report(plain_pgm(8, 16, 255, pixels), "--rate 8")[0].rate ==
        Approx(2.0 / 128).margin(0.0005));
}

TEST_CASE("the codec names what is wrong with its input") {
  const shell::Folder folder;
  folder.write("deep.pgm", "P2 1 1 65535 7\n");
  for (const auto& [arguments, status, cause] : {std::tuple("deep.pgm", 1, "up to 12 bits"),
                                                 {"missing.pgm", 1, "missing.pgm"},
                                                 {"--rate 0 deep.pgm", 2, "above 0"},
                                                 {"--rate 1,5 deep.pgm", 2, "not a number"},
                                                 {"--lossless", 2, "usage"}}) {
    const auto result = folder.run(std::string("xklt-codec ") + arguments);
    CHECK(result.status == status);
    CHECK_THAT(result.err, Catch::Contains(cause));
  }
}
