// What the axes of an array mean: series, pictures, or a codec's blocks.
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

#include "read/gaps.hpp"
#include "read/npy.hpp"
#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

using Axes = std::vector<Axis>;

struct Reading {
  const Array& array;
  const ReadOptions& options;
  const Sink& sink;
  Gaps gaps;

  /// No mark fits in one byte with room to lie far outside the rest.
  void survey(Axis along, std::uint64_t start) {
    if (array.type.bytes == 1) return;
    gaps.survey(along.length, [&](std::uint64_t k) { return array[start + k * along.stride]; });
  }
  void survey_all() { survey({array.data.size() / array.type.bytes, 1}, 0); }

  /// Fills `samples` from a place on, with NaN for each mark of a gap.
  void read(std::uint64_t start, std::uint64_t stride, std::span<double> samples) {
    for (std::size_t k = 0; k < samples.size(); ++k) samples[k] = array[start + k * stride];
    gaps.clean(samples);
  }

  void add_line(Axis time, std::uint64_t start, Moments& moments) {
    std::vector<double> samples;
    for (std::uint64_t t = 0; t < time.length; t += samples.size()) {
      samples.resize(std::min<std::uint64_t>(4096, time.length - t));
      read(start + t * time.stride, time.stride, samples);
      moments.add(samples);
    }
  }

  void hand_over(std::string part, std::string description, Moments&& moments) {
    sink.signal({std::move(part), std::move(description), std::move(moments).finish(),
                 gaps.take_notes(), gaps.doubts()});
  }
};

std::string shape_of(const Axes& axes) {
  std::vector<std::uint64_t> lengths;
  for (const Axis& axis : axes) lengths.push_back(axis.length);
  return fmt::format("({})", fmt::join(lengths, ", "));
}

void read_series(Reading& reading, Axis series, Axis time, const char* word) {
  if (series.length > max_series) {
    refuse("the array has {} series, and the limit is {}: check --array", series.length,
           max_series);
  }
  for (std::uint64_t s = 0; s < series.length; ++s) {
    Moments moments(reading.options.blocks, Shape::series);
    reading.survey(time, s * series.stride);
    reading.add_line(time, s * series.stride, moments);
    reading.hand_over(series.length == 1 ? "" : fmt::format("{} {}", word, s + 1),
                      fmt::format("NPY, {} samples", time.length), std::move(moments));
  }
}

void read_across(Reading& reading, Axis rows, Axis columns) {
  Moments moments(reading.options.blocks, Shape::series);
  reading.survey_all();
  for (std::uint64_t r = 0; r < rows.length; ++r)
    reading.add_line(columns, r * rows.stride, moments);
  reading.hand_over("", fmt::format("NPY, {} samples", rows.length * columns.length),
                    std::move(moments));
}

/// `axes` are the frames, the rows and the columns. Of the colours, the first three count.
void add_frames(Reading& reading, const Axes& axes, std::optional<Axis> colour, Moments& moments) {
  std::vector<double> row(axes[2].length);
  std::vector<double> green(row.size());
  std::vector<double> blue(row.size());
  for (std::uint64_t frame = 0; frame < axes[0].length; ++frame) {
    for (std::uint64_t y = 0; y < axes[1].length; ++y) {
      const std::uint64_t start = frame * axes[0].stride + y * axes[1].stride;
      reading.read(start, axes[2].stride, row);
      if (colour) {
        reading.read(start + colour->stride, axes[2].stride, green);
        reading.read(start + 2 * colour->stride, axes[2].stride, blue);
        for (std::size_t x = 0; x < row.size(); ++x) row[x] = luma(row[x], green[x], blue[x]);
      }
      moments.add(row);
    }
    moments.end_frame();
  }
}

void read_blocks(Reading& reading) {
  Axes axes = reading.array.axes;
  if (axes.size() == 2) {
    reading.sink.note(
        "Each row is a block of one dimension. If it is a flattened block of two, save the array "
        "with the shape (count, height, width).");
    axes.insert(axes.begin() + 1, Axis{});
  }
  if (axes.size() != 3) {
    refuse("--array blocks takes the shape (count, height, width), and the array has {}",
           shape_of(axes));
  }
  if (axes[2].length == 1) std::swap(axes[1], axes[2]);
  const std::uint64_t height = axes[1].length;
  const std::uint64_t width = axes[2].length;
  if (width < 2 || std::max(width, height) > (height == 1 ? max_length : max_block_side)) {
    refuse("the array of shape {} holds no blocks: a side runs from 2 to {}, or to {} in one row",
           shape_of(reading.array.axes), max_block_side, max_length);
  }
  const ReadOptions& options = reading.options;
  if (std::ranges::count(options.flags, "-n") > 0 &&
      (options.blocks.n != width || (height > 1 && height != width))) {
    reading.sink.warn("-n does not apply to --array blocks, whose size is that of the array.");
  }
  const Shape shape = height == 1 ? Shape::series : Shape::picture;
  Moments moments(Tiling{shape, {width, height}, options.blocks.kind, true});
  add_frames(reading, axes, std::nullopt, moments);
  reading.hand_over("", "NPY, residuals", std::move(moments));
}

bool is_colour(Axis axis) { return axis.length == 3 || axis.length == 4; }

/// As the sides of a codec's blocks are.
bool is_block_side(Axis axis) {
  return std::has_single_bit(axis.length) && axis.length <= max_block_side;
}

