#include "support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace shell {

namespace fs = std::filesystem;

Folder::Folder() {
  std::string pattern = fs::temp_directory_path() / "xklt-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  base_ = pattern;
  path_ = base_ / "folder";
  fs::create_directory(path_);
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(base_, ignored);
}

void Folder::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
}

std::string Folder::read(const std::string& name) const { return read_file(path_ / name); }

Result Folder::run(const std::string& command) const {
  const fs::path bin = fs::read_symlink("/proc/self/exe").parent_path();
  std::ofstream(base_ / "script") << "PATH=" << bin << ":$PATH\ncd " << path_ << '\n' << command;
  std::ostringstream line;
  line << "bash " << base_ / "script"
       << " </dev/null >" << base_ / "out"
       << " 2>" << base_ / "err";
  const int status = std::system(line.str().c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(base_ / "out"),
          read_file(base_ / "err")};
}

std::string Folder::check(const std::string& command) const {
  const Result result = run("set -eo pipefail\n" + command);
  if (result.status != 0) {
    throw std::runtime_error(command + "\nended with status " + std::to_string(result.status) +
                             ":\n" + result.out.substr(0, 2000) + result.err.substr(0, 4000));
  }
  return result.out;
}

std::string read_file(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

}  // namespace shell
