#include "cli/options.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>

#include "console/encoding.hpp"
#include "console/number.hpp"
#include "console/table/cell.hpp"
#include "read/picture.hpp"

namespace analyzer {
namespace {

std::size_t parse_length(const std::string& text) {
  const char* const last = text.data() + text.size();
  std::size_t n = 0;
  const char* const end = std::from_chars(text.data() + text.starts_with('+'), last, n).ptr;
  if (end == last && n >= 2 && n <= max_length) return n;
  refuse("-n {} is out of range: give one block length from 2 to {}", text, max_length);
}

double parse_rho(const std::string& text) {
  try {
    return console::nearest_double(console::read_rho(text));
  } catch (const console::NumberError& error) {
    refuse("--rho {} {}", text, error.what());
  }
}

FrameSize parse_frame_size(const std::string& text) {
  const FrameSize size = parse_size(text).value_or(FrameSize{});
  const auto fits = [](std::uint64_t side) { return side >= 1 && side <= max_picture_side; };
  if (fits(size.width) && fits(size.height) && size.width * size.height <= max_pixels) return size;
  refuse(
      "--size {} is out of range: give WxH, such as 176x144, with at most {} a side and {} in all",
      text, max_picture_side, max_pixels);
}

void take_missing(const std::string& text, ReadOptions& read) {
  if (text == "none") {
    read.guess_missing = false;
  } else if (const auto point = read_number(text, '.')) {
    read.missing.push_back(*point);
  } else if (const auto comma = read_number(text, ',')) {
    read.missing.push_back(*comma);
  } else {
    read.form.missing_words.push_back(text);
  }
}

using Words = std::vector<std::string_view>;

/// The place of the text among the words. A mark may stand for its name.
std::size_t choose(const char* flag, const std::string& text, const Words& words,
                   std::string_view marks = "") {
  std::string all;
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (text == words[k] || (k < marks.size() && text == marks.substr(k, 1))) return k;
    all += fmt::format("{}{}", k == 0 ? "" : k + 1 < words.size() ? ", " : " or ", words[k]);
  }
  refuse("{} {} is unknown: give {}", flag, text, all);
}

void declare(CLI::App& app, Options& options) {
  using Text = const std::string&;
  const auto add = [&](const char* flag, const char* value, const char* help,
                       const std::function<void(Text)>& take) {
    app.add_option_function<std::string>(flag, take, help)->type_name(value);
  };
  const auto add_many = [&](const char* flag, const char* value, const char* help,
                            const std::function<void(Text)>& take) {
    const auto take_all = [take](const std::vector<std::string>& texts) {
      for (Text text : texts) take(text);
    };
    app.add_option_function<std::vector<std::string>>(flag, take_all, help)
        ->type_name(value)
        ->allow_extra_args(false);
  };
  ReadOptions& read = options.read;
  app.add_option("FILE", options.files,
                 "PNG, JPEG, PGM, PPM, Y4M, raw video, audio, NPY, CSV or TSV; - is standard input")
      ->type_name("");
  add("-n", "N", "Block length, or a picture's block side (default 8)",
      [&](Text text) { read.blocks.n = parse_length(text); });
  add("--kind", "K", "stationary (default), residual or residual-reversed", [&](Text text) {
    read.blocks.kind = Kind(choose("--kind", text, {kind_names.begin(), kind_names.end()}));
  });
  add("--rho", "R", "Judge the KLT at this rho, and predict a residual with it",
      [&](Text text) { options.rho = parse_rho(text); });
  app.add_flag("--json", options.json, "Print JSON in place of text");
  add("--html", "FILE", "Write a page of charts as well", [&](Text text) {
    if (text.empty() || text[0] == '-')
      refuse("--html needs the name of a file, such as report.html");
    options.html = text;
  });
  add("--save-covariance", "FILE",
      "Write the blocks' covariance, for xklt generate --covariance;\n"
      "the name gains -h and -v for a picture, -1, -2, ... for several signals",
      [&](Text text) {
        if (text.empty() || text[0] == '-' || text.ends_with('/')) {
          refuse("--save-covariance needs the name of a file, such as covariance.txt");
        }
        options.covariance = text;
      });
  add("--array", "A",
      "What an array or table holds: columns, rows, across, down, picture;\n"
      "or, of NPY alone, frames, rgb, blocks (a codec's residuals)",
      [&](Text text) {
        read.array = ArrayLayout(choose("--array", text, {array_names.begin(), array_names.end()}));
      });
  add_many("--missing", "VALUE", "Marks a gap in a table or array; none: guess no marks",
           [&](Text text) { take_missing(text, read); });
  add_many("--column", "NAME", "Analyze this column of a table, by name or number",
           [&](Text text) { read.columns.push_back(text); });
  add_many("--by", "COLUMN",
           "Split a table's rows into groups by this column, by the\n"
           "repeat of their time, or by none",
           [&](Text text) { read.by.push_back(text); });
  add("--delimiter", "D", "Of a table: comma, semicolon, tab, bar, space or none", [&](Text text) {
    constexpr std::string_view marks = ",;\t| \n";
    const Words words{"comma", "semicolon", "tab", "bar", "space", "none"};
    read.form.delimiter = marks[choose("--delimiter", text, words, marks)];
  });
  add("--decimal", "M", "A table's decimal mark: point or comma", [&](Text text) {
    read.form.decimal = ".,"[choose("--decimal", text, {"point", "comma"}, ".,")];
  });
  app.add_flag("--header", read.form.header, "A table has a header, even if its names are numbers");
  add("--empty-rows", "E", "In a table: skip (default), or missing", [&](Text text) {
    read.form.empty_rows_are_missing = choose("--empty-rows", text, {"skip", "missing"}) == 1;
  });
  add("--size", "WxH", "Of raw video, unless its name has it: clip_176x144.yuv",
      [&](Text text) { read.size = parse_frame_size(text); });
  add("--pixel-format", "F", "Of raw video: yuv420p (default), yuv422p10le, gray, ...",
      [&](Text text) {
        read.pixel_format = parse_pixel_format(text);
        if (read.pixel_format) return;
        refuse(
            "--pixel-format {} is unknown: give FFmpeg's name of a planar format of 8 to 16 bits, "
            "such as yuv420p, yuv422p10le, yuv444p16le, nv12 or gray",
            text);
      });
  app.set_version_flag("--version", "xklt-analyze " XKLT_VERSION, "Print the version and exit");
}

}  // namespace

std::variant<Options, std::string> parse_options(int argc, const char* const* argv) {
  Options options;
  CLI::App app("Finds the rho that suits your data, and what the AR(1) KLT gains over the DCT.",
               "xklt-analyze");
  declare(app, options);
  try {
    app.parse(argc, argv);
    if (options.files.empty()) refuse("name at least one file, or - for standard input");
    for (const CLI::Option* option : app.get_options()) {
      if (!option->nonpositional() || option->count() == 0) continue;
      const std::string& flag = options.read.flags.emplace_back(option->get_name());
      if (is_listed(flag, " --json --html --save-covariance ")) continue;
      for (const std::string& value : option->results()) {
        options.measuring_flags += ' ' + flag;
        if (flag != "--header") options.measuring_flags += ' ' + shell_word(printable(value));
      }
    }
    if (options.covariance && options.files.size() > 1) {
      refuse("--save-covariance takes the signals of one file, and {} are named: run it for each",
             options.files.size());
    }
    return options;
  } catch (const CLI::CallForVersion& version) {
    return std::string(version.what()) + '\n';
  } catch (const CLI::Success&) {
    return app.help();
  } catch (const std::runtime_error& error) {
    throw UsageError(printable(error.what()));
  }
}

}  // namespace analyzer
