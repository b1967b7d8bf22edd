#include "cli/inspect.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/graphviz.hpp"
#include "emit/views/views.hpp"

namespace xklt {
namespace {

/// The first three are in the order of Medium.
enum class Format { text, latex, html, json, dot };

constexpr int most_digits = 1000;

/// The work grows with the squares of the lengths. This admits 256 twice, or 1-72.
constexpr int most_work = 2 * longest_length * longest_length;

Format parse_format(const InspectFlags& flags) {
  return static_cast<Format>(parse_choice("--format", flags.format.value_or("text"),
                                          {"text", "latex", "html", "json", "dot"}));
}

std::vector<Subject> subjects(const InspectFlags& flags) {
  if (!flags.lengths) throw UsageError("give a length, as in -n 8");
  const bool is_json = parse_format(flags) == Format::json;
  Subject subject{
      {0, parse_kind("--kind", flags.kind.value_or("stationary")), {}},
      parse_form(flags.form.value_or("fast")),
      parse_count("--digits", flags.digits.value_or(is_json ? "17" : "10"), 1, most_digits),
      parse_choice("--variable", flags.variable.value_or("z"), {"z", "nu"}) == 1,
      is_json,
      is_json ? 64 : 16};
  if (flags.rho) subject.transform.rho = parse_rho("--rho", *flags.rho);
  check_form(subject.transform, subject.form);
  std::vector<Subject> result;
  int work = 0;
  for (const int n : parse_lengths(*flags.lengths)) {
    result.emplace_back(subject).transform.n = n;
    work += n * n;
  }
  if (work > most_work) {
    throw UsageError(fmt::format(
        "-n {} is too many lengths for one call: their squares sum to {}, and the limit is {}; "
        "split them",
        shown(*flags.lengths), work, most_work));
  }
  return result;
}

std::string graphs(const std::vector<Subject>& list) {
  std::string text;
  for (const Subject& subject : list) {
    text += flow_graph(stages_of(subject), subject);
  }
  return text;
}

std::string article(const std::vector<Inspection>& inspections, Medium medium) {
  Document document;
  for (const Inspection& inspection : inspections) {
    const Transform& transform = inspection.subject.transform;
    std::optional<Figures> figures;
    if (medium == Medium::html) {
      figures = plots(transform);
      figures->flow_graph = draw(flow_graph(inspection.product, inspection.subject));
    }
    write_article(document, inspection, figures);
  }
  return pages(document, medium,
               inspections.size() > 1 ? "The KLT of an AR(1) source"
                                      : title(inspections[0].subject.transform));
}

std::string view(const std::vector<Subject>& list, Format format) {
  if (format == Format::dot) return graphs(list);
  std::vector<Inspection> inspections;
  inspections.reserve(list.size());
  for (const Subject& subject : list) inspections.push_back(examine(subject));
  return format == Format::json ? json_text(inspections)
                                : article(inspections, static_cast<Medium>(format));
}

}  // namespace

void inspect(const InspectFlags& flags) {
  const std::vector<Subject> list = subjects(flags);
  if (!flags.file) return print(view(list, parse_format(flags)));
  const std::filesystem::path path = *flags.file;
  if (!path.has_filename()) {
    throw UsageError(fmt::format(
        "-o {} names no file: give one, as in -o klt.html, or leave -o out", shown(*flags.file)));
  }
  const std::filesystem::path folder = path.has_parent_path() ? path.parent_path() : ".";
  check_writable(folder);
  write_files(folder, {{path.filename(), view(list, parse_format(flags))}});
}

}  // namespace xklt
