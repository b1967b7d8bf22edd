// Reads `--format json` as a user's program would, and holds it to the oracle.
#include <ginac/ginac.h>

#include <nlohmann/json.hpp>
#include "support/catch.hpp"

#include <functional>

#include "inspect/dense.hpp"
#include "support/shell.hpp"

using namespace dense;
using GiNaC::numeric;
using Json = nlohmann::json;
using Names = GiNaC::symtab;
using std::string;

namespace {

const std::vector<string> kinds{"stationary", "residual", "residual-reversed"};

Json inspect_json(const string& flags) {
  return Json::parse(shell::Folder().check("xklt inspect --format json " + flags));
}

string replaced(string text, const string& old, const string& by) {
  for (std::size_t at = 0; (at = text.find(old, at)) != string::npos; at += by.size()) {
    text.replace(at, old.size(), by);
  }
  return text;
}

/// With principal branches. p2(z) reads the name p2, and f(z1) the name fz1.
numeric value(const string& expression, const Names& names) {
  const string plain = replaced(replaced(replaced(expression, "(z)", ""), "(x)", ""), "f(", "(f");
  return GiNaC::ex_to<numeric>(GiNaC::parser(names, true)(replaced(plain, "**", "^")).evalf());
}

numeric number(const Json& decimal) { return {decimal.get<string>().c_str()}; }

Names start(const string& rho, int digits = 60) {
  GiNaC::Digits = digits;
  return {{"pi", GiNaC::Pi.evalf()}, {"rho", value(rho, {})}};
}

Names defined(Names names, const Json& definitions) {
  for (const Json& pair : definitions) {
    REQUIRE(names.emplace(pair[0], value(pair[1], names)).second);
  }
  return names;
}

Names with(Names names, const string& name, const numeric& x) {
  names[name] = x;
  return names;
}

double error(const numeric& a, const numeric& b = 0) { return GiNaC::abs(a - b).to_double(); }

oracle::Kind kind_of(const Json& transform) {
  return static_cast<oracle::Kind>(std::ranges::find(kinds, transform["kind"].get<string>()) -
                                   kinds.begin());
}

/// Every form of every root solves its polynomial, and is the oracle's root of its rank.
void check_roots(const Json& transform, const string& rho) {
  const int n = transform["n"];
  CAPTURE(n, rho, transform["kind"]);
  const Names names = start(rho);
  const double r = value(rho, {}).to_double();
  const std::vector<long double> by_output = oracle::basis(n, r, kind_of(transform)).z;
  std::vector<long double> falling = by_output;
  std::ranges::sort(falling, std::greater());
  const Names radical = defined(names, transform["definitions"]);
  const Names real = defined(names, transform["real_definitions"]);
  for (const auto& [name, x] : real) CHECK(GiNaC::ex_to<numeric>(x).is_real());
  int count = 0;
  for (const Json& block : transform["blocks"]) {
    int rank = block["parity"] == "antisymmetric" ? 1 : 0;
    for (const Json& root : block["roots"]) {
      std::vector<numeric> forms;
      if (block["roots"].size() <= 4) REQUIRE(root["radical"].is_string());
      if (root["radical"].is_string()) forms.push_back(value(root["radical"], radical));
      if (root["real_form"].is_string()) forms.push_back(value(root["real_form"], real));
      if (transform["rho"].is_string()) {
        forms.push_back(number(root["value"]));
        CHECK(std::fabs(forms[0].real().to_double() - by_output.at(root["output"])) < 1e-14);
      }
      for (const numeric& z : forms) {
        CHECK(error(value(block["polynomial"], with(names, "z", z))) < 1e-40);
        CHECK(error(z, static_cast<double>(falling.at(rank))) < 1e-14);
      }
      rank += block["parity"] == "none" ? 1 : 2;
      ++count;
    }
  }
  CHECK(count == n);
}

/// z, and the polynomials p0, p1, … there.
Names at_root(Names names, const numeric& z, int count) {
  numeric before = GiNaC::ex_to<numeric>(names["rho"]);
  numeric p = 1;
  for (int k = 0; k < count; ++k) {
    names["p" + std::to_string(k)] = p;
    before = std::exchange(p, z * p - before);
  }
  return with(names, "z", z);
}

/// A matrix from its formulas, where `names` has the roots.
Dense from_formulas(const Json& matrix, Names names) {
  const int size = matrix["size"];
  if (matrix.contains("rotation")) {
    const Json& rotation = matrix["rotation"];
    const double phi = value(rotation["phi"], names).to_double();
    if (rotation["tan_2phi"].is_string()) {
      CHECK(std::fabs(std::sin(2 * phi) -
                      std::cos(2 * phi) * value(rotation["tan_2phi"], names).to_double()) < 1e-12);
    }
    const double sign = rotation["reflects"].get<bool>() ? -1 : 1;
    return {{{std::cos(phi), std::sin(phi)}, {-sign * std::sin(phi), sign * std::cos(phi)}}};
  }
  if (!matrix.contains("row")) return unit(size);
  for (const string entry : matrix["row"]) {
    if (!entry.starts_with("f(")) continue;
    const string pole = entry.substr(2, entry.find(')') - 2);
    names["f" + pole] = value(matrix["f"], at_root(names, value(pole, names), size));
  }
  Dense result;
  for (int i = 0; i < size; ++i) {
    const Names here = at_root(names, value(matrix["roots"][i], names), size);
    std::vector<double>& row = result.rows.emplace_back();
    double length = 0;
    for (const Json& entry : matrix["row"]) {
      length = std::hypot(length, row.emplace_back(value(entry, here).to_double()));
    }
    for (double& entry : row) entry *= matrix["signs"][i].get<int>() / length;
  }
  return result;
}

Dense exchange_halves(int n) {
  return square(n, [n](int i, int j) { return i == (j + n / 2) % n; });
}

/// Each matrix equals its formulas, and the stages multiply to the oracle's transform.
void check_stages(const Json& transform) {
  const int n = transform["n"];
  CAPTURE(n, transform["rho"], transform["kind"], transform["form"]);
  Names names = start(transform["rho"], 30);
  const double rho = value("rho", names).to_double();
  for (const char* list : {"blocks", "inner_blocks"}) {
    for (const Json& block : transform[list]) {
      for (const Json& root : block["roots"]) names[root["name"]] = number(root["value"]);
    }
  }
  std::map<string, Dense> matrices;
  for (const Json& matrix : transform["matrices"]) {
    CAPTURE(matrix["name"]);
    const Dense& entries = matrices[matrix["name"]] = square(
        matrix["size"], [&](int i, int j) { return number(matrix["entries"][i][j]).to_double(); });
    CHECK(distance(from_formulas(matrix, names), entries) < 1e-12);
  }
  Dense product = transform["form"] == "after-dct" ? dct_ii(n) : unit(n);
  for (const Json& stage : transform["stages"]) {
    for (const Json& factor : stage) {
      const int size = factor["size"];
      const int offset = factor["offset"];
      const string role = factor["role"];
      Dense matrix = role == "butterfly"    ? butterfly(size)
                     : role == "interleave" ? interleave(size)
                     : role == "separate"   ? transpose(interleave(size))
                     : role == "swap"       ? exchange_halves(size)
                                            : matrices.at(factor["name"]);
      if (role == "butterfly" && size % 2 == 0 && rho < 0) matrix = exchange_halves(size) * matrix;
      product = (unit(offset) & matrix & unit(n - offset - size)) * product;
    }
  }
  CHECK(distance(product, eigenvectors(n, rho, kind_of(transform))) < 1e-12);
}

std::vector<string> factors(const Json& block) {
  std::vector<string> result;
  for (const Json& factor : block["factors"]) result.push_back(factor["polynomial"]);
  return result;
}

}  // namespace

