# The extension module, with the runtime linked in. pip builds it; see pyproject.toml.
cmake_minimum_required(VERSION 3.21)
project(xklt_python LANGUAGES C CXX)

function(refuse what package)
  message(FATAL_ERROR "xklt needs ${what}. On Debian or Ubuntu:\n  apt install ${package}\n" ${ARGN})
endfunction()

find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  refuse("the headers of Python" python3-dev)
endif()
find_package(hwy 1.0 QUIET)
if(NOT hwy_FOUND)
  refuse("Highway 1.0 or later" libhwy-dev)
endif()
find_package(nanobind CONFIG REQUIRED)

set(BUILD_SHARED_LIBS OFF)
add_subdirectory(.. xklt EXCLUDE_FROM_ALL)

nanobind_add_module(_runtime binding.cpp)
target_compile_features(_runtime PRIVATE cxx_std_20)
target_link_libraries(_runtime PRIVATE xklt::xklt)
set_target_properties(_runtime PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _runtime LIBRARY DESTINATION xklt)

if(SKBUILD_METADATA_DIR)
  include(licenses.cmake)
endif()
