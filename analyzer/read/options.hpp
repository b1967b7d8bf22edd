// What the user has said about the files.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "console/table/table.hpp"
#include "measure/moments.hpp"
#include "read/input.hpp"
#include "read/planes.hpp"

namespace analyzer {

/// What an array holds. A table can hold the first five.
enum class ArrayLayout { picture, columns, rows, across, down, blocks, frames, rgb };
inline constexpr std::array array_names{"picture", "columns", "rows",   "across",
                                        "down",    "blocks",  "frames", "rgb"};

/// In one table or array.
inline constexpr std::size_t max_series = max_columns;

struct ReadOptions {
  Blocks blocks;
  std::optional<ArrayLayout> array;
  TableForm form;
  std::vector<std::string> columns;
  std::vector<std::string> by;
  std::vector<double> missing;
  bool guess_missing = true;
  std::optional<FrameSize> size;
  std::optional<PixelFormat> pixel_format;
  std::vector<std::string> flags;  ///< Those that were given, such as "--by".
  std::string path;                ///< Of the file at hand.
};

}  // namespace analyzer
