#include <algorithm>
#include "support/catch.hpp"

#include "cli/arguments.hpp"
#include "support/shell.hpp"

using namespace xklt;
using Catch::Contains;

namespace {

/// A folder whose out/klt.hpp must survive whatever fails next.
struct Precious : shell::Folder {
  Precious() { write("out/klt.hpp", "precious"); }

  void check_failure(const std::string& command, int status, const std::string& cause) const {
    CAPTURE(command);
    const shell::Result result = run(command);
    CHECK(result.status == status);
    CHECK_THAT(result.err, Contains(cause));
    CHECK(std::ranges::count(result.err, '\n') == 1);
    CHECK(check("ls -A out && cat out/klt.hpp") == "klt.hpp\nprecious");
  }
};

}  // namespace

TEST_CASE("rho is read exactly, however it is written") {
  for (const char* text : {"0.95", ".95", "+0.950", "19/20", "95e-2", "0.0095E+2"}) {
    CHECK(bool{parse_rho("--rho", text) == Rational(19) / 20});
  }
  CHECK(bool{parse_rho("--rho", "-1.") == -1});
  CHECK(bool{parse_rho("--rho", "-1e-300") == -cln::expt(Rational(10), -300)});
}

TEST_CASE("lists of lengths and of blocks are sorted and lose their repeats") {
  CHECK(parse_lengths("16,2-4,3") == std::vector{2, 3, 4, 16});
  CHECK(parse_blocks("8x4,4X8,8x4") == std::vector<std::pair<int, int>>{{4, 8}, {8, 4}});
}

TEST_CASE("a wrong call gets one line that names the cause, and status 2") {
  const Precious folder;
  for (const auto& [flags, cause] : std::vector<std::pair<std::string, std::string>>{
           {"-n 0", "-n 0 is out of range"},
           {"-n 257", "between 1 and 256"},
           {"-n 2-99999999999999999999", "out of range"},
           {"-n -3", "is not a list"},
           {"-n 8,", "is not a list"},
           {"-n 8-2", "smaller length first"},
           {"-n 1-256", "too many for one file"},
           {"--rho 0.5", "give a length"},
           {"-n 8 --rho 1.2", "--rho 1.2 is out of range: a correlation lies between -1 and 1"},
           {"-n 8 --rho -1.0000000000000000000001", "out of range"},
           {"-n 8 --rho 0,95", "comma"},
           {"-n 8 --rho nan", "not a number"},
           {"-n 8 --rho ''", "not a number"},
           {"-n 8 --rho $'0.5\\n'", "0.5\\x0a is not a number"},
           {"-n 8 --rho 1/0", "divides by zero"},
           {"-n 8 --rho 1e-99999999999", "exponent"},
           {"-n 8 --rho 0.$(printf %01000d 1)", "too long"},
           {"-n 8 --rho 0.5 --rho 0.6", "--rho"},
           {"-n 8 --kind resid", "choose one of stationary, residual"},
           {"-n 8 --lang rust", "choose one of c++, c"},
           {"-n 8 --name 2d", "not an identifier"},
           {"-n 8 --name ../klt", "not an identifier"},
           {"-n 8 --name class", "already has a meaning"},
           {"-n 8 --name sin", "already has a meaning"},
           {"-n 8 --name klt_", "reserved"},
           {"-n 8 --frobnicate", "--frobnicate"},
           {"--block 8", "width x height"},
           {"--block 8x65", "between 1 and 64"},
           {"-n 8 --rho-h 0.5", "add --block"},
           {"--block 8x8 --rho-h 0.5", "both --rho-h and --rho-v"},
           {"-n 8 --outputs 9", "from 1 to 8"},
           {"-n 8 --scaled", "add --rho"},
           {"-n 8 --tolerance 0.1", "add --rho"},
           {"-n 8 --rho 0.9 --tolerance -1", "out of range"},
           {"-n 8 --rho 0.9 --tolerance 0.1 --kind residual", "--form paper"},
           {"-n 8 --form after-dct", "add --rho"},
           {"-n 8 --ends 1.2,0", "first end 1.2 is out of range: an end lies between -1 and 1"},
           {"-n 8 --ends=0,-1.0000000000000000000001", "last end -1.0000000000000000000001 is out"},
           {"-n 8 --ends nan,1", "first end nan is not a number"},
           {"-n 8 --ends 0.5,", "last end '' is not a number"},
           {"-n 8 --ends 0.5", "give two ends"},
           {"-n 8 --ends 0,5,1", "has 3 ends"},
           {"-n 8 --ends 0,1 --rho 0.5", "--ends and --rho"},
           {"-n 8 --ends 0,1 --kind free", "--ends and --kind"},
           {"--block 8x8 --ends-v 0,1 --rho-v 1 --rho 1", "--ends-v and --rho-v"},
           {"--block 8x8 --ends-h 0,1", "only one direction"},
           {"--block 8x8 --ends-h 0,1 --ends-v 1,1 --ends 1,0", "--ends applies to nothing"},
           {"--block 8x8 -n 4 --ends-h 0,1 --ends-v 1,1", "-n has no direction"},
           {"-n 8 --ends-v 0,1", "add --block"},
           {"-n 8 --kind free --rho 0.5", "has no correlation"},
           {"-n 8 --kind free --scaled", "replace --kind free with --ends"},
           {"-n 8 --kind free --from dst-vii", "replace --kind free with --ends"},
           {"-n 8 --ends 0,1 --tolerance 0.1", "--form after-dct"},
           {"-n 8 --ends 0,1 --from dct-iii", "choose one of dct-ii, dct-iv"},
           {"-n 8 --ends 0,1 --from dst-vii --form paper", "starts from samples"},
       }) {
    folder.check_failure("xklt generate -o out " + flags, 2, cause);
  }
  folder.check_failure("xklt generate -n 8", 2, "--output is required");
  folder.check_failure("xklt", 2, "give a command");
  folder.check_failure("xklt analyze photo.pgm --block 8", 2, "run xklt-analyze");
}

