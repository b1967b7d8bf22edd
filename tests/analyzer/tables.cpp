#include "support/catch.hpp"

#include <cmath>

#include "columns.hpp"

namespace {

using namespace std::string_literals;
using Catch::Contains;

/// From Latin-1.
std::string utf16(const std::string& text, bool big_endian) {
  std::string wide;
  for (const char c : text) wide += big_endian ? std::string{0, c} : std::string{c, 0};
  return wide;
}

}  // namespace

TEST_CASE_METHOD(Columns, "a table gives the same however it was saved") {
  const std::vector<std::string> forms{
      clean(),
      "\xef\xbb\xbf" + clean(),
      "\xff\xfe" + utf16(clean(), false),
      "\xfe\xff" + utf16(clean(), true),
      utf16(clean(), false),
      replaced(clean(), "\n", "\r\n"),
      replaced(clean(), "\n", "\r"),
      clean().substr(0, clean().size() - 1),
      replaced(clean(), ",", "\t"),
      replaced(clean(), ",", "   "),
      replaced(clean(), ",", " , "),
      replaced(replaced(clean(), ",", ";"), ".", ","),
      "sep=;\n" + replaced(clean(), ",", ";"),
      "\"a\",\"b\"\n" + rows("\"A\",\"B\"\n"),
      "a,b\n" + replaced(rows("\"A\",\"B\"\n"), ".", ","),
      "a,b\n" + rows("Ae0,Be+00,\n"),
      replaced(clean(), "-", "\u2212"),
      "Levels at station 4, 2024\n\n" + clean(),
      "Levels,\nRate,48000\n" + clean(),
      "# a b\n" + rows("A B\n"),
      "\na,b\n" + rows("A,B\n\n") + ",\n,\n",
      clean() + "Total,12.5\n",
      "date,a,b\n" + rows("2K-01-31,A,B\n"),
      "a;when;b\n" + rows("A;31.01.2K 12:30;B\n"),
      "a,b,remark\n" + rows("A,B,\"dry, \"\"calm\"\"\nall day\"\n"),
      ",a,b\n" + rows("K,A,B\n"),
      "year,a,b\n" + rows("2K,A,B\n"),
      "% a b\n" + rows("A B\n"),
      "#a b\n" + rows("A B\n"),
      "// made by hand\n// a,b\n" + rows("A,B\n"),
      "# a b\n# -----\n#\n" + rows("A B\n"),
      "#\ta\tb\n" + rows("A\tB\n"),
      "#,a,b\n" + rows("K,A,B\n"),
      "'a' 'b'\n" + rows("A B\n"),
      "year a b\n--------\n" + rows("2K A B\n") + "--------\n",
      "year a b\n==== = =\n" + rows("2K A B\n"),
      "| a | b |\n|---|---|\n" + rows("| A | B |\n"),
      "year\u00a0a\u00a0b\n" + rows("2K A B\n"),
      "rownames,n,a,b\n" + rows("K,-K,A,B\n"),
      "Datum,a,b\n" + rows("2K0131,A,B\n"),
      "a b\n" + rows("A B\n").insert(rows("A B\n").size() - 1, " provisional"),
      "% a, b\n" + rows("A B\n"),
      clean() + "\nSource: survey 7\n",
  };
  for (const std::string& form : forms) {
    CAPTURE(form.substr(0, 60));
    expect_both(analyze(form));
  }
  expect_both(analyze(rows("A,B\n")), "column 2");
  expect_both(analyze("a,\xb0\x80\n" + rows("A,B\n")), "°€");
  expect_signal(analyze(replaced(rows("A\n"), ".", ",")), a);
}

TEST_CASE_METHOD(Columns, "a header of several lines gives each column its own name, or none") {
  expect_both(analyze("#yy a b\n#yr m s\n" + rows("2K A B\n")), "b s");
  expect_both(analyze("a (m) b (m/s)\n" + rows("A B\n")), "b (m/s)");
  expect_both(analyze("date,in,out\nunit,m,m\nkind,avg,max\n" + rows("2K-01,A,B\n")), "out m max");
  expect_both(analyze(",in,out\ndate,max,max\n" + rows("2K-01,A,B\n")), "out max");
  expect_both(analyze("year a b\n     m s\n" + rows("2K A B\n")));
  expect_both(analyze("x,x\n" + rows("A,B\n")), "x (column 2)");
  expect_both(analyze("# measured at noon\n" + rows("A B\n")), "column 2");
  expect_both(analyze("water depth speed\n" + rows("A B\n")), "column 2");
}

TEST_CASE_METHOD(Columns, "a second table is not appended to the first") {
  const std::string larger = "site,x,y,z\n" + rows("s,K,K,A\n") + rows("t,K,K,B\n");
  for (const std::string& below :
       {"\nSums by year\nyear,sum\n2020,250\n2021,243\n"s, "c,d\n" + rows("B,A\n"), '\n' + larger,
        '\n' + rows("A,B,A\n"), "\nSecond run\n" + clean(), clean()}) {
    CAPTURE(below.substr(0, 30));
    expect_both(warned(analyze(clean() + below), "A second table starts in line 12"));
  }
  warned(analyze("x y\n" + rows("K A\n") + '\n' + rows("K B\n")), "\"x\" repeat");
  expect_both(warned(analyze("1\n2\n3\n4\n5\n6\n" + rows("A B\n")), "are not read"), "column 2");
  std::string paged = clean();
  paged.insert(paged.find('\n', 500) + 1, "a,b\n");
  expect_both(warned(analyze(paged), "The header comes again"));
}

