#include "console/drafts.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

namespace console {

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

Drafts::Drafts() {
  sigset_t held;
  sigemptyset(&held);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
  sigprocmask(SIG_BLOCK, &held, &earlier_mask_);
}

Drafts::~Drafts() {
  for (const auto& [draft, target] : drafts_) unlink(draft.c_str());
  sigprocmask(SIG_SETMASK, &earlier_mask_, nullptr);
}

void Drafts::add(const std::filesystem::path& path, std::string_view text) {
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

void Drafts::publish() {
  for (; !drafts_.empty(); drafts_.pop_back()) {
    const auto& [draft, target] = drafts_.back();
    if (rename(draft.c_str(), target.c_str()) != 0) throw WriteError(target, errno);
  }
}

}  // namespace console
