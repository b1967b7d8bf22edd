#include "cli/graphviz.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <memory>

// POSIX has the program declare this, and macOS holds it to that.
extern "C" char** environ;

namespace xklt {
namespace {

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using Temporary = std::unique_ptr<std::FILE, Close>;

bool run_dot(std::FILE* input, std::FILE* output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
  std::string command = "dot";
  std::string flag = "-Tsvg";
  const std::array<char*, 3> arguments{command.data(), flag.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, "dot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

// Files without names in place of pipes: they cannot block, and they vanish by themselves.
std::optional<std::string> draw(const std::string& graph) {
  const Temporary input(std::tmpfile());
  const Temporary output(std::tmpfile());
  if (!input || !output || std::fputs(graph.c_str(), input.get()) == EOF ||
      std::fseek(input.get(), 0, SEEK_SET) != 0 || !run_dot(input.get(), output.get())) {
    return std::nullopt;
  }
  std::rewind(output.get());
  std::string svg;
  for (int c = 0; (c = std::fgetc(output.get())) != EOF;) svg += static_cast<char>(c);
  const std::size_t start = svg.find("<svg");
  if (start == std::string::npos) return std::nullopt;
  return svg.substr(start);
}

}  // namespace xklt
