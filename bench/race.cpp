#include "race.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <limits>

namespace bench {
namespace {

/// Long enough for the clock to settle after wide vectors, short enough to fit in a time slice.
constexpr double kSampleSeconds = 1.5e-3;
constexpr int kFewestSamples = 3;

/// Keeps the fastest sample of each contender, whose index is the benchmark's name.
class Minima : public benchmark::BenchmarkReporter {
 public:
  explicit Minima(std::vector<Contender>& contenders) : contenders_(contenders) {}

  bool ReportContext(const Context&) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      double& best = contenders_[std::stoul(run.run_name.function_name)].value;
      best = std::min(best, run.real_accumulated_time / static_cast<double>(run.iterations));
    }
  }

 private:
  std::vector<Contender>& contenders_;
};

double rough_seconds(const Contender& contender) {
  double best = std::numeric_limits<double>::infinity();
  for (std::size_t times = 1;; times *= 2) {
    const auto start = std::chrono::steady_clock::now();
    contender.repeat(times);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    best = std::min(best, spent.count() / static_cast<double>(times));
    if (best * static_cast<double>(times) > kSampleSeconds / 4) return best;
  }
}

void enter(Contender& contender, std::size_t index, double seconds_each) {
  const double once = rough_seconds(contender);
  const auto times = static_cast<benchmark::IterationCount>(kSampleSeconds / once) + 1;
  const auto samples = static_cast<int>(seconds_each / (once * static_cast<double>(times)));
  contender.value = std::numeric_limits<double>::infinity();
  const auto sample = [&contender, times](benchmark::State& state) {
    while (state.KeepRunningBatch(times)) contender.repeat(static_cast<std::size_t>(times));
  };
  benchmark::RegisterBenchmark(std::to_string(index).c_str(), sample)
      ->Iterations(times)
      ->Repetitions(std::max(samples, kFewestSamples));
}

void interleave_samples() {
  static std::string program = "xklt-bench", flag = "--benchmark_enable_random_interleaving=true";
  static char* arguments[] = {program.data(), flag.data()};
  int count = 2;
  benchmark::Initialize(&count, arguments);
}

}  // namespace

std::vector<Contender> race(const Case& entry, double seconds_each) {
  [[maybe_unused]] static const bool initialized = (interleave_samples(), true);
  auto contenders = entry.prepare();
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    if (contenders[i].repeat) enter(contenders[i], i, seconds_each);
  }
  if (std::ranges::any_of(contenders, [](const auto& c) { return bool(c.repeat); })) {
    Minima minima(contenders);
    benchmark::RunSpecifiedBenchmarks(&minima);
    benchmark::ClearRegisteredBenchmarks();
  }
  std::vector<Contender> best;
  for (const Contender& contender : contenders) {
    const auto same = std::ranges::find(best, contender.name, &Contender::name);
    if (same == best.end()) {
      best.push_back(measured(contender.name, contender.value, contender.target));
    } else {
      same->value = std::min(same->value, contender.value);
    }
  }
  return best;
}

}  // namespace bench
