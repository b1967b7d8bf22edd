#include "columns.hpp"

namespace {

using Catch::Contains;

/// The picture's rows, each after its own label.
std::string matrix(const direct::Picture& p, int first_label = 0, int step = 1) {
  std::string text;
  for (std::size_t k = 0; k < p.height; ++k) {
    const std::size_t y = step > 0 ? k : p.height - 1 - k;
    if (first_label > 0) text += std::to_string(first_label + y) + ',';
    for (std::size_t x = 0; x < p.width; ++x)
      text += spell(p(y, x)) + (x + 1 < p.width ? ',' : '\n');
  }
  return text;
}

}  // namespace

TEST_CASE_METHOD(Columns,
                 "row numbers, counters, calendar parts and falling dates are no signals") {
  for (const std::string& text : {
           "rownames,frame,year,month,a,b\n" + rows("K,J,Y,M,A,B\n"),
           "date,a,b\n" + rows("1J0131,A,B\n"),
           "when,a,b\n" + rows("1J,A,B\n"),
           "x,a,b\n" + rows("0.K,A,B\n"),
           "Jahr,Monat,a,b\n" + rows("Y,M,A,B\n"),
           "stamp,a,b\n" + rows("17000K00,A,B\n"),
       }) {
    CAPTURE(text.substr(0, 60));
    expect_both(analyze(text));
  }
  expect_both(analyze(rows("Y M A B\n")), "column 4");
  warned(analyze(rows("Y M\n")), "No column looks like a signal");
}

TEST_CASE("a signal that only rises, or that counts things, is still a signal") {
  const Results results = analyze(
      "year,price index,storms\n2001,100,3\n2002,101.5,4\n2003,104,4\n2004,105,2\n2005,109,3\n"
      "2006,110,5\n2007,112.5,1\n");
  CHECK(results.signals() == 2);
  CHECK(results.number("rho/0") ==
        Approx(direct::lag1({7, 1, {100, 101.5, 104, 105, 109, 110, 112.5}})[0]));
}

TEST_CASE_METHOD(Columns,
                 "the flag --column picks by name or number, even a column that is left out") {
  const std::string text = "date,n,Depth (m),b\n" + rows("2K-01,K,A,B\n");
  for (const char* flags : {"--column 'Depth (m)' --column b", "--column depth,4"}) {
    expect_both(analyze(text, flags));
  }
  CHECK(analyze(text, "--column n").text("name") == "data: n");
  expect_refusal(text, "or one of \"date\", \"n\", \"Depth (m)\", \"b\"", "--column speed");
  expect_refusal(text, "--column date is not a column of numbers", "--column date");
}

TEST_CASE_METHOD(Columns, "where times repeat for each value of a column, each has a series") {
  const std::string mixed = "date,where,level\n" + rows("2K-01-31,in,A\n2K-01-31,out,B\n");
  expect_both(analyze(mixed), "level (where = out)");
  warned(analyze(replaced(mixed, "2150-01-31,in", "2150-01-31,In")), "\"where = In\"");
  CHECK(analyze(mixed, "--by none").number("samples") == 240);
  expect_both(analyze("k,date,level\n" + rows("in,2K-01,A\n") + rows("out,2K-01,B\n")),
              "level (k = out)");
  expect_both(analyze("k,lat,year,month,v\n" + rows("7,1.5,Y,M,A\n") + rows("3,2.5,Y,M,B\n")),
              "v (k = 3)");
  expect_both(analyze("time,sensor,v\n" + rows("K,1,A\nK,2,B\n")), "v (sensor = 2)");
}

TEST_CASE_METHOD(Columns, "a mere sign of groups draws a warning, and --by settles it") {
  for (const std::string& text : {
           "k,v\n" + rows("p,A\n") + rows("q,B\n"),
           "k,v\n" + rows("p,A\nq,B\n"),
           "time,k,v\n" + rows("K.1,p,A\nK.6,q,B\n"),
           "year,k,v\n" + rows("2K,p,A\n2K,q,B\n"),
       }) {
    CAPTURE(text.substr(0, 40));
    CHECK(warned(analyze(text), "--by k").number("samples") == 240);
    expect_both(analyze(text, "--by k"), "v (k = q)");
    CHECK(analyze(text, "--by none").err == "");
  }
  const std::string two_keys =
      "date,s,k,v\n" + rows("2K-01,x,p,B\n2K-01,x,q,B\n2K-01,y,p,B\n2K-01,y,q,A\n");
  warned(analyze(two_keys), "Give --by once for each");
  const Results results = analyze(two_keys, "--by s --by k");
  expect_signal(results, a, 3);
  CHECK(results.text("name", 3) == "data: v (s = y, k = q)");
}

TEST_CASE_METHOD(Columns, "a row for each year and a column for each month is one series") {
  const direct::Picture years{12, 10, a.samples};
  const std::string header = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
  const std::string text = header + '\n' + matrix(years, 2000);
  for (const std::string& form :
       {text, header + '\n' + matrix(years, 2000, -1),
        header + ",Annual\n" + replaced(matrix(years, 2000), "\n", ",7.5\n"),
        replaced(replaced(text, "May", "Mai"), "Dec", "Dez")}) {
    expect_signal(analyze(form), a);
    expect_signal(analyze(form, "--array across"), a);
  }
  CHECK(analyze(text, "--array columns").signals() == 12);
  CHECK(warned(analyze(matrix(years, 2000)), "--array across").signals() == 12);
  expect_signal(analyze(matrix(years, 2000), "--array across"), a);
}

TEST_CASE_METHOD(Columns, "a column for each year makes each row a series") {
  std::string header = "land";
  for (int year = 1900; year < 2020; ++year) header += ',' + std::to_string(year);
  expect_both(analyze(header + "\na," + matrix(a) + "b," + matrix(b)));
  expect_both(analyze(matrix(a) + matrix(b), "--array rows"), "row 2");
}

TEST_CASE("a matrix may be a picture") {
  direct::Picture p = direct::field(24, 32, 0.8, 0.6);
  for (std::size_t y = 0; y < p.height; ++y) p.samples[y * p.width] = 100 + 4 * double(y);
  expect_signal(analyze(matrix(p), "--array picture"), p);
  warned(analyze(matrix(p)), "--array picture");
  expect_refusal(matrix(p), "--array blocks takes an NPY array", "--array blocks");
}
