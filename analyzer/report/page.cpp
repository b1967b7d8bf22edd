#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <kainjow/mustache.hpp>

#include "page_template.hpp"
#include "report/chart.hpp"
#include "report/report.hpp"
#include "report/words.hpp"

namespace analyzer {
namespace {

using kainjow::mustache::data;

template <typename Items, typename Convert>
data list_of(const Items& items, Convert convert) {
  data list(data::type::list);
  for (const auto& item : items) list.push_back(convert(item));
  return list;
}

data list_of(const std::vector<std::string>& texts) {
  return list_of(texts, [](const std::string& text) { return text; });
}

data line_data(const Line& line) {
  data row;
  row.set("transform", line.transform);
  row.set("rho", line.rho);
  row.set("gain", line.gain);
  row.set("decibels", line.decibels_over_dct);
  row.set("bits", line.bits_over_dct);
  row.set("held_out", line.held_out_over_dct);
  return row;
}

data result_data(const SignalReport& signal, const Verdict& verdict) {
  const Analysis& analysis = signal.analysis;
  const Score& taken = verdict.own_lead && analysis.own ? *analysis.own : verdict.chosen;
  const Score dct = analysis.dct.value_or(verdict.chosen);
  data result;
  result.set("picture", data(analysis.statistics.tiling.shape == Shape::picture));
  result.set("lag1", format_rhos(analysis.lag1.value_or(dct).rho));
  result.set("dct", fmt::format("{:.2f}", std::abs(dct.gain)));
  result.set("lead", signed_figure(taken.expected() - dct.gain));
  const char* winner = verdict.chosen.ends.empty() ? "AR(1) KLT" : "KLT, free ends";
  const bool few = analysis.statistics.blocks < 2 * min_blocks_to_hold_out;
  result.set("take", verdict.own_lead     ? "its own KLT"
                     : verdict.negligible ? verdict.rival
                     : few                ? "too few blocks"
                                          : winner);
  result.set("grade", verdict.fit.grade);
  result.set("lines", list_of(table_lines(analysis), line_data));
  result.set("charts", list_of(charts(analysis, verdict), console::draw));
  result.set("fit", describe_fit(verdict.fit));
  result.set("ends", describe_ends(analysis, verdict));
  result.set("worth", describe_worth(analysis, verdict));
  if (verdict.own_lead) result.set("own", describe_own(signal, verdict));
  result.set("own_commands", list_of(signal.own_commands));
  result.set("command", verdict.command);
  const std::string other = verdict.ends_command.value_or(verdict.command);
  if (other != verdict.command) result.set("ends_command", other);
  return result;
}

data signal_data(const FileReport& file, const SignalReport& signal, std::size_t number) {
  data section;
  section.set("number", std::to_string(number));
  section.set("name", signal.name);
  section.set("subtitle", subtitle(signal));
  section.set("doubtful", data(!file.warnings.empty() || !signal.warnings.empty()));
  section.set("warnings", list_of(signal.warnings));
  section.set("remarks", list_of(remarks(signal)));
  if (const auto verdict = judge(signal.analysis)) {
    section.set("result", result_data(signal, *verdict));
  }
  return section;
}

}  // namespace

std::string to_html(const std::vector<FileReport>& files, Blocks blocks) {
  std::size_t signals = 0;
  data page;
  const bool dumped = std::ranges::any_of(files, [](const FileReport& file) {
    return !file.signals.empty() && file.signals[0].analysis.statistics.tiling.dumped;
  });
  page.set("subject", dumped ? "a codec's residuals, as they were dumped"
                             : fmt::format("the {} kind", kind_names[int(blocks.kind)]));
  page.set("files", list_of(files, [&](const FileReport& file) {
             data entry;
             entry.set("file", file.name);
             if (file.error) entry.set("error", *file.error);
             entry.set("has_notes", data(!file.notes.empty() || !file.warnings.empty()));
             entry.set("file_warnings", list_of(file.warnings));
             entry.set("notes", list_of(file.notes));
             entry.set("signals", list_of(file.signals, [&](const SignalReport& signal) {
                         return signal_data(file, signal, ++signals);
                       }));
             return entry;
           }));
  return kainjow::mustache::mustache(page_template).render(page);
}

}  // namespace analyzer
