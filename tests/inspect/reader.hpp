// Reads `--format json` as a user's program would, and holds it to the oracle.
#pragma once

#include <ginac/ginac.h>

#include <nlohmann/json.hpp>
#include "support/catch.hpp"

#include <functional>
#include <numeric>

#include "inspect/dense.hpp"
#include "support/shell.hpp"

namespace reader {

using namespace dense;
using GiNaC::numeric;
using Json = nlohmann::json;
using Names = GiNaC::symtab;
using std::string;

inline const std::vector<string> kinds{"stationary", "residual", "residual-reversed"};

inline Json inspect_json(const string& flags) {
  return Json::parse(shell::Folder().check("xklt inspect --format json " + flags));
}

/// The transforms of the lengths from 1 to `longest`.
inline Json inspect_lengths(int longest, const string& flags) {
  Json all = inspect_json("-n 1-" + std::to_string(longest) + " " + flags);
  REQUIRE((all.is_array() && std::ssize(all) == longest));
  return all;
}

/// The roots of all blocks, of which there must be one for each output.
inline std::vector<std::pair<Json, Json>> blocks_and_roots(const Json& transform) {
  std::vector<std::pair<Json, Json>> found;
  for (const Json& block : transform.at("blocks")) {
    for (const Json& root : block.at("roots")) found.emplace_back(block, root);
  }
  REQUIRE(transform.at("n") == found.size());
  return found;
}

inline string replaced(string text, const string& old, const string& by) {
  for (std::size_t at = 0; (at = text.find(old, at)) != string::npos; at += by.size()) {
    text.replace(at, old.size(), by);
  }
  return text;
}

/// With principal branches. p2(z) reads the name p2, and f(z1) the name fz1.
inline numeric value(const string& expression, const Names& names) {
  const string plain = replaced(replaced(replaced(expression, "(z)", ""), "(x)", ""), "f(", "(f");
  return GiNaC::ex_to<numeric>(GiNaC::parser(names, true)(replaced(plain, "**", "^")).evalf());
}

inline numeric number(const Json& decimal) { return {decimal.get<string>().c_str()}; }

/// `values` is a ρ, or two ends with a comma between them.
inline Names start(const string& values, int digits = 60) {
  GiNaC::Digits = digits;
  const std::size_t comma = values.find(',');
  const numeric first = value(values.substr(0, comma), {});
  if (comma == string::npos) return {{"pi", GiNaC::Pi.evalf()}, {"rho", first}};
  return {
      {"pi", GiNaC::Pi.evalf()}, {"first", first}, {"last", value(values.substr(comma + 1), {})}};
}

inline Names defined(Names names, const Json& definitions) {
  for (const Json& pair : definitions) {
    REQUIRE(names.emplace(pair[0], value(pair[1], names)).second);
  }
  return names;
}

inline Names with(Names names, const string& name, const numeric& x) {
  names[name] = x;
  return names;
}

inline double error(const numeric& a, const numeric& b = 0) {
  return GiNaC::abs(a - b).to_double();
}

inline oracle::Kind kind_of(const Json& transform) {
  return static_cast<oracle::Kind>(std::ranges::find(kinds, transform["kind"].get<string>()) -
                                   kinds.begin());
}

inline oracle::Basis oracle_of(const Json& transform, const Names& names) {
  const auto known = [&](const char* name) { return value(name, names).to_double(); };
  const std::size_t n = transform["n"];
  return transform["kind"] == "free" ? oracle::basis(n, {known("first"), known("last")})
                                     : oracle::basis(n, known("rho"), kind_of(transform));
}

/// Every form of every root solves its polynomial, and is the oracle's root of its rank.
inline void check_roots(const Json& transform, const string& values) {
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
inline Names at_root(Names names, const numeric& z, int count) {
  numeric before = GiNaC::ex_to<numeric>(names.at("start"));
  numeric p = 1;
  for (int k = 0; k < count; ++k) {
    names["p" + std::to_string(k)] = p;
    before = std::exchange(p, z * p - before);
  }
  return with(names, "z", z);
}

/// A matrix from its formulas, where `names` has the roots, and the stages start from `from`.
inline Dense from_formulas(const Json& matrix, Names names, const Dense& from) {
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

inline Dense exchange_halves(int n) {
  return square(n, [n](int i, int j) { return i == (j + n / 2) % n; });
}

/// Each matrix equals its formulas, and the stages multiply to the oracle's transform.
inline void check_stages(const Json& transform) {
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

}  // namespace reader
