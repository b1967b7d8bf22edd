# What both commands need at their edge. It uses neither of them, nor the runtime.
add_library(xklt-console STATIC EXCLUDE_FROM_ALL
  chart.cpp drafts.cpp encoding.cpp number.cpp
  table/body.cpp table/cell.cpp table/grid.cpp table/layout.cpp table/names.cpp table/rows.cpp
  table/table.cpp)
target_include_directories(xklt-console PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(xklt-console PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)

# Where one is missing, each command says so.
find_package(fmt 9 QUIET)
find_package(Iconv QUIET)
if(fmt_FOUND AND Iconv_FOUND)
  target_link_libraries(xklt-console PUBLIC fmt::fmt PRIVATE Iconv::Iconv)
endif()
