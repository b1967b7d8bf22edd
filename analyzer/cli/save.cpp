#include "cli/save.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "read/cell.hpp"
#include "read/input.hpp"

namespace analyzer {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error) { refuse("cannot write it: {}", std::strerror(error)); }

/// Writes and closes. Returns errno, or 0.
int write_all(int descriptor, std::string_view bytes, bool sync) {
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) bytes.remove_prefix(count);
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && sync && fsync(descriptor) != 0) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

/// Returns errno, or 0.
int replace(const fs::path& target, std::string_view bytes, mode_t mode) {
  std::string temporary = target.parent_path() / ".xklt-analyze-XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0) return errno;
  fchmod(descriptor, mode);  // Some file systems have no modes.
  int error = write_all(descriptor, bytes, true);
  if (error == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(temporary.c_str());
  return error;
}

/// Through any links, so that the rename replaces the file and keeps the link.
fs::path resolve(const std::string& path) { return fs::weakly_canonical(fs::absolute(path)); }

}  // namespace

void check_destination(const std::string& path) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists && S_ISDIR(status.st_mode)) fail(EISDIR);
  if (exists && !S_ISREG(status.st_mode)) return;
  if (access(resolve(path).parent_path().c_str(), W_OK) != 0) fail(errno);
  if (!exists || status.st_size == 0) return;
  if (access(path.c_str(), W_OK) != 0) fail(errno);
  // In `--html *.png`, the first picture would be taken for the page.
  const std::string extension = lower_case(fs::path(path).extension().string());
  if (extension != ".html" && extension != ".htm" && !Input::open(path).head().starts_with("<!")) {
    refuse("--html would replace it, and it is not a page: give a name such as report.html");
  }
}

void save(const std::string& path, std::string_view bytes) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {
    const int descriptor = open(path.c_str(), O_WRONLY);
    if (const int error = descriptor < 0 ? errno : write_all(descriptor, bytes, false)) fail(error);
    return;
  }
  const mode_t mask = umask(0);
  umask(mask);
  const fs::path target = resolve(path);

  // An interrupt waits until the temporary file is gone.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &before);
  const int error = replace(target, bytes, exists ? status.st_mode & 0777 : 0666 & ~mask);
  sigprocmask(SIG_SETMASK, &before, nullptr);
  if (error != 0) fail(error);
}

}  // namespace analyzer
