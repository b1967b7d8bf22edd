if(NOT TARGET xklt-analyze)
  return()
endif()

# tests/suites/fuzz.sh builds these, with the flags that instrument the parsers.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  foreach(format npy pnm table y4m)
    add_executable(fuzz-${format} EXCLUDE_FROM_ALL fuzz/target.cpp)
    target_compile_definitions(fuzz-${format} PRIVATE XKLT_READER=read_${format})
    target_link_libraries(fuzz-${format} PRIVATE xklt_analyzer_parsers)
    target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
