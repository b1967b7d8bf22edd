// xklt-bench: times xklt beside its peers.
#include <cblas.h>
#include <fmt/format.h>
#include <hwy/targets.h>
#include <libxsmm.h>
#include <regex.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string_view>

#include "ipp.hpp"
#include "report.hpp"

namespace bench {
namespace {

constexpr const char* kUsage = R"(usage: ./dev bench [OPTIONS]

  --full           every case, and not the headline set alone
  --filter REGEX   the cases, of either set, whose GROUP/LABEL matches
  --list           name the cases instead of running them
  --seconds S      time spent on each contender of a case (0.15)
  --avx2           hold xklt, IPP, OpenBLAS and libxsmm to AVX2
  --json FILE      also write the results to FILE
)";

struct Call {
  bool help = false;
  bool full = false;
  bool list = false;
  bool avx2 = false;
  double seconds = 0.15;
  std::string filter;
  std::string json;
};

Call parse(int argc, char** argv) {
  Call call;
  for (int i = 1; i < argc; ++i) {
    const std::string flag = argv[i];
    const auto value = [&] {
      if (++i == argc) throw std::invalid_argument(flag + " needs a value");
      return argv[i];
    };
    if (flag == "--help" || flag == "-h") {
      call.help = true;
    } else if (flag == "--full") {
      call.full = true;
    } else if (flag == "--list") {
      call.list = true;
    } else if (flag == "--avx2") {
      call.avx2 = true;
    } else if (flag == "--filter") {
      call.filter = value();
    } else if (flag == "--json") {
      call.json = value();
    } else if (flag == "--seconds") {
      char* end = nullptr;
      call.seconds = std::strtod(value(), &end);
      if (*end != 0 || !(call.seconds > 0 && call.seconds <= 600)) {
        throw std::invalid_argument(fmt::format("--seconds {} is not a time in (0, 600]", argv[i]));
      }
    } else {
      throw std::invalid_argument("there is no option '" + flag + "'");
    }
  }
  return call;
}

/// OpenBLAS reads its settings as it loads, so the program starts again to change them.
void hold_to_avx2(char** argv) {
  if ((hwy::SupportedTargets() & HWY_AVX2) == 0) {
    throw std::invalid_argument("--avx2 needs a processor that has AVX2");
  }
  const char* kernel = std::getenv("OPENBLAS_CORETYPE");
  if (kernel == nullptr || std::string_view(kernel) != "Haswell") {
    setenv("OPENBLAS_CORETYPE", "Haswell", 1);
    setenv("LIBXSMM_TARGET", "hsw", 1);
    execvp(argv[0], argv);
    throw std::runtime_error("cannot start again with OpenBLAS held to AVX2");
  }
  hold_ipp_to_avx2();
  // The effect of hwy::DisableTargets on the dispatch ends at the next hwy::SupportedTargets.
  hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & ~(HWY_AVX2 - 1));
}

/// The cases asked for, those of a group together.
std::vector<std::vector<Case>> choose(const Call& call) {
  std::vector<Case> cases;
  add_batch_cases(cases);
  add_picture_cases(cases);
  add_fixed_cases(cases);
  add_float_cases(cases);
  add_signal_cases(cases);
  add_plan_cases(cases);

  regex_t pattern;
  if (regcomp(&pattern, call.filter.c_str(), REG_EXTENDED | REG_NOSUB) != 0) {
    throw std::invalid_argument("--filter '" + call.filter + "' is not a regular expression");
  }
  std::vector<std::vector<Case>> groups;
  for (const Case& entry : cases) {
    if (entry.set == Set::full && !call.full && call.filter.empty()) continue;
    if (regexec(&pattern, (entry.group + "/" + entry.label).c_str(), 0, nullptr, 0) != 0) continue;
    auto group = std::ranges::find(groups, entry.group, [](const auto& g) { return g[0].group; });
    if (group == groups.end()) group = groups.emplace(group);
    group->push_back(entry);
  }
  regfree(&pattern);
  if (groups.empty()) throw std::invalid_argument("no case matches '" + call.filter + "'");
  return groups;
}

void run(const Call& call) {
  const auto groups = choose(call);
  if (call.list) {
    for (const auto& group : groups) {
      for (const Case& entry : group) fmt::print("{}/{}\n", entry.group, entry.label);
    }
    return;
  }
  const auto unwritable = [&] { return std::runtime_error("cannot write " + call.json); };
  if (!call.json.empty() && !std::ofstream(call.json, std::ios::app)) throw unwritable();

  openblas_set_num_threads(1);
  libxsmm_init();
  const Facts facts = machine();
  print_heading(facts);
  if (call.avx2 && std::ranges::count(facts, "AVX2", &Facts::value_type::second) == 0) {
    throw std::runtime_error("xklt does not run on AVX2");
  }
  std::vector<Result> all;
  for (const auto& group : groups) {
    std::vector<Result> results;
    results.reserve(group.size());
    for (const Case& entry : group) results.push_back({entry, race(entry, call.seconds)});
    print_group(results);
    all.insert(all.end(), results.begin(), results.end());
  }
  if (!call.json.empty() && !(std::ofstream(call.json) << json(facts, all) << std::flush)) {
    throw unwritable();
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) try {
  const bench::Call call = bench::parse(argc, argv);
  if (call.help) return std::fputs(bench::kUsage, stdout) < 0;
  if (call.avx2) bench::hold_to_avx2(argv);
  bench::run(call);
  return 0;
} catch (const std::invalid_argument& error) {
  std::fprintf(stderr, "xklt-bench: %s; see --help\n", error.what());
  return 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "xklt-bench: %s\n", error.what());
  return 1;
}
