// Replaces files whole or not at all. xklt-analyze uses this too, so it needs nothing but POSIX.
#pragma once

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace xklt {

/// The message is the cause alone.
struct WriteError : std::runtime_error {
  WriteError(std::string where, const char* cause)
      : std::runtime_error(cause), place(std::move(where)) {}
  WriteError(std::string where, int error) : WriteError(std::move(where), std::strerror(error)) {}

  std::string place;
};

/// Sets errno if it fails.
inline bool write_all(int descriptor, std::string_view text) {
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

  void add(const std::filesystem::path& path, std::string_view text) {
    std::error_code error;
    const auto target = std::filesystem::weakly_canonical(path, error);  // A link stays a link.
    if (error) throw WriteError(path, error.value());
    struct stat existing {};
    const bool exists = stat(target.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) throw WriteError(path, "it is not a regular file");
    if (exists && access(target.c_str(), W_OK) != 0) throw WriteError(path, errno);

    std::string draft = target.parent_path() / ".xklt-XXXXXX";
    const int descriptor = mkstemp(draft.data());
    if (descriptor < 0) throw WriteError(path, errno);
    drafts_.emplace_back(draft, target);
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, exists ? existing.st_mode & 0777 : 0666 & ~mask);
    const int write_error = write_all(descriptor, text) && fsync(descriptor) == 0 ? 0 : errno;
    if (close(descriptor) != 0 || write_error != 0) {
      throw WriteError(path, write_error != 0 ? write_error : errno);
    }
  }

  void publish() {
    for (; !drafts_.empty(); drafts_.pop_back()) {
      const auto& [draft, target] = drafts_.back();
      if (rename(draft.c_str(), target.c_str()) != 0) throw WriteError(target, errno);
    }
  }

 private:
  sigset_t earlier_mask_{};
  std::vector<std::pair<std::string, std::filesystem::path>> drafts_;
};

}  // namespace xklt
