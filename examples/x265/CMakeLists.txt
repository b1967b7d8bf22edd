# One program, linked twice: x265-stock has x265 as it is, and x265-xklt has our transforms in it.
set(XKLT_X265_ENDS ${CMAKE_CURRENT_SOURCE_DIR}/ends.txt CACHE FILEPATH "The transforms of x265-xklt")

# Links the target with --wrap for each symbol that the source names in a WRAP.
function(add_hooks target source)
  file(READ ${source} text)
  string(REGEX MATCHALL "\nWRAP[A-Z_]*\\(\"[^\"]+" symbols "${text}")
  list(TRANSFORM symbols REPLACE ".*\"" "LINKER:--wrap=")
  target_sources(${target} PRIVATE ${source})
  target_link_options(${target} PRIVATE ${symbols})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
endfunction()

add_library(x265-transforms OBJECT transforms.cpp)
add_library(x265-encode OBJECT encode.cpp)
target_link_libraries(x265-encode PUBLIC xklt_pgm -l:libx265.a numa pthread ${CMAKE_DL_LIBS})

add_executable(x265-stock)
target_link_libraries(x265-stock PRIVATE x265-encode)

add_executable(x265-xklt choice.cpp)
target_link_libraries(x265-xklt PRIVATE x265-encode x265-transforms)
add_hooks(x265-xklt hooks.cpp)

# The tests' decoder. It never calls the parts of FFmpeg that need other libraries.
add_executable(x265-decode)
target_link_libraries(x265-decode PRIVATE x265-transforms -l:libavcodec.a avutil pthread)
target_link_options(x265-decode PRIVATE -no-pie LINKER:--unresolved-symbols=ignore-all)
add_hooks(x265-decode ${PROJECT_SOURCE_DIR}/tests/x265/decode.cpp)

# Each line of the table becomes a header, and an entry of the macro EACH_KERNEL.
file(STRINGS ${XKLT_X265_ENDS} lines REGEX "^[ \t]*[^# \t]" ENCODING UTF-8)
set(end "[ \t]+([-+0-9./eE]+)")
set(count 0)
foreach(line IN LISTS lines)
  if(NOT line MATCHES "^[ \t]*(4|8|16|32)[ \t]+(horizontal|vertical|other|all)${end}${end}${end}${end}[ \t]*$")
    message(FATAL_ERROR "${XKLT_X265_ENDS}: '${line}' is not a size, a group of modes and four ends")
  endif()
  set(n ${CMAKE_MATCH_1})
  math(EXPR count "${count} + 1")
  string(APPEND includes "#include \"k${count}.h\"\n")
  string(APPEND entries " \\\n  X(k${count}, ${n}, ${CMAKE_MATCH_2})")
  xklt_generate(TARGET x265-transforms NAME k${count}
                ENDS_H ${CMAKE_MATCH_3} ${CMAKE_MATCH_4} ENDS_V ${CMAKE_MATCH_5} ${CMAKE_MATCH_6}
                OPTIONS --block ${n}x${n} --arithmetic fixed --format-version 1)
endforeach()
if(count EQUAL 0)
  message(FATAL_ERROR "${XKLT_X265_ENDS} lists no transform; ends.txt shows the form")
endif()
file(CONFIGURE OUTPUT kernels.inc CONTENT "@includes@\n#define EACH_KERNEL(X)@entries@\n" @ONLY)
target_include_directories(x265-transforms PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${XKLT_X265_ENDS})
