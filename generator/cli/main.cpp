// The flags of each subcommand, and the exit status: 0, 2 for a wrong call, 1 for the rest.
#include <CLI/CLI.hpp>

#include <csignal>
#include <iostream>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/generate.hpp"
#include "cli/inspect.hpp"

namespace {

using namespace xklt;

void add(CLI::App* app, const char* name, Flag& flag, const char* value, const char* help) {
  app->add_option_function<std::string>(
         name, [&flag](const std::string& text) { flag = text; }, help)
      ->type_name(value);
}

void add_folder(CLI::App* app, std::string& folder) {
  app->add_option("-o,--output", folder, "The folder to write to")->type_name("DIR")->required();
}

void add_generate(CLI::App& app, GenerateFlags& flags) {
  CLI::App* sub = app.add_subcommand("generate", "Print kernels as a header that stands alone");
  add(sub, "-n", flags.lengths, "LIST", "Lengths from 1 to 256, such as 8 or 2-8,16");
  add(sub, "--block", flags.blocks, "WxH,...", "Separable 2-D blocks, with sides up to 64");
  add(sub, "--rho", flags.rho, "R",
      "The correlation, from -1 to 1, such as 0.95 or 19/20; without it, a parameter");
  add(sub, "--rho-h", flags.rho_h, "R", "The correlation along a block's rows");
  add(sub, "--rho-v", flags.rho_v, "R", "The correlation along a block's columns");
  add(sub, "--kind", flags.kind, "KIND", "stationary (default), residual or residual-reversed");
  add(sub, "--kind-h", flags.kind_h, "KIND", "The kind along a block's rows");
  add(sub, "--kind-v", flags.kind_v, "KIND", "The kind along a block's columns");
  add(sub, "--form", flags.form, "FORM", "fast (default), paper or after-dct");
  add(sub, "--lang", flags.language, "LANG", "c++ (default) or c; integer kernels are always c");
  add(sub, "--name", flags.name, "NAME", "Of the file, and its namespace or prefix (default klt)");
  add(sub, "--arithmetic", flags.arithmetic, "TYPE", "float (default), fixed or lifting");
  add(sub, "--extra-bits", flags.extra_bits, "B", "Add B bits to a fixed-point table");
  add(sub, "--format-version", flags.format_version, "V", "Pin the integers of integer kernels");
  add(sub, "--outputs", flags.outputs, "K", "Compute the first K coefficients alone");
  add(sub, "--tolerance", flags.tolerance, "E",
      "Drop corrections while the matrix stays within E, in the spectral norm");
  sub->add_flag("--scaled", flags.scaled, "Leave each output's scale to the quantizer");
  add_folder(sub, flags.folder);
  sub->callback([&flags] { generate(flags); });
}

void add_inspect(CLI::App& app, InspectFlags& flags) {
  CLI::App* sub = app.add_subcommand("inspect", "Show the mathematics of a transform");
  add(sub, "-n", flags.lengths, "LIST", "Lengths from 1 to 256, such as 8 or 2-8,16");
  add(sub, "--rho", flags.rho, "R",
      "The correlation, from -1 to 1, such as 0.95 or 19/20; without it, a symbol");
  add(sub, "--kind", flags.kind, "KIND", "stationary (default), residual or residual-reversed");
  add(sub, "--form", flags.form, "FORM", "fast (default), paper or after-dct");
  add(sub, "--format", flags.format, "FORMAT", "text (default), latex, json, dot or html");
  add(sub, "--digits", flags.digits, "D",
      "Significant digits, up to 1000 (default 10, and 17 in json)");
  add(sub, "--variable", flags.variable, "VAR",
      "z (default), or nu to add the polynomials in the paper's variable");
  add(sub, "-o,--output", flags.file, "FILE", "The file to write, in place of standard output");
  sub->callback([&flags] { inspect(flags); });
}

void add_runtime_sources(CLI::App& app, GenerateFlags& flags) {
  CLI::App* sub =
      app.add_subcommand("runtime-sources", "Print the kernels that libxklt is built on");
  add(sub, "-n", flags.lengths, "LIST", "Lengths (default 2-16,32)");
  add_folder(sub, flags.folder);
  sub->callback([&flags] { generate_runtime_sources(flags.lengths, flags.folder); });
}

void run(int argc, char** argv) {
  CLI::App app("A compiler for the exact Karhunen-Loeve transform of AR(1) sources", "xklt");
  app.set_version_flag("--version", "xklt " XKLT_VERSION);
  app.require_subcommand(0, 1);
  GenerateFlags generate_flags;
  add_generate(app, generate_flags);
  InspectFlags inspect_flags;
  add_inspect(app, inspect_flags);
  add_runtime_sources(app, generate_flags);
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
    run(argc, argv);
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
