#include "cli/flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "cli/arguments.hpp"

namespace xklt {
namespace {

/// Such as "a (default), b or c".
std::string with_default(std::vector<std::string> choices) {
  const std::string last = choices.back();
  choices.pop_back();
  choices.front() += " (default)";
  return fmt::format("{} or {}", fmt::join(choices, ", "), last);
}

std::vector<Flag> make_flag_list() {
  const std::vector generate{Command::generate};
  const std::vector inspect{Command::inspect};
  const std::vector both{Command::generate, Command::inspect};
  const std::vector runtime{Command::runtime_sources};
  const std::vector folders{Command::generate, Command::runtime_sources};
  std::vector<Flag> list{
      {"-n", "LIST", both, "Lengths from 1 to 256, such as 8 or 2-8,16"},
      {"-n", "LIST", runtime, "Lengths (default 2-16)"},
      {"--block", "WxH,...", both, "Separable 2-D blocks, with sides up to 64"},
  };
  for (const Flag& flag : std::vector<Flag>{
           {"--rho", "R", both,
            "The correlation, from -1 to 1, such as 0.95 or 19/20; without it, a parameter"},
           {"--kind", "KIND", both, with_default(kind_names())},
           {"--ends", "A,B", both,
            "The first and the last end, each from -1 to 1, in place of --rho and --kind"},
           {"--ar", "A1,A2,...", both,
            "The source x[k] = A1 x[k-1] + A2 x[k-2] + ... + noise, of an order up to 32"},
           {"--covariance", "FILE", both,
            "Any source, by a table of its covariance matrix or one row of autocovariances"},
           {"--from", "NAME", both,
            "The transform that after-dct starts from: " + with_default(transform_names())}}) {
    list.push_back(flag);
    list.push_back({flag.name + "-h", flag.value, both, "The same, along a block's rows"});
    list.push_back({flag.name + "-v", flag.value, both, "The same, along a block's columns"});
  }
  const std::vector<Flag> rest{
      {"--form", "FORM", both, "fast (default), paper or after-dct"},
      {"--lang", "LANG", generate, "c++ (default) or c; integer kernels are always c"},
      {"--name", "NAME", generate, "Of the file, and its namespace or prefix (default klt)"},
      {"--arithmetic", "TYPE", both, "float (default), fixed or lifting"},
      {"--extra-bits", "B", both, "Add B bits to a fixed-point table"},
      {"--variants", "LIST", generate,
       "Of fixed-point blocks, beside c: sse2, avx2, avx512 and neon (default all)"},
      {"--format-version", "V", both, "Pin the integers of integer kernels"},
      {"--outputs", "K", both, "Compute the first K coefficients alone"},
      {"--tolerance", "E", both,
       "Drop corrections while the matrix stays within E, in the spectral norm"},
      {"--scaled", "", both, "Leave each output's scale to the quantizer"},
      {"--format", "FORMAT", inspect,
       "text, latex, json, dot, html, graph or schedule (default: by the suffix of -o, or else "
       "text)"},
      {"--digits", "D", inspect, "Significant digits, up to 1000 (default 10, and 17 in json)"},
      {"--variable", "VAR", inspect,
       "z (default), or nu to add the polynomials in the paper's variable"},
      {"-o", "DIR", folders, "The folder to write to"},
      {"-o", "FILE", inspect, "The file to write, in place of standard output"},
  };
  list.insert(list.end(), rest.begin(), rest.end());
  return list;
}

}  // namespace

const std::vector<Flag>& flag_list() {
  static const std::vector<Flag> list = make_flag_list();
  return list;
}

std::optional<std::string> Flags::operator[](const std::string& name) const {
  if (std::ranges::count(flag_list(), name, &Flag::name) == 0) {
    throw std::logic_error("there is no flag " + name);
  }
  const auto found = given_.find(name);
  return found == given_.end() ? std::nullopt : std::optional(found->second);
}

std::string Flags::line(Command command) const {
  std::string text;
  for (const Flag& flag : flag_list()) {
    const auto given = (*this)[flag.name];
    if (!given || flag.name == "-o" || std::ranges::count(flag.commands, command) == 0) continue;
    text += " " + flag.name + (flag.value.empty() ? "" : " " + shell_word(*given));
  }
  return text;
}

}  // namespace xklt
