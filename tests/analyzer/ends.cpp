#include <array>
#include <bit>
#include <cmath>

#include "files.hpp"
#include "results.hpp"
#include "support/catch.hpp"

namespace {

using Blocks = std::vector<direct::Picture>;

oracle::Ends ends_in(const Results& results, int direction) {
  const std::string key = "best_ends/" + std::to_string(direction);
  return {results.number(key + "/0"), results.number(key + "/1")};
}

double dct_gain(const Blocks& blocks) {
  return direct::gain(blocks, direct::dct2(blocks[0].width), direct::dct2(blocks[0].height));
}

}  // namespace

TEST_CASE("the ends of blocks are found within 0.03, and the command has them") {
  using oracle::Ends;
  const auto [width, height, horizontal, vertical] =
      GENERATE(table<std::size_t, std::size_t, Ends, Ends>({
          {8, 8, {-0.5, 1}, {0.3, 0.85}},
          {4, 4, {0.08, 0.8}, {0.8, 0.08}},
          {16, 4, {0.45, 0.9}, {-1, -0.2}},
          {4, 8, {1, -1}, {0, 0.6}},
          {12, 1, {0.9, -0.3}, {}},
      }));
  CAPTURE(width, height);
  const Blocks blocks =
      direct::draw_blocks(320'000 / (width * height), width, height, horizontal, vertical);
  const Results results = analyze(files::array(blocks), "--array blocks");
  for (int d = 0; d < (height == 1 ? 1 : 2); ++d) {
    const Ends known = d == 0 ? horizontal : vertical;
    CHECK(double(ends_in(results, d).first) == Approx(double(known.first)).margin(0.03));
    CHECK(double(ends_in(results, d).last) == Approx(double(known.last)).margin(0.03));
  }
  const std::string flags = height == 1 ? "-n 12 --ends "
                                        : "--block " + std::to_string(width) + 'x' +
                                              std::to_string(height) + " --ends-h ";
  const std::string command = results.text("command");
  REQUIRE_THAT(command, Catch::StartsWith("xklt generate " + flags));
  CHECK(std::stod(command.substr(14 + flags.size())) ==
        Approx(results.number("best_ends/0/0")).margin(1e-4));
}

TEST_CASE("dumped blocks lose neither a mean nor a prediction") {
  Blocks blocks = direct::draw_blocks(50, 8, 4, {0, 0.9}, {0, 0.9});
  for (direct::Picture& block : blocks) {
    for (double& x : block.samples) x += 3;
  }
  for (const std::string kind : {"stationary", "residual"}) {
    const Results results = analyze(files::array(blocks), "--array blocks --kind " + kind);
    CHECK(results.number("blocks") == 50);
    CHECK(results.number("gain_db/dct") == Approx(dct_gain(blocks)).epsilon(1e-9));
    CHECK(results.number("gain_db/dst7") ==
          Approx(direct::gain(blocks, direct::dst7(8), direct::dst7(4))).epsilon(1e-9));
  }
  expect_refusal(files::array(Blocks(2, direct::field(65, 2, 0, 0))), "from 2 to 64",
                 "--array blocks");
}

TEST_CASE("dumped blocks are reported with their own size, and as no kind") {
  const shell::Folder folder;
  folder.write("oblong", files::array(direct::draw_blocks(20, 16, 4, {0, 0.9}, {0, 0.9})));
  folder.write("square", files::array(direct::draw_blocks(20, 4, 4, {0, 0.9}, {0, 0.9})));
  const std::string command = "xklt-analyze --array blocks --json --html page.html ";
  CHECK(run_json(folder, command + "square").values.at("/n") == "4");
  CHECK(run_json(folder, command + "oblong").values.at("/n") == "null");
  CHECK_THAT(folder.read("page.html"), Catch::Contains("dumped") && !Catch::Contains("stationary"));
}

TEST_CASE("a held-out gain is that of a fit to one half of the blocks on the other") {
  const Blocks blocks = direct::draw_blocks(64, 8, 4, {0.2, 0.9}, {0.5, 0.7});
  std::array<Blocks, 2> halves;
  for (std::size_t k = 0; k < blocks.size(); ++k) halves[std::popcount(k) % 2].push_back(blocks[k]);
  double best = dct_gain(blocks);
  double ends = best;
  double own = best;
  for (const int h : {0, 1}) {
    const Results fit = analyze(files::array(halves[h]), "--array blocks");
    const Blocks& unseen = halves[1 - h];
    const auto lead = [&](const direct::Rows& across, const direct::Rows& down) {
      return direct::gain(unseen, across, down) - dct_gain(unseen);
    };
    best +=
        lead(direct::klt(8, fit.number("best_rho/0")), direct::klt(4, fit.number("best_rho/1"))) /
        2;
    ends += lead(direct::klt(8, ends_in(fit, 0)), direct::klt(4, ends_in(fit, 1))) / 2;
    own += (direct::own_gain(unseen, halves[h]) - dct_gain(unseen)) / 2;
  }
  const Results results = analyze(files::array(blocks), "--array blocks");
  CHECK(results.number("held_out_gain_db/klt_best") == Approx(best).margin(1e-3));
  CHECK(results.number("held_out_gain_db/klt_ends") == Approx(ends).margin(1e-3));
  CHECK(results.number("held_out_gain_db/own_klt") == Approx(own).epsilon(1e-9));
  const Blocks fewer(blocks.begin(), blocks.begin() + 31);
  CHECK(analyze(files::array(fewer), "--array blocks").text("held_out_gain_db/klt_best") == "null");
}

TEST_CASE("on white noise, what a fit gains by chance is gone on held-out blocks") {
  const Results results = analyze(files::array({direct::series(32 * 80, 0)}), "-n 32");
  CHECK(results.number("gain_db/own_klt") - results.number("gain_db/dct") > 0.5);
  CHECK(results.number("held_out_gain_db/own_klt") - results.number("gain_db/dct") < 0.15);
  CHECK(results.text("ends_command") == "null");
}

TEST_CASE("the text says that the highest gain need not be the lowest bit rate") {
  const shell::Folder folder;
  folder.write("blocks", files::array(direct::draw_blocks(300, 4, 4, {-0.5, 1}, {-0.5, 1})));
  const std::string text = folder.check("xklt-analyze blocks --array blocks --rho 0.9");
  CHECK_THAT(replaced(text, "\n  ", " "),
             Catch::Contains("need not be the lowest bit rate") &&
                 Catch::Contains("--ends-h -0.") &&
                 Catch::Contains("\nxklt generate --block 4x4 --rho-h 0.9 "));
}
