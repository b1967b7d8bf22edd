// The views of the kernels that `xklt generate` prints, and of the whole matrix.
#include <sstream>

#include "inspect/reader.hpp"

using namespace reader;

namespace {

Dense decimals_of(const Json& rows) {
  return square(static_cast<int>(rows.size()),
                [&](int i, int j) { return number(rows[i][j]).to_double(); });
}

/// Runs the forward half of a dump on each unit vector.
Dense run_dump(const string& flags, int n) {
  const string text =
      replaced(shell::Folder().check("xklt inspect --digits 20 " + flags), "\n      ", " ");
  return transpose(square(n, [&](int k, int m) {
    Names names;
    for (int j = 0; j < n; ++j) names["x" + std::to_string(j)] = j == k ? 1 : 0;
    std::istringstream lines(replaced(text.substr(0, text.find("inverse:")), "store ", ""));
    for (string line; std::getline(lines, line);) {
      const std::size_t equals = line.find(" = ");
      if (!line.starts_with("  ") || equals == string::npos) continue;
      const numeric result = value(line.substr(equals + 3), names);
      names[line.substr(2, equals - 2)] = result;
    }
    return value("y" + std::to_string(m), names).to_double();
  }));
}

}  // namespace

TEST_CASE("the whole matrix is the oracle's, and the text has it with the frequencies") {
  for (const Json& transform : inspect_lengths(9, "--rho -0.5 --kind residual")) {
    CHECK(distance(decimals_of(transform["matrix"]),
                   eigenvectors(transform["n"], -0.5, oracle::Kind::residual)) < 1e-13);
  }
  CHECK(distance(decimals_of(inspect_json("-n 16 --ar 1.25,-0.875")["matrix"]),
                 square(16, oracle::of_autoregression(16, {1.25, -0.875}))) < 1e-13);
  // The DCT-II of length 3, whose second row has the frequency π/3.
  CHECK_THAT(shell::Folder().check("xklt inspect -n 3 --rho 1 --digits 4"),
             Catch::Contains("0.4082 -0.8165  0.4082") && Catch::Contains("1.047\n") &&
                 Catch::Contains("arXiv:2608.06522"));
}

TEST_CASE("the graph and the schedule, run line by line, give the transform") {
  for (const string format : {"graph", "schedule"}) {
    CHECK(distance(run_dump("-n 6 --rho 0.5 --form paper --format " + format, 6),
                   eigenvectors(6, 0.5)) < 1e-13);
    CHECK(run_dump("-n 4 --rho 1 --arithmetic fixed --format " + format, 4).rows[1] ==
          std::vector<double>{83, 36, -36, -83});
  }
}

TEST_CASE("the scales times the scaled graph give the transform") {
  const Json scales = inspect_json("-n 5 --rho 0.5 --scaled")["kernel"]["scales"];
  const Dense scaled = run_dump("-n 5 --rho 0.5 --scaled --format graph", 5);
  CHECK(distance(square(5, [&](int m,
                               int k) { return number(scales.at(m)).to_double() * scaled(m, k); }),
                 eigenvectors(5, 0.5)) < 1e-13);
}

TEST_CASE("the rotations that a tolerance leaves give the kernel's matrix") {
  const string flags = "-n 6 --ends 0.1,0.95 --from dst-vii --tolerance 0.05";
  const Json rotations = inspect_json(flags)["kernel"]["rotations"];
  REQUIRE_FALSE(rotations.empty());
  Dense product = unit(6);
  for (const Json& rotation : rotations) {
    const double phi = number(rotation["phi"]).to_double();
    const int a = rotation["places"][0];
    const int b = rotation["places"][1];
    Dense turn = unit(6);
    turn.rows[a][a] = turn.rows[b][b] = std::cos(phi);
    turn.rows[a][b] = std::sin(phi);
    turn.rows[b][a] = -std::sin(phi);
    product = turn * product;
  }
  CHECK(distance(product, run_dump(flags + " --format graph", 6)) < 1e-13);
}

TEST_CASE("the counts, the error and the table are those of the generated kernel") {
  const shell::Folder folder;
  for (const string flags :
       {"--rho 0.95 --scaled --outputs 3", "--rho 0.99 --tolerance 0.05", "--outputs 2",
        "--rho 0.9 --form paper --tolerance 0.1", "--ar 1.2,-0.8 --arithmetic fixed --extra-bits 1",
        "--rho 0.9 --arithmetic lifting"}) {
    CAPTURE(flags);
    const Json transform = inspect_json("-n 8 " + flags);
    const Json& kernel = transform["kernel"];
    const string header =
        folder.check("rm -f *; xklt generate -n 8 --lang c -o . " + flags + "; cat klt.h");
    const string count =
        kernel["lifts"].is_null()
            ? "forward8: " + transform["operations"]["forward"]["total"].dump() + " op"
            : "direction: " + kernel["lifts"].dump() + " lifts";
    CHECK_THAT(header,
               Catch::Contains(count) && Catch::Contains(" " + kernel["error"].get<string>()));
    if (kernel["arithmetic"] == "fixed") {
      CHECK(kernel["table"] == Json::parse(folder.read("klt.json"))["tables"][0]["matrix"]);
    }
    CHECK_THAT(folder.check("xklt inspect -n 8 --format html " + flags),
               Catch::Contains("<h2>The kernel</h2>") && Catch::Contains("<g id=\"klt8\""));
  }
}

TEST_CASE("a butterfly is drawn as a crossing, and unused outputs are not drawn") {
  const shell::Folder folder;
  CHECK_THAT(folder.check("xklt inspect -n 4 --rho 0.5 --format dot"),
             Catch::Contains("stage1 -> n1_0 -> n1_1 -> n1_3 -> n1_2;") &&
                 Catch::Contains("&nbsp;0.615&nbsp;"));
  CHECK_THAT(
      folder.check("xklt inspect -n 4 --rho 0.5 --outputs 1 --format dot"),
      Catch::Contains("Ws2[0][1]") && !Catch::Contains("Ws2[1]") && !Catch::Contains("Wa2["));
}
