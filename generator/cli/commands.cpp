#include "cli/commands.hpp"

#include <filesystem>
#include <iostream>

#include "cli/files.hpp"
#include "cli/graphviz.hpp"
#include "cli/request.hpp"
#include "emit/header.hpp"
#include "emit/integer.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

std::vector<File> files_of(const Request& request) {
  if (request.arithmetic == Arithmetic::fixed) return fixed_point_files(request);
  if (request.arithmetic == Arithmetic::lifting) return {lifting_header(request)};
  return {floating_header(request)};
}

std::string each(const std::vector<Subject>& subjects, std::string (&show)(const Subject&)) {
  std::string text;
  for (const Subject& subject : subjects) text += show(subject);
  return text;
}

std::string article(const std::vector<Inspection>& inspections, Medium medium) {
  Document document;
  for (const Inspection& inspection : inspections) {
    std::optional<Figures> figures;
    if (medium == Medium::html) {
      figures = plots(inspection.subject.transform.source);
      figures->flow_graph = draw(flow_graph(inspection.subject));
    }
    write_article(document, inspection, figures);
  }
  return pages(document, medium, title(inspections));
}

std::string view(const ViewRequest& request) {
  if (request.format == Format::dot) return each(request.subjects, flow_graph);
  if (request.format == Format::graph) return each(request.subjects, graph_dump);
  if (request.format == Format::schedule) return each(request.subjects, schedule_dump);
  std::vector<Inspection> inspections;
  inspections.reserve(request.subjects.size());
  for (const Subject& subject : request.subjects) inspections.push_back(examine(subject));
  return request.format == Format::json ? json_text(inspections)
                                        : article(inspections, static_cast<Medium>(request.format));
}

void warn(const Destination& destination) {
  if (!destination.warning.empty()) std::cerr << "xklt: warning: " << destination.warning << '\n';
}

void inspect(const ViewRequest& request, const Destination& destination) {
  if (!destination.path) return print(view(request));
  const std::filesystem::path path = *destination.path;
  const std::filesystem::path folder = path.has_parent_path() ? path.parent_path() : ".";
  check_writable(folder);
  write_files(folder, {{path.filename(), view(request)}});
}

}  // namespace

void run(Command command, const Flags& flags) {
  const Destination destination = read_destination(flags, command);
  if (command == Command::inspect) {
    inspect(read_view_request(flags), destination);
  } else {
    const bool is_runtime = command == Command::runtime_sources;
    const Request request = is_runtime ? read_runtime_request(flags) : read_request(flags);
    check_writable(*destination.path);
    write_files(*destination.path, is_runtime ? runtime_sources(request.transforms, request.command)
                                              : files_of(request));
  }
  warn(destination);
}

}  // namespace xklt
