#include "cli/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <filesystem>
#include <limits>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/transforms.hpp"
#include "emit/integer.hpp"
#include "factor/integer_table.hpp"
#include "vector/instructions.hpp"

namespace xklt {
namespace {

constexpr const char* stock_lengths = "2-16";
constexpr int longest_integer_length = 64;
constexpr int most_digits = 1000;

/// With more, even the sums of a 4-point table pass 32 bits at every ρ.
constexpr int most_extra_bits = 8;

/// A run holds its whole output in memory. This many weights make about 150 MB of C.
constexpr int most_weights = 1 << 20;

/// The work of a view grows with the weights too. This admits 256 twice, or 1-72.
constexpr int most_viewed_weights = 2 * longest_length * longest_length;

bool has_covariance(const Request& request) {
  return std::ranges::any_of(request.transforms,
                             [](const Transform& t) { return t.source.covariance != nullptr; });
}

bool is_bound(const Request& request) { return request.transforms.front().source.is_bound(); }

/// The way to give an unbound request its numbers. `--kind free` would be refused beside them.
std::string way_to_bind(const Request& request) {
  return request.transforms.front().source.follows_rho() ? "add --rho or --ends"
                                                         : "replace --kind free with --ends";
}

/// --from implies its form.
Form read_form(const Request& request, const Flags& flags) {
  const bool has_from = flags["--from"] || flags["--from-h"] || flags["--from-v"];
  const Form form = parse_form(flags["--form"].value_or(has_from ? "after-dct" : "fast"));
  refuse_if(has_from && form != Form::after_dct,
            fmt::format("--from names the transform that --form after-dct starts from, and --form "
                        "{} starts from samples: drop one",
                        name(form)));
  refuse_if(form == Form::after_dct && !is_bound(request),
            "--form after-dct corrects one matrix: " + way_to_bind(request));
  refuse_if(form == Form::paper && has_covariance(request),
            "--form paper is a recursion that holds for AR(1) sources and free ends alone: with "
            "--ar or --covariance, use --form fast or --form after-dct");
  return form;
}

void check_weights(const Request& request, int most, const char* way_out) {
  int weights = 0;
  for (const Transform& transform : request.transforms) {
    weights += transform.source.n * transform.source.n;
  }
  refuse_if(weights > most,
            fmt::format("the lengths are too many for one file: their squares sum to {}, and the "
                        "limit is {}; {}",
                        weights, most, way_out));
}

KernelOptions read_options(const Request& request, const Flags& flags) {
  KernelOptions options{read_form(request, flags), {}, flags["--scaled"].has_value()};
  if (const auto text = flags["--outputs"]) {
    options.outputs = parse_count("--outputs", *text, 1, request.transforms.back().source.n);
  }
  if (const auto text = flags["--tolerance"]) {
    const Rational tolerance = parse_number("--tolerance", *text);
    refuse_if(cln::minusp(tolerance) || tolerance > 1,
              fmt::format("--tolerance {} is out of range: it lies between 0 and 1", shown(*text)));
    options.tolerance = cln::double_approx(tolerance);
  }
  return options;
}

void check_floating(const Request& request, const Flags& flags) {
  const KernelOptions& options = request.options;
  refuse_if(flags["--extra-bits"].has_value(),
            "--extra-bits widens an integer table: add --arithmetic fixed");
  refuse_if(flags["--format-version"].has_value(),
            "--format-version pins integer kernels: add --arithmetic fixed or lifting");
  refuse_if(!is_bound(request) && options.scaled,
            "--scaled chooses its scales by value: " + way_to_bind(request));
  refuse_if(!is_bound(request) && options.tolerance,
            "--tolerance measures the error of one matrix: " + way_to_bind(request));
  refuse_if(options.tolerance && options.form == Form::fast && has_covariance(request),
            "--tolerance drops corrections, and with --ar or --covariance the fast form has none: "
            "add --form after-dct, or drop --tolerance");
  const auto folds = [](const Transform& t) { return t.source.folds(); };
  refuse_if(options.tolerance && options.form == Form::fast &&
                std::ranges::none_of(request.transforms, folds),
            "--tolerance drops corrections, and with unequal ends the fast form has none: use "
            "--form paper or --form after-dct");
}

void check_integer(const Request& request, const Flags& flags) {
  const std::string arithmetic = "--arithmetic " + flags["--arithmetic"].value();
  const std::string version = flags["--format-version"].value_or(format_version);
  refuse_if(version != format_version,
            fmt::format("--format-version {} is unknown: this xklt writes version {} alone",
                        shown(version), format_version));
  refuse_if(request.language != Language::c,
            arithmetic + " writes a C header, which also compiles as C++: drop --lang c++");
  refuse_if(!is_bound(request),
            arithmetic + " rounds its constants once, for one matrix: " + way_to_bind(request));
  refuse_if(
      request.options.form != Form::fast,
      fmt::format("--form {} arranges floating-point stages, and {} has one form, which its "
                  "format version fixes: drop {}",
                  name(request.options.form), arithmetic, flags["--form"] ? "--form" : "--from"));
  refuse_if(request.options.scaled,
            "--scaled leaves real scales to the quantizer, and " + arithmetic +
                " gives all its outputs one scale: drop --scaled, or use --arithmetic float");
  refuse_if(request.options.tolerance.has_value(),
            "--tolerance drops floating-point corrections, and " + arithmetic +
                " has none: drop --tolerance, or use --arithmetic float");
}

void check_lifting(const Request& request, const Flags& flags) {
  const int longest = request.transforms.back().source.n;
  refuse_if(longest > longest_integer_length,
            fmt::format("length {} is out of range: --arithmetic lifting takes 1 to {}", longest,
                        longest_integer_length));
  refuse_if(request.options.outputs.has_value(),
            "--outputs drops coefficients, and --arithmetic lifting needs them all to be "
            "reversible: drop --outputs, or use --arithmetic fixed");
  refuse_if(flags["--extra-bits"].has_value(),
            "--extra-bits widens an integer table, and --arithmetic lifting has none: drop "
            "--extra-bits, or use --arithmetic fixed");
}

void check_fixed(const Request& request) {
  for (const Transform& transform : request.transforms) {
    const int n = transform.source.n;
    refuse_if(n < 4 || n > longest_integer_length || !std::has_single_bit<unsigned>(n),
              fmt::format("size {} has no fixed-point kernel: --arithmetic fixed scales by shifts, "
                          "and takes the powers of two from 4 to {}",
                          n, longest_integer_length));
  }
  int bits = request.extra_bits;
  const auto fits = [&](const Transform& transform) {
    const IntegerMatrix table = integer_table(transform.source, bits);
    return largest_entry(table) <= std::numeric_limits<std::int16_t>::max() &&
           largest_sum(table, bits) <= std::numeric_limits<std::int32_t>::max();
  };
  // The magnitudes of a row sum to about 64 N 2^bits at most, so 3 bits fit at every length.
  while (bits > 3 && !std::ranges::all_of(request.transforms, fits)) --bits;
  refuse_if(bits < request.extra_bits, fmt::format("--extra-bits {} could overflow a 32-bit sum or "
                                                   "a 16-bit entry: these tables take at most {}",
                                                   request.extra_bits, bits));
}

/// Fills all that says which kernels the transforms get.
void read_kernel_flags(Request& request, const Flags& flags) {
  request.options = read_options(request, flags);
  request.arithmetic = static_cast<Arithmetic>(parse_choice(
      "--arithmetic", flags["--arithmetic"].value_or("float"), {"float", "fixed", "lifting"}));
  const bool is_integer = request.arithmetic != Arithmetic::floating;
  request.language = static_cast<Language>(
      parse_choice("--lang", flags["--lang"].value_or(is_integer ? "c" : "c++"), {"c++", "c"}));
  is_integer ? check_integer(request, flags) : check_floating(request, flags);
  if (request.arithmetic == Arithmetic::lifting) check_lifting(request, flags);
  if (request.arithmetic == Arithmetic::fixed) {
    request.extra_bits =
        parse_count("--extra-bits", flags["--extra-bits"].value_or("0"), 0, most_extra_bits);
    check_fixed(request);
  }
}

std::set<std::string> read_variants(const Request& request, const Flags& flags) {
  std::vector<std::string> known{"c"};
  for (const auto* sets : {&simd::x86_sets(), &simd::arm_sets()}) {
    for (const simd::InstructionSet& set : *sets) known.push_back(set.name);
  }
  const auto text = flags["--variants"];
  if (!text) return {known.begin(), known.end()};
  refuse_if(
      request.arithmetic != Arithmetic::fixed || request.shapes.empty(),
      "--variants chooses the SIMD of fixed-point blocks: it needs --arithmetic fixed and --block");
  std::set<std::string> chosen;
  std::istringstream list(*text + ',');
  for (std::string name; std::getline(list, name, ',');) {
    chosen.insert(known[parse_choice("--variants", name, known)]);
  }
  return chosen;
}

/// That of -o, with its point, in lower case.
std::string suffix_of(const Flags& flags) {
  return lower_case(std::filesystem::path(flags["-o"].value_or("")).extension().string());
}

Format read_format(const Flags& flags) {
  if (const auto text = flags["--format"]) {
    return static_cast<Format>(parse_choice(
        "--format", *text, {"text", "latex", "html", "json", "dot", "graph", "schedule"}));
  }
  const std::map<std::string, Format> by_suffix{{".tex", Format::latex}, {".html", Format::html},
                                                {".htm", Format::html},  {".json", Format::json},
                                                {".dot", Format::dot},   {".gv", Format::dot}};
  const auto found = by_suffix.find(suffix_of(flags));
  return found == by_suffix.end() ? Format::text : found->second;
}

}  // namespace

Request read_request(const Flags& flags) {
  Request request{};
  request.name = flags["--name"].value_or("klt");
  check_name(request.name);
  read_transforms(request, flags);
  check_weights(request, most_weights, "split them, each part with its own --name");
  read_kernel_flags(request, flags);
  request.variants = read_variants(request, flags);
  Flags pinned = flags;
  if (request.arithmetic != Arithmetic::floating) pinned.set("--format-version", format_version);
  request.command = "xklt generate" + pinned.line(Command::generate) + " -o .";
  return request;
}

Request read_runtime_request(const Flags& flags) {
  Flags pinned = flags;
  pinned.set("-n", flags["-n"].value_or(stock_lengths));
  Request request{};
  read_transforms(request, pinned);
  check_weights(request, most_weights, "give fewer");
  request.command = "xklt runtime-sources" + pinned.line(Command::runtime_sources) + " -o .";
  return request;
}

ViewRequest read_view_request(const Flags& flags) {
  Request request{};
  read_transforms(request, flags);
  check_weights(request, most_viewed_weights, "split them");
  ViewRequest view{{}, read_format(flags)};
  const bool is_json = view.format == Format::json;
  read_kernel_flags(request, flags);
  const int digits =
      parse_count("--digits", flags["--digits"].value_or(is_json ? "17" : "10"), 1, most_digits);
  const bool in_nu =
      parse_choice("--variable", flags["--variable"].value_or("z"), {"z", "nu"}) == 1;
  for (const Transform& transform : request.transforms) {
    refuse_if(in_nu && transform.source.covariance,
              "--variable nu is the eigenvalue of an AR(1) source's tridiagonal inverse, and here "
              "z is the variance itself: drop --variable");
    refuse_if(in_nu && !transform.source.follows_rho(),
              "--variable nu needs the covariance of an AR(1) source, and free ends name no "
              "variance: drop --variable, or use --rho");
    view.subjects.push_back({transform, request.options, request.arithmetic, request.extra_bits,
                             digits, in_nu, is_json, is_json ? 64 : 16});
  }
  return view;
}

Destination read_destination(const Flags& flags, Command command) {
  const auto path = flags["-o"];
  const auto has_suffix = [&](const std::set<std::string>& suffixes) {
    return suffixes.contains(suffix_of(flags));
  };
  if (command != Command::inspect) {
    refuse_if(!path, "--output is required: name a folder, as in -o .");
    refuse_if(path->empty(), "-o '' names no folder: for the current one, write -o .");
    if (path != "-" && !has_suffix({".h", ".hh", ".hpp", ".hxx", ".c", ".cc", ".cpp", ".json"})) {
      return {path};
    }
    return {path, fmt::format("-o names a folder, so the files go into {}/; to name the header, "
                              "use --name",
                              shown(*path))};
  }
  refuse_if(path && !std::filesystem::path(*path).has_filename(),
            fmt::format("-o {} names no file: give one, as in -o klt.html, or leave -o out",
                        shown(path.value_or(""))));
  if (path == "-") return {path, "-o - names a file; for standard output, leave -o out"};
  if (!has_suffix({".pdf", ".png", ".svg"})) return {path};
  return {path, fmt::format("{} is no picture and no PDF; make one from --format dot or latex",
                            shown(*path))};
}

}  // namespace xklt
