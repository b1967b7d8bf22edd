# The quick parts of the comparison with release 1.0.0, on an installation of this build.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

set(prefix ${CMAKE_CURRENT_BINARY_DIR}/prefix)
add_test(NAME "compatibility: the build installs"
  COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix} --config $<CONFIG>)
set_tests_properties("compatibility: the build installs" PROPERTIES
  FIXTURES_SETUP installed LABELS compatibility)

set(compilers CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER}
  CFLAGS=${CMAKE_C_FLAGS} CXXFLAGS=${CMAKE_CXX_FLAGS} CMAKE_GENERATOR=${CMAKE_GENERATOR})
foreach(part programs commands integers)
  set(name "compatibility: the ${part} are as in 1.0.0")
  add_test(NAME ${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/pins.py ${prefix} ${part})
  set_tests_properties(${name} PROPERTIES
    FIXTURES_REQUIRED installed LABELS compatibility ENVIRONMENT "${compilers}")
endforeach()

# pins.py builds these itself. Here they give clang-tidy their flags and their headers.
add_subdirectory(programs EXCLUDE_FROM_ALL)
