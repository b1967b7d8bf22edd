get_target_property(xklt_definitions xklt COMPILE_DEFINITIONS)
if(NOT "XKLT_HAS_SPECTRAL" IN_LIST xklt_definitions)
  return()
endif()
find_package(hwy 1.0 REQUIRED)

xklt_add_tests(spectral SOURCES spectral.cpp LIBRARIES xklt_trial hwy::hwy ${XKLT_fftw3_LIBRARY})
target_include_directories(test-spectral SYSTEM PRIVATE ${XKLT_FFTW_INCLUDE_DIR})
