#include "report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace analyzer {
namespace {

constexpr double negligible_bits = 0.01;
constexpr std::uint64_t few_blocks = 100;
/// In dB. Unequal ends cost a kernel its butterfly, so they must gain something.
constexpr double least_gain_of_ends = 0.02;

Fit measure_fit(const Analysis& analysis, const Score& lag1) {
  Fit fit{0, 1, std::nullopt, ""};
  for (std::size_t d = 0; d < lag1.rho.size(); ++d) {
    for (std::size_t lag = 1; lag < analysis.correlations[d].size(); ++lag) {
      const double error = std::abs(analysis.correlations[d][lag] - std::pow(lag1.rho[d], lag));
      if (error <= fit.correlation_error) continue;
      fit.correlation_error = error;
      fit.lag = lag;
    }
  }
  if (analysis.own) fit.own_advantage = analysis.own->gain - analysis.best.value_or(lag1).gain;

  // A true AR(1) source shows this much by chance: three standard errors of a correlation, and
  // twice what fitting n(n − 1)/2 rotations to m vectors gains, 10 (n − 1)/(2 m ln 10) dB.
  const auto [width, height] = analysis.statistics.tiling.sides;
  const auto m = double(analysis.statistics.blocks);
  const double error = fit.correlation_error - 3 / std::sqrt(m);
  const double chance =
      4.34 / m * (double(width - 1) / double(height) + double(height - 1) / double(width));
  const double loss = fit.own_advantage.value_or(m > double(width) ? INFINITY : 0) - chance;
  fit.grade = error < 0.05 && loss < 0.1 ? "good" : error < 0.2 && loss < 0.5 ? "rough" : "poor";
  const bool owed_to_chance = fit.correlation_error > (fit.grade == "good" ? 0.1 : 0.3);
  if (fit.grade != "poor" && (owed_to_chance || has_few_blocks(analysis.statistics))) {
    fit.grade = "uncertain";
  }
  return fit;
}

/// The ends must gain on held-out blocks, and by more than chance. A lead of g dB on s samples is a
/// χ² of s g/4.34, with a degree of freedom for each direction: 12 is passed once in 400 at most.
bool ends_gain(const Analysis& analysis) {
  if (!analysis.ends || !analysis.best || !analysis.ends->held_out) return false;
  const auto [width, height] = analysis.statistics.tiling.sides;
  const auto samples = double(analysis.statistics.blocks * width * height);
  return analysis.ends->expected() - analysis.best->expected() > least_gain_of_ends &&
         samples * (analysis.ends->gain - analysis.best->gain) / 4.34 > 12;
}

/// The data's own KLT must lead all others on held-out blocks, by an amount that is not negligible,
/// and by more than chance. Its χ² has a degree of freedom for each rotation, and twice their
/// number plus 12 is passed less than once in 1000.
std::optional<double> own_klt_lead(const Analysis& analysis) {
  if (!analysis.own || !analysis.own->held_out) return std::nullopt;
  double fitted = 0;
  double expected = 0;
  for (const auto* other : {&analysis.dct, &analysis.dst7, &analysis.best, &analysis.ends}) {
    if (!*other) continue;
    fitted = std::max(fitted, (*other)->gain);
    expected = std::max(expected, (*other)->expected());
  }
  const auto [width, height] = analysis.statistics.tiling.sides;
  const auto samples = double(analysis.statistics.blocks * width * height);
  const double rotations = double(width * (width - 1) + height * (height - 1)) / 2;
  const double lead = analysis.own->expected() - expected;
  const bool by_chance = samples * (analysis.own->gain - fitted) / 4.34 < 2 * rotations + 12;
  if (by_chance || to_bits(lead) < negligible_bits) return std::nullopt;
  return lead;
}

std::string rho_command(const Tiling& tiling, const Rho& rho, bool given) {
  std::vector<std::string> values;
  // A given ρ has the shortest decimal that reads back as it.
  for (const double r : rho) values.push_back(given ? fmt::format("{}", r + 0.0) : format_rho(r));
  std::string text = generate_command(tiling, "--rho", values);
  if (tiling.kind != Kind::stationary)
    text += fmt::format(" --kind {}", kind_names[int(tiling.kind)]);
  return text + " -o klt";
}

std::string ends_command(const Tiling& tiling, const std::vector<Ends>& ends) {
  std::vector<std::string> values;
  values.reserve(ends.size());
  for (const auto& [first, last] : ends)
    values.push_back(format_rho(first) + ',' + format_rho(last));
  return generate_command(tiling, "--ends", values) + " -o klt";
}

}  // namespace

std::optional<Verdict> judge(const Analysis& analysis) {
  if (!analysis.dct || !analysis.lag1) return std::nullopt;
  const Tiling& tiling = analysis.statistics.tiling;
  Verdict verdict{};
  verdict.chosen = analysis.given.value_or(analysis.best.value_or(*analysis.lag1));
  verdict.command = rho_command(tiling, verdict.chosen.rho, analysis.given.has_value());
  if (analysis.ends && ends_gain(analysis)) {
    const std::string with_ends = ends_command(tiling, analysis.ends->ends);
    verdict.ends_command = with_ends;
    if (!analysis.given) {
      verdict.chosen = *analysis.ends;
      verdict.command = with_ends;
    }
  }
  const double dst7 = analysis.dst7.value_or(*analysis.dct).gain;
  verdict.advantage = verdict.chosen.expected() - std::max(dst7, analysis.dct->gain);
  verdict.rival = dst7 > analysis.dct->gain ? dst7_name(tiling) : "DCT-II";
  verdict.negligible = to_bits(verdict.advantage) < negligible_bits;
  verdict.fit = measure_fit(analysis, *analysis.lag1);
  verdict.own_lead = own_klt_lead(analysis);
  return verdict;
}

std::string generate_command(const Tiling& tiling, std::string_view flag,
                             const std::vector<std::string>& values) {
  if (values.size() == 1) {
    return fmt::format("xklt generate -n {} {} {}", block_size(tiling), flag, values[0]);
  }
  return fmt::format("xklt generate --block {0} {1}-h {2} {1}-v {3}", block_size(tiling), flag,
                     values[0], values[1]);
}

bool has_few_blocks(const Statistics& statistics) {
  const auto [width, height] = statistics.tiling.sides;
  return statistics.blocks < few_blocks || statistics.blocks * height < 10 * width;
}

std::string format_rho(double rho) {
  const double gap = 1 - std::abs(rho);
  const int decimals = gap > 0 ? std::clamp(2 - int(std::ceil(std::log10(gap))), 4, 12) : 4;
  return fmt::format("{:.{}f}", std::abs(rho) < 5e-5 ? 0.0 : rho, decimals);
}

std::string block_size(const Tiling& tiling) {
  if (tiling.shape == Shape::series) return std::to_string(tiling.sides[0]);
  return fmt::format("{}x{}", tiling.sides[0], tiling.sides[1]);
}

const char* dst7_name(const Tiling& tiling) {
  return tiling.kind == Kind::residual_reversed ? "DCT-VIII (reversed DST-VII)" : "DST-VII";
}

}  // namespace analyzer
