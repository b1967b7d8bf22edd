// The bytes of a file or a pipe, whose start can be seen before it is read.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "console/remarks.hpp"

namespace analyzer {

// Reading text and tables is shared with the generator.
using namespace console;

class Input {
 public:
  /// "-" is standard input.
  static Input open(const std::string& path);
  static Input of_bytes(std::string bytes);

  /// The first 4096 bytes, or all of a shorter file.
  [[nodiscard]] std::string_view head() const { return std::string_view(held_).substr(0, 4096); }
  /// A pipe has none.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  /// Any thread may ask.
  [[nodiscard]] std::uint64_t position() const { return position_.load(std::memory_order_relaxed); }

  /// The next byte, or EOF.
  int get();
  int peek();
  /// Reads fewer than `count` bytes only at the end.
  std::size_t read(void* bytes, std::size_t count);
  /// Takes memory as the bytes come, so a false `count` costs nothing.
  std::string read_up_to(std::uint64_t count);
  /// Refuses more than `limit` bytes, where there is a size without reading them.
  std::string read_all(std::uint64_t limit, std::string_view refusal);

  /// Only where there is a size.
  void seek(std::uint64_t position);

  /// Copies the rest of a pipe into a temporary file, which has a size.
  Input spool();

 private:
  struct Close {
    void operator()(std::FILE* file) const;
  };
  using File = std::unique_ptr<std::FILE, Close>;

  explicit Input(File file);
  explicit Input(std::string bytes);
  std::size_t read_file(void* bytes, std::size_t count);

  File file_;
  std::string held_;  ///< The start. The file stands after it, or at the position if that is later.
  std::optional<std::uint64_t> size_;
  std::atomic<std::uint64_t> position_ = 0;
};

/// Decodes a whole file, and refuses one that is past the limit or is not text to its end.
std::string read_text(Input& input);

}  // namespace analyzer
