# A host that loads a plugin which uses xklt, and unloads it. The host itself does not link xklt.
add_library(xklt-test-plugin MODULE plugin.cpp)
target_link_libraries(xklt-test-plugin PRIVATE xklt::xklt)
# An exported symbol of the standard library would keep the plugin from being unloaded.
target_link_options(xklt-test-plugin PRIVATE LINKER:--exclude-libs,ALL)
xklt_add_tests(unload SOURCES unload.cpp LIBRARIES ${CMAKE_DL_LIBS})
add_dependencies(test-unload xklt-test-plugin)
target_compile_definitions(test-unload PRIVATE XKLT_PLUGIN="$<TARGET_FILE:xklt-test-plugin>"
  XKLT_IS_SHARED=$<BOOL:${BUILD_SHARED_LIBS}>)

# A host that has FFTW, to compare the transforms that both know.
if(NOT CMAKE_CROSSCOMPILING)
  find_path(XKLT_TEST_FFTW_INCLUDE_DIR fftw3.h REQUIRED)
  find_library(XKLT_TEST_FFTW_LIBRARY fftw3 REQUIRED)
  xklt_add_tests(fftw SOURCES fftw.cpp LIBRARIES xklt_trial ${XKLT_TEST_FFTW_LIBRARY})
  target_include_directories(test-fftw SYSTEM PRIVATE ${XKLT_TEST_FFTW_INCLUDE_DIR})
endif()
