// Replaces files whole or not at all.
#pragma once

#include <csignal>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace console {

/// The message is the cause alone.
struct WriteError : std::runtime_error {
  WriteError(std::string where, const char* cause)
      : std::runtime_error(cause), place(std::move(where)) {}
  WriteError(std::string where, int error) : WriteError(std::move(where), std::strerror(error)) {}

  std::string place;
};

/// Sets errno if it fails.
bool write_all(int descriptor, std::string_view text);

/// Files under temporary names. While they exist, signals that would end the program wait.
class Drafts {
 public:
  Drafts();
  ~Drafts();
  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;

  /// Writes the text beside `path`, with the permissions of the file that it is to replace.
  void add(const std::filesystem::path& path, std::string_view text);

  /// Moves every draft into its place.
  void publish();

 private:
  sigset_t earlier_mask_{};
  std::vector<std::pair<std::string, std::filesystem::path>> drafts_;
};

}  // namespace console
