#include <algorithm>
#include <cmath>

#include "columns.hpp"
#include "files.hpp"

using Catch::Contains;

TEST_CASE_METHOD(Columns, "a conventional mark far outside its column is a gap") {
  for (const int k : {0, 13, 77}) b.samples[k] = NAN;
  for (const char* mark :
       {"-999", "-99.99", "9999.9", "-9999.0", "1e30", "9.96921e+36", "-32768", "-999.25"}) {
    CAPTURE(mark);
    const Results results = analyze(replaced(clean(), "?", mark));
    expect_both(results);
    CHECK_THAT(results.text("notes/1", 1), Contains("marks 3 gaps") && Contains("--missing none"));
  }
  const Results kept = warned(analyze(replaced(clean(), "?", "-999"), "--missing none"), "-999");
  CHECK(kept.number("missing", 1) == 0);
}

TEST_CASE_METHOD(Columns, "the same number among values of its own size is data") {
  for (double& x : a.samples) x += 4 * 99;
  a.samples[5] = 128 + 4 * 99;
  b.samples[5] = 128 - 4 * 9;
  expect_both(analyze(clean()));
  CHECK(analyze("up\n99.5\n99.6\n99.9\n99.5\n99.6\n99.9\n").number("missing") == 0);
}

TEST_CASE_METHOD(Columns, "a mark of -1 among values that are never negative draws a question") {
  for (double& x : b.samples) x += 128;
  for (const int k : {0, 1, 2, 50, 51}) b.samples[k] = NAN;
  const std::string text = replaced(clean(), "?", "-1");
  warned(analyze(text), "give --missing -1");
  expect_signal(analyze(text, "--missing -1 --column b"), b);
}

TEST_CASE("arrays have marks too, as floats round them") {
  direct::Picture p = GENERATE(direct::series(500, 0.8), direct::field(40, 32, 0.8, 0.6));
  p.samples[70] = -9999.9;
  const std::string shape = '(' + std::to_string(p.height) + ", " + std::to_string(p.width) + ')';
  const std::string array = files::npy("<f4", shape, files::pack(p.samples, 4, false, true));
  p.samples[70] = NAN;
  expect_signal(analyze(array), p);
  expect_signal(analyze(array, "--missing none --missing -9999.9"), p);
}

TEST_CASE_METHOD(Columns, "a wild value draws a warning, and --missing makes a gap of it") {
  b.samples[40] = NAN;
  const std::string text = replaced(clean(), "?", "-512.5");
  const Results results = warned(analyze(text), "give --missing -512.5");
  CHECK_THAT(results.text("warnings/0", 1), Contains("stands once"));
  expect_both(analyze(text, "--missing -512.5"));
  expect_both(warned(analyze(text, "--missing 7e7 --missing -512.5"), "70000000 matches no value"));

  direct::Picture click = direct::series(300, 0.5);
  for (double& x : click.samples) x = std::round(x / 32);
  click.samples[100] = 255;
  warned(analyze(files::pnm("P5", {click})), "The value 255");
}

TEST_CASE_METHOD(Columns, "the flag --missing takes a word, even one that fills most of a column") {
  std::fill(b.samples.begin() + 50, b.samples.end(), NAN);
  const std::string text = replaced(clean(), "?", "off");
  CHECK(analyze(text).signals() == 1);
  expect_both(analyze(text, "--missing off"));
}

TEST_CASE_METHOD(Columns, "wild values are named however many they are, and whatever they fill") {
  const auto [period, first, second] = GENERATE(table<std::size_t, std::string, std::string>({
      {40, "-500", "-600"},
      {40, "-500", "700"},
      {4, "-500", "-500"},
      {2, "-450", "-500"},
  }));
  for (std::size_t k = 0; k < 100; k += period) b.samples[k] = NAN;
  std::string text = clean();
  text.replace(text.find('?'), 1, first);
  text = replaced(text, "?", second);
  const Results results = warned(analyze(text), "--missing " + first);
  const std::string warning = results.text("warnings/0", 1);
  const std::size_t flags = warning.find("--missing");
  expect_both(analyze(text, warning.substr(flags, warning.size() - flags - 1)));
}

TEST_CASE_METHOD(Columns, "a mark may stand out in its group alone, or fill a whole group") {
  for (double& x : a.samples) x += 4000;
  for (const int k : {3, 50}) b.samples[k] = NAN;
  const std::string text = "date,k,v\n" + rows("2K-01,p,A\n2K-01,q,B\n");
  expect_both(analyze(replaced(text, "?", "999.9")), "v (k = q)");
  CHECK(analyze(text + rows("2K-01,r,-9999\n")).number("missing", 2) == 120);
}
