// A benchmark case is a race: xklt and its peers do the same work, timed turn and turn about.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace bench {

/// One way to do the work. Contenders that share a name are variants, and the best one counts.
struct Contender {
  std::string name;
  std::function<void(std::size_t times)> repeat;  ///< Empty where `value` is already known.
  double value = 0;  ///< Seconds for one run, or whatever else the case's unit says.
};

/// A contender that calls `work`, which owns or shares all that it touches.
template <class Work>
Contender timed(std::string name, Work work) {
  const auto repeat = [work](std::size_t times) {
    for (std::size_t i = 0; i < times; ++i) {
      work();
      asm volatile("" ::: "memory");
    }
  };
  return {std::move(name), repeat};
}

/// A contender whose figure is not a time, or is known. A case has these alone, or none.
inline Contender measured(std::string name, double value) {
  return {std::move(name), nullptr, value};
}

enum class Set { headline, full };

struct Case {
  std::string group;  ///< Its cases make one section of the output, and one table of the docs.
  std::string label;  ///< Unique in its group, such as "N=8 forward".
  std::size_t n;      ///< The abscissa, for plots.
  Set set;
  std::function<std::vector<Contender>()> prepare;  ///< Ours comes first. Throws on any failure.
  std::string unit = "s";                           ///< "s" or "B".
};

/// The best figure under each name, in the order of the contenders.
std::vector<Contender> race(const Case& entry, double seconds_each);

/// A race within a case, for a figure that is derived from several.
inline std::vector<Contender> race(const std::vector<Contender>& contenders, double seconds_each) {
  return race(Case{"", "", 0, Set::full, [&] { return contenders; }}, seconds_each);
}

// One source file each, called from main.cpp.
void add_batch_cases(std::vector<Case>& cases);
void add_picture_cases(std::vector<Case>& cases);
void add_fixed_cases(std::vector<Case>& cases);
void add_float_cases(std::vector<Case>& cases);
void add_signal_cases(std::vector<Case>& cases);
void add_plan_cases(std::vector<Case>& cases);

}  // namespace bench