TEST_CASE("ends that start with a minus sign are read with and without an equals sign") {
  const shell::Folder folder;
  for (const std::string ends : {"-0.5,1", "-.5,+1", "-1/2,1e0"}) {
    folder.check("xklt generate -n 4 -o a --ends " + ends);
    folder.check("xklt generate -n 4 -o b --ends=" + ends + " && diff -r a b");
    CHECK_THAT(folder.read("a/klt.hpp"), Contains("N = 4, ends -1/2 and 1,"));
  }
}

TEST_CASE("an output folder that is named like a file is made, with a warning") {
  const shell::Folder folder;
  for (const std::string name : {"out.h", "sub/OUT.HPP", "-", "plain", "v1.2", "meant.h/"}) {
    CAPTURE(name);
    const shell::Result result = folder.run("xklt generate -n 2 -o " + name);
    CHECK(result.status == 0);
    CHECK(std::filesystem::exists(folder.path() / name / "klt.hpp"));
    if (name == "plain" || name == "v1.2" || name == "meant.h/") {
      CHECK(result.err.empty());
    } else {
      CHECK_THAT(result.err, Contains("warning: -o names a folder"));
    }
  }
}

TEST_CASE("an output that cannot be written gets status 1, and earlier output stays whole") {
  const Precious folder;
  folder.check_failure("xklt generate -n 8 -o out/klt.hpp", 1, "Not a directory");
  folder.check_failure("mkdir -p taken/klt.hpp; xklt generate -n 8 -o taken", 1, "regular file");
  // A limit on file size fails a write half way, as a full disk does.
  folder.check_failure("ulimit -f 2; xklt generate -n 16 -o out", 1, "cannot write out/klt.hpp");
  folder.check_failure("xklt --help >/dev/full", 1, "No space left");
  // Without this capability, root obeys a folder's mode too.
  folder.check_failure(R"(chmod a-w out; trap 'chmod u+w out' EXIT
    [ $EUID = 0 ] && as='setpriv --bounding-set -dac_override --inh-caps -dac_override'
    $as xklt generate -n 8 -o out)",
                       1, "Permission denied");
}

TEST_CASE("an interrupt leaves the earlier file or the whole new one, and nothing else") {
  const Precious folder;
  folder.check("xklt generate -n 48 -o whole");
  for (const char* delay : {"0.01", "0.02", "0.04", "0.08", "0.16"}) {
    CAPTURE(delay);
    std::ignore =
        folder.run(std::string("timeout -s INT ") + delay + " xklt generate -n 48 -o out");
    CHECK(folder.check("ls -A out") == "klt.hpp\n");
    const std::string text = folder.read("out/klt.hpp");
    CHECK((text == "precious" || text == folder.read("whole/klt.hpp")));
  }
}

TEST_CASE("writing again keeps a file's mode, and a link to it") {
  const shell::Folder folder;
  CHECK(folder.check(R"(mkdir out; touch real; chmod 640 real; ln -s ../real out/klt.hpp
    xklt generate -n 4 -o out; stat -c '%a %F' real out/klt.hpp)") ==
        "640 regular file\n777 symbolic link\n");
}