TEST_CASE("each symbolic radical is the root of its rank to 40 digits, all over the range of rho") {
  for (const string& kind : kinds) {
    for (const Json& transform : inspect_json("-n 1-9 --kind " + kind)) {
      for (const char* rho : {"-1", "-19/20", "-1/3", "0", "1/10**8", "1/2", "19/20", "1"}) {
        check_roots(transform, rho);
      }
    }
  }
}

TEST_CASE("each radical and each decimal at a given rho is the root of its rank to 40 digits") {
  for (const string& kind : kinds) {
    const string call = "-n 1-10 --digits 50 --kind " + kind + " --rho ";
    for (const char* rho : {"-1", "-19/20", "0", "1/100000000", "1/2", "1"}) {
      for (const Json& transform : inspect_json(call + rho)) check_roots(transform, rho);
    }
  }
}

TEST_CASE("the stages' formulas give their entries, and those give the transform") {
  for (const string rho : {"-1", "-0.6", "0", "0.95", "1"}) {
    std::vector<string> calls{"--form after-dct"};
    for (const string& kind : kinds) {
      for (const char* form : {" --form fast", " --form paper"}) {
        calls.push_back(("--kind " + kind).append(form));
      }
    }
    for (string& call : calls) {
      for (const Json& transform : inspect_json(call.append(" -n 1-9 --digits 25 --rho ") + rho)) {
        check_stages(transform);
      }
    }
  }
}

TEST_CASE("a thousand digits are all right, by radicals and by Newton's method") {
  const Json transform = inspect_json("-n 9 --rho -0.95 --digits 1000");
  const Names names = start("-19/20", 1100);
  for (const Json& block : transform["blocks"]) {
    for (const Json& root : block["roots"]) {
      const string digits = root["value"];
      const int places = static_cast<int>(digits.size() - digits.find('.') - 1);
      CHECK(places >= 999);
      const auto at = [&](int side) {
        const numeric z = number(digits) + side * numeric(10).power(-places) / 2;
        return value(block["polynomial"], with(names, "z", z));
      };
      CHECK((at(-1) * at(1)).is_negative());
    }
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
  for (const Json& transform : inspect_json("-n 1-10 --variable nu")) {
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
  for (const Json& root : block["roots"]) CHECK(root["radical"].is_null());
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
    for (const Json& root : block["roots"]) CHECK(root["radical"].is_string());
  }
}

TEST_CASE("the coding gains at rho 0.95 are those that Daala publishes") {
  const std::map<int, std::pair<string, string>> published{
      {4, {"7.5825", "7.5701"}}, {8, {"8.8462", "8.8259"}}, {16, {"9.4781", "9.4555"}}};
  for (const Json& transform : inspect_json("-n 4,8,16 --rho 0.95 --digits 5")) {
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
  for (const Json& block : transform["blocks"]) {
    for (const Json& root : block["roots"]) {
      CHECK(error(number(root["variance"]), diagonal(root["output"], root["output"])) < 1e-13);
    }
  }
}
