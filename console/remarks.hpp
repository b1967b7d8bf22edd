// What a reader has to say about a file: a refusal, a warning or a note.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace console {

/// Gives up on a file. The caller adds its name.
template <typename... Arguments>
[[noreturn]] void refuse(fmt::format_string<Arguments...> cause, Arguments&&... arguments) {
  throw std::runtime_error(fmt::format(cause, std::forward<Arguments>(arguments)...));
}

/// A refusal whose way out is a flag that says how the table is written. A command without those
/// flags gives the cause with advice of its own.
struct FormError : std::runtime_error {
  FormError(const std::string& what_is_wrong, const char* way_out)
      : std::runtime_error(what_is_wrong + ": " + way_out), cause(what_is_wrong) {}

  std::string cause;
};

/// Takes what there is to say about a whole file.
struct Remarks {
  std::function<void(std::string)> note;
  std::function<void(std::string)> warn;  ///< Of a doubt that may make the figures wrong.
};

}  // namespace console
