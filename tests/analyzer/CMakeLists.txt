if(NOT TARGET xklt-analyze)
  return()
endif()

find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(JPEG REQUIRED)
find_package(nlohmann_json REQUIRED)
xklt_add_tests(analyzer
  SOURCES command.cpp covariances.cpp direct.cpp ends.cpp files.cpp formats.cpp gains.cpp gaps.cpp
          results.cpp shapes.cpp sound.cpp tables.cpp
  LIBRARIES PNG::PNG ZLIB::ZLIB JPEG::JPEG ${XKLT_SNDFILE_LIBRARY} nlohmann_json::nlohmann_json)
set_target_properties(test-analyzer PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
target_include_directories(test-analyzer SYSTEM PRIVATE ${XKLT_SNDFILE_INCLUDE_DIR})
add_dependencies(test-analyzer xklt-analyze)
if(XKLT_BUILD_GENERATOR)
  add_dependencies(test-analyzer xklt-command)
  target_compile_definitions(test-analyzer PRIVATE XKLT_HAS_GENERATOR)
endif()

# tests/suites/fuzz.sh builds these, with the flags that instrument the parsers.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  foreach(format any npy pnm raw table y4m)
    add_executable(fuzz-${format} EXCLUDE_FROM_ALL fuzz/target.cpp)
    target_compile_definitions(fuzz-${format} PRIVATE XKLT_READER=read_${format})
    target_link_libraries(fuzz-${format} PRIVATE xklt_analyzer_parsers)
    target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
