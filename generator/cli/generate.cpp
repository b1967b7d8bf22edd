#include "cli/generate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/integer.hpp"
#include "emit/header.hpp"
#include "emit/integer.hpp"

namespace xklt {
namespace {

constexpr const char* stock_lengths = "2-16,32";

/// A run holds its whole output in memory. This many weights make about 150 MB of C.
constexpr int most_weights = 1 << 20;

/// The transform of one direction, whose own flags, where given, go before the general ones.
Transform direction(const GenerateFlags& flags, const std::string& letter, const Flag& own_rho,
                    const Flag& own_kind) {
  Transform result{0, parse_kind("--kind", flags.kind.value_or("stationary")), {}};
  if (flags.rho) result.rho = parse_rho("--rho", *flags.rho);
  if (own_rho) result.rho = parse_rho("--rho-" + letter, *own_rho);
  if (own_kind) result.kind = parse_kind("--kind-" + letter, *own_kind);
  return result;
}

void add_transforms(Request& request, const GenerateFlags& flags) {
  const bool split = flags.rho_h || flags.rho_v || flags.kind_h || flags.kind_v;
  refuse_if(!flags.lengths && !flags.blocks,
            "give lengths, as in -n 8, or blocks, as in --block 8x8");
  refuse_if(
      split && !flags.blocks,
      "--rho-h, --rho-v, --kind-h and --kind-v describe a block: add --block, as in --block 8x8");
  refuse_if(!flags.rho && flags.rho_h.has_value() != flags.rho_v.has_value(),
            "only one direction has a correlation: give both --rho-h and --rho-v, or add --rho");
  refuse_if(flags.lengths && !flags.rho && flags.rho_h,
            "-n has no direction, so --rho-h and --rho-v do not apply to it: add --rho");
  refuse_if(!flags.lengths && flags.rho && flags.rho_h && flags.rho_v,
            "--rho applies to nothing, as both directions have their own: drop --rho");
  refuse_if(!flags.lengths && flags.kind && flags.kind_h && flags.kind_v,
            "--kind applies to nothing, as both directions have their own: drop --kind");
  const auto add = [&](Transform transform, int n, const char* suffix) {
    transform.n = n;
    transform.suffix = suffix;
    const auto& known = request.transforms;
    if (std::ranges::count(known, transform.tag(), &Transform::tag) == 0) {
      request.transforms.push_back(transform);
    }
    return transform;
  };
  const Transform plain = direction(flags, "", {}, {});
  const Transform horizontal = direction(flags, "h", flags.rho_h, flags.kind_h);
  const Transform vertical = direction(flags, "v", flags.rho_v, flags.kind_v);
  if (flags.lengths) {
    for (const int n : parse_lengths(*flags.lengths)) add(plain, n, "");
  }
  if (flags.blocks) {
    for (const auto& [width, height] : parse_blocks(*flags.blocks)) {
      request.shapes.push_back(
          {add(horizontal, width, split ? "_h" : ""), add(vertical, height, split ? "_v" : "")});
    }
  }
  std::ranges::sort(request.transforms, {},
                    [](const Transform& t) { return std::pair(t.n, t.suffix); });
}

KernelOptions kernel_options(const GenerateFlags& flags, int longest) {
  KernelOptions options{parse_form(flags.form.value_or("fast")), {}, flags.scaled};
  if (flags.outputs) options.outputs = parse_count("--outputs", *flags.outputs, 1, longest);
  if (flags.tolerance) {
    const Rational tolerance = parse_number("--tolerance", *flags.tolerance);
    refuse_if(cln::minusp(tolerance) || tolerance > 1,
              fmt::format("--tolerance {} is out of range: it lies between 0 and 1",
                          shown(*flags.tolerance)));
    options.tolerance = cln::double_approx(tolerance);
  }
  return options;
}

void check_floating(const Request& request, const GenerateFlags& flags) {
  const KernelOptions& options = request.options;
  refuse_if(flags.extra_bits.has_value(),
            "--extra-bits widens an integer table: add --arithmetic fixed");
  refuse_if(flags.format_version.has_value(),
            "--format-version pins integer kernels: add --arithmetic fixed or lifting");
  for (const Transform& transform : request.transforms) {
    refuse_if(!transform.rho && options.scaled, "--scaled chooses its scales by value: add --rho");
    refuse_if(!transform.rho && options.tolerance,
              "--tolerance measures the error at one correlation: add --rho");
    check_form(transform, options.form);
  }
  const auto is_stationary = [](const Transform& t) { return t.kind == Kind::stationary; };
  refuse_if(options.tolerance && options.form == Form::fast &&
                std::ranges::none_of(request.transforms, is_stationary),
            "--tolerance drops corrections, and the fast form of a residual kind has none: use "
            "--form paper");
}

void check_size(const std::vector<Transform>& transforms) {
  int weights = 0;
  for (const Transform& transform : transforms) weights += transform.n * transform.n;
  refuse_if(weights > most_weights,
            fmt::format("the lengths are too many for one file: their squares sum to {}, and the "
                        "limit is {}; split them, each part with its own --name",
                        weights, most_weights));
}

/// The flags in a fixed order. Their values have been parsed, so none needs quoting.
std::string command(const GenerateFlags& flags) {
  std::string text = "xklt generate";
  for (const auto& [name, value] : {std::pair<const char*, const Flag&>{"-n", flags.lengths},
                                    {"--block", flags.blocks},
                                    {"--rho", flags.rho},
                                    {"--rho-h", flags.rho_h},
                                    {"--rho-v", flags.rho_v},
                                    {"--kind", flags.kind},
                                    {"--kind-h", flags.kind_h},
                                    {"--kind-v", flags.kind_v},
                                    {"--form", flags.form},
                                    {"--lang", flags.language},
                                    {"--name", flags.name},
                                    {"--arithmetic", flags.arithmetic},
                                    {"--extra-bits", flags.extra_bits},
                                    {"--format-version", flags.format_version},
                                    {"--outputs", flags.outputs},
                                    {"--tolerance", flags.tolerance}}) {
    if (value) text += fmt::format(" {} {}", name, *value);
  }
  return text + (flags.scaled ? " --scaled" : "") + " -o .";
}

std::vector<File> files_of(const Request& request) {
  if (request.arithmetic == Arithmetic::fixed) return fixed_point_files(request);
  if (request.arithmetic == Arithmetic::lifting) return {lifting_header(request)};
  return {floating_header(request)};
}

void check_folder(const std::string& folder) {
  refuse_if(folder.empty(), "-o '' names no folder: for the current one, write -o .");
  check_writable(folder);
}

}  // namespace

void check_form(const Transform& transform, Form form) {
  refuse_if(!transform.rho && form == Form::after_dct, "--form after-dct needs --rho");
  refuse_if(transform.kind != Kind::stationary && form == Form::after_dct,
            "--form after-dct leads to the stationary transform alone: a residual kind has no "
            "parities to correct");
}

void refuse_if(bool wrong, const std::string& why) {
  if (wrong) throw UsageError(why);
}

Request make_request(const GenerateFlags& flags) {
  Request request{};
  request.name = flags.name.value_or("klt");
  check_name(request.name);
  add_transforms(request, flags);
  check_size(request.transforms);
  request.options = kernel_options(flags, request.transforms.back().n);
  request.arithmetic = static_cast<Arithmetic>(parse_choice(
      "--arithmetic", flags.arithmetic.value_or("float"), {"float", "fixed", "lifting"}));
  const bool is_integer = request.arithmetic != Arithmetic::floating;
  request.language = static_cast<Language>(
      parse_choice("--lang", flags.language.value_or(is_integer ? "c" : "c++"), {"c++", "c"}));
  GenerateFlags pinned = flags;
  if (is_integer) {
    complete_integer_request(request, flags);
    pinned.format_version = format_version;
  } else {
    check_floating(request, flags);
  }
  request.command = command(pinned);
  return request;
}

void generate(const GenerateFlags& flags) {
  const Request request = make_request(flags);
  check_folder(flags.folder);
  write_files(flags.folder, files_of(request));
}

void generate_runtime_sources(const Flag& lengths, const std::string& folder) {
  const std::string list = lengths.value_or(stock_lengths);
  std::vector<Transform> transforms;
  for (const int n : parse_lengths(list)) transforms.push_back({n, Kind::stationary, {}});
  check_size(transforms);
  check_folder(folder);
  write_files(folder, runtime_sources(transforms, "xklt runtime-sources -n " + list + " -o ."));
}

}  // namespace xklt
