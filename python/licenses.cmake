# A wheel holds code of Highway, of nanobind and of its hash map, so it carries their licences too.
# They come from the copies that the wheel is built with.

function(carry_licences owner)
  foreach(file IN LISTS ARGN)
    if(EXISTS "${file}")
      install(FILES "${file}" DESTINATION "${SKBUILD_METADATA_DIR}/licenses/${owner}")
    else()
      message(WARNING "${file} is missing: add the licence of ${owner} before you share the wheel")
    endif()
  endforeach()
endfunction()

set(XKLT_HIGHWAY_LICENSES /usr/share/doc/libhwy-dev/copyright /usr/share/common-licenses/Apache-2.0
  CACHE STRING "The files of Highway's licence, for the wheel")
carry_licences(highway ${XKLT_HIGHWAY_LICENSES})

cmake_path(GET nanobind_DIR PARENT_PATH nanobind_package)
carry_licences(nanobind "${nanobind_package}-${nanobind_VERSION}.dist-info/licenses/LICENSE")

# The hash map's licence is the comment that opens its header.
set(header "${nanobind_package}/ext/robin_map/include/tsl/robin_map.h")
set(licence "${CMAKE_CURRENT_BINARY_DIR}/robin-map/LICENSE")
if(EXISTS "${header}")
  file(READ "${header}" text)
  string(FIND "${text}" "#ifndef" end)
  string(SUBSTRING "${text}" 0 ${end} text)
  file(WRITE "${licence}" "${text}")
endif()
carry_licences(robin-map "${licence}")