TEST_CASE_METHOD(Columns, "a comment may head a second table, and else draws a question") {
  const std::string first = "# a b\n" + rows("A B\n");
  const std::string counted = "n a b\n" + rows("K A B\n");
  for (const std::string& text : {
           first + "# c d\n" + rows("B A\n"),
           first + "\n# Second run\n# c d\n" + rows("B A\n"),
           first + "# x y z\n" + rows("K B A\n") + rows("K B A\n"),
           clean() + "#c,d\n" + rows("B,A\n"),
           counted + "# the next day\n" + rows("K B A\n"),
           counted + "# n a b\n" + rows("K B A\n"),
       }) {
    CAPTURE(text.substr(text.rfind('#'), 30));
    expect_both(warned(analyze(text), "A second table starts in line 12"));
  }
  const std::size_t middle = first.find('\n', 500) + 1;
  const auto with = [&](const char* line) { return std::string(first).insert(middle, line); };
  expect_both(warned(analyze(with("# the probe was cleaned\n")), "A comment stands in line"));
  expect_both(analyze(with("# 1.5 2.5\n") + "# the end\n"));
}

TEST_CASE_METHOD(Columns, "a missing value breaks its own column, and is reported") {
  for (const int k : {0, 13, 119}) b.samples[k] = NAN;
  for (const char* mark : {"", "NA", "NaN", "#N/A", "#DIV/0!", "-", "inf", "fault"}) {
    CAPTURE(mark);
    const Results results = analyze(replaced(clean(), "?", mark));
    expect_both(results);
    CHECK(results.number("missing", 0) == 0);
    CHECK(results.number("missing", 1) == 3);
    CHECK_THAT(results.text("notes/1", 1), Contains("line 2"));
  }
}

TEST_CASE_METHOD(Columns, "an empty row is skipped with a note, or on request is missing") {
  a.samples[13] = NAN;
  const std::string text = replaced(rows("A\n"), "?", "");
  expect_signal(analyze(text, "--empty-rows missing"), a);
  const Results skipped = analyze(text);
  CHECK_THAT(skipped.values.at("/files/0/notes/0"),
             Contains("line 14") && Contains("--empty-rows"));
  a.samples.erase(a.samples.begin() + 13);
  --a.width;
  expect_signal(skipped, a);
}

TEST_CASE_METHOD(Columns, "names that look like data or like a picture's magic need --header") {
  const std::string years = "2023,2024\n" + rows("A,B\n");
  CHECK_THAT(analyze(years).values.at("/files/0/notes/0"), Contains("give --header"));
  expect_both(analyze(years, "--header"), "2024");
  expect_both(analyze(clean(), "--header"));
  expect_refusal("P2\n" + rows("K\n"), "a column named P2, give --header");
  CHECK(analyze("P2\n" + rows("K\n"), "--header").number("samples") == 120);
}

TEST_CASE("dates that are written as numbers are no series, under any name or none") {
  for (const std::string header : {"", "Datum;x\n"}) {
    const Results results = analyze(header + "20240130;1\n20240131;5\n20240201;2\n");
    CHECK(results.signals() == 1);
    CHECK(results.number("rho/0") == Approx(direct::lag1({3, 1, {1, 5, 2}})[0]));
  }
}

TEST_CASE("an ambiguous table names the flag that settles it") {
  const std::string pairs = "1,5\n2,25\n4,5\n";
  expect_refusal(pairs, "--decimal comma if it is one number, or --delimiter comma");
  CHECK(analyze(pairs, "--decimal comma").signals() == 1);
  CHECK(analyze(pairs, "--delimiter comma").signals() == 2);

  const std::string thousands = "x;y\n1.234;1\n999;5\n2.500;2\n";
  expect_refusal(thousands, "\"1.234\" in line 2 is ambiguous");
  CHECK(analyze(thousands, "--decimal point").number("rho/0") ==
        Approx(direct::lag1({3, 1, {1.234, 999, 2.5}})[0]));
  CHECK(analyze(thousands, "--decimal comma").number("rho/0") ==
        Approx(direct::lag1({3, 1, {1234, 999, 2500}})[0]));
  expect_refusal("x;y\n1.5;1\n2,5;2\n", "--decimal");
}

TEST_CASE_METHOD(Columns, "a broken table is refused with its line") {
  expect_refusal(clean() + "1.5", "truncated: it stops within line 122");
  expect_refusal(clean() + "\"1.5,2\n", "a quote in line 122 never closes");
  expect_refusal(clean() + "1,5,2,5\n", "line 122 has 4 cells");
  expect_refusal("\xff\xfe" + utf16(clean(), false) + '1', "truncated");
  expect_refusal(std::string(5000, '\n') + clean() + "\0\0"s, "line 5122 holds binary data");
  expect_refusal("a,b\n1,\0\n"s + rows("A,B\n"), "line 2 holds binary data");
  expect_refusal('"' + clean(), "a quote in line 1 never closes");
  expect_refusal(rows("A,"), "one row");
  const std::string widest = replaced(std::string(16383, ';'), ";", "1;") + "1\n";
  expect_refusal(widest + widest + std::string(8190, '\n') + widest, "limit of 134217728 cells");
  expect_refusal("Dear reader,\nhello.\n", "no table");
  expect_refusal("1;" + widest, "limit of 16384 columns");
}
