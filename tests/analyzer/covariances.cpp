#include <sndfile.h>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <random>
#include <sstream>
#include <utility>

#include "files.hpp"
#include "results.hpp"
#include "support/catch.hpp"

namespace {

using namespace std::string_literals;
using Catch::Contains;

/// Each row is x[k] = 1.2 x[k−1] − 0.8 x[k−2] + noise, which no AR(1) source resembles.
direct::Picture resonance(std::size_t width, std::size_t height = 1) {
  std::mt19937 random(7);
  direct::Picture p{width, height, {}};
  double last = 0;
  double before = 0;
  while (p.samples.size() < width * height) {
    const double noise = double(random() % 41) - 20;
    before = std::exchange(last, 1.2 * last - 0.8 * before + noise);
    p.samples.push_back(std::clamp(std::round(128 + last), 0.0, 255.0));
  }
  return p;
}

/// The numbers of each line that is no comment.
direct::Rows rows_in(const std::string& text) {
  direct::Rows rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream numbers(line);
    rows.emplace_back(std::istream_iterator<double>(numbers), std::istream_iterator<double>());
  }
  return rows;
}

void expect_covariance(const std::string& text, const direct::Picture& p, std::size_t n,
                       bool vertical = false) {
  double mean = 0;
  double variance = 0;
  for (const double x : p.samples) mean += x / double(p.samples.size());
  for (const double x : p.samples) variance += (x - mean) * (x - mean) / double(p.samples.size());
  const std::vector<direct::Picture> blocks = direct::blocks(p, n);
  const std::size_t lines = blocks[0].height;
  const direct::Rows saved = rows_in(text);
  REQUIRE(saved.size() == n);
  for (std::size_t i = 0; i < n; ++i) {
    REQUIRE(saved[i].size() == n);
    for (std::size_t j = 0; j <= i; ++j) {
      double sum = 0;
      for (const direct::Picture& x : blocks) {
        for (std::size_t k = 0; k < lines; ++k)
          sum += vertical ? x(i, k) * x(j, k) : x(k, i) * x(k, j);
      }
      const double expected = sum / double(blocks.size() * lines) / variance;
      CHECK(saved[i][j] == Approx(expected).epsilon(0).margin(1e-12));
      CHECK(saved[i][j] == saved[j][i]);
    }
  }
}

struct Signals : shell::Folder {
  direct::Picture left = resonance(4000);
  direct::Picture right = direct::series(4000, 0.9);
  direct::Picture picture = resonance(96, 96);

  Signals() {
    write("mono.wav", files::audio({left}, SF_FORMAT_WAV | SF_FORMAT_PCM_16));
    write("stereo.wav", files::audio({right, left}, SF_FORMAT_WAV | SF_FORMAT_PCM_16));
    write("a picture.pgm", files::pnm("P5", {picture}));
  }
};

}  // namespace

TEST_CASE_METHOD(Signals, "each signal and each direction has its covariance saved") {
  check("mkdir c; xklt-analyze mono.wav --save-covariance c/mono.txt");
  check("xklt-analyze stereo.wav -n 5 --save-covariance c/stereo");
  check("xklt-analyze 'a picture.pgm' -n 4 --save-covariance c/p.txt");
  CHECK(check("ls -A c") == "mono.txt\np-h.txt\np-v.txt\nstereo-1\nstereo-2\n");
  expect_covariance(read("c/mono.txt"), left, 8);
  expect_covariance(read("c/stereo-1"), right, 5);
  expect_covariance(read("c/stereo-2"), left, 5);
  expect_covariance(read("c/p-h.txt"), picture, 4);
  expect_covariance(read("c/p-v.txt"), picture, 4, true);
}

