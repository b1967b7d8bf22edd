// From text in the encodings that people save to UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace console {

bool is_text(std::string_view head);

/// UTF-16 and UTF-32 are told by their mark or their zeros, and what is not UTF-8 is Windows-1252.
/// The result has no mark, and every line end is LF.
std::string decode(std::string bytes);

/// Decodes a whole file, and refuses one that is not text to its end.
std::string decode_file(std::string bytes);

/// A name as UTF-8 that cannot steer a terminal.
std::string printable(std::string_view bytes);

/// The start of a value, printable and in quotes, for a message.
std::string quote(std::string_view bytes);

/// As one word of a command, in quotes only where a shell needs them.
std::string shell_word(std::string_view text);

}  // namespace console
