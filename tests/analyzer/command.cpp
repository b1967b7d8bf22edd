#include "support/catch.hpp"

#include <csignal>

#include "files.hpp"
#include "results.hpp"

namespace {

using Catch::Contains;

struct Photo : shell::Folder {
  Photo() { write("photo.pgm", files::pnm("P5", {direct::field(128, 128, 0.8, 0.7)})); }
};

}  // namespace

TEST_CASE_METHOD(Photo, "the text has the figures of the JSON, and ends with its command") {
  const Results results = run_json(*this, "xklt-analyze photo.pgm --json");
  const std::string text = check("xklt-analyze photo.pgm");
  for (const char* key : {"rho/0", "rho/1", "best_rho/0", "best_rho/1", "gain_db/dct",
                          "gain_db/klt", "gain_db/klt_best", "gain_db/own_klt", "gain_db/klt_ends",
                          "best_ends/0/0", "best_ends/1/1"}) {
    CHECK_THAT(text, Contains(check("LC_ALL=C printf %.4f " + results.text(key))));
  }
  CHECK_THAT(text, Catch::EndsWith('\n' + results.text("command") + '\n'));
  CHECK(results.text("negligible") == "false");
  CHECK_THAT(text, !Contains("negligible"));
  CHECK_THAT(check("xklt-analyze photo.pgm -n 2"), Contains("DCT-II is negligible"));
  CHECK_THAT(check("xklt-analyze photo.pgm --rho 0"), Contains("loses to the DCT-II"));
}

#ifdef XKLT_HAS_GENERATOR
TEST_CASE_METHOD(Photo, "xklt generate takes the printed command") {
  write("series.npy",
        files::npy("|u1", "(999,)", files::pack(direct::series(999, -0.7).samples, 1, false)));
  write("blocks.npy", files::array(direct::draw_blocks(200, 8, 4, {-0.5, 1}, {0.3, -0.6})));
  write("rows.npy", files::array(direct::draw_blocks(900, 6, 1, {-0.5, 1}, {})));
  const auto [arguments, kernel] = GENERATE(table<std::string, std::string>({
      {"photo.pgm", "forward8x8"},
      {"photo.pgm -n 4 --kind residual-reversed --rho -1", "forward4x4"},
      {"blocks.npy --array blocks", "forward8x4"},
      {"rows.npy --array blocks", "forward6"},
      {"series.npy -n 12", "forward12"},
      {"series.npy --kind residual --rho 1e-8", "forward8"},
      {"series.npy --rho 1/3", "forward8"},
  }));
  check("xklt-analyze " + arguments + " | tail -n 1 | bash");
  CHECK_THAT(read("klt/klt.hpp"), Contains(kernel + '('));
}
#endif

TEST_CASE_METHOD(Photo, "the other files are analyzed after one is refused") {
  write("cut.pgm", read("photo.pgm").substr(0, 999));
  const Results results = run_json(*this, "xklt-analyze cut.pgm absent . photo.pgm --json");
  CHECK(results.status == 1);
  CHECK(results.signals() == 1);
  CHECK(results.text("name") == "photo.pgm");
  CHECK_THAT(results.err, Contains("cut.pgm: the picture is truncated") &&
                              Contains("absent: cannot open") && Contains(".: it is a folder"));
}

TEST_CASE_METHOD(Photo, "a wrong call ends with status 2, and names the value") {
  for (const std::string flag : {"-n 1", "-n 257", "-n 4,8", "--rho 1.01", "--rho nan", "--rho 0,9",
                                 "--rho 1/0", "--kind dst", "--delimiter x", "--jsno", "--size 8",
                                 "--size 0x8", "--pixel-format rgb24", "--array cube"}) {
    const shell::Result result = run("xklt-analyze photo.pgm " + flag);
    CHECK(result.status == 2);
    CHECK(result.out == "");
    CHECK_THAT(result.err, Contains(flag));
  }
  CHECK(run("xklt-analyze").status == 2);
}

