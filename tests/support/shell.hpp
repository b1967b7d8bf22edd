// Runs commands as a user would, in a folder that goes away afterwards.
#pragma once

#include <filesystem>
#include <string>

namespace shell {

struct Result {
  int status;
  std::string out;
  std::string err;
};

class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  /// Runs a Bash command in the folder, with the commands of this build first on the PATH.
  [[nodiscard]] Result run(const std::string& command) const;

  /// The same, for a command that must succeed. Returns its output, or throws its errors.
  std::string check(const std::string& command) const;

 private:
  std::filesystem::path base_;
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

}  // namespace shell
