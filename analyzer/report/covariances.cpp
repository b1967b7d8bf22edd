#include "report/covariances.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "console/encoding.hpp"
#include "report/words.hpp"

namespace analyzer {

std::vector<std::string> covariance_paths(const std::string& path, const FileReport& file,
                                          std::size_t signal) {
  const std::string suffix = std::filesystem::path(path).extension().string();
  std::string stem = path.substr(0, path.size() - suffix.size());
  if (file.signals.size() > 1) stem += fmt::format("-{}", signal + 1);
  if (file.signals[signal].analysis.statistics.tiling.shape == Shape::series)
    return {stem + suffix};
  return {stem + "-h" + suffix, stem + "-v" + suffix};
}

std::string covariance_text(const SignalReport& signal, std::size_t direction) {
  const Tiling& tiling = signal.analysis.statistics.tiling;
  const char* lines = tiling.shape == Shape::series ? "blocks"
                      : direction == 0              ? "blocks' rows"
                                                    : "blocks' columns";
  std::string name = signal.name;
  std::ranges::replace(name, '"', '\'');  // A reader of tables would look for the end of a quote.
  std::string text = fmt::format(
      "{} of the {}{}, in units of the signal's variance.\n# From xklt-analyze, for {} ({}).\n",
      covariance_mark, tiling.predicted() ? "predicted " : "", lines, name, subtitle(signal));
  const Matrix& covariance = signal.analysis.covariances[direction];
  for (std::size_t i = 0; i < covariance.rows; ++i) {
    for (std::size_t j = 0; j < covariance.columns; ++j) {
      text += fmt::format("{:.16e}{}", covariance(i, j), j + 1 < covariance.columns ? ' ' : '\n');
    }
  }
  return text;
}

std::string own_klt_command(const Tiling& tiling, std::vector<std::string> paths) {
  for (std::string& path : paths) path = console::shell_word(console::printable(path));
  return generate_command(tiling, "--covariance", paths) + " -o klt";
}

}  // namespace analyzer
