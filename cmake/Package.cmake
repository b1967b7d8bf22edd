# `cpack` makes one .deb of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "xklt" CACHE STRING "The Maintainer field of the package")
set(CPACK_PACKAGE_DESCRIPTION
  "A generator of straight-line kernels, a SIMD library for every length,\nand an analyzer of pictures and sound.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
if(XKLT_BUILD_GENERATOR)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
endif()

# dpkg-shlibdeps cannot see what an archive needs.
if(xklt_type STREQUAL "STATIC_LIBRARY")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libhwy-dev, libstdc++-dev")
endif()

include(CPack)
