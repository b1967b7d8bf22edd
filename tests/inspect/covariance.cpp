// The views of AR(p) sources and of given covariances.
#include "inspect/reader.hpp"

using namespace reader;

namespace {

Json inspect_file(const string& text, const string& flags) {
  const shell::Folder folder;
  folder.write("r", text);
  return Json::parse(folder.check("xklt inspect --format json --covariance r " + flags));
}

/// Each form of each root solves its polynomial, and is the variance of its output.
void check_variances(const Json& transform, const std::vector<long double>& variances) {
  const Names names = start("0", 120);
  const Names radical = defined(names, transform["definitions"]);
  const Names real = defined(names, transform["real_definitions"]);
  for (const auto& [block, root] : blocks_and_roots(transform)) {
    const numeric z = number(root["value"]);
    CHECK(error(z, static_cast<double>(variances.at(root["output"]))) < 1e-14);
    REQUIRE(block["polynomial"].is_string() == (block["roots"].size() <= 4));
    if (block["polynomial"].is_null()) continue;
    CHECK(error(value(block["polynomial"], with(names, "z", z))) < 1e-40);
    CHECK(error(value(root["radical"], radical), z) < 1e-40);
    CHECK(error(value(root["real_form"], real), z) < 1e-40);
  }
}

}  // namespace

TEST_CASE("the radicals of an autoregression are its variances to 40 digits") {
  for (const Json& transform : inspect_lengths(10, "--digits 50 --ar 1.25,-0.875,0.125")) {
    CAPTURE(transform["n"]);
    check_variances(transform, oracle::of_autoregression(transform["n"], {1.25, -0.875, 0.125}).z);
  }
}

TEST_CASE("the radicals of a covariance are its variances, also where those repeat") {
  check_variances(
      inspect_file("4 2 1 0\n2 5 -1 1\n1 -1 3 0.5\n0 1 0.5 2\n", "-n 4 --digits 50"),
      oracle::of_covariance({{4, 2, 1, 0}, {2, 5, -1, 1}, {1, -1, 3, 0.5}, {0, 1, 0.5, 2}}).z);
  const long double root = std::sqrt(5.0L);
  const Json twice = inspect_file("2 1 0 0\n1 1 0 0\n0 0 2 1\n0 0 1 1\n", "-n 4 --digits 50");
  check_variances(twice, {(3 + root) / 2, (3 + root) / 2, (3 - root) / 2, (3 - root) / 2});
  CHECK(twice["equal_variances"] == Json::parse("[[0, 1], [2, 3]]"));
  const Json constant = inspect_file("1 1 1 1 1 1 1\n", "-n 7 --digits 50");
  check_variances(constant, {7, 0, 0, 0, 0, 0, 0});
  CHECK(constant["coding_gain"][0]["klt"].is_null());
}

TEST_CASE("a resonant AR(2) source has the known variances, gains and order of parities") {
  const Json all = inspect_json("-n 8,16 --ar 1.2,-0.8");
  const std::vector variances{3.221481, 3.175618, 0.776765, 0.549902,
                              0.155417, 0.061839, 0.034284, 0.024694};
  for (const auto& pair : blocks_and_roots(all[0])) {
    CHECK(error(number(pair.second["variance"]), variances.at(pair.second["output"])) < 5e-7);
  }
  for (const auto& [i, klt, dct] : {std::tuple(0, 5.5614, 4.9152), {1, 6.2755, 5.8016}}) {
    CHECK(error(number(all[i]["coding_gain"][0]["klt"]), klt) < 5e-5);
    CHECK(error(number(all[i]["coding_gain"][0]["dct"]), dct) < 5e-5);
  }
  const Json& antisymmetric = all[1]["blocks"][1]["roots"];
  CHECK((antisymmetric[0]["output"] == 1 && antisymmetric[1]["output"] == 2));
  const Json& sort = all[1]["stages"].back()[0];
  CHECK((sort["role"] == "sort" && sort["destinations"][9] == 2));
}

TEST_CASE("variances keep their digits in any unit") {
  const Json small = inspect_file("2e-90 1e-90\n", "-n 2 --digits 3");
  CHECK(small["blocks"][0]["roots"][0]["variance"] == "3.00e-90");
  CHECK(small["coding_gain"][0]["klt"] == "0.625");  // 10 log₁₀(2/√3)
  CHECK(small["coding_gain"][0]["difference"] == "0");
}
