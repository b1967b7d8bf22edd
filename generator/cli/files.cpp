#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <stdexcept>
#include <string_view>

#include "cli/arguments.hpp"

namespace xklt {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& place, int error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", shown(place), std::strerror(error)));
}

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

/// Files under temporary names. While they exist, signals that would end the program wait.
class Drafts {
 public:
  Drafts() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    sigprocmask(SIG_BLOCK, &held, &earlier_mask_);
  }

  ~Drafts() {
    for (const auto& [draft, target] : drafts_) unlink(draft.c_str());
    sigprocmask(SIG_SETMASK, &earlier_mask_, nullptr);
  }

  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;

  void add(const fs::path& path, const std::string& text) {
    std::error_code error;
    const fs::path target = fs::weakly_canonical(path, error);  // A symbolic link stays one.
    if (error) fail(path, error.value());
    struct stat existing {};
    const bool exists = stat(target.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) {
      throw std::runtime_error(
          fmt::format("cannot write {}: it is not a regular file", shown(path)));
    }
    if (exists && access(target.c_str(), W_OK) != 0) fail(path, errno);

    std::string draft = target.parent_path() / ".xklt-XXXXXX";
    const int descriptor = mkstemp(draft.data());
    if (descriptor < 0) fail(path, errno);
    drafts_.emplace_back(draft, target);
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, exists ? existing.st_mode & 0777 : 0666 & ~mask);
    const int write_error = write_all(descriptor, text) && fsync(descriptor) == 0 ? 0 : errno;
    if (close(descriptor) != 0 || write_error != 0)
      fail(path, write_error != 0 ? write_error : errno);
  }

  void publish() {
    for (; !drafts_.empty(); drafts_.pop_back()) {
      const auto& [draft, target] = drafts_.back();
      if (rename(draft.c_str(), target.c_str()) != 0) fail(target, errno);
    }
  }

 private:
  sigset_t earlier_mask_{};
  std::vector<std::pair<std::string, fs::path>> drafts_;
};

}  // namespace

void check_writable(const fs::path& folder) {
  std::error_code error;
  fs::path existing = fs::absolute(folder, error);
  while (!fs::exists(existing, error) && existing.has_relative_path()) {
    existing = existing.parent_path();
  }
  if (!fs::is_directory(existing, error)) fail(folder, ENOTDIR);
  if (access(existing.c_str(), W_OK | X_OK) != 0) fail(folder, errno);
}

void write_files(const fs::path& folder, const std::vector<File>& files) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) fail(folder, error.value());
  Drafts drafts;
  for (const File& file : files) drafts.add(folder / file.name, file.text);
  drafts.publish();
}

void print(const std::string& text) {
  if (!write_all(STDOUT_FILENO, text)) fail("to standard output", errno);
}

}  // namespace xklt
