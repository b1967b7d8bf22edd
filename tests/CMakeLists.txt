find_package(Catch2 REQUIRED)
include(Catch)

set(XKLT_TEST_SPEC "~[.]" CACHE STRING "The cases that ctest runs, in the syntax of Catch2")

add_library(xklt_test_support STATIC support/main.cpp support/oracle.cpp support/shell.cpp)
target_include_directories(xklt_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(xklt_test_support PUBLIC Catch2::Catch2)
target_compile_definitions(xklt_test_support PUBLIC XKLT_CATCH_VERSION=${Catch2_VERSION_MAJOR})
set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(support/oracle.cpp PROPERTIES COMPILE_OPTIONS -O3)

# xklt_add_tests(<name> SOURCES <file>... [LIBRARIES <target>...])
# Builds test-<name>, and gives each of its cases to ctest under the label <name>.
function(xklt_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(test-${name} ${arg_SOURCES})
  target_link_libraries(test-${name} PRIVATE xklt_test_support ${arg_LIBRARIES})
  # Catch2 takes several times as long to compile at -O2, or once for each file.
  set_target_properties(test-${name} PROPERTIES UNITY_BUILD ON)
  target_compile_options(test-${name} PRIVATE -Og)
  target_compile_definitions(test-${name} PRIVATE
    XKLT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" XKLT_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  catch_discover_tests(test-${name} TEST_SPEC ${XKLT_TEST_SPEC} TEST_PREFIX "${name}: "
                       PROPERTIES LABELS ${name})
endfunction()

if(XKLT_BUILD_GENERATOR OR XKLT_BUILD_ANALYZER)
  add_subdirectory(console)
endif()
if(XKLT_BUILD_GENERATOR)
  add_subdirectory(generator)
  add_subdirectory(inspect)
  add_subdirectory(integer)
endif()
if(XKLT_BUILD_RUNTIME)
  add_subdirectory(runtime/core)
  add_subdirectory(runtime/hosts)
  add_subdirectory(runtime/short)
  if(XKLT_LONG_ENGINES)
    add_subdirectory(runtime/recursive)
    add_subdirectory(runtime/spectral)
  endif()
  if(XKLT_BUILD_ANALYZER)
    add_subdirectory(analyzer)
  endif()
endif()

if(XKLT_BUILD_GENERATOR AND TARGET xklt-analyze AND XKLT_INSTALL AND XKLT_LONG_ENGINES
   AND NOT XKLT_KERNEL_SIZES AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(compatibility)
endif()

# The suites build these themselves. The target gives clang-tidy their flags and their headers.
if(XKLT_BUILD_GENERATOR AND XKLT_BUILD_RUNTIME)
  add_library(suite-programs OBJECT EXCLUDE_FROM_ALL
    install/kernel_lengths.c install/kernels.c install/kernels.cpp install/library.c
    install/library.cpp integer/conformance/check.c integer/conformance/x265.c
    integer/conformance/variants.c)
  target_link_libraries(suite-programs PRIVATE xklt::xklt)
  xklt_generate(TARGET suite-programs NAME edge SIZES 4 LANG c RHO 1)
  xklt_generate(TARGET suite-programs NAME klt SIZES 4 8 RHO 1)
  foreach(name dct dst)
    xklt_generate(TARGET suite-programs NAME ${name} RHO 1 OPTIONS --arithmetic fixed --block 4x4,8x8)
  endforeach()
endif()
