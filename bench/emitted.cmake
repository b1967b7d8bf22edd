# The cases that time emitted headers, on x86-64.
target_sources(xklt-bench PRIVATE floats.cpp)
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  return()
endif()

# x265's kernels are hidden in its shared library.
find_library(XKLT_X265 libx265.a REQUIRED)
target_link_libraries(xklt-bench PRIVATE ${XKLT_X265})
set(sizes 4x4,8x8,16x16,32x32)
xklt_generate(TARGET xklt-bench NAME folded RHO 0.95 OPTIONS --arithmetic fixed --block ${sizes})
xklt_generate(TARGET xklt-bench NAME unfolded RHO 0.95
              OPTIONS --arithmetic fixed --kind residual --block ${sizes})

# Floating-point blocks depend on their compiler, so each is built by a user's own command line.
find_program(XKLT_GCC gcc REQUIRED)
find_program(XKLT_CLANG clang REQUIRED)
set(floats ${CMAKE_CURRENT_BINARY_DIR}/floats)
add_custom_command(OUTPUT ${floats}/klt.h ${floats}/klt.hpp
  COMMAND xklt-command generate --block 8x8 --rho 0.95 --lang c -o ${floats}
  COMMAND xklt-command generate --block 8x8 --rho 0.95 --lang c++ -o ${floats}
  DEPENDS xklt-command VERBATIM)
foreach(compiler gcc clang)
  string(TOUPPER XKLT_${compiler} program)
  foreach(language c c++)
    foreach(processor native haswell)
      string(REPLACE "++" "pp" build ${compiler}_${language}_${processor})
      set(standard $<$<STREQUAL:${language},c++>:-std=gnu++17>)
      add_custom_command(OUTPUT ${floats}/${build}.o
        COMMAND ${${program}} -O2 -march=${processor} -x ${language} ${standard} -DBUILD=${build}
                -I ${floats} -c ${CMAKE_CURRENT_SOURCE_DIR}/floats_blocks.inc -o ${floats}/${build}.o
        DEPENDS floats_blocks.inc ${floats}/klt.h ${floats}/klt.hpp VERBATIM COMMAND_EXPAND_LISTS)
      target_sources(xklt-bench PRIVATE ${floats}/${build}.o)
    endforeach()
  endforeach()
endforeach()
