#include <fmt/format.h>

#include <algorithm>

#include "report/report.hpp"
#include "report/words.hpp"

namespace analyzer {
namespace {

constexpr std::size_t line_width = 80;

/// Indented, and broken between words.
std::string paragraph(std::string_view words) {
  constexpr std::size_t room = line_width - 2;
  std::string text;
  while (!words.empty()) {
    std::size_t end = words.size() <= room ? words.size() : words.rfind(' ', room);
    if (end < words.size()) {  // A flag stays beside its value.
      const std::size_t space = words.rfind(' ', end - 1);
      if (space < end && space > 0 && words.substr(space).starts_with(" --")) end = space;
    }
    end = std::min(end, words.size());
    text += fmt::format("  {}\n", words.substr(0, end));
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return text;
}

std::string table(std::vector<Line> lines, Shape shape) {
  const bool held_out =
      std::ranges::any_of(lines, [](const Line& line) { return !line.held_out_over_dct.empty(); });
  lines.insert(lines.begin(), {"transform", shape == Shape::picture ? "rho (h, v)" : "rho",
                               "gain, dB", "over DCT", "bits/sample", held_out ? "held out" : ""});
  std::size_t name_width = 0;
  std::size_t rho_width = 0;
  for (const Line& line : lines) {
    name_width = std::max(name_width, line.transform.size());
    rho_width = std::max(rho_width, line.rho.size());
  }
  std::string text;
  for (const Line& line : lines) {
    text += fmt::format("  {:<{}}  {:<{}} {:>9} {:>9} {:>11} {:>9}", line.transform, name_width,
                        line.rho, rho_width, line.gain, line.decibels_over_dct, line.bits_over_dct,
                        line.held_out_over_dct);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string section(const SignalReport& signal) {
  const Analysis& analysis = signal.analysis;
  std::string text = fmt::format("{} ({})\n", signal.name, subtitle(signal));
  for (const std::string& remark : warnings_first(signal.warnings, remarks(signal))) {
    text += paragraph(remark);
  }
  const auto verdict = judge(analysis);
  if (!verdict) return text;
  text += '\n' + table(table_lines(analysis), analysis.statistics.tiling.shape) + '\n';
  text += paragraph(describe_fit(verdict->fit)) + paragraph(describe_ends(analysis, *verdict));
  const std::string other = verdict->ends_command.value_or(verdict->command);
  if (other != verdict->command) text += fmt::format("    {}\n", other);
  text += paragraph(describe_own(signal, *verdict));
  for (const std::string& command : signal.own_commands) text += fmt::format("    {}\n", command);
  return text + paragraph(describe_worth(analysis, *verdict)) + '\n' + verdict->command + '\n';
}

}  // namespace

std::string to_text(const FileReport& file) {
  std::string text;
  for (const std::string& note : warnings_first(file.warnings, file.notes)) text += paragraph(note);
  if (!text.empty()) text.insert(0, file.name + '\n');
  for (const SignalReport& signal : file.signals) {
    if (!text.empty()) text += '\n';
    text += section(signal);
  }
  return text;
}

}  // namespace analyzer