TEST_CASE_METHOD(Photo,
                 "the page has a summary and four charts for a signal, and needs no other file") {
  check("xklt-analyze photo.pgm --kind residual --html page.html");
  const std::string page = read("page.html");
  CHECK(check("grep -o '<figure>' page.html | wc -l") == "4\n");
  CHECK(page.find("href=\"#signal-1\">photo.pgm") < page.find("id=\"signal-1\""));
  CHECK_THAT(page, Contains("id=\"signal-1\""));
  CHECK(check("grep -o href= page.html") == "href=\n");
  CHECK_THAT(page,
             Contains("</svg>DCT-II") && Contains("</svg>DST-VII") && Contains("xklt generate"));
  for (const char* word : {"://", "src=", "<script", "nan", "inf"}) {
    CHECK_THAT(page, !Contains(word));
  }
}

TEST_CASE_METHOD(Photo, "names stay text in the page, in JSON and on a terminal") {
  write("<b>&\xe9.csv", "<script>{{kind}},\"\x1b[2J\"\"\\\",<u>\n1,2,x\n3,1,y\n");
  write("<em>.csv", "YUV4MPEG2 C<img>\n");
  const Results results = run_json(*this, "xklt-analyze ./*.csv --json --html page.html");
  CHECK(results.text("name", 0) == "./<b>&é.csv: <script>{{kind}}");
  CHECK(results.text("name", 1) == "./<b>&é.csv: [2J\"\\");
  const std::string page = read("page.html");
  CHECK_THAT(page, Contains("&lt;b&gt;&amp;é.csv: &lt;script&gt;{{kind}}"));
  for (const std::string tag : {"b", "script", "u", "em", "img"}) {
    CHECK_THAT(page, Contains("&lt;" + tag + "&gt;") && !Contains('<' + tag + '>'));
  }
  CHECK_THAT(run("xklt-analyze ./*.csv").out, Contains("[2J") && !Contains("\x1b"));
}

TEST_CASE_METHOD(Photo, "a failure or an interrupt leaves an earlier page as it was") {
  write("page.html", "earlier");
  const std::string command = "xklt-analyze --html page.html ";
  const shell::Result full = run("ulimit -f 4; " + command + "photo.pgm");
  CHECK(full.status == 1);
  CHECK_THAT(full.err, Contains("page.html: cannot write it: File too large"));
  CHECK(run(command + "absent").status == 1);
  // The pipe opens only when the command reads it, after the first file.
  const std::string interrupt = "photo.pgm pipe & exec 3>pipe; kill $!; rm pipe; wait $!";
  CHECK(run("mkfifo pipe; " + command + interrupt).status == 128 + SIGTERM);
  CHECK(read("page.html") == "earlier");
  CHECK(check("ls -A") == "page.html\nphoto.pgm\n");
}

TEST_CASE_METHOD(Photo, "a page replaces neither data nor a link, and its place is checked first") {
  CHECK_THAT(run("xklt-analyze --html photo.pgm photo.pgm").err, Contains("it is not a page"));
  const shell::Result lost = run("xklt-analyze photo.pgm --html absent/page.html");
  CHECK(lost.status == 1);
  CHECK(lost.out == "");
  check("touch page.html; ln -s page.html link; xklt-analyze photo.pgm --html link; test -L link");
  CHECK_THAT(read("page.html"), Catch::EndsWith("</html>\n"));
  CHECK_THAT(check("xklt-analyze photo.pgm --html /dev/stdout | cat"),
             Catch::EndsWith(read("page.html")));
}

TEST_CASE_METHOD(Photo, "output that is not taken is a failure, and the page is still written") {
  for (const std::string arguments : {"photo.pgm", "photo.pgm --json", "--help"}) {
    const shell::Result full = run("xklt-analyze " + arguments + " >/dev/full");
    CHECK(full.status == 1);
    CHECK_THAT(full.err, Contains("standard output: No space left"));
  }
  const shell::Result closed =
      run("exec 3> >(true); wait $!; xklt-analyze photo.pgm --html page.html >&3");
  CHECK(closed.status == 1);
  CHECK(closed.err == "");
  CHECK_THAT(read("page.html"), Catch::EndsWith("</html>\n"));
}

TEST_CASE_METHOD(Photo, "a video longer than the memory allowed is read from a pipe") {
  write("frame", "FRAME\n" + files::pack(direct::field(512, 512, 0.9, 0.9).samples, 1, false));
  const Results results = run_json(*this,
                                   "{ echo YUV4MPEG2 W512 H512 Cmono; yes frame | head -n 64 |"
                                   " xargs cat; } | (ulimit -d 8000; xklt-analyze - --json)");
  CHECK(results.number("samples") == 64 * 512 * 512);
}
