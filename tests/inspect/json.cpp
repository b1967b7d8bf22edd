// The JSON of AR(1) sources.
#include "inspect/reader.hpp"

using namespace reader;

namespace {

std::vector<string> factors(const Json& block) {
  std::vector<string> result;
  for (const Json& factor : block["factors"]) result.push_back(factor["polynomial"]);
  return result;
}

}  // namespace

TEST_CASE("each symbolic radical is the root of its rank to 40 digits, all over the range of rho") {
  for (const string& kind : kinds) {
    for (const Json& transform : inspect_lengths(9, "--kind " + kind)) {
      for (const char* rho : {"-1", "-19/20", "-1/3", "0", "1/10**8", "1/2", "19/20", "1"}) {
        check_roots(transform, rho);
      }
    }
  }
}

TEST_CASE("each radical and each decimal at a given rho is the root of its rank to 40 digits") {
  for (const string& kind : kinds) {
    const string call = "--digits 50 --kind " + kind + " --rho ";
    for (const char* rho : {"-1", "-19/20", "0", "1/100000000", "1/2", "1"}) {
      for (const Json& transform : inspect_lengths(10, call + rho)) check_roots(transform, rho);
    }
  }
}

TEST_CASE("the stages' formulas give their entries, and those give the transform") {
  for (const string rho : {"-1", "-0.6", "0", "0.95", "1"}) {
    std::vector<string> calls{"--form after-dct", "--from dst-i", "--from dst-vii --kind residual"};
    for (const string& kind : kinds) {
      for (const char* form : {" --form fast", " --form paper"}) {
        calls.push_back(("--kind " + kind).append(form));
      }
    }
    for (string& call : calls) {
      for (const Json& transform : inspect_lengths(9, call.append(" --digits 25 --rho ") + rho)) {
        check_stages(transform);
      }
    }
  }
}

TEST_CASE("a thousand digits are all right, by radicals and by Newton's method") {
  const Json transform = inspect_json("-n 9 --rho -0.95 --digits 1000");
  const Names names = start("-19/20", 1100);
  for (const auto& pair : blocks_and_roots(transform)) {
    const string digits = pair.second["value"];
    const int places = static_cast<int>(digits.size() - digits.find('.') - 1);
    CHECK(places >= 999);
    const auto at = [&](int side) {
      const numeric z = number(digits) + side * numeric(10).power(-places) / 2;
      return value(pair.first["polynomial"], with(names, "z", z));
    };
    CHECK((at(-1) * at(1)).is_negative());
  }
}

TEST_CASE("small values keep their digits near rho 0 and 1") {
  const Json tiny = inspect_json("-n 3 --rho 1e-300 --digits 5");
  CHECK(tiny["blocks"][1]["roots"][0]["value"] == "1.0000e-300");
  CHECK(tiny["coding_gain"][0]["klt"] == "2.8953e-600");  // ⅔ · 10/ln 10 · ρ²
  const Json near = inspect_json("-n 2 --digits 3 --rho 0." + string(200, '9'));
  CHECK(near["blocks"][0]["roots"][0]["variance"] == "2.00");  // 1 ± ρ
  CHECK(near["blocks"][1]["roots"][0]["variance"] == "1.00e-200");
}

TEST_CASE("the polynomials in nu vanish at the eigenvalues of the generator") {
  for (const Json& transform : inspect_lengths(10, "--variable nu")) {
    const auto z = oracle::basis(transform["n"], 0.5).z;
    for (std::size_t m = 0; m < z.size(); ++m) {
      const Names names = with(start("1/2"), "nu", static_cast<double>(1.25 - z[m] / 2));
      CHECK(error(value(transform["blocks"][m % 2]["polynomial_nu"], names)) < 1e-13);
    }
  }
}

TEST_CASE("the 9-point quintic is irreducible modulo 23, and has degrees 2 and 3 modulo 5") {
  const Json block = inspect_json("-n 9")["blocks"][0];
  CHECK(block["polynomial"] == "z**5 - rho*z**4 - 5*z**3 + 4*rho*z**2 + 5*z - 2*rho");
  for (int i = 0; i < 5; ++i) CHECK(block["roots"].at(i).at("radical").is_null());
  CHECK(block["factors"][0]["galois"] ==
        Json::parse(R"({"group": "S5", "rho": "1/2", "reductions": [
      {"prime": 23, "factors": ["z**5 + 11*z**4 + 18*z**3 + 2*z**2 + 5*z + 22"]},
      {"prime": 5, "factors": ["z**2 + 4*z + 2", "z**3 + 3*z**2 + z + 2"]}]})"));
}

TEST_CASE("a quintic that factors at the given rho has radicals") {
  using Texts = std::vector<string>;
  // The minimal polynomials of 2 cos(kπ/10) and of 2 cos(2kπ/9).
  for (const auto& [rho, expected] : std::map<string, Texts>{
           {"0", {"z**4 - 5*z**2 + 5", "z"}}, {"1", {"z - 2", "z**3 - 3*z + 1", "z + 1"}}}) {
    const Json block = inspect_json("-n 9 --rho " + rho)["blocks"][0];
    CHECK(factors(block) == expected);
    for (int i = 0; i < 5; ++i) CHECK(block["roots"].at(i).at("radical").is_string());
  }
}

TEST_CASE("the coding gains at rho 0.95 are those that Daala publishes") {
  const std::map<int, std::pair<string, string>> published{
      {4, {"7.5825", "7.5701"}}, {8, {"8.8462", "8.8259"}}, {16, {"9.4781", "9.4555"}}};
  const Json all = inspect_json("-n 4,8,16 --rho 0.95 --digits 5");
  REQUIRE(all.size() == 3);
  for (const Json& transform : all) {
    const Json& gain = transform["coding_gain"][0];
    CHECK(std::pair<string, string>(gain["klt"], gain["dct"]) == published.at(transform["n"]));
  }
}

TEST_CASE("the variances and gains of each kind are those of its covariance") {
  const int n = 7;
  const string kind = GENERATE(from_range(kinds));
  const double rho = GENERATE(-0.75, 0.5);
  const Json transform = inspect_json("-n 7 --kind " + kind + " --rho " + std::to_string(rho));
  const Dense covariance = square(n, [&](int i, int j) {
    const double known = std::pow(rho, kind == "residual" ? i + j + 2 : 2 * n - i - j);
    return std::pow(rho, std::abs(i - j)) - (kind == "stationary" ? 0 : known);
  });
  const Dense klt = eigenvectors(n, rho, kind_of(transform));
  for (const auto& [name, rows] : std::map<string, Dense>{{"klt", klt}, {"dct", dct_ii(n)}}) {
    const Dense outputs = rows * covariance * transpose(rows);
    double mean = 0;
    double logarithm = 0;
    for (int m = 0; m < n; ++m) {
      mean += outputs(m, m) / n;
      logarithm += std::log10(outputs(m, m)) / n;
    }
    CHECK(error(number(transform["coding_gain"][0][name]), 10 * (std::log10(mean) - logarithm)) <
          1e-13);
  }
  const Dense diagonal = klt * covariance * transpose(klt);
  for (const auto& pair : blocks_and_roots(transform)) {
    const int m = pair.second["output"];
    CHECK(error(number(pair.second["variance"]), diagonal(m, m)) < 1e-13);
  }
}
