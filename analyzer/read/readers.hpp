// From bytes to the statistics of each signal in them. A reader throws what `refuse` throws.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "measure/moments.hpp"
#include "read/input.hpp"
#include "read/options.hpp"

namespace analyzer {

struct Signal {
  std::string part;  ///< The column or channel; empty where the signal is the whole file.
  std::string description;
  Statistics statistics;
  std::vector<std::string> notes = {};
  std::vector<std::string> warnings = {};
};

/// Takes the signals one by one, so that a wide table never holds all their statistics at once.
struct Sink : Remarks {
  std::function<void(Signal)> signal;
};

/// Picks the reader by the content.
void read_any(Input& input, const ReadOptions& options, const Sink& sink);

void read_png(Input& input, const ReadOptions& options, const Sink& sink);
void read_jpeg(Input& input, const ReadOptions& options, const Sink& sink);
void read_pnm(Input& input, const ReadOptions& options, const Sink& sink);
void read_y4m(Input& input, const ReadOptions& options, const Sink& sink);
void read_raw(Input& input, const ReadOptions& options, const Sink& sink);
void read_npy(Input& input, const ReadOptions& options, const Sink& sink);
void read_audio(Input& input, const ReadOptions& options, const Sink& sink);
void read_table(Input& input, const ReadOptions& options, const Sink& sink);

bool is_pnm(std::string_view head);
bool has_raw_suffix(std::string_view path);
bool has_size_in_name(std::string_view path);

inline constexpr std::string_view unknown_format =
    "its format is unknown: give PNG, JPEG, PGM, PPM, Y4M, NPY, audio, a table as text, or raw "
    "video with --size";

}  // namespace analyzer
