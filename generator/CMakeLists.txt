find_package(PkgConfig REQUIRED)
pkg_check_modules(XKLT_GINAC REQUIRED IMPORTED_TARGET ginac cln)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(XKLT_MUSTACHE_INCLUDE kainjow/mustache.hpp REQUIRED)

set(templates
  banner
  body_c
  cast
  cuda
  fill
  fixed_arm
  fixed_blocks
  fixed_copy
  fixed_header
  fixed_json
  fixed_x86
  float_constants
  float_vectors
  forward_loops
  guard
  header_c
  header_cpp
  inspect_html
  inspect_latex
  inverse_loops
  lifting_header
  members
  phase
  rows
  runtime_butterflies
  runtime_constants_cpp
  runtime_constants_hpp
  runtime_kernels
  runtime_notice
  runtime_phase
  runtime_sizes
)
list(JOIN templates "," template_names)
list(TRANSFORM templates REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/templates/\\1.mustache")
add_custom_command(OUTPUT templates.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/templates -DNAMES=${template_names}
          -DOUTPUT=templates.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_templates.cmake
  DEPENDS embed_templates.cmake ${templates}
  COMMENT "Embedding the templates" VERBATIM)

add_library(xklt-generator STATIC
  derive/autoregression.cpp
  derive/covariance.cpp
  derive/eigenbasis.cpp
  derive/fold.cpp
  derive/galois.cpp
  derive/radicals.cpp
  derive/split.cpp
  derive/symmetric.cpp
  derive/variance.cpp

  factor/bind.cpp
  factor/factorization.cpp
  factor/forms.cpp
  factor/integer_table.cpp
  factor/lifting.cpp
  factor/search.cpp
  factor/truncate.cpp

  graph/defer.cpp
  graph/fft.cpp
  graph/graph.cpp
  graph/integer.cpp
  graph/kernel.cpp
  graph/lower.cpp
  graph/schedule.cpp
  graph/simplify.cpp

  vector/block.cpp
  vector/floats.cpp
  vector/instructions.cpp
  vector/moves.cpp
  vector/product.cpp
  vector/program.cpp
  vector/registers.cpp
  vector/route.cpp
  vector/tiles.cpp

  emit/banner.cpp
  emit/butterflies.cpp
  emit/constants.cpp
  emit/fixed.cpp
  emit/formula.cpp
  emit/header.cpp
  emit/lanes.cpp
  emit/lifting.cpp
  emit/render.cpp
  emit/statements.cpp
  emit/text.cpp
  emit/variants.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/templates.cpp

  inspect/article.cpp
  inspect/covariance.cpp
  inspect/document.cpp
  inspect/dump.cpp
  inspect/flow.cpp
  inspect/inspection.cpp
  inspect/json.cpp
  inspect/kernel.cpp
  inspect/notation.cpp
  inspect/pages.cpp
  inspect/plots.cpp
  inspect/roots.cpp
  inspect/stages.cpp
  inspect/syntax.cpp

  cli/arguments.cpp
  cli/commands.cpp
  cli/files.cpp
  cli/flags.cpp
  cli/graphviz.cpp
  cli/printed.cpp
  cli/progress.cpp
  cli/request.cpp
  cli/statistics.cpp
  cli/transforms.cpp
)
target_include_directories(xklt-generator PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(xklt-generator SYSTEM PUBLIC ${XKLT_MUSTACHE_INCLUDE})
target_link_libraries(xklt-generator PUBLIC
  xklt-console PkgConfig::XKLT_GINAC fmt::fmt nlohmann_json::nlohmann_json)
# Most of a file's compile time goes to GiNaC's and fmt's headers, so a folder compiles as one.
set_target_properties(xklt-generator PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
get_target_property(sources xklt-generator SOURCES)
foreach(source IN LISTS sources)
  if(source MATCHES "^([a-z]+)/")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
  endif()
endforeach()
# The time goes to GiNaC and CLN, so light optimization costs little and halves the build.
# Without contraction, the searches in double end alike on every machine.
target_compile_options(xklt-generator PRIVATE -Og -ffp-contract=off -fno-fast-math)
set_source_files_properties(factor/bind.cpp factor/search.cpp factor/truncate.cpp
  PROPERTIES COMPILE_OPTIONS -O2)

add_executable(xklt-command cli/main.cpp)
set_target_properties(xklt-command PROPERTIES OUTPUT_NAME xklt)
target_compile_definitions(xklt-command PRIVATE XKLT_VERSION="${PROJECT_VERSION}")
target_compile_options(xklt-command PRIVATE -O0)
target_link_libraries(xklt-command PRIVATE xklt-generator CLI11::CLI11)

if(BUILD_TESTING AND PROJECT_IS_TOP_LEVEL)
  # Every graph that the tests make is then checked against its invariants. An assertion holds its
  # file's name, and that must not carry the checkout's path into an installed command.
  target_compile_options(xklt-generator PRIVATE -UNDEBUG "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
endif()
