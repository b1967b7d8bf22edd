#include "report/words.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "console/encoding.hpp"

namespace analyzer {
namespace {

constexpr double small_bits = 0.1;

std::string count_of(std::uint64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string describe_obstacle(const Analysis& analysis) {
  const Statistics& statistics = analysis.statistics;
  const bool series = statistics.tiling.shape == Shape::series;
  switch (analysis.obstacle) {
    case Obstacle::none: break;
    case Obstacle::no_samples: return "The signal has no samples: there is nothing to measure.";
    case Obstacle::constant:
      return "The signal is constant: it has no correlation, and no transform gains anything.";
    case Obstacle::no_block:
      return fmt::format(
          "The signal is {} than a block of {}{}{}, so it has no gain. Give a "
          "smaller -n, or more data.",
          series ? "shorter" : "smaller", block_size(statistics.tiling),
          statistics.tiling.predicted() ? " after its boundary" : "",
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

std::string format_ends(Ends ends) {
  return fmt::format("({}, {})", format_rho(ends[0]), format_rho(ends[1]));
}

}  // namespace

std::string format_rhos(const Rho& rho) {
  if (rho.empty()) return "";
  return format_rho(rho[0]) + (rho.size() == 2 ? ", " + format_rho(rho[1]) : "");
}

/// Rounding must not print -0.0000.
std::string signed_figure(double value) {
  return fmt::format("{:+.4f}", std::abs(value) < 5e-5 ? 0.0 : value);
}

std::vector<Line> table_lines(const Analysis& analysis) {
  if (!analysis.dct) return {};
  const double dct = analysis.dct->gain;
  std::vector<Line> lines{{"DCT-II", "", fmt::format("{:.4f}", std::abs(dct)), "", "", ""}};
  const auto add = [&](const char* transform, const std::optional<Score>& score, bool with_rho) {
    if (!score) return lines.push_back({transform, "", "undefined", "", "", ""});
    lines.push_back({transform, with_rho ? format_rhos(score->rho) : "",
                     fmt::format("{:.4f}", std::abs(score->gain)), signed_figure(score->gain - dct),
                     signed_figure(to_bits(score->gain - dct)),
                     score->held_out ? signed_figure(*score->held_out - dct) : ""});
  };
  const Tiling& tiling = analysis.statistics.tiling;
  if (dst7_kind(tiling)) add(dst7_name(tiling), analysis.dst7, false);
  if (analysis.given) add("KLT at the given rho", analysis.given, true);
  add("KLT at the lag-1 rho", analysis.lag1, true);
  add("KLT at the best rho", analysis.best, true);
  add("KLT at the best ends", analysis.ends, false);
  add("the data's own KLT", analysis.own, false);
  return lines;
}

std::string subtitle(const SignalReport& signal) {
  const Statistics& statistics = signal.analysis.statistics;
  return fmt::format("{}; {} of {}", signal.description, count_of(statistics.blocks, "block"),
                     block_size(statistics.tiling));
}

std::vector<std::string> remarks(const SignalReport& signal) {
  const Analysis& analysis = signal.analysis;
  const Statistics& statistics = analysis.statistics;
  std::vector<std::string> result;
  if (statistics.missing > 0) {
    result.push_back(fmt::format("It has {}. {}", count_of(statistics.missing, "missing value"),
                                 statistics.tiling.shape == Shape::series
                                     ? "The series breaks at each, and no block spans one."
                                     : "The blocks that touch one are left out."));
  }
  result.insert(result.end(), signal.notes.begin(), signal.notes.end());
  if (!analysis.lag1) {
    result.push_back(describe_obstacle(analysis));
    return result;
  }
  if (statistics.tiling.predicted()) {
    result.push_back(fmt::format(
        "Every transform meets the same residual: each block less its prediction from the samples "
        "just {} it, with rho {}.",
        statistics.tiling.kind == Kind::residual ? "before" : "after",
        format_rhos(analysis.given.value_or(*analysis.lag1).rho)));
  }
  if (!signal.covariance_files.empty()) {
    result.push_back(console::printable(
        fmt::format("Its covariance goes to {}.", fmt::join(signal.covariance_files, " and "))));
  }
  if (statistics.blocks < min_blocks_to_search) {
    result.emplace_back("There are too few blocks to search for the best rho, or to trust a gain.");
  } else if (has_few_blocks(statistics)) {
    result.emplace_back(
        "With so few blocks, the best rho, the best ends and the data's own KLT are partly fitted "
        "to chance, and will gain less on new data.");
  }
  if (!analysis.own || (!analysis.best && statistics.blocks >= min_blocks_to_search)) {
    result.emplace_back(
        "A gain is undefined where a coefficient has zero variance, as it has "
        "with too few blocks, a pure tone, or repeated samples.");
  }
  return result;
}

std::vector<std::string> warnings_first(const std::vector<std::string>& warnings,
                                        const std::vector<std::string>& notes) {
  std::vector<std::string> all = warnings;
  for (std::string& warning : all) warning.insert(0, "Warning: ");
  all.insert(all.end(), notes.begin(), notes.end());
  return all;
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

std::string describe_ends(const Analysis& analysis, const Verdict& verdict) {
  if (!analysis.ends || !analysis.best) return "";
  const std::vector<Ends>& ends = analysis.ends->ends;
  const std::string text = ends.size() == 1
                               ? fmt::format("The best ends are {}.", format_ends(ends[0]))
                               : fmt::format("The best ends are {} horizontally and {} vertically.",
                                             format_ends(ends[0]), format_ends(ends[1]));
  if (!analysis.ends->held_out) return text + " More blocks are needed to show that they gain.";
  if (!verdict.ends_command) return text + " They have no clear gain over the best rho.";
  return fmt::format(
      "{} They gain {:.3f} dB over the best rho. In a codec the highest gain need not be the "
      "lowest bit rate: try ends between these and its own as well.",
      text, analysis.ends->expected() - analysis.best->expected());
}

std::string describe_own(const SignalReport& signal, const Verdict& verdict) {
  const Analysis& analysis = signal.analysis;
  if (!verdict.own_lead || !analysis.own || !analysis.dct) return "";
  return fmt::format(
      "The data's own KLT clearly wins. On held-out blocks it gains {:.3f} dB over the DCT-II, and "
      "{:.3f} dB, or {:.4f} bits a sample, over the next best. To generate it:",
      analysis.own->expected() - analysis.dct->gain, *verdict.own_lead, to_bits(*verdict.own_lead));
}

std::string describe_worth(const Analysis& analysis, const Verdict& verdict) {
  const double bits = to_bits(verdict.advantage);
  const std::string figures = fmt::format("{:.3f} dB, or {:.4f} bits a sample",
                                          std::abs(verdict.advantage), std::abs(bits));
  const bool held_out = verdict.chosen.held_out.has_value();
  const char* opening = held_out ? "On held-out blocks, the" : "The";
  std::string text;
  if (verdict.own_lead) {
    text = fmt::format("The KLT of the last command {} {} the {}.",
                       verdict.advantage < 0 ? "loses" : "gains",
                       figures + (verdict.advantage < 0 ? ", to" : ", over"), verdict.rival);
  } else if (verdict.advantage < -0.0005) {
    text = fmt::format("{2} KLT loses to the {0}, by {1}. Keep the {0}.", verdict.rival, figures,
                       held_out ? opening : "At this rho the");
  } else if (verdict.negligible) {
    text = fmt::format("{2} gain over the {0} is negligible: {1}. The {0} serves as well.",
                       verdict.rival, figures, opening);
  } else {
    text = fmt::format("{} gain over the {} is {}{}.", opening, verdict.rival,
                       bits < small_bits ? "small: " : "", figures);
  }
  if (!analysis.dct || !analysis.dst7 || analysis.dst7->gain <= analysis.dct->gain) return text;
  return fmt::format("{} The {} itself gains {:.3f} dB over the DCT-II.", text, verdict.rival,
                     analysis.dst7->gain - analysis.dct->gain);
}

}  // namespace analyzer
