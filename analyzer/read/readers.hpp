// From bytes to the statistics of each signal in them. A reader throws what `refuse` throws.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "measure/moments.hpp"
#include "read/input.hpp"

namespace analyzer {

/// What an NPY array of two dimensions holds.
enum class ArrayLayout { picture, columns, rows };

struct ReadOptions {
  Blocks blocks;
  ArrayLayout array = ArrayLayout::picture;
  std::optional<char> delimiter;  ///< A space stands for any run of spaces and tabs.
  std::optional<char> decimal;
  bool empty_rows_are_missing = false;
  bool header = false;  ///< A table has one, even if its names look like data.
};

struct Signal {
  std::string part;  ///< The column or channel; empty where the signal is the whole file.
  std::string description;
  Statistics statistics;
  std::vector<std::string> notes = {};
};

/// Takes the signals one by one, so that a wide table never holds all their statistics at once.
struct Sink {
  std::function<void(Signal)> signal;
  std::function<void(std::string)> note;  ///< About the whole file.
};

/// Picks the reader by the content.
void read_any(Input& input, const ReadOptions& options, const Sink& sink);

void read_png(Input& input, const ReadOptions& options, const Sink& sink);
void read_jpeg(Input& input, const ReadOptions& options, const Sink& sink);
void read_pnm(Input& input, const ReadOptions& options, const Sink& sink);
void read_y4m(Input& input, const ReadOptions& options, const Sink& sink);
void read_npy(Input& input, const ReadOptions& options, const Sink& sink);
void read_audio(Input& input, const ReadOptions& options, const Sink& sink);
void read_table(Input& input, const ReadOptions& options, const Sink& sink);

bool is_pnm(std::string_view head);

inline constexpr std::string_view unknown_format =
    "its format is unknown: give PNG, JPEG, PGM, PPM, Y4M, NPY, audio, or a table as text";

/// Of a table or an array. A spreadsheet has as many columns.
inline constexpr std::size_t max_series = 16384;

}  // namespace analyzer
