// The subcommands, and the exit status: 0, 2 for a wrong call, 1 for the rest.
#include <CLI/CLI.hpp>

#include <algorithm>
#include <csignal>
#include <iostream>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"

namespace {

using namespace xklt;

void add_command(CLI::App& app, Command command, const char* name, const char* help, Flags& flags) {
  CLI::App* sub = app.add_subcommand(name, help);
  for (const Flag& flag : flag_list()) {
    if (std::ranges::count(flag.commands, command) == 0) continue;
    const auto set = [&](const std::string& text) { flags.set(flag.name, text); };
    if (flag.value.empty()) {
      sub->add_flag_callback(
          flag.name, [set] { set(""); }, flag.help);
    } else {
      sub->add_option_function<std::string>(flag.name == "-o" ? "-o,--output" : flag.name, set,
                                            flag.help)
          ->type_name(flag.value);
    }
  }
  sub->callback([command, &flags] { run(command, flags); });
}

void parse_and_run(int argc, char** argv) {
  if (argc > 1 &&
      (argv[1] == std::string_view("analyze") || argv[1] == std::string_view("analyse"))) {
    throw UsageError("the analyzer is a command of its own: run xklt-analyze with these arguments");
  }
  CLI::App app("A compiler for the exact Karhunen-Loeve transform of AR(1) and other sources",
               "xklt");
  app.set_version_flag("--version", "xklt " XKLT_VERSION);
  app.footer("To find rho and the gain for your own files, run xklt-analyze.");
  app.require_subcommand(0, 1);
  Flags flags;
  add_command(app, Command::generate, "generate", "Print kernels as a header that stands alone",
              flags);
  add_command(app, Command::inspect, "inspect", "Show the mathematics of a transform", flags);
  add_command(app, Command::runtime_sources, "runtime-sources",
              "Print the kernels that libxklt is built on", flags);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    return print(std::string(version.what()) + '\n');
  } catch (const CLI::Success&) {
    return print(app.help());
  } catch (const CLI::ParseError& error) {
    throw UsageError(shown(error.what()) + "; see --help");
  }
  if (app.get_subcommands().empty()) throw UsageError("give a command: generate or inspect");
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like any other.
  try {
    parse_and_run(argc, argv);
    return 0;
  } catch (const UsageError& error) {
    std::cerr << "xklt: " << error.what() << '\n';
    return 2;
  } catch (const std::bad_alloc&) {
    std::cerr << "xklt: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "xklt: " << error.what() << '\n';
  }
  return 1;
}
