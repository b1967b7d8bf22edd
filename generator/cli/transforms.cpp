#include "cli/transforms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/statistics.hpp"

namespace xklt {
namespace {

/// These have twins for the two directions of a block.
constexpr std::array source_flags{"--rho", "--kind", "--ends", "--ar", "--covariance", "--from"};

/// A transform that still lacks its length.
struct Direction {
  Transform transform = {};
  Statistics* statistics = nullptr;

  [[nodiscard]] bool is_bound() const {
    return statistics != nullptr || transform.source.is_bound();
  }

  [[nodiscard]] Transform at(int n, const char* suffix) const {
    Transform result = transform;
    result.source.n = n;
    result.suffix = suffix;
    if (statistics != nullptr) result.source.covariance = statistics->covariance(n);
    return result;
  }
};

/// By the text that gave them, so that a file is read once and a covariance is solved once.
using KnownStatistics = std::map<std::string, Statistics>;

/// The flag that gives the source, of those with this ending. --rho stands for --kind too.
std::optional<std::string> source_flag(const Flags& flags, const std::string& ending) {
  std::vector<std::string> given;
  for (const char* name : {"--covariance", "--ar", "--ends", "--rho", "--kind"}) {
    if (flags[name + ending]) given.emplace_back(name);
  }
  if (given.empty()) return std::nullopt;
  if (given[0] == "--rho" || given[0] == "--kind") return "--rho";
  if (given.size() == 1) return given[0];
  throw UsageError(fmt::format("{0}{2} and {1}{2} both say what the {3}: drop one", given[0],
                               given[1], ending, given[0] == "--ends" ? "ends are" : "source is"));
}

Source read_preset(const Flags& flags, const std::string& kind, const std::string& rho) {
  Source source = (flags[kind] ? parse_kind(kind, *flags[kind]) : kinds.front()).source(0);
  if (!flags[rho]) return source;
  refuse_if(!source.follows_rho(),
            fmt::format("{} {} keeps both ends as parameters, and has no correlation: drop {}, or "
                        "give the ends with --ends",
                        kind, flags[kind].value_or(""), rho));
  return at_rho(source, parse_rho(rho, *flags[rho]));
}

/// That of the direction "-h" or "-v", or with "" that of -n. A direction's own flags go before
/// the general ones. `used` gains the flags that count.
Direction read_direction(const Flags& flags, const std::string& ending, std::set<std::string>& used,
                         KnownStatistics& known) {
  const auto pick = [&](const std::string& name) {
    return *used.insert(flags[name + ending] ? name + ending : name).first;
  };
  Direction result;
  Source& source = result.transform.source;
  if (const std::string from = pick("--from"); flags[from]) {
    result.transform.from = parse_transform(from, *flags[from]);
  }
  const std::string way =
      source_flag(flags, ending).value_or(source_flag(flags, "").value_or("--rho"));
  const std::string flag = pick(way);
  if (way == "--rho") {
    source = read_preset(flags, pick("--kind"), flag);
    return result;
  }
  const std::string text = flags[flag].value();
  const std::string label = flag + " " + shown(text);
  const auto take = [&](const auto& read) {
    if (!known.contains(way + text)) known.emplace(way + text, read());
    result.statistics = &known.at(way + text);
  };
  if (way == "--ends") {
    const auto [first, last] = parse_ends(flag, text);
    source = {0, {first}, {last}};
  } else if (way == "--covariance") {
    take([&] { return Statistics::of_file(label, text); });
  } else if (const auto a = parse_coefficients(flag, text); a.size() == 1 && cln::abs(a[0]) < 1) {
    source = at_rho(kinds.front().source(0), a[0]);
  } else {
    take([&] { return Statistics::of_autoregression(label, a); });
  }
  return result;
}

}  // namespace

void read_transforms(Request& request, const Flags& flags) {
  const auto lengths = flags["-n"];
  const auto blocks = flags["--block"];
  refuse_if(!lengths && !blocks, "give a length, as in -n 8, or a block, as in --block 8x8");
  bool split = false;
  for (const std::string name : source_flags) {
    for (const std::string& twin : {name + "-h", name + "-v"}) {
      refuse_if(flags[twin] && !blocks,
                twin + " describes one direction of a block: add --block, as in --block 8x8");
      split = split || flags[twin];
    }
  }
  const auto add = [&](const Direction& direction, int n, const char* suffix) {
    Transform transform = direction.at(n, suffix);
    if (std::ranges::count(request.transforms, transform.tag(), &Transform::tag) == 0) {
      request.transforms.push_back(transform);
    }
    return transform;
  };
  std::set<std::string> used;
  std::set<std::string> unused;
  KnownStatistics known;
  const Direction plain = read_direction(flags, "", lengths ? used : unused, known);
  if (lengths) {
    for (const int n : parse_lengths(*lengths)) add(plain, n, "");
  }
  if (blocks) {
    const Direction horizontal = read_direction(flags, "-h", used, known);
    const Direction vertical = read_direction(flags, "-v", used, known);
    refuse_if(horizontal.is_bound() != vertical.is_bound(),
              "only one direction has its values: give both --rho-h and --rho-v, or "
              "for either its --ends, --ar or --covariance");
    refuse_if(lengths && plain.is_bound() != horizontal.is_bound(),
              "-n has no direction, so the flags for -h and -v do not apply to it: give a "
              "correlation or ends to both it and the blocks, as with --rho, or to neither");
    for (const auto& [width, height] : parse_blocks(*blocks)) {
      request.shapes.push_back(
          {add(horizontal, width, split ? "_h" : ""), add(vertical, height, split ? "_v" : "")});
    }
  }
  for (const std::string name : source_flags) {
    refuse_if(
        flags[name] && !used.contains(name),
        fmt::format("{0} applies to nothing, as both directions have their own: drop {0}", name));
  }
  std::ranges::sort(request.transforms, {},
                    [](const Transform& t) { return std::pair(t.source.n, t.suffix); });
}

}  // namespace xklt
