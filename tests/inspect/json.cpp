// Reads `--format json` as a user's program would, and holds it to the oracle.
#include <ginac/ginac.h>

#include <nlohmann/json.hpp>
#include "support/catch.hpp"

#include <functional>
#include <numeric>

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

/// The transforms of the lengths from 1 to `longest`.
Json inspect_lengths(int longest, const string& flags) {
  Json all = inspect_json("-n 1-" + std::to_string(longest) + " " + flags);
  REQUIRE((all.is_array() && std::ssize(all) == longest));
  return all;
}

/// The roots of all blocks, of which there must be one for each output.
std::vector<std::pair<Json, Json>> blocks_and_roots(const Json& transform) {
  std::vector<std::pair<Json, Json>> found;
  for (const Json& block : transform.at("blocks")) {
    for (const Json& root : block.at("roots")) found.emplace_back(block, root);
  }
  REQUIRE(transform.at("n") == found.size());
  return found;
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

/// `values` is a ρ, or two ends with a comma between them.
Names start(const string& values, int digits = 60) {
  GiNaC::Digits = digits;
  const std::size_t comma = values.find(',');
  const numeric first = value(values.substr(0, comma), {});
  if (comma == string::npos) return {{"pi", GiNaC::Pi.evalf()}, {"rho", first}};
  return {
      {"pi", GiNaC::Pi.evalf()}, {"first", first}, {"last", value(values.substr(comma + 1), {})}};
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

oracle::Basis oracle_of(const Json& transform, const Names& names) {
  const auto known = [&](const char* name) { return value(name, names).to_double(); };
  const std::size_t n = transform["n"];
  return transform["kind"] == "free" ? oracle::basis(n, {known("first"), known("last")})
                                     : oracle::basis(n, known("rho"), kind_of(transform));
}

/// Every form of every root solves its polynomial, and is the oracle's root of its rank.
void check_roots(const Json& transform, const string& values) {
  const int n = transform["n"];
  CAPTURE(n, values, transform["kind"]);
  const Names names = start(values);
  const std::vector<long double> by_output = oracle_of(transform, names).z;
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
      REQUIRE(root.contains("value") ==
              !(transform["p1"].get<string>().ends_with("rho") || transform["p1"] == "z - first"));
      if (block["roots"].size() <= 4) REQUIRE(root["radical"].is_string());
      if (root["radical"].is_string()) forms.push_back(value(root["radical"], radical));
      if (root["real_form"].is_string()) forms.push_back(value(root["real_form"], real));
      if (root.contains("value")) {
        forms.push_back(number(root["value"]));
        CHECK(error(2 * GiNaC::cos(number(root["frequency"])), forms.back()) < 1e-40);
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

/// z, and the polynomials p0, p1, … there. The name `start` holds z − p1.
Names at_root(Names names, const numeric& z, int count) {
  numeric before = GiNaC::ex_to<numeric>(names.at("start"));
  numeric p = 1;
  for (int k = 0; k < count; ++k) {
    names["p" + std::to_string(k)] = p;
    before = std::exchange(p, z * p - before);
  }
  return with(names, "z", z);
}

/// A matrix from its formulas, where `names` has the roots, and the stages start from `from`.
Dense from_formulas(const Json& matrix, Names names, const Dense& from) {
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
    const std::size_t call = entry.find("f(");
    if (call == string::npos) continue;
    const string pole = entry.substr(call + 2, entry.find(')', call) - call - 2);
    names["f" + pole] = value(matrix["f"], at_root(names, value(pole, names), size));
  }
  Dense result;
  for (int i = 0; i < size; ++i) {
    const Names here = at_root(names, value(matrix["roots"][i], names), from.size());
    std::vector<double>& row = result.rows.emplace_back();
    double length = 0;
    for (const Json& entry : matrix["row"]) {
      length = std::hypot(length, row.emplace_back(value(entry, here).to_double()));
    }
    for (double& entry : row) entry *= matrix["signs"][i].get<int>() / length;
    if (!matrix.contains("from_outputs")) continue;
    const std::vector<double> vector = std::exchange(row, {});
    for (const int m : matrix["from_outputs"]) {
      row.push_back(std::inner_product(vector.begin(), vector.end(), from.rows.at(m).begin(), 0.0));
    }
  }
  return result;
}

Dense exchange_halves(int n) {
  return square(n, [n](int i, int j) { return i == (j + n / 2) % n; });
}

/// Each matrix equals its formulas, and the stages multiply to the oracle's transform.
void check_stages(const Json& transform) {
  const int n = transform["n"];
  CAPTURE(n, transform["ends"], transform["kind"], transform["form"], transform["from"]);
  const Json& ends = transform["ends"];
  const bool is_free = transform["rho"].is_null();
  Names names = start(is_free ? ends[0].get<string>() + "," + ends[1].get<string>()
                              : transform["rho"].get<string>(),
                      30);
  const bool alternates = !is_free && value("rho", names).is_negative();
  names["start"] = -value(transform["p1"], with(names, "z", 0));
  const std::map<Json, Dense> starts{
      {nullptr, unit(n)}, {"DCT-II", dct_ii(n)}, {"DST-I", dst_i(n)}, {"DST-VII", dst_vii(n)}};
  Dense product = starts.at(transform["from"]);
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
    CHECK(distance(from_formulas(matrix, names, product), entries) < 1e-12);
  }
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
      if (role == "butterfly" && size % 2 == 0 && alternates)
        matrix = exchange_halves(size) * matrix;
      product = (unit(offset) & matrix & unit(n - offset - size)) * product;
    }
  }
  CHECK(distance(product, square(n, oracle_of(transform, names))) < 1e-12);
}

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

