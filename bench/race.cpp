#include "race.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <limits>

namespace bench {
namespace {

/// Long enough for the clock to settle after wide vectors, short enough to fit in a time slice.
constexpr double kSampleSeconds = 1e-3;

/// The seconds of one run, for each contender and round. A benchmark's name is its index.
struct Samples : benchmark::BenchmarkReporter {
  std::vector<std::vector<double>> seconds;

  bool ReportContext(const Context&) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      seconds[std::stoul(run.run_name.function_name)].push_back(
          run.real_accumulated_time / static_cast<double>(run.iterations));
    }
  }
};

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// libxsmm's kernels leave the upper halves of the registers in use, which halves the speed of the
/// SSE code of whoever comes next.
void clear_wide_registers() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx")) asm volatile("vzeroupper");
#endif
}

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

/// Returns how long its sample takes.
double enter(const Contender& contender, std::size_t index) {
  const double once = rough_seconds(contender);
  const auto times = static_cast<benchmark::IterationCount>(kSampleSeconds / once) + 1;
  // The contender before it has left the caches cold, and maybe the clock slow from wide vectors.
  const auto warm_up = static_cast<std::size_t>(once < 50 * kSampleSeconds ? times : 0);
  const auto sample = [&contender, times, warm_up](benchmark::State& state) {
    clear_wide_registers();
    contender.repeat(warm_up);
    while (state.KeepRunningBatch(times)) contender.repeat(static_cast<std::size_t>(times));
  };
  benchmark::RegisterBenchmark(std::to_string(index).c_str(), sample)->Iterations(times);
  return once * static_cast<double>(times + warm_up);
}

/// A shared host changes its speed from moment to moment, so each sample is compared with the first
/// contender's of the same round, and the median of those ratios counts.
void time_in_rounds(std::vector<Contender>& contenders, double seconds_each) {
  double round_seconds = 0;
  for (std::size_t i = 0; i < contenders.size(); ++i) round_seconds += enter(contenders[i], i);
  const double seconds = seconds_each * static_cast<double>(contenders.size());
  const int rounds = std::max(static_cast<int>(seconds / round_seconds), round_seconds < 1 ? 7 : 3);
  Samples samples;
  samples.seconds.resize(contenders.size());
  for (int round = 0; round < rounds; ++round) benchmark::RunSpecifiedBenchmarks(&samples);
  benchmark::ClearRegisteredBenchmarks();

  const std::vector<double>& first = samples.seconds[0];
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    std::vector<double> ratios(first.size());
    std::ranges::transform(samples.seconds[i], first, ratios.begin(), std::divides());
    contenders[i].value = median(first) * median(ratios);
  }
}

}  // namespace

std::vector<Contender> race(const Case& entry, double seconds_each) {
  clear_wide_registers();
  auto contenders = entry.prepare();
  if (contenders[0].repeat) time_in_rounds(contenders, seconds_each);
  std::vector<Contender> best;
  for (const Contender& contender : contenders) {
    const auto same = std::ranges::find(best, contender.name, &Contender::name);
    if (same == best.end()) {
      best.push_back(measured(contender.name, contender.value));
    } else {
      same->value = std::min(same->value, contender.value);
    }
  }
  return best;
}

}  // namespace bench
