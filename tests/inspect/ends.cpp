// The JSON of sources with free ends.
#include "inspect/reader.hpp"

using namespace reader;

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

TEST_CASE("the frequencies 0 and pi have all their digits") {
  for (const char* n : {"5", "12"}) {
    const string call = string("--digits 200 -n ") + n + " --ends ";
    CHECK(inspect_json(call + "1,1")["blocks"][0]["roots"][0]["frequency"] == "0");
    const Names names = start("0", 250);
    int count = 0;
    for (const auto& pair : blocks_and_roots(inspect_json(call + "-1,-1"))) {
      count += error(number(pair.second["frequency"]), value("pi", names)) < 1e-199 ? 1 : 0;
    }
    CHECK(count == 1);
  }
}
