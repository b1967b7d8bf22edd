// The formats that people read, the command's errors, and the page of the docs.
#include "support/catch.hpp"

#include <cstdio>
#include <sstream>

#include "inspect/dense.hpp"
#include "support/shell.hpp"

using Catch::Contains;
using std::string;

namespace {

string inspect(const string& flags) { return shell::Folder().check("xklt inspect " + flags); }

std::vector<string> lines_of(const string& text) {
  std::istringstream stream(text);
  std::vector<string> lines;
  for (string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

long columns(const string& line) {
  return std::ranges::count_if(line, [](char c) { return (c & 0xC0) != 0x80; });
}

string between(const string& text, const string& start, const string& end) {
  const string rest = text.substr(text.find(start));
  REQUIRE(rest.find(end) != string::npos);
  return rest.substr(0, rest.find(end));
}

}  // namespace

TEST_CASE("rotations come by the angles that the paper prints") {
  CHECK_THAT(inspect("-n 3 --form paper"), Contains("tan 2φ = 2√2/ρ "));
  CHECK_THAT(inspect("-n 5 --form paper"), Contains("tan 2φ = ρ/2 "));
  const string four = inspect("-n 4 --form paper");
  CHECK_THAT(between(four, "* Qs2", "* Qa2"), Contains("tan 2φ = -(1 - ρ)/2 "));
  CHECK_THAT(between(four, "* Qa2", "Operations"), Contains("tan 2φ = (1 + ρ)/2 "));
}

TEST_CASE("the 8-point roots fit on one screen, as radicals and as cosines") {
  const string roots = between(inspect("-n 8"), "* The symmetric block", "\nVariances");
  CHECK(lines_of(roots).size() <= 30);
  CHECK_THAT(roots, Contains("∛") && Contains("arccos") && Contains("z₇ = "));
}

TEST_CASE("text keeps to 80 columns in every kind and form") {
  for (const char* flags :
       {"", "--rho -0.95 --variable nu", "--form paper --variable nu", "--form paper --rho 1",
        "--kind residual --form paper --rho 0", "--kind residual-reversed --rho 1e-8",
        "--form after-dct --rho -1", "--rho 0.5 --digits 40", "--kind free",
        "--kind free --form paper", "--ends 0.3,-0.3", "--ends -0.5,1 --form paper",
        "--ends -1,-1 --from dst-vii", "--rho 0.9 --form paper --tolerance 0.1 --scaled",
        "--rho 0.9 --arithmetic lifting", "--ar 1.2,-0.8", "--ar 0,-0.5 --form after-dct"}) {
    const auto lines = lines_of(inspect(string("-n 1-9,14 ") + flags));
    REQUIRE(lines.size() > 300);
    const string longest = std::ranges::max(lines, {}, columns);
    CAPTURE(flags, longest);
    CHECK(columns(longest) <= 80);
  }
}

TEST_CASE("a block of degree 5 is said to be solved numerically, and why") {
  const string block = between(inspect("-n 9"), "* The symmetric", "* The antisymmetric");
  CHECK_THAT(block, Contains("numerically") && Contains("no solution in radicals") &&
                        Contains("modulo 23, degree 5") && Contains("modulo 5, degrees 2 + 3"));
}

TEST_CASE("the longest transform is short to read, and says what it abbreviates") {
  const string text = inspect("-n 256");
  CHECK(lines_of(text).size() < 150);
  CHECK_THAT(text, Contains("χₛ(z) = p₁₂₈(z) - p₁₂₇(z)") && Contains("are abbreviated"));
  CHECK_THAT(inspect("-n 256 --format dot"), Contains("Abbreviated"));
}

TEST_CASE("the operation counts are those in the banner of the generated kernel") {
  const shell::Folder folder;
  const char* as_banner = R"awk( | awk '$1 == "forward" {
      printf "%d operations (%d add, %d multiply, %d multiply-add)", $5, $2, $3, $4 }')awk";
  for (const string flags :
       {"-n 8", "-n 7 --form paper", "-n 8 --rho 1", "-n 6 --rho -0.5", "-n 5 --ends 1,-1"}) {
    const string banner = folder.check("xklt inspect " + flags + as_banner);
    REQUIRE_FALSE(banner.empty());
    CHECK_THAT(folder.check("xklt generate -o . " + flags + " && cat klt.hpp"),
               Contains("forward" + flags.substr(3, 1) + ": " + banner));
  }
}

TEST_CASE("the weights along the flow graph's lines multiply to the transform") {
  const int n = GENERATE(2, 7, 8);
  const double rho = GENERATE(-0.5, 0.95);
  const string form = GENERATE("fast", "paper");
  std::vector<dense::Dense> stages;
  for (const string& line : lines_of(inspect("--format dot -n " + std::to_string(n) + " --form " +
                                             form + " --rho " + std::to_string(rho)))) {
    int from = 0;
    int stage = 0;
    int to = 0;
    if (std::sscanf(line.c_str(), " n%*d_%d -> n%d_%d", &from, &stage, &to) != 3) continue;
    stages.resize(stage, dense::square(n, [](int, int) { return 0; }));
    if (line.find("invis") != string::npos) continue;
    const std::size_t tip = line.find("] = ");
    const double weight = tip == string::npos ? 1 : std::stod(line.substr(tip + 4));
    CHECK((weight < 0) == (line.find("dashed") != string::npos));
    stages.back().rows[to][from] = weight;
  }
  dense::Dense product = dense::unit(n);
  for (const dense::Dense& stage : stages) product = stage * product;
  CHECK(distance(product, dense::eigenvectors(n, rho)) < 1e-7);
}

TEST_CASE("the page has its flow graph, or says that Graphviz is missing") {
  CHECK_THAT(inspect("-n 4 --format html"), Contains("<g id=\"klt4\"") && !Contains("missing"));
  const string call = "PATH=$PWD $(command -v xklt) inspect -n 4 --format html";
  const shell::Folder folder;
  const string page = folder.check(call);
  CHECK_THAT(page, Contains("Graphviz did not run") && Contains("<math") && Contains("<polyline"));
  folder.write("dot", "#!/bin/sh\necho '<svg'\nexit 1\n");
  CHECK(folder.check("chmod +x dot\n" + call) == page);
}

// GiNaC orders terms by their addresses, which differ from one run to the next.
TEST_CASE("every format has the same bytes from run to run") {
  for (const char* flags : {"text", "latex --rho -1", "json", "json --rho 1/2", "dot", "html"}) {
    const string call = string("-n 4,7,9 --form paper --variable nu --format ") + flags;
    CAPTURE(call);
    CHECK(bool{inspect(call) == inspect(call)});
  }
  for (const char* call : {"-n 3-5 --kind free --form paper", "-n 6,8 --ends 0.5,-0.5"}) {
    CHECK(bool{inspect(call) == inspect(call)});
  }
}

TEST_CASE("a wrong call to inspect gets one line that names the cause, and writes nothing") {
  const shell::Folder folder;
  folder.write("page", "precious");
  for (const auto& [flags, cause] : std::vector<std::pair<string, string>>{
           {"", "give a length"},
           {"-n 0", "between 1 and 256"},
           {"-n 257", "between 1 and 256"},
           {"-n 1-256", "too many for one file"},
           {"-n 8 --rho 1.2", "between -1 and 1"},
           {"-n 8 --rho x", "not a number"},
           {"-n 8 --digits 0", "from 1 to 1000"},
           {"-n 8 --digits 1001", "from 1 to 1000"},
           {"-n 8 --format pdf", "choose one of text, latex, html, json, dot"},
           {"-n 8 --kind ar2", "choose one of stationary"},
           {"-n 8 --variable mu", "choose one of z, nu"},
           {"-n 8 --form after-dct", "add --rho"},
           {"-n 8 --scaled", "add --rho"},
           {"-n 6 --rho 0.5 --arithmetic fixed", "powers of two"},
           {"-n 8 --ends 0.5", "give two ends"},
           {"-n 8 --ends 0,2", "an end lies between -1 and 1"},
           {"-n 8 --ends 0,1 --rho 0.5", "--ends and --rho"},
           {"-n 8 --ends 0,1 --variable nu", "name no variance"},
           {"-n 8 --kind free --variable nu", "name no variance"}}) {
    const shell::Result result = folder.run("xklt inspect -o page " + flags);
    CAPTURE(flags);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, Contains(cause));
    CHECK(lines_of(result.err).size() == 1);
  }
  CHECK(folder.check("ls -A && cat page") == "page\nprecious");
}

