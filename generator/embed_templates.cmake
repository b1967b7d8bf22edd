# Writes OUTPUT, a C++ file that holds the templates NAMES (with commas between) of FOLDER.
string(REPLACE "," ";" NAMES "${NAMES}")
set(entries "")
foreach(name IN LISTS NAMES)
  file(READ "${FOLDER}/${name}.mustache" text)
  string(APPEND entries "      {\"${name}\", R\"mustache(${text})mustache\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <map>
#include <string>
#include <string_view>

namespace xklt {
const std::map<std::string, std::string_view>& templates() {
  static const std::map<std::string, std::string_view> texts{
${entries}  };
  return texts;
}
}  // namespace xklt
")
