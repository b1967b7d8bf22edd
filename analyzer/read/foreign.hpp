// Well-known formats that we do not read.
#pragma once

#include <string>
#include <string_view>

namespace analyzer {

/// A path as a word of a command that we advise.
/// ffmpeg would take the part before a colon for a protocol, and any command a dash for a flag.
std::string as_operand(std::string_view path);

/// If the bytes start such a format, refuses the file with its name and the way to convert it.
void refuse_foreign(std::string_view head, std::string_view path);

/// The same for formats whose start raw video could have by chance.
void refuse_weakly_marked(std::string_view head, std::string_view path);

}  // namespace analyzer