TEST_CASE("an output file gets what standard output would, and a failed write has status 1") {
  const shell::Folder folder;
  CHECK(folder.check("xklt inspect -n 4 -o new/page && cat new/page") == inspect("-n 4"));
  CHECK(folder.run("xklt inspect -n 4 -o new/").status == 2);
  CHECK(folder.run("xklt inspect -n 4 -o new").status == 1);
  CHECK(folder.run("xklt inspect -n 4 -o new/page/below").status == 1);
  CHECK(folder.run("xklt inspect -n 4 >/dev/full").status == 1);
  CHECK(folder.check("find . -type f") == "./new/page\n");
}

TEST_CASE("the suffix of -o chooses the format, unless --format does") {
  const shell::Folder folder;
  for (const auto& [flags, start] : {std::pair("k.html", "<!DOCTYPE html>"),
                                     {"K.HTM", "<!DOCTYPE html>"},
                                     {"k.tex", "% The 2-point"},
                                     {"k.json", "{"},
                                     {"k.dot", "digraph"},
                                     {"k.txt", "The 2-point"},
                                     {"k.html --format json", "{"}}) {
    CAPTURE(flags);
    CHECK_THAT(folder.check(string("rm -f *; xklt inspect -n 2 -o ") + flags + "; cat *"),
               Catch::StartsWith(start));
  }
  CHECK_THAT(folder.run("xklt inspect -n 2 -o k.pdf").err, Contains("warning"));
}

