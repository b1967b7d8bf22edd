#include "console/number.hpp"

#include <cmath>
#include <limits>
#include <random>
#include <utility>

#include "support/catch.hpp"

namespace {

double value_of(const std::string& text) { return nearest_double(console::read_fraction(text)); }

}  // namespace

TEST_CASE("a decimal and a quotient of decimals are read exactly") {
  const auto exactly = [](const char* text) {
    const console::Fraction value = console::read_fraction(text);
    return (value.negative ? "-" : "") + value.numerator + '/' + value.denominator;
  };
  CHECK(exactly("+.95") == "95/100");
  CHECK(exactly("-019/020") == "-19/20");
  CHECK(exactly("-1.") == "-1/1");
  CHECK(exactly("1/-2") == "-1/2");
  CHECK(exactly("-0.5/-2E+1") == "5/200");
  CHECK(exactly("1e-400/1e-402") == "100/1");
  CHECK(exactly("0e99999/0.1") == "0/1");
}

TEST_CASE("text without one clear value is refused with its cause") {
  for (const char* text : {"", ".", "+-0.5", "-+0.5", "--1", "1/+-2", "1e", "e1", "1e+-1", "1/",
                           "/2", "1/2/3", "1.2.3", "0x1", "nan", "inf", "1/inf", " 1", "1 "}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(console::read_fraction(text), Catch::Contains("is not a number"));
  }
  CHECK_THROWS_WITH(console::read_fraction("0,5"), Catch::Contains("comma"));
  CHECK_THROWS_WITH(console::read_fraction("1/0.0e3"), Catch::Contains("divides by zero"));
  CHECK_THROWS_WITH(console::read_fraction("1e-1001"), Catch::Contains("exponent"));
  CHECK_THROWS_WITH(console::read_fraction(std::string(1001, '1')), Catch::Contains("too long"));
}

TEST_CASE("the range of rho is checked before any rounding") {
  for (const char* text : {"1", "-1.000", "0.01e2", "7/7", "0.99999999999999999999"}) {
    CHECK(std::abs(nearest_double(console::read_rho(text))) == 1);
  }
  for (const char* text : {"1.00000000000000000001", "-1/0.99999999999999999999", "10", "1e1000"}) {
    CHECK_THROWS_WITH(console::read_rho(text), Catch::Contains("is out of range"));
  }
}

TEST_CASE("a fraction rounds to the nearest double") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    // Both are doubles, so the processor rounds their quotient correctly.
    const auto above = random() >> (11 + trial % 50);
    const auto below = (random() >> (12 + trial % 47)) + 1;
    CHECK(value_of(std::to_string(above) + '/' + std::to_string(below)) ==
          static_cast<double>(above) / static_cast<double>(below));
  }
  CHECK(value_of("-0.95") == -0.95);
  CHECK(value_of("9007199254740993") == 0x1p53);  // A tie goes to the even neighbour.
  CHECK(value_of("9007199254740993." + std::string(900, '0') + '1') == 0x1p53 + 2);
  CHECK(value_of("3e-324") == std::numeric_limits<double>::denorm_min());
  CHECK(value_of("1e-1000") == 0);
  CHECK(value_of("1e1000") == HUGE_VAL);
}

TEST_CASE("a cell is a finite decimal or nothing") {
  for (const auto& [text, value] : {std::pair{"0.1", 0.1}, {".5e+1", 5.0}, {"1e-999", 0.0}}) {
    CHECK(console::read_double(text).value_or(NAN) == value);
  }
  for (const char* text : {"", ".", "1e", "1e999", "1 ", "0x10", "inf", "nan", "-1", "1-"}) {
    CAPTURE(text);
    CHECK_FALSE(console::read_double(text).has_value());
  }
}