TEST_CASE("the radicals in both ends are the roots of their rank, all over the square") {
  const Json all = inspect_lengths(4, "--kind free");
  for (const string first : {"-1", "-1/2", "0", "1/10**12", "1"}) {
    for (const char* last : {",-1", ",0", ",1/2", ",1-1/10**12", ",1"}) {
      for (const Json& transform : all) check_roots(transform, first + last);
    }
  }
}

TEST_CASE("equal ends have radicals to length 8, opposite ones to 9, and others to 4") {
  for (const auto& [ends, longest] :
       std::map<string, int>{{"-2/7,-2/7", 8}, {"2/7,-2/7", 9}, {"-1,1", 9}, {"2/7,3/5", 4}}) {
    for (const Json& transform : inspect_lengths(longest + 1, "--digits 50 --ends " + ends)) {
      check_roots(transform, ends);
      const auto roots = blocks_and_roots(transform);
      const bool has_radicals = std::ranges::all_of(
          roots, [](const auto& pair) { return pair.second["radical"].is_string(); });
      CAPTURE(ends, transform["n"]);
      // The DST-IV's polynomial factors at length 10.
      CHECK(has_radicals == (transform["n"] <= longest || ends == "-1,1"));
    }
  }
}

TEST_CASE("the stages of free ends give their entries, and those give the transform") {
  for (const string ends : {"-0.5,1", "0,-0.6", "0.3,0", "-0.7,-0.7", "0,0", "0,1", "0.5,-0.5"}) {
    for (const char* form : {"", " --form paper", " --form after-dct", " --from dst-vii"}) {
      for (const Json& transform : inspect_lengths(7, "--digits 25 --ends " + ends + form)) {
        check_stages(transform);
      }
    }
  }
}

TEST_CASE("the formulas of the stages in both ends give the entries at given ends") {
  const Json open = inspect_json("-n 7 --kind free --form paper");
  for (const string ends : {"-0.5,0.25", "0.75,-1"}) {
    Json transform = inspect_json("-n 7 --form paper --digits 25 --ends " + ends);
    REQUIRE(open["matrices"].size() == transform["matrices"].size());
    for (std::size_t i = 0; i < open["matrices"].size(); ++i) {
      Json& matrix = transform["matrices"][i];
      const Json phi = matrix.contains("rotation") ? matrix["rotation"]["phi"] : Json();
      matrix.update(open["matrices"][i]);
      if (!phi.is_null()) matrix["rotation"]["phi"] = phi;
    }
    check_stages(transform);
  }
}

TEST_CASE("free ends have frequencies and a name, but no variance and no gain") {
  const Json transform = inspect_json("-n 2 --ends -1,1 --digits 6");
  CHECK(transform["named"] == "DST-IV");
  CHECK(transform["ends"] == Json{"-1", "1"});
  CHECK(transform["coding_gain"] == Json::array());
  const Json& root = transform["blocks"][0]["roots"][0];
  CHECK(root["frequency"] == "0.785398");
  CHECK(root.at("variance").is_null());
  CHECK(inspect_json("-n 2 --rho 1 --kind residual")["named"] == "DST-VII");
  CHECK(inspect_json("-n 2 --ends 0.5,1").at("named").is_null());
}

TEST_CASE("a block is inspected along its rows and along its columns") {
  const Json both = inspect_json("--block 3x4 --ends-h 0,1 --ends-v 1,-1");
  REQUIRE(both.size() == 2);
  CHECK(Json{both[0]["n"], both[0]["direction"], both[0]["named"]} == Json{3, "h", "DST-VII"});
  CHECK(Json{both[1]["n"], both[1]["direction"], both[1]["named"]} == Json{4, "v", "DCT-IV"});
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
