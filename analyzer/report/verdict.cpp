#include "report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace analyzer {
namespace {

constexpr double negligible_bits = 0.01;
constexpr double small_bits = 0.1;
constexpr std::uint64_t few_blocks = 100;

std::string format_rhos(const Rho& rho) {
  if (rho.empty()) return "";
  return format_rho(rho[0]) + (rho.size() == 2 ? ", " + format_rho(rho[1]) : "");
}

std::string block_size(const Statistics& statistics, Blocks blocks) {
  if (statistics.shape == Shape::series) return std::to_string(blocks.n);
  return fmt::format("{0}x{0}", blocks.n);
}

std::string count_of(std::uint64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

bool has_few_blocks(const Statistics& statistics, Blocks blocks) {
  const std::uint64_t lines = statistics.shape == Shape::series ? 1 : blocks.n;
  return statistics.blocks < few_blocks || statistics.blocks * lines < 10 * blocks.n;
}

Fit measure_fit(const Analysis& analysis, const Score& lag1, Blocks blocks) {
  Fit fit{0, 1, std::nullopt, ""};
  for (std::size_t d = 0; d < lag1.rho.size(); ++d) {
    for (std::size_t lag = 1; lag < blocks.n; ++lag) {
      const double error = std::abs(analysis.correlations[d][lag] - std::pow(lag1.rho[d], lag));
      if (error <= fit.correlation_error) continue;
      fit.correlation_error = error;
      fit.lag = lag;
    }
  }
  if (analysis.own) fit.own_advantage = analysis.own->gain - analysis.best.value_or(lag1).gain;

  // A true AR(1) source shows this much by chance: three standard errors of a correlation, and
  // twice what fitting n(n − 1)/2 rotations to m vectors gains, 10 (n − 1)/(2 m ln 10) dB.
  const auto n = double(blocks.n);
  const auto m = double(analysis.statistics.blocks);
  const double error = fit.correlation_error - 3 / std::sqrt(m);
  const double chance = 4.34 * (n - 1) / (lag1.rho.size() == 1 ? m : m * n / 2);
  const double loss = fit.own_advantage.value_or(m > n ? INFINITY : 0) - chance;
  fit.grade = error < 0.05 && loss < 0.1 ? "good" : error < 0.2 && loss < 0.5 ? "rough" : "poor";
  const bool owed_to_chance = fit.correlation_error > (fit.grade == "good" ? 0.1 : 0.3);
  if (fit.grade != "poor" && (owed_to_chance || has_few_blocks(analysis.statistics, blocks))) {
    fit.grade = "uncertain";
  }
  return fit;
}

/// The shortest decimal that reads back as ρ.
std::string exact(double rho) { return fmt::format("{}", rho + 0.0); }

std::string command(const Rho& rho, bool given, Blocks blocks) {
  const auto spell = given ? exact : format_rho;
  std::string text = rho.size() == 1
                         ? fmt::format("xklt generate -n {} --rho {}", blocks.n, spell(rho[0]))
                         : fmt::format("xklt generate --block {0}x{0} --rho-h {1} --rho-v {2}",
                                       blocks.n, spell(rho[0]), spell(rho[1]));
  if (blocks.kind != Kind::stationary)
    text += fmt::format(" --kind {}", kind_names[int(blocks.kind)]);
  return text + " -o klt";
}

std::string describe_obstacle(const Analysis& analysis, Blocks blocks) {
  const Statistics& statistics = analysis.statistics;
  const bool series = statistics.shape == Shape::series;
  switch (analysis.obstacle) {
    case Obstacle::none: break;
    case Obstacle::no_samples: return "The signal has no samples: there is nothing to measure.";
    case Obstacle::constant:
      return "The signal is constant: it has no correlation, and no transform gains anything.";
    case Obstacle::no_block:
      return fmt::format(
          "The signal is {} than a block of {}{}{}, so it has no gain. Give a "
          "smaller -n, or more data.",
          series ? "shorter" : "smaller", block_size(statistics, blocks),
          blocks.kind == Kind::stationary ? "" : " after its boundary",
          statistics.missing > 0 ? " between its missing values" : "");
    case Obstacle::zero_variance:
      return fmt::format(
          "Some coefficients have zero variance, so the coding gain is undefined. {}",
          series ? "A ramp, or a series that repeats its samples, does this."
                 : "A picture enlarged by repeating pixels does this, as do stripes "
                   "and ramps. Analyze the original.");
  }
  return "";
}

/// Rounding must not print -0.0000.
std::string signed_figure(double value) {
  return fmt::format("{:+.4f}", std::abs(value) < 5e-5 ? 0.0 : value);
}

}  // namespace

std::string format_rho(double rho) {
  const double gap = 1 - std::abs(rho);
  const int decimals = gap > 0 ? std::clamp(2 - int(std::ceil(std::log10(gap))), 4, 12) : 4;
  return fmt::format("{:.{}f}", std::abs(rho) < 5e-5 ? 0.0 : rho, decimals);
}

const char* dst7_name(Kind kind) {
  return kind == Kind::residual ? "DST-VII" : "DCT-VIII (reversed DST-VII)";
}

std::optional<Verdict> judge(const Analysis& analysis, Blocks blocks) {
  if (!analysis.dct || !analysis.lag1) return std::nullopt;
  const Score chosen = analysis.given.value_or(analysis.best.value_or(*analysis.lag1));
  const Score dst7 = analysis.dst7.value_or(*analysis.dct);
  const double advantage = chosen.gain - std::max(dst7.gain, analysis.dct->gain);
  return Verdict{chosen,
                 advantage,
                 dst7.gain > analysis.dct->gain ? dst7_name(blocks.kind) : "DCT-II",
                 to_bits(advantage) < negligible_bits,
                 measure_fit(analysis, *analysis.lag1, blocks),
                 command(chosen.rho, analysis.given.has_value(), blocks)};
}

std::vector<Line> table_lines(const Analysis& analysis, Blocks blocks) {
  if (!analysis.dct) return {};
  const double dct = analysis.dct->gain;
  std::vector<Line> lines{{"DCT-II", "", fmt::format("{:.4f}", std::abs(dct)), "", ""}};
  const auto add = [&](const char* transform, const std::optional<Score>& score, bool with_rho) {
    if (!score) return lines.push_back({transform, "", "undefined", "", ""});
    lines.push_back({transform, with_rho ? format_rhos(score->rho) : "",
                     fmt::format("{:.4f}", std::abs(score->gain)), signed_figure(score->gain - dct),
                     signed_figure(to_bits(score->gain - dct))});
  };
  if (blocks.kind != Kind::stationary) add(dst7_name(blocks.kind), analysis.dst7, false);
  if (analysis.given) add("KLT at the given rho", analysis.given, true);
  add("KLT at the lag-1 rho", analysis.lag1, true);
  add("KLT at the best rho", analysis.best, true);
  add("the data's own KLT", analysis.own, false);
  return lines;
}

std::string subtitle(const SignalReport& signal, Blocks blocks) {
  const Statistics& statistics = signal.analysis.statistics;
  return fmt::format("{}; {} of {}", signal.description, count_of(statistics.blocks, "block"),
                     block_size(statistics, blocks));
}

std::vector<std::string> remarks(const SignalReport& signal, Blocks blocks) {
  const Analysis& analysis = signal.analysis;
  const Statistics& statistics = analysis.statistics;
  std::vector<std::string> result;
  if (statistics.missing > 0) {
    result.push_back(fmt::format("It has {}. {}", count_of(statistics.missing, "missing value"),
                                 statistics.shape == Shape::series
                                     ? "The series breaks at each, and no block spans one."
                                     : "The blocks that touch one are left out."));
  }
  result.insert(result.end(), signal.notes.begin(), signal.notes.end());
  if (!analysis.lag1) {
    result.push_back(describe_obstacle(analysis, blocks));
    return result;
  }
  if (blocks.kind != Kind::stationary) {
    result.push_back(fmt::format(
        "Every transform meets the same residual: each block less its prediction from the samples "
        "just {} it, with rho {}.",
        blocks.kind == Kind::residual ? "before" : "after",
        format_rhos(analysis.given.value_or(*analysis.lag1).rho)));
  }
  if (statistics.blocks < min_blocks_to_search) {
    result.emplace_back("There are too few blocks to search for the best rho, or to trust a gain.");
  } else if (has_few_blocks(statistics, blocks)) {
    result.emplace_back(
        "With so few blocks, the best rho and the data's own KLT are partly "
        "fitted to chance, and will gain less on new data.");
  }
  if (!analysis.own || (!analysis.best && statistics.blocks >= min_blocks_to_search)) {
    result.emplace_back(
        "A gain is undefined where a coefficient has zero variance, as it has "
        "with too few blocks, a pure tone, or repeated samples.");
  }
  return result;
}

std::string describe_fit(const Fit& fit) {
  std::string text = fmt::format(
      "The fit of AR(1) is {}: the model misses the measured correlation by up to {:.3f}, at lag "
      "{}.",
      fit.grade, fit.correlation_error, fit.lag);
  if (!fit.own_advantage) return text;
  const double more = *fit.own_advantage;
  return fmt::format("{} The data's own KLT gains {} more than that of AR(1).", text,
                     more < 0.0005 ? "no" : fmt::format("{:.3f} dB", more));
}

std::string describe_worth(const Verdict& verdict) {
  const double bits = to_bits(verdict.advantage);
  const std::string figures = fmt::format("{:.3f} dB, or {:.4f} bits a sample",
                                          std::abs(verdict.advantage), std::abs(bits));
  if (verdict.advantage < -0.0005) {
    return fmt::format("At this rho the KLT loses to the {0}, by {1}. Keep the {0}.", verdict.rival,
                       figures);
  }
  if (verdict.negligible) {
    return fmt::format("The gain over the {0} is negligible: {1}. The {0} serves as well.",
                       verdict.rival, figures);
  }
  return fmt::format("The gain over the {} is {}{}.", verdict.rival,
                     bits < small_bits ? "small: " : "", figures);
}

}  // namespace analyzer
