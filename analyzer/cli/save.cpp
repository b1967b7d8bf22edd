#include "cli/save.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "console/drafts.hpp"
#include "console/table/cell.hpp"
#include "read/input.hpp"
#include "report/covariances.hpp"

namespace analyzer {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error) { refuse("cannot write it: {}", std::strerror(error)); }

void write_in_place(const std::string& path, std::string_view bytes) {
  const int descriptor = open(path.c_str(), O_WRONLY);
  if (descriptor < 0) fail(errno);
  const int error = console::write_all(descriptor, bytes) ? 0 : errno;
  close(descriptor);
  if (error != 0) fail(error);
}

}  // namespace

void check_destination(const std::string& path, Product product) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists && S_ISDIR(status.st_mode)) fail(EISDIR);
  if (exists && !S_ISREG(status.st_mode)) return;
  const fs::path folder = fs::weakly_canonical(fs::absolute(path)).parent_path();
  if (access(folder.c_str(), W_OK) != 0 || (exists && access(path.c_str(), W_OK) != 0)) fail(errno);
  if (!exists || status.st_size == 0) return;
  if (product == Product::covariance) {
    if (Input::open(path).head().starts_with(covariance_mark)) return;
    refuse(
        "--save-covariance would replace it, and it is not a saved covariance: give another name");
  }
  // In `--html *.png`, the first picture would be taken for the page.
  const std::string extension = lower_case(fs::path(path).extension().string());
  if (extension != ".html" && extension != ".htm" && !Input::open(path).head().starts_with("<!")) {
    refuse("--html would replace it, and it is not a page: give a name such as report.html");
  }
}

void save(const std::vector<Output>& outputs) {
  if (outputs.size() == 1 && fs::is_other(fs::status(outputs[0].path))) {
    return write_in_place(outputs[0].path, outputs[0].bytes);
  }
  try {
    console::Drafts drafts;
    for (const auto& [path, bytes] : outputs) drafts.add(path, bytes);
    drafts.publish();
  } catch (const console::WriteError& error) {
    refuse("cannot write it: {}", error.what());
  }
}

}  // namespace analyzer
