#include <kainjow/mustache.hpp>

#include "page_template.hpp"
#include "report/chart.hpp"
#include "report/report.hpp"
#include "report/verdict.hpp"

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
  return row;
}

data signal_data(const SignalReport& signal, Blocks blocks) {
  data section;
  section.set("name", signal.name);
  section.set("subtitle", subtitle(signal, blocks));
  section.set("remarks", list_of(remarks(signal, blocks)));
  const auto verdict = judge(signal.analysis, blocks);
  if (!verdict) return section;
  data result;
  result.set("picture", data(signal.analysis.statistics.shape == Shape::picture));
  result.set("lines", list_of(table_lines(signal.analysis, blocks), line_data));
  result.set("charts", list_of(charts(signal.analysis, blocks), draw));
  result.set("fit", describe_fit(verdict->fit));
  result.set("worth", describe_worth(*verdict));
  result.set("command", verdict->command);
  section.set("result", result);
  return section;
}

}  // namespace

std::string to_html(const std::vector<FileReport>& files, Blocks blocks) {
  data page;
  page.set("kind", kind_names[int(blocks.kind)]);
  page.set("files", list_of(files, [&](const FileReport& file) {
             data entry;
             entry.set("file", file.name);
             if (file.error) entry.set("error", *file.error);
             entry.set("has_notes", data(!file.notes.empty()));
             entry.set("notes", list_of(file.notes));
             entry.set("signals", list_of(file.signals, [&](const SignalReport& signal) {
                         return signal_data(signal, blocks);
                       }));
             return entry;
           }));
  return kainjow::mustache::mustache(page_template).render(page);
}

}  // namespace analyzer
