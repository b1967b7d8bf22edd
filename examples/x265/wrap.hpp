#pragma once

/// Declares the library's function `symbol` as real_NAME, and begins the definition of the function
/// that the linker calls in its place. CMakeLists.txt finds each use, and passes --wrap for it.
#define WRAP(symbol, result, name, ...)                  \
  result real_##name(__VA_ARGS__) asm("__real_" symbol); \
  result wrap_##name(__VA_ARGS__) asm("__wrap_" symbol); \
  result wrap_##name(__VA_ARGS__)
