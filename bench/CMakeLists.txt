find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET libxsmm openblas lapacke fftw3 fftw3f)

add_executable(xklt-bench main.cpp race.cpp report.cpp ipp.cpp peak.cpp peers.cpp
  batches.cpp fixed.cpp pictures.cpp plans.cpp signals.cpp)
target_include_directories(xklt-bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(xklt-bench PRIVATE
  xklt::xklt benchmark::benchmark fmt::fmt hwy::hwy nlohmann_json::nlohmann_json PkgConfig::peers)
set_target_properties(xklt-bench PROPERTIES UNITY_BUILD ON)
set_source_files_properties(ipp.cpp peak.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(main.cpp report.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(report.cpp PROPERTIES COMPILE_DEFINITIONS
  "XKLT_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")

# `./dev bench` installs IPP from PyPI into that folder.
find_path(XKLT_IPP_INCLUDE ipp.h HINTS ${PROJECT_SOURCE_DIR}/build/venv-ipp/include)
if(XKLT_IPP_INCLUDE)
  target_compile_definitions(xklt-bench PRIVATE XKLT_HAS_IPP)
  target_include_directories(xklt-bench SYSTEM PRIVATE ${XKLT_IPP_INCLUDE})
  foreach(part ippi ipps ippvm ippcore)
    find_library(XKLT_${part} lib${part}.a HINTS ${XKLT_IPP_INCLUDE}/../lib REQUIRED)
    target_link_libraries(xklt-bench PRIVATE ${XKLT_${part}})
  endforeach()
endif()

include(emitted.cmake)
