// Two series, and the text of tables that hold them.
#pragma once

#include <cmath>
#include <string>

#include "results.hpp"
#include "support/catch.hpp"

/// With two decimals, and "?" for a missing sample.
inline std::string spell(double sample) {
  if (std::isnan(sample)) return "?";
  return replaced(std::to_string((sample - 128) / 4) + '$', "0000$", "");
}

struct Columns {
  direct::Picture a = direct::series(120, 0.8);
  direct::Picture b = direct::series(120, -0.4, 2);

  /// A line for each sample. A and B stand for the values, K counts from 100, and J down from 999.
  /// Y and M are a year and its months.
  [[nodiscard]] std::string rows(const std::string& pattern) const {
    std::string text;
    for (std::size_t k = 0; k < a.width; ++k) {
      std::string line = replaced(pattern, "K", std::to_string(100 + k));
      line = replaced(line, "J", std::to_string(999 - k));
      line = replaced(line, "Y", std::to_string(2000 + k / 12));
      line = replaced(line, "M", std::to_string(1 + k % 12));
      text += replaced(replaced(line, "A", spell(a.samples[k])), "B", spell(b.samples[k]));
    }
    return text;
  }

  [[nodiscard]] std::string clean() const { return "a,b\n" + rows("A,B\n"); }

  void expect_both(const Results& results, const std::string& last_name = "b") const {
    expect_signal(results, a, 0);
    expect_signal(results, b, 1);
    CHECK(results.signals() == 2);
    CHECK(results.text("name", 1) == "data: " + last_name);
  }
};
