#include <fmt/format.h>

#include <algorithm>

#include "report/report.hpp"
#include "report/verdict.hpp"

namespace analyzer {
namespace {

constexpr std::size_t line_width = 80;

/// Indented, and broken between words.
std::string paragraph(std::string_view words) {
  constexpr std::size_t room = line_width - 2;
  std::string text;
  while (!words.empty()) {
    const std::size_t end =
        words.size() <= room ? words.size() : std::min(words.rfind(' ', room), words.size());
    text += fmt::format("  {}\n", words.substr(0, end));
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return text;
}

std::string table(std::vector<Line> lines, Shape shape) {
  lines.insert(lines.begin(), {"transform", shape == Shape::picture ? "rho (h, v)" : "rho",
                               "gain, dB", "over DCT", "bits/sample"});
  std::size_t name_width = 0;
  std::size_t rho_width = 0;
  for (const Line& line : lines) {
    name_width = std::max(name_width, line.transform.size());
    rho_width = std::max(rho_width, line.rho.size());
  }
  std::string text;
  for (const Line& line : lines) {
    text += fmt::format("  {:<{}}  {:<{}} {:>9} {:>9} {:>12}", line.transform, name_width, line.rho,
                        rho_width, line.gain, line.decibels_over_dct, line.bits_over_dct);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string section(const SignalReport& signal, Blocks blocks) {
  std::string text = fmt::format("{} ({})\n", signal.name, subtitle(signal, blocks));
  for (const std::string& remark : remarks(signal, blocks)) text += paragraph(remark);
  const auto verdict = judge(signal.analysis, blocks);
  if (!verdict) return text;
  text += '\n' + table(table_lines(signal.analysis, blocks), signal.analysis.statistics.shape);
  text += '\n' + paragraph(describe_fit(verdict->fit)) + paragraph(describe_worth(*verdict));
  return text + '\n' + verdict->command + '\n';
}

}  // namespace

std::string to_text(const FileReport& file, Blocks blocks) {
  std::string text;
  if (!file.notes.empty()) text = file.name + '\n';
  for (const std::string& note : file.notes) text += paragraph(note);
  for (const SignalReport& signal : file.signals) {
    if (!text.empty()) text += '\n';
    text += section(signal, blocks);
  }
  return text;
}

}  // namespace analyzer
