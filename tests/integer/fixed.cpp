#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include "support/catch.hpp"

#include "integer/pinned.hpp"
#include "support/oracle.hpp"

namespace {

using Table = std::vector<std::vector<int>>;

nlohmann::json tables(const std::string& flags) {
  const shell::Folder folder;
  folder.check(pinned::copy_covariances +
               "xklt generate --arithmetic fixed --format-version 1 -o . " + flags);
  nlohmann::json all = nlohmann::json::parse(folder.read("klt.json")).at("tables");
  REQUIRE_FALSE(all.empty());
  return all;
}

Table table(const std::string& flags) { return tables(flags).at(0).at("matrix"); }

/// max |M Mᵀ − I|
double orthogonality_error(const Table& m, double squared_scale) {
  double most = 0;
  for (const auto& a : m) {
    for (const auto& b : m) {
      double sum = &a == &b ? -squared_scale : 0;
      for (std::size_t k = 0; k < a.size(); ++k) sum += a[k] * b[k];
      most = std::max(most, std::fabs(sum) / squared_scale);
    }
  }
  return most;
}

/// Holds an exported table to the rule of the search, and returns its error.
double check_table(const nlohmann::json& entry, const oracle::Basis& basis, int extra_bits) {
  const Table m = entry.at("matrix");
  const std::size_t n = m.size();
  CAPTURE(n, extra_bits);
  REQUIRE(n == basis.n);
  const double squared_scale = std::ldexp(4096.0 * static_cast<double>(n), 2 * extra_bits);
  Table rounded(n);
  int furthest = 0;
  for (std::size_t i = 0; i < n; ++i) {
    CHECK((m[i][0] > 0 || basis(i, 0) * std::sqrt(squared_scale) < 1.5));
    for (std::size_t k = 0; k < n; ++k) {
      rounded[i].push_back(static_cast<int>(std::lround(std::sqrt(squared_scale) * basis(i, k))));
      furthest = std::max(furthest, std::abs(m[i][k] - rounded[i][k]));
    }
  }
  const double error = orthogonality_error(m, squared_scale);
  const double plain = orthogonality_error(rounded, squared_scale);
  CHECK(error <= plain);
  CHECK(furthest <= (plain > 0.003 ? 1 : 0));
  CHECK(entry.at("squared_scale") == squared_scale);
  CHECK(entry.at("orthogonality_error").get<double>() == Approx(error + 5e-7).margin(5.1e-7));
  return error;
}

double check_table(const nlohmann::json& entry, double rho, int kind, int extra_bits) {
  CAPTURE(rho, kind);
  return check_table(entry, oracle::basis(entry.at("n"), rho, static_cast<oracle::Kind>(kind)),
                     extra_bits);
}

}  // namespace

TEST_CASE("at rho = 1 the short tables are those of HEVC and VVC") {
  CHECK(table("-n 4 --rho 1 --kind residual") ==
        Table{{29, 55, 74, 84}, {74, 74, 0, -74}, {84, -29, -74, 55}, {55, -84, 74, -29}});
  CHECK(table("-n 4 --rho 1 --kind residual-reversed") ==
        Table{{84, 74, 55, 29}, {74, 0, -74, -74}, {55, -74, -29, 84}, {29, -74, 84, -55}});
  CHECK(table("-n 4 --rho 1") ==
        Table{{64, 64, 64, 64}, {83, 36, -36, -83}, {64, -64, -64, 64}, {36, -83, 83, -36}});
  const Table eight = table("-n 8 --rho 1");
  CHECK(eight[1] == std::vector{89, 75, 50, 18, -18, -50, -75, -89});
  CHECK(eight[2] == std::vector{83, 36, -36, -83, -83, -36, 36, 83});
}

TEST_CASE("at rho = 1 each table holds the shorter one, and a flat signal has one coefficient") {
  Table shorter{{64, 64}, {64, -64}};
  for (const auto& entry : tables("-n 4,8,16,32,64 --rho 1")) {
    CHECK(check_table(entry, 1, 0, 0) <= 0.003);
    const Table m = entry.at("matrix");
    for (std::size_t i = 1; i < m.size(); ++i) {
      CHECK(std::accumulate(m[i].begin(), m[i].end(), 0) == 0);
      if (i % 2 == 0) CHECK(std::equal(shorter[i / 2].begin(), shorter[i / 2].end(), m[i].begin()));
    }
    shorter = m;
  }
  CHECK(shorter.size() == 64);
}

TEST_CASE("tables up to 32 points are orthogonal within 0.005 at rho = 0.7 and 0.95") {
  for (const double rho : {0.7, 0.95}) {
    for (int kind = 0; kind < 3; ++kind) {
      const auto all =
          tables(fmt::format("-n 4,8,16,32 --rho {} --kind {}", rho, pinned::kinds[kind]));
      REQUIRE(all.size() == 4);
      for (const auto& entry : all) CHECK(check_table(entry, rho, kind, 0) <= 0.005);
    }
  }
}