/// The place of the axis of colours among three or four. Warns where the shape allows another.
std::optional<std::size_t> find_colours(const Axes& axes, const Reading& reading) {
  const std::size_t last = axes.size() - 1;
  const std::size_t first = last - 2;
  const std::optional<ArrayLayout> told = reading.options.array;
  if (told == ArrayLayout::frames) return std::nullopt;
  if (told && is_colour(axes[last])) return last;
  if (told == ArrayLayout::rgb) {
    if (is_colour(axes[first])) return first;
    refuse("--array rgb needs an axis of 3 or 4 colours, and the array has the shape {}",
           shape_of(axes));
  }
  if (axes.size() == 4) {
    if (is_colour(axes[last])) return last;
    refuse("the array has the shape {}. If its second axis holds colours, give --array rgb",
           shape_of(axes));
  }
  if (told) return std::nullopt;

  const auto doubt = [&](std::string_view how, std::string_view others) {
    reading.sink.warn(fmt::format("The shape {} is ambiguous, and is read as {}. {}",
                                  shape_of(axes), how, others));
  };
  constexpr std::string_view if_blocks = "If it holds residual blocks, give --array blocks.";
  constexpr std::string_view if_rgb = "If it is one picture in RGB or RGBA, give --array rgb.";
  const bool blocks = axes[0].length >= 16 && is_block_side(axes[1]) && is_block_side(axes[2]);
  if (is_colour(axes[2]) && axes[1].length > 4) {
    const bool bytes = reading.array.type.kind == 'u' && axes[0].length <= 4 * axes[1].length;
    if (blocks && !bytes) doubt("one picture in RGBA, as with --array rgb", if_blocks);
    return last;
  }
  const bool rgb = is_colour(axes[0]) || is_colour(axes[2]);
  if (rgb || blocks) {
    doubt(fmt::format("{} frames, as with --array frames", axes[0].length),
          !rgb      ? if_blocks
          : !blocks ? if_rgb
                    : fmt::format("{} {}", if_blocks, if_rgb));
  }
  return std::nullopt;
}

void doubt_picture(Axis down, Axis across, const Reading& reading) {
  const auto [shorter, longer] = std::minmax(down.length, across.length);
  constexpr const char* way_out = "For a series in each, give --array columns or --array rows";
  if (longer > max_picture_side) {
    refuse("the array of {} rows and {} columns passes a picture's limit of {} a side. {}",
           down.length, across.length, max_picture_side, way_out);
  }
  if (!reading.options.array && (shorter < reading.options.blocks.n || longer > 8 * shorter)) {
    reading.sink.warn(
        fmt::format("The array of {} rows and {} columns is read as a picture, as with --array "
                    "picture. {}.",
                    down.length, across.length, way_out));
  }
}

void read_pictures(Reading& reading, Axes axes) {
  if (axes.size() == 2) doubt_picture(axes[0], axes[1], reading);
  std::optional<Axis> colour;
  if (axes.size() == 3 || axes.size() == 4) {
    if (const auto place = find_colours(axes, reading)) {
      colour = axes[*place];
      axes.erase(axes.begin() + std::ptrdiff_t(*place));
    }
  }
  if (axes.size() > 3) {
    refuse("the array has {} dimensions: save a series, a picture, or a stack of pictures",
           axes.size());
  }
  if (!colour && reading.options.array == ArrayLayout::rgb) {
    reading.sink.warn("--array rgb does not apply to an array of two dimensions, and is ignored.");
  }
  if (axes.size() == 2) axes.insert(axes.begin(), Axis{});
  check_picture_size(axes[2].length, axes[1].length);
  Moments moments(reading.options.blocks, Shape::picture);
  reading.survey_all();
  add_frames(reading, axes, colour, moments);
  reading.hand_over(
      "",
      describe_picture(colour ? "NPY, RGB" : "NPY", axes[2].length, axes[1].length, axes[0].length),
      std::move(moments));
}

}  // namespace

void read_npy(Input& input, const ReadOptions& options, const Sink& sink) {
  const Array array = read_array(input);
  if (input.peek() != EOF) sink.note("More bytes follow the array, and are not read.");
  Reading reading{array, options, sink, Gaps(options)};
  Axes axes = array.axes;
  std::erase_if(axes, [](Axis axis) { return axis.length == 1; });
  const ArrayLayout layout = options.array.value_or(ArrayLayout::picture);
  const char* name = array_names[int(layout)];
  const bool series = layout == ArrayLayout::columns || layout == ArrayLayout::rows ||
                      layout == ArrayLayout::across || layout == ArrayLayout::down;
  if (layout == ArrayLayout::blocks) {
    read_blocks(reading);
  } else if (axes.size() < 2) {
    if (options.array && !series) {
      sink.warn(fmt::format("--array {} does not apply to one series, and is ignored.", name));
    }
    read_series(reading, {}, axes.empty() ? Axis{} : axes[0], "");
  } else if (!series) {
    read_pictures(reading, axes);
  } else if (axes.size() > 2) {
    refuse("the array has {} dimensions, and --array {} takes 2", axes.size(), name);
  } else if (layout == ArrayLayout::across) {
    read_across(reading, axes[0], axes[1]);
  } else if (layout == ArrayLayout::down) {
    read_across(reading, axes[1], axes[0]);
  } else if (layout == ArrayLayout::rows) {
    read_series(reading, axes[0], axes[1], "row");
  } else {
    read_series(reading, axes[1], axes[0], "column");
  }
  reading.gaps.finish("", sink);
}

}  // namespace analyzer
