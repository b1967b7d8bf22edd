// The butterflies of the runtime's FFT as a source file.
#pragma once

#include <string>

namespace xklt {

/// The text of generated/butterflies-inl.hpp.
std::string butterfly_source(const std::string& command);

}  // namespace xklt
