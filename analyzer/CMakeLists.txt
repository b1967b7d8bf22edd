find_package(Threads REQUIRED)
find_package(PNG 1.6 QUIET)
find_package(JPEG QUIET)
# Eigen 5 refuses a request for 3.4, and Eigen 3.4 refuses a range that holds 5.
find_package(Eigen3 3.4 QUIET NO_MODULE)
if(NOT Eigen3_FOUND)
  find_package(Eigen3 5 QUIET NO_MODULE)
endif()
find_package(CLI11 2.1 QUIET)
find_package(fmt 9 QUIET)
find_package(nlohmann_json 3.9 QUIET)
find_package(Iconv QUIET)
find_path(XKLT_SNDFILE_INCLUDE_DIR sndfile.h)
find_library(XKLT_SNDFILE_LIBRARY sndfile)
find_path(XKLT_MPG123_INCLUDE_DIR mpg123.h)
find_library(XKLT_MPG123_LIBRARY mpg123)
find_path(XKLT_MUSTACHE_INCLUDE_DIR kainjow/mustache.hpp)

set(found PNG_FOUND JPEG_FOUND Eigen3_FOUND CLI11_FOUND fmt_FOUND nlohmann_json_FOUND Iconv_FOUND
  XKLT_SNDFILE_INCLUDE_DIR XKLT_SNDFILE_LIBRARY XKLT_MPG123_INCLUDE_DIR XKLT_MPG123_LIBRARY
  XKLT_MUSTACHE_INCLUDE_DIR)
set(packages libpng-dev libjpeg-dev libeigen3-dev libcli11-dev libfmt-dev nlohmann-json3-dev libc6-dev
  libsndfile1-dev libsndfile1-dev libmpg123-dev libmpg123-dev libkainjow-mustache-dev)
set(missing "")
foreach(variable package IN ZIP_LISTS found packages)
  if(NOT ${variable})
    list(APPEND missing ${package})
  endif()
endforeach()
if(missing)
  list(REMOVE_DUPLICATES missing)
  list(JOIN missing " " missing)
  message(WARNING "xklt-analyze is skipped. It needs these packages, by Debian's names: ${missing}. "
                  "Install them, or give -DXKLT_BUILD_ANALYZER=OFF.")
  return()
endif()

add_library(xklt_analyzer_matrix STATIC measure/matrix.cpp)
target_include_directories(xklt_analyzer_matrix PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(xklt_analyzer_matrix PRIVATE Eigen3::Eigen)
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  # Instruments make Eigen many times slower to compile.
  target_compile_options(xklt_analyzer_matrix PRIVATE -fno-sanitize=all)
endif()

# From a file's bytes to the statistics of its signals. It does not need the runtime.
add_library(xklt_analyzer_parsers STATIC
  shape/calendar.cpp shape/groups.cpp shape/plan.cpp shape/roles.cpp shape/walk.cpp
  read/gaps.cpp read/input.cpp read/table.cpp
  measure/moments.cpp measure/wild.cpp read/array.cpp read/npy.cpp
  read/audio.cpp read/channels.cpp read/detect.cpp read/foreign.cpp read/jpeg.cpp read/mpeg.cpp
  read/picture.cpp read/planes.cpp read/png.cpp read/pnm.cpp read/raw.cpp read/streams.cpp
  read/y4m.cpp)
target_link_libraries(xklt_analyzer_parsers PUBLIC xklt_analyzer_matrix xklt-console fmt::fmt
  PRIVATE PNG::PNG JPEG::JPEG ${XKLT_SNDFILE_LIBRARY} ${XKLT_MPG123_LIBRARY})
target_include_directories(xklt_analyzer_parsers SYSTEM PRIVATE
  ${XKLT_SNDFILE_INCLUDE_DIR} ${XKLT_MPG123_INCLUDE_DIR})

add_executable(xklt-analyze
  cli/main.cpp cli/options.cpp cli/progress.cpp cli/save.cpp
  measure/analysis.cpp measure/covariance.cpp measure/search.cpp
  report/chart.cpp report/covariances.cpp report/json.cpp report/page.cpp
  report/text.cpp report/verdict.cpp report/words.cpp)
target_link_libraries(xklt-analyze PRIVATE xklt_analyzer_parsers xklt::xklt CLI11::CLI11
  nlohmann_json::nlohmann_json Threads::Threads)
target_include_directories(xklt-analyze PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(xklt-analyze SYSTEM PRIVATE ${XKLT_MUSTACHE_INCLUDE_DIR})
set_target_properties(xklt_analyzer_parsers xklt-analyze PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
set_source_files_properties(cli/options.cpp PROPERTIES
  COMPILE_DEFINITIONS XKLT_VERSION="${PROJECT_VERSION}")
# These take no time to run, and most of the time to optimize.
set_source_files_properties(cli/options.cpp report/json.cpp report/page.cpp PROPERTIES
  COMPILE_OPTIONS -O0)

file(READ report/page.mustache page)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/page.mustache)
file(CONFIGURE OUTPUT page_template.hpp @ONLY
  CONTENT "inline constexpr const char* page_template = R\"page(@page@)page\";\n")

install(TARGETS xklt-analyze)
