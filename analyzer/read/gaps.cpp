#include "read/gaps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "console/encoding.hpp"

namespace analyzer {
namespace {

/// A file may hold its mark as a float.
bool is_mark(double x, double mark) {
  return x == mark || (std::abs(mark) <= std::numeric_limits<float>::max() && x == float(mark));
}

/// Sorted, and without their signs.
std::vector<double> conventional_sizes() {
  // The ends of the integer types, the mark of well logs, and some that weather records use.
  std::vector<double> sizes{32767,  32768, 65535, 2147483647, 2147483648, 4294967295,
                            999.25, 777,   7777,  888,        8888};
  // Up to nine nines, with up to four of them after the point.
  for (int nines = 1; nines <= 9; ++nines) {
    for (int decimals = 0; decimals <= std::min(nines - 1, 4); ++decimals) {
      sizes.push_back((std::pow(10, nines) - 1) / std::pow(10, decimals));
    }
  }
  for (std::size_t k = sizes.size(); k-- > 0;) sizes.push_back(float(sizes[k]));
  std::ranges::sort(sizes);
  return sizes;
}

/// Beyond 1e20 lie the marks of many formats: 1e30, netCDF's 9.97e36, and the largest float.
bool is_conventional(double x) {
  static const std::vector<double> sizes = conventional_sizes();
  return (x <= -9 || x >= 99) &&
         (std::abs(x) >= 0.99e20 || std::ranges::binary_search(sizes, std::abs(x)));
}

/// The values that are no conventional marks.
struct Rest {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
  std::uint64_t count = 0;
};

/// A mark is twice as far from zero as the rest, and further from it than the rest is wide. Among
/// values that are never negative, a negative mark needs only to be large or to recur.
bool lies_far_outside(double mark, std::uint64_t count, const Rest& rest) {
  if (rest.count < 4) return false;
  if (mark < 0 && rest.low >= 0 && (mark <= -99 || count > 1)) return true;
  const double edge = mark < 0 ? -rest.low : rest.high;
  const double width = rest.high - rest.low;
  const double lead = std::abs(mark) >= 0.99e20 ? 1000 : 2;
  return width > 0 && std::abs(mark) > lead * edge && std::abs(mark) - edge > width;
}

/// With the digits of a float, where it is one.
std::string spell(double mark) {
  const bool single = std::abs(mark) <= std::numeric_limits<float>::max() && mark == float(mark);
  return single && std::abs(mark) != 2147483648 ? fmt::format("{}", float(mark))
                                                : fmt::format("{}", mark);
}

}  // namespace

Gaps::Gaps(const ReadOptions& options) : options_(options) {
  for (const double value : options.missing) marks_.push_back({value, true});
}

void Gaps::survey(std::uint64_t count, const Samples& sample) {
  std::erase_if(marks_, [](const Mark& mark) { return !mark.given; });
  shared_doubt_ = false;
  find_marks(count, sample);
  shared_marks_ = marks_.size();
  shared_doubt_ = minus_ones_ > 0;
}

void Gaps::survey_part(std::uint64_t count, const Samples& sample) {
  marks_.resize(shared_marks_);
  find_marks(count, sample);
}

void Gaps::find_marks(std::uint64_t count, const Samples& sample) {
  constexpr std::size_t max_marks = 16;  // With more, they are the signal.
  minus_ones_ = 0;
  if (!options_.guess_missing) return;
  Rest rest;
  std::map<double, std::uint64_t> suspects;
  for (std::uint64_t k = 0; k < count; ++k) {
    const double x = sample(k);
    if (!(x >= rest.low && x <= rest.high)) {
      const auto known = [x](const Mark& mark) { return is_mark(x, mark.value); };
      if (!std::isfinite(x) || std::ranges::any_of(marks_, known)) continue;
      if (is_conventional(x) || x == -1) {
        ++suspects[x];
        if (suspects.size() > max_marks) return;
        continue;
      }
      rest.low = std::min(rest.low, x);
      rest.high = std::max(rest.high, x);
    }
    ++rest.count;
  }
  for (const auto& [value, times] : suspects) {
    if (value == -1) {
      if (shared_doubt_ || (times >= 5 && rest.low >= 0 && rest.high >= 5)) minus_ones_ = times;
    } else if (lies_far_outside(value, times, rest)) {
      marks_.push_back({value, false});
    }
  }
}

std::vector<std::string> Gaps::doubts() const {
  if (minus_ones_ == 0) return {};
  return {fmt::format(
      "-1 stands {} times among values that are never negative. If it marks a gap, give --missing "
      "-1, and if it is data, --missing none.",
      minus_ones_)};
}

void Gaps::clean(std::span<double> samples) {
  for (Mark& mark : marks_) {
    for (double& x : samples) {
      if (!is_mark(x, mark.value)) continue;
      x = NAN;
      ++mark.count;
      mark.met = true;
    }
  }
}

std::vector<std::string> Gaps::take_notes() {
  std::vector<std::string> notes;
  for (Mark& mark : marks_) {
    const std::uint64_t count = std::exchange(mark.count, 0);
    if (count == 0) continue;
    notes.push_back(fmt::format(
        "{} marks {} gap{}.{}", spell(mark.value), count, count == 1 ? "" : "s",
        mark.given ? "" : " It lies far outside the rest; if it is data, give --missing none."));
  }
  return notes;
}

void Gaps::finish(std::string_view text, const Remarks& remarks) const {
  const auto warn = [&](const std::string& value) {
    remarks.warn(fmt::format("--missing {} matches no value of a signal.", printable(value)));
  };
  for (const Mark& mark : marks_) {
    if (mark.given && !mark.met) warn(spell(mark.value));
  }
  for (const std::string& word : options_.form.missing_words) {
    if (text.find(word) == std::string_view::npos) warn(word);
  }
}

}  // namespace analyzer
