#include <array>
#include <bit>
#include <map>

#include "columns.hpp"
#include "files.hpp"

namespace {

using namespace std::string_literals;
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

TEST_CASE_METHOD(Columns, "a key of numbers is found under any name, whole or not") {
  for (double& x : b.samples) x += 400;
  expect_both(analyze("time,depth,v\n" + rows("K,0.5,A\nK,1.5,B\n")), "v (depth = 1.5)");
  expect_both(analyze("date,mote,v\n" + rows("2K-01,7,A\n2K-01,3,B\n")), "v (mote = 3)");
  expect_both(analyze("date,plot,v\n" + rows("2K-01,1,A\n") + rows("2K-01,2,B\n")), "v (plot = 2)");
  for (const std::string& text : {
           "k,v\n" + rows("0.5,A\n1.5,B\n"),
           "time,k,v\n" + rows("K.1,0.5,A\nK.6,1.5,B\n"),
           "time,k,v\n" + rows("1K,1,A\n") + rows("2K,2,B\n"),
       }) {
    CAPTURE(text.substr(0, 40));
    warned(analyze(text), "--by k");
    expect_signal(analyze(text, "--by k"), b, 1);
  }
}

TEST_CASE_METHOD(Columns,
                 "a key in no fixed order, or with the cycle of the months, is no signal") {
  for (double& x : b.samples) x += 400;
  std::string text = "time,mote,v\n";
  std::array<std::size_t, 2> taken{};
  for (std::size_t k = 0; k < 240; ++k) {
    const std::size_t mote = std::popcount(k) % 2;
    text += std::to_string(k) + ',' + std::to_string(mote) + ',' +
            spell((mote == 0 ? a : b).samples[taken[mote]++]) + '\n';
  }
  warned(analyze(text), "--by mote");
  expect_both(analyze(text, "--by mote"), "v (mote = 1)");

  std::string twelve;
  for (int mote = 1; mote <= 12; ++mote)
    twelve += "K," + std::to_string(mote) + (mote % 2 == 1 ? ",A\n" : ",B\n");
  expect_signal(analyze("time,mote,v\n" + rows(twelve)), b, 11);
}

TEST_CASE_METHOD(Columns, "times that repeat without a key draw a question, which --by settles") {
  for (const std::string& text : {
           "date,v\n" + rows("2K-01-31,A\n2K-01-31,B\n"),
           "x,v\n" + rows("0.K,A\n0.K,B\n"),
           "day,v\n" + rows("K,A\nK,B\n"),
           "date,v\n" + rows("2K-01-31,A\n") + rows("2K-01-31,B\n"),
       }) {
    CAPTURE(text.substr(0, 40));
    warned(analyze(text), "--by repeat");
    expect_both(analyze(text, "--by repeat"), "v (repeat 2)");
    CHECK(analyze(text, "--by none").err == "");
  }
  expect_refusal(clean(), "needs a column of times", "--by repeat");
}

TEST_CASE_METHOD(Columns, "a name alone makes no index, and a count need not be even") {
  direct::Picture rising = a;
  direct::Picture count = a;
  direct::Picture clock = a;
  for (std::size_t k = 0; k < a.width; ++k) {
    rising.samples[k] = k == 0 ? 0 : rising.samples[k - 1] + std::fmod(a.samples[k], 13);
    count.samples[k] = k == 0 ? 0 : count.samples[k - 1] + (k % 9 == 0 ? 4 : 1);
    clock.samples[k] = 1000 * double(k) + a.samples[k];
  }
  const auto beside_b = [&](const direct::Picture& p, bool first) {
    std::string text;
    for (std::size_t k = 0; k < p.width; ++k) {
      const std::string cell = std::to_string(int(p.samples[k]));
      text += (first ? cell + ',' + spell(b.samples[k]) : spell(b.samples[k]) + ',' + cell) + '\n';
    }
    return text;
  };
  expect_signal(analyze("b,Id (mA)\n" + beside_b(a, false)), a, 1);
  expect_signal(analyze("b,mm\n" + beside_b(rising, false)), rising, 1);
  for (const auto& [name, p] : {std::pair{"Id"s, a}, {"Id"s, rising}, {"response time"s, rising}}) {
    const std::string text = "b," + name + '\n' + beside_b(p, false);
    expect_signal(warned(analyze(text), "may count time or rows"), p, 1);
    expect_signal(analyze(text, "--column 2"), p);
  }
  for (const std::string& text :
       {"packet,b\n" + beside_b(count, true), "b,packet\n" + beside_b(count, false),
        "uptime,b\n" + beside_b(clock, true), "b,seq\n" + beside_b(rising, false),
        "b,Time (s)\n" + beside_b(rising, false)}) {
    CAPTURE(text.substr(0, 40));
    expect_signal(analyze(text), b);
    CHECK(analyze(text).signals() == 1);
  }
}

TEST_CASE_METHOD(Columns, "calendar parts stay such through an outage, and a day's value is none") {
  std::string text = "YY MM DD hh mm a b\n";
  std::string by_day = "day,night\n";
  for (std::size_t k = 0; k < a.width; ++k) {
    const std::size_t hours = 6 * (k + (k > 50 ? 3 : 0) + (k > 90 ? 6 : 0));
    for (const std::size_t part : {hours / 720 + 1, hours / 24 % 30 + 1, hours % 24}) {
      text += (text.ends_with('\n') ? "2020 " : "") + std::to_string(part) + ' ';
    }
    text += "50 " + spell(a.samples[k]) + ' ' + spell(b.samples[k]) + '\n';
    by_day += std::to_string(int(a.samples[k])) + ',' + spell(b.samples[k]) + '\n';
  }
  expect_both(analyze(text));
  expect_both(warned(analyze(by_day), "\"day\" may count time"), "night");
}

TEST_CASE_METHOD(Columns, "months may have numbers, and a total is no thirteenth") {
  const auto table = [&](const std::string& stem, const std::string& last) {
    std::string text = "year";
    for (int month = 1; month <= 12; ++month) text += ',' + stem + std::to_string(month);
    text = last.empty() ? "" : text + ',' + last + '\n';
    for (std::size_t year = 0; year < 10; ++year) {
      double sum = 0;
      text += std::to_string(2000 + year);
      for (std::size_t k = 12 * year; k < 12 * year + 12; ++k) {
        text += ',' + spell(a.samples[k]);
        sum += a.samples[k] - 128;
      }
      text += ',' + spell(last == "Peak" ? b.samples[year] : 128 + sum) + '\n';
    }
    return text;
  };
  expect_signal(analyze(table("month_", "Total")), a);
  expect_signal(analyze(table("Month ", "Peak")), a);
  for (const std::string& text : {table("M", "Total"), table("", "Peak"), table("", "")}) {
    CAPTURE(text.substr(0, 40));
    warned(analyze(text), "--array across");
    expect_signal(analyze(text, "--array across"), a);
  }
}

TEST_CASE_METHOD(Columns, "a row for each month and a column for each year is one series") {
  const auto table = [&](const std::string& corner, const std::string& labels, int step = 1) {
    const auto year_at = [&](int c) { return step > 0 ? c : 9 - c; };
    std::string text = corner;
    for (int c = 0; c < 10; ++c) text += ',' + std::to_string(2000 + year_at(c));
    for (std::size_t month = 0; month < labels.size() / 3; ++month) {
      text += '\n' + labels.substr(3 * month, 3);
      for (int c = 0; c < 10; ++c) text += ',' + spell(a.samples[12 * year_at(c) + month % 12]);
    }
    return text + '\n';
  };
  const std::string names = "JanFebMarAprMaiJunJulAugSepOktNovDez";
  const std::string numbers = "  1  2  3  4  5  6  7  8  9 10 11 12";
  for (const std::string& text :
       {table("", names), table("Monat", names, -1), table("Monat", names + "All"),
        table("month", numbers), "Rain,in mm,,,,,,,,,\n" + table("Monat", names)}) {
    CAPTURE(text.substr(0, 80));
    expect_signal(analyze(text), a);
    CHECK(analyze(text, "--array columns").signals() == 10);
  }
  warned(analyze(table("period", numbers)), "--array down");
  expect_signal(analyze(table("period", numbers), "--array down"), a);
  const std::string by_columns = files::pack(a.samples, 1, false);
  expect_signal(analyze(files::npy("|u1", "(12, 10)", by_columns, true), "--array down"), a);
}

TEST_CASE_METHOD(Columns, "months that a pivot sorted as text are read in the order of time") {
  using Order = std::map<std::string, std::size_t>;
  const auto across = [&](const Order& order) {
    std::string text = "year";
    for (const auto& [name, month] : order) text += ',' + name;
    for (std::size_t year = 0; year < 10; ++year) {
      text += '\n' + std::to_string(2000 + year);
      for (const auto& [name, month] : order) text += ',' + spell(a.samples[12 * year + month]);
    }
    return text + '\n';
  };
  const std::string names = "JanFebMarAprMayJunJulAugSepOctNovDec";
  Order named;
  Order numbered;
  Order steps;
  for (std::size_t month = 0; month < 12; ++month) {
    named[names.substr(3 * month, 3)] = month;
    numbered["month_" + std::to_string(month + 1)] = month;
    steps["h" + std::to_string(month + 1)] = month;
  }
  for (const Order& order : {named, numbered}) {
    expect_signal(analyze(across(order)), a);
    expect_signal(analyze(across(order), "--array across"), a);
  }
  warned(analyze(across(steps), "--array across"), "--column");
  expect_signal(
      analyze(across(steps), "--array across --column h1,h2,h3,h4,h5,h6,h7,h8,h9,h10,h11,h12"), a);

  std::string down = "month";
  for (std::size_t year = 0; year < 10; ++year) down += ',' + std::to_string(2000 + year);
  for (const auto& [name, month] : named) {
    down += '\n' + name;
    for (std::size_t year = 0; year < 10; ++year) down += ',' + spell(a.samples[12 * year + month]);
  }
  expect_signal(analyze(down + '\n'), a);
}

TEST_CASE("a matrix may be a picture") {
  direct::Picture p = direct::field(24, 32, 0.8, 0.6);
  for (std::size_t y = 0; y < p.height; ++y) p.samples[y * p.width] = 100 + 4 * double(y);
  expect_signal(analyze(matrix(p), "--array picture"), p);
  warned(analyze(matrix(p)), "--array picture");
  expect_refusal(matrix(p), "--array blocks takes an NPY array", "--array blocks");
}
