#include "cli/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>

#include "cli/arguments.hpp"
#include "console/drafts.hpp"

namespace xklt {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const console::WriteError& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", shown(error.place), error.what()));
}

}  // namespace

void check_writable(const fs::path& folder) {
  std::error_code error;
  fs::path existing = fs::absolute(folder, error);
  while (!fs::exists(existing, error) && existing.has_relative_path()) {
    existing = existing.parent_path();
  }
  if (!fs::is_directory(existing, error)) fail({folder, ENOTDIR});
  if (access(existing.c_str(), W_OK | X_OK) != 0) fail({folder, errno});
}

void write_files(const fs::path& folder, const std::vector<File>& files) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) fail({folder, error.value()});
  try {
    console::Drafts drafts;
    for (const File& file : files) drafts.add(folder / file.name, file.text);
    drafts.publish();
  } catch (const console::WriteError& failure) {
    fail(failure);
  }
}

void print(const std::string& text) {
  if (!console::write_all(STDOUT_FILENO, text)) fail({"to standard output", errno});
}

}  // namespace xklt