TEST_CASE("the text names a named transform, and says why free ends have no variances") {
  CHECK_THAT(inspect("-n 4 --ends -1,1"), Contains("This transform is the orthonormal DST-IV."));
  CHECK_THAT(inspect("-n 4 --ends -0.5,1"),
             !Contains("This transform is") && !Contains("ρ") && Contains("name no variance"));
}

TEST_CASE("the docs show today's output") {
  string output;
  std::size_t place = 0;
  int calls = 0;
  for (const string& line : lines_of(shell::read_file(XKLT_SOURCE_DIR "/docs/inspect.md"))) {
    if (line.starts_with("$ xklt inspect")) {
      output = "\n" + shell::Folder().check(line.substr(2));
      place = 0;
      ++calls;
    } else if (line == "```") {
      output.clear();
    } else if (!output.empty() && line != "...") {
      CAPTURE(line);
      place = output.find("\n" + line + "\n", place);
      REQUIRE(place++ != string::npos);
    }
  }
  CHECK(calls > 0);
}

// Graphviz's versions place things differently, so its coordinates are not compared.
TEST_CASE("the docs' picture has the lines and weights of today's flow graph") {
  const shell::Folder folder;
  const string facts = R"( | grep -oE '<title>[^<]*|title="[^"]*|stroke="#[^"]*' | sort)";
  const string picture = folder.check("cat '" XKLT_SOURCE_DIR "/docs/flow8.svg'" + facts);
  CHECK_THAT(picture, Contains("Ws4[3][3] = "));
  CHECK(picture == folder.check("xklt inspect -n 8 --rho 0.95 --format dot | dot -Tsvg" + facts));
}
