// The one list of flags, and their text as the user typed it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace xklt {

enum class Command { generate, inspect, runtime_sources };

struct Flag {
  std::string name;
  std::string value;  ///< What the help calls its value. A switch has none.
  std::vector<Command> commands;
  std::string help;
};

/// In the order of the help, and of the command in a banner.
const std::vector<Flag>& flag_list();

class Flags {
 public:
  void set(const std::string& name, const std::string& text) { given_[name] = text; }

  /// The text of a flag, if it was given. Throws std::logic_error for a name not in the list.
  std::optional<std::string> operator[](const std::string& name) const;

  /// The flags but for -o, each after a space. Only the name of a file can need quoting.
  [[nodiscard]] std::string line(Command command) const;

 private:
  std::map<std::string, std::string> given_;
};

}  // namespace xklt
