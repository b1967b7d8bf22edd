#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/save.hpp"
#include "console/encoding.hpp"
#include "read/foreign.hpp"
#include "report/covariances.hpp"
#include "report/verdict.hpp"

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

/// Names the files of each signal's covariance, and gives the commands where its own KLT wins.
void plan_covariances(FileReport& file, const std::string& path, const Options& options) {
  const std::string name = options.covariance.value_or("covariance.txt");
  for (std::size_t k = 0; k < file.signals.size(); ++k) {
    SignalReport& signal = file.signals[k];
    const std::vector<std::string> paths = covariance_paths(name, file, k);
    if (options.covariance && signal.analysis.own) {
      signal.covariance_files = paths;
    } else if (options.covariance) {
      signal.warnings.emplace_back("It has no KLT of its own, so its covariance is not saved.");
    }
    if (const auto verdict = judge(signal.analysis); !verdict || !verdict->own_lead) continue;
    if (!options.covariance) {
      signal.own_commands.push_back(fmt::format("xklt-analyze {}{} --save-covariance {}",
                                                as_operand(path), options.measuring_flags, name));
    }
    signal.own_commands.push_back(own_klt_command(signal.analysis.statistics.tiling, paths));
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
    if (!options.covariance) file.signals.back().analysis.covariances.clear();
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
  plan_covariances(file, path, options);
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

/// Complains if the work on an output fails.
bool succeeds(const std::string& path, const std::function<void()>& work) {
  const auto error = attempt(work);
  if (error) complain(path, *error);
  return !error;
}

bool may_write(const std::optional<std::string>& path, Product product) {
  return !path || succeeds(*path, [&] { check_destination(*path, product); });
}

bool save_covariances(const FileReport& file, const std::string& name) {
  std::vector<Output> outputs;
  for (const SignalReport& signal : file.signals) {
    for (std::size_t d = 0; d < signal.covariance_files.size(); ++d) {
      if (!may_write(signal.covariance_files[d], Product::covariance)) return false;
      outputs.push_back({signal.covariance_files[d], covariance_text(signal, d)});
    }
  }
  return succeeds(name, [&] {
    if (outputs.empty()) refuse("it is not written, since no signal has a KLT of its own");
    save(outputs);
  });
}

int run(const Options& options) {
  const Blocks blocks = options.read.blocks;
  if (!may_write(options.html, Product::page)) return 1;
  if (!may_write(options.covariance, Product::covariance)) return 1;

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
    if (!printing && !options.html && !options.covariance) return 1;
  }
  if (options.json) printing = print(to_json(files, blocks));
  // A page of nothing but refusals is not worth an earlier one.
  if (analyzed == 0) return 1;
  const auto& page = options.html;
  const bool paged = !page || succeeds(*page, [&] { save({{*page, to_html(files, blocks)}}); });
  const bool saved = !options.covariance || save_covariances(files[0], *options.covariance);
  return printing && paged && saved && analyzed == files.size() ? 0 : 1;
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