TEST_CASE("a table is the rounded one, or near it and no less orthogonal") {
  for (const auto& [lengths, rho, kind, bits] : {std::tuple("8,64", -0.9, 0, 0),
                                                 {"4,16", 0.0, 0, 0},
                                                 {"4,8", -1.0, 1, 0},
                                                 {"4,16", 0.3, 2, 1},
                                                 {"8,64", 0.95, 1, 3},
                                                 {"4", 0.5, 0, 8}}) {
    for (const auto& entry : tables(fmt::format("-n {} --rho {} --kind {} --extra-bits {}", lengths,
                                                rho, pinned::kinds[kind], bits))) {
      check_table(entry, rho, kind, bits);
    }
  }
}

TEST_CASE("a table of free ends is the rounded one, or near it and no less orthogonal") {
  for (const auto& [first, last] :
       {std::pair(-0.5, 1.0), {0.75, 0.25}, {-0.5, -0.5}, {1.0, -1.0}, {-1.0, -1.0}}) {
    CAPTURE(first, last);
    for (const auto& entry : tables(fmt::format("-n 4,8 --ends {},{}", first, last))) {
      check_table(entry, oracle::basis(entry.at("n"), {first, last}), 0);
    }
  }
  const auto entry = tables("-n 4 --ends -0.5,1").at(0);
  CHECK(entry.at("kind") == "free");
  CHECK(entry.at("rho").is_null());
  CHECK(entry.at("ends") == nlohmann::json{"-1/2", "1"});
}

TEST_CASE("a table of another source is the rounded one, or near it, in any order of parities") {
  for (const auto& entry : tables("-n 4,8,16,32 --ar 1.25,-0.875")) {
    check_table(entry, oracle::of_autoregression(entry.at("n"), {1.25, -0.875}), 0);
    CHECK(entry.at("ar") == nlohmann::json{"5/4", "-7/8"});
  }
  for (const std::string name : {"measured8.cov", "split8.cov"}) {
    check_table(tables("-n 8 --covariance " + name).at(0), pinned::oracle_of(name), 0);
  }
}

TEST_CASE("an entry that would pass 16 bits limits the extra bits") {
  // The rows of a diagonal covariance are samples, so an entry is the whole scale, 128 · 2^bits.
  const shell::Folder folder;
  folder.write("r", "4 0 0 0\n0 3 0 0\n0 0 2 0\n0 0 0 1\n");
  const std::string call =
      "xklt generate -n 4 --covariance r --arithmetic fixed -o . --extra-bits ";
  CHECK_THAT(folder.run(call + "8").err, Catch::Contains("take at most 7"));
  CHECK_THAT(
      folder.check(call + "7 --outputs 1 && cc -Wall -Wextra -Werror -fsyntax-only -x c klt.h"
                          " && cat klt.json"),
      Catch::Contains("[16384, 0, 0, 0]"));
}

TEST_CASE("ends that equal a preset give that preset's integers") {
  const shell::Folder folder;
  const auto code = [&](const std::string& flags) {
    return folder.check("xklt generate -o . --arithmetic " + flags +
                        " && grep -v '^//\\|0x' klt.h");
  };
  for (const auto& [ends, preset] : {std::pair("0.95,0.95", "--rho 0.95"),
                                     {"1,1", "--rho 1"},
                                     {"0,0", "--rho 0"},
                                     {"0,0.7", "--rho 0.7 --kind residual"},
                                     {"0.7,0", "--rho 0.7 --kind residual-reversed"}}) {
    for (const char* kernels : {"fixed --block 4x8", "lifting -n 1-9"}) {
      CAPTURE(ends, kernels);
      CHECK(bool{code(fmt::format("{} --ends {}", kernels, ends)) ==
                 code(fmt::format("{} {}", kernels, preset))});
    }
  }
}

TEST_CASE("the tables of format version 1 stay as they are") {
  const auto pins = pinned::read("tables.txt");
  REQUIRE(pins.size() == 17);
  for (const auto& [wanted, flags] : pins) {
    std::uint64_t checksum = 1;
    for (const auto& entry : tables(flags)) {
      for (const auto& row : entry.at("matrix")) {
        for (const int value : row) checksum = pinned::absorb(checksum, value);
      }
    }
    CAPTURE(flags);
    CHECK(fmt::to_string(checksum) == fmt::to_string(wanted));
  }
}

