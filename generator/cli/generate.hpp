// `xklt generate` and `xklt runtime-sources`.
#pragma once

#include <optional>
#include <string>

#include "emit/request.hpp"

namespace xklt {

using Flag = std::optional<std::string>;

/// As the user typed them.
struct GenerateFlags {
  Flag lengths, blocks;
  Flag rho, rho_h, rho_v;
  Flag kind, kind_h, kind_v;
  Flag form, language, name;
  Flag arithmetic, extra_bits, format_version;
  Flag outputs, tolerance;
  bool scaled = false;
  std::string folder;
};

/// Throws UsageError if the transform has no such form.
void check_form(const Transform& transform, Form form);

/// Throws UsageError.
void refuse_if(bool wrong, const std::string& why);

/// Throws UsageError for a bad value, and for flags that make no sense together.
Request make_request(const GenerateFlags& flags);

void generate(const GenerateFlags& flags);

void generate_runtime_sources(const Flag& lengths, const std::string& folder);

}  // namespace xklt
