#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/save.hpp"
#include "console/encoding.hpp"
#include "report/report.hpp"

namespace analyzer {
namespace {

void complain(const std::string& subject, const std::string& cause) {
  std::fprintf(stderr, "xklt-analyze: %s: %s\n", printable(subject).c_str(), cause.c_str());
}

/// A cause may have commands in lines of their own.
std::string printable_lines(std::string_view text) {
  const std::size_t end = text.find("\n  ");
  if (end == std::string_view::npos) return printable(text);
  return printable(text.substr(0, end)) + '\n' + printable_lines(text.substr(end + 1));
}

/// The cause of its failure, if the work fails.
std::optional<std::string> attempt(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const std::bad_alloc&) {
    return "there is not enough memory";
  } catch (const std::exception& error) {
    return printable_lines(error.what());
  }
}

FileReport analyze_file(const std::string& path, const Options& options) {
  FileReport file{path == "-" ? "standard input" : printable(path), {}, {}, {}, {}};
  Sink sink;
  sink.note = [&](std::string note) { file.notes.push_back(std::move(note)); };
  sink.warn = [&](std::string warning) { file.warnings.push_back(std::move(warning)); };
  sink.signal = [&](Signal signal) {
    file.signals.push_back({signal.part.empty() ? file.name : file.name + ": " + signal.part,
                            signal.description, signal.notes, signal.warnings,
                            analyze(std::move(signal.statistics), options.rho)});
  };
  ReadOptions read = options.read;
  read.path = path;
  const auto error = attempt([&] {
    if (path == "-" && isatty(STDIN_FILENO)) refuse("it is a terminal: pipe the data in");
    Input input = Input::open(path);
    const Progress progress(file.name, input);
    read_any(input, read, sink);
  });
  if (error) return {file.name, error, {}, {}, {}};
  return file;
}

/// A warning in the report may scroll away, or go into a pipe that nobody reads.
void repeat_warnings(const FileReport& file, const Options& options) {
  if (isatty(STDOUT_FILENO) && !options.json && file.signals.size() == 1) return;
  for (const std::string& warning : file.warnings) complain(file.name, "warning: " + warning);
  for (const SignalReport& signal : file.signals) {
    for (const std::string& warning : signal.warnings) complain(signal.name, "warning: " + warning);
  }
}

bool print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) != EOF && std::fflush(stdout) == 0) return true;
  if (errno != EPIPE) complain("standard output", std::strerror(errno));
  return false;
}

int run(const Options& options) {
  const Blocks blocks = options.read.blocks;
  const std::string page = options.html.value_or("");
  const auto succeeds = [&](const std::function<void()>& work_on_page) {
    const auto error = attempt(work_on_page);
    if (error) complain(page, *error);
    return !error;
  };
  if (options.html && !succeeds([&] { check_destination(page); })) return 1;

  std::vector<FileReport> files;
  bool printing = true;
  std::size_t analyzed = 0;
  for (const std::string& path : options.files) {
    const FileReport& file = files.emplace_back(analyze_file(path, options));
    if (file.error) {
      complain(file.name, *file.error);
      continue;
    }
    const std::string gap = analyzed++ > 0 ? "\n" : "";
    if (printing && !options.json) printing = print(gap + to_text(file));
    repeat_warnings(file, options);
    if (!printing && !options.html) return 1;
  }
  if (options.json) printing = print(to_json(files, blocks));
  // A page of nothing but refusals is not worth an earlier one.
  if (options.html && analyzed > 0 && !succeeds([&] { save(page, to_html(files, blocks)); })) {
    return 1;
  }
  return printing && analyzed == files.size() ? 0 : 1;
}

}  // namespace
}  // namespace analyzer

int main(int argc, char** argv) {
  // A closed pipe and a file past its quota then fail as writes do.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const auto parsed = analyzer::parse_options(argc, argv);
    if (const auto* text = std::get_if<std::string>(&parsed)) return analyzer::print(*text) ? 0 : 1;
    return analyzer::run(std::get<analyzer::Options>(parsed));
  } catch (const analyzer::UsageError& error) {
    std::fprintf(stderr, "xklt-analyze: %s\nSee xklt-analyze --help.\n", error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    std::fputs("xklt-analyze: there is not enough memory\n", stderr);
    return 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "xklt-analyze: %s\n", error.what());
    return 1;
  }
}