TEST_CASE("each direction of a block has its own table, the same as it has alone") {
  const auto both = tables("--block 8x4 --rho-h 0.9 --kind-h residual --rho-v -0.5");
  REQUIRE(both.size() == 2);
  CHECK(both[0].at("name") == "klt_matrix4_v");
  CHECK(both[0].at("matrix") == table("-n 4 --rho -1/2"));
  CHECK(both[1].at("name") == "klt_matrix8_h");
  CHECK(both[1].at("matrix") == table("-n 8 --rho 0.9 --kind residual"));
}

TEST_CASE("extra bits go as far as every sum fits in 32 bits") {
  // At rho = 1 the first row sums to 64 N 2^b, and a sample reaches 2^15.
  const shell::Folder folder;
  for (const auto& [n, most] : {std::pair(4, 7), {8, 6}, {16, 5}, {32, 4}, {64, 3}}) {
    const auto run = [&, length = n](int bits) {
      return folder.run(fmt::format(
          "xklt generate -n {} --rho 1 --arithmetic fixed --extra-bits {} -o .", length, bits));
    };
    CHECK(run(most).status == 0);
    CHECK_THAT(run(most + 1).err, Catch::Contains(fmt::format("take at most {}", most)));
  }
}

TEST_CASE("portable kernels equal the 64-bit reference, and give the pinned bits") {
  const shell::Folder folder;
  CHECK(folder.check("from=" XKLT_SOURCE_DIR R"(/tests/integer/conformance
    bash $from/generate.sh
    cc -std=c99 -Wall -Wextra -pedantic -Werror -DXKLT_NO_SIMD -I $from -c kernels.c
    cc -std=c99 -O2 $from/check.c kernels.o
    ./a.out)") == shell::read_file(XKLT_SOURCE_DIR "/tests/integer/conformance/checksums.txt"));
}

TEST_CASE("the banner's command pins the format, and makes the same files again") {
  for (const std::string arithmetic : {"fixed --extra-bits 2 --outputs 6", "lifting"}) {
    const shell::Folder folder;
    CHECK_THAT(folder.check("xklt generate --arithmetic " + arithmetic + R"( \
          --block 8x4 --rho-h -0.9 --rho-v 1/3 --kind-v residual --name t -o first
        command=$(sed -n 's|^//   \(xklt generate .*\)|\1|p' first/t.h)
        mkdir second && cd second && $command && diff -r . ../first && echo "$command")"),
               Catch::Contains(" --format-version 1 "));
  }
}

TEST_CASE("flags that make no sense with integers are refused with the reason") {
  const shell::Folder folder;
  for (const auto& [flags, cause] : std::vector<std::pair<std::string, std::string>>{
           {"fixed -n 8", "add --rho"},
           {"lifting --block 8x8", "add --rho"},
           {"fixed -n 8 --kind free", "replace --kind free with --ends"},
           {"fixed -n 8 --ends 0,1 --from dst-vii", "drop --from"},
           {"fixed -n 12 --rho 0.9", "powers of two"},
           {"fixed -n 2 --rho 0.9", "from 4 to 64"},
           {"fixed -n 8 --kind free", "replace --kind free with --ends"},
           {"fixed -n 8 --ends 0,1 --from dst-vii", "drop --from"},
           {"fixed -n 128 --rho 0.9", "from 4 to 64"},
           {"fixed --block 8x6 --rho 0.9", "size 6"},
           {"lifting -n 65 --rho 0.9", "1 to 64"},
           {"fixed -n 8 --rho 0.9 --lang c++", "writes a C header"},
           {"fixed -n 8 --rho 0.9 --form paper", "drop --form"},
           {"lifting -n 8 --rho 0.9 --form after-dct", "drop --form"},
           {"fixed -n 8 --rho 0.9 --scaled", "one scale"},
           {"lifting -n 8 --rho 0.9 --tolerance 0.1", "drop --tolerance"},
           {"lifting -n 8 --rho 0.9 --outputs 4", "reversible"},
           {"lifting -n 8 --rho 0.9 --extra-bits 1", "has none"},
           {"fixed -n 8 --rho 0.9 --extra-bits -1", "from 0 to 8"},
           {"fixed -n 8 --rho 0.9 --format-version 2", "version 1 alone"},
           {"float -n 8 --extra-bits 1", "add --arithmetic fixed"},
           {"float -n 8 --format-version 1", "pins integer kernels"},
           {"fixed --block 8x8 --rho 0.9 --rho-h 0.8 --rho-v 0.7", "--rho applies to nothing"},
           {"float --block 8x8 --kind residual --kind-h stationary --kind-v stationary",
            "--kind applies to nothing"},
           {"integer -n 8", "float, fixed, lifting"}}) {
    CAPTURE(flags);
    const auto result = folder.run("xklt generate -o out --arithmetic " + flags);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, Catch::Contains(cause));
  }
  CHECK(std::filesystem::is_empty(folder.path()));
}