TEST_CASE_METHOD(Signals, "covariances are saved all or none, and replace nothing else") {
  const std::string command = "xklt-analyze 'a picture.pgm' --save-covariance ";
  check(command + "c -n 2; cp c-h earlier; echo notes >c-v");
  CHECK_THAT(run(command + "c").err, Contains("c-v: --save-covariance would replace it"));
  CHECK_THAT(run("rm c-v; ulimit -f 1; " + command + "c >/dev/null").err, Contains("too large"));
  CHECK_THAT(run(command + "mono.wav").err, Contains("it is not a saved covariance"));
  CHECK(run(command + "absent/c").status == 1);
  CHECK(run(command + "c mono.wav").status == 2);
  CHECK(run("yes 7 | head -n 80 | xklt-analyze - --save-covariance c").status == 1);
  CHECK(read("c-h") == read("earlier"));
  CHECK(check("LC_ALL=C ls -A") == "a picture.pgm\nc-h\nearlier\nmono.wav\nstereo.wav\n");
}

TEST_CASE_METHOD(Signals, "the verdict leads to the data's own KLT only where that clearly wins") {
  const Results results = run_json(*this, "xklt-analyze stereo.wav -n 6 --json");
  CHECK(results.text("own_klt_commands", 0) == "null");
  const std::string save = "xklt-analyze stereo.wav -n 6 --save-covariance covariance.txt";
  const std::string generate = "xklt generate -n 6 --covariance covariance-2.txt -o klt";
  CHECK(results.text("own_klt_commands/0", 1) == save);
  CHECK(results.text("own_klt_commands/1", 1) == generate);
  CHECK_THAT(check("xklt-analyze stereo.wav -n 6 --html page.html"),
             Contains("    " + save + "\n    " + generate + '\n'));
  CHECK_THAT(read("page.html"), Contains(save) && Contains(generate));
  CHECK_THAT(check(save), Contains(generate) && !Contains(save));

  for (unsigned seed = 1; seed <= 12; ++seed) {
    const std::string few_blocks = files::array({direct::series(8 * 32, 0.5, seed)});
    CHECK(analyze(few_blocks).text("own_klt_commands") == "null");
  }
}

#ifdef XKLT_HAS_GENERATOR
TEST_CASE_METHOD(Signals, "the verdict's commands give a kernel with the gain that was promised") {
  const bool sound = GENERATE(true, false);
  const Results results =
      run_json(*this, "xklt-analyze --json "s + (sound ? "stereo.wav" : "'a picture.pgm'"));
  const std::size_t signal = sound ? 1 : 0;
  check(results.text("own_klt_commands/0", signal) + " && " +
        results.text("own_klt_commands/1", signal));

  const std::vector<direct::Picture> blocks = direct::blocks(sound ? left : picture, 8);
  std::string samples;
  for (const direct::Picture& block : blocks) samples += files::pack(block.samples, 8, false, true);
  write("blocks", samples);
  write("use.cpp", R"(
    #include <cstdio>
    #include "klt/klt.hpp"
    int main() {
      for (double x[SIZE], y[SIZE]; std::fread(x, sizeof x, 1, stdin) == 1; std::puts("")) {
        klt::KERNEL(x, SIZE / 8, y, SIZE / 8);
        for (const double coefficient : y) std::printf("%.17g ", coefficient);
      }
    })");
  const std::string form = sound ? "-DSIZE=8 -DKERNEL=forward8" : "-DSIZE=64 -DKERNEL=forward8x8";
  const direct::Rows outputs =
      rows_in(check("c++ -std=c++17 " + form + " use.cpp && ./a.out <blocks"));
  REQUIRE(outputs.size() == blocks.size());

  const auto size = double(outputs[0].size());
  double mean = 0;
  double mean_logarithm = 0;
  for (std::size_t m = 0; m < outputs[0].size(); ++m) {
    double energy = 0;
    for (const auto& y : outputs) energy += y[m] * y[m];
    mean += energy / size;
    mean_logarithm += std::log10(energy) / size;
  }
  const double gain = 10 * (std::log10(mean) - mean_logarithm);
  CHECK(gain == Approx(results.number("gain_db/own_klt", signal)).epsilon(0).margin(1e-9));
  CHECK(gain > results.number("gain_db/klt_best", signal) + 0.3);
}
#endif
