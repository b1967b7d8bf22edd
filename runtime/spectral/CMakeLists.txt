if(NOT XKLT_WITH_FFTW)
  return()
endif()

# The threads libraries hold fftw_make_planner_thread_safe; in the OpenMP ones it does nothing.
find_path(XKLT_FFTW_INCLUDE_DIR fftw3.h)
set(libraries)
foreach(name fftw3_threads fftw3f_threads fftw3 fftw3f)
  find_library(XKLT_${name}_LIBRARY ${name})
  if(NOT XKLT_FFTW_INCLUDE_DIR OR NOT XKLT_${name}_LIBRARY)
    message(STATUS "xklt: FFTW (fftw3.h, lib${name}) is missing, so there is no spectral engine")
    return()
  endif()
  list(APPEND libraries ${XKLT_${name}_LIBRARY})
endforeach()
find_package(Threads REQUIRED)

target_sources(xklt PRIVATE band.cpp engine.cpp fft.cpp fftw_plan.cpp interpolation.cpp
  matrix_fft.cpp passes.cpp tables.cpp window.cpp)
target_include_directories(xklt SYSTEM PRIVATE ${XKLT_FFTW_INCLUDE_DIR})
target_link_libraries(xklt PRIVATE ${libraries} ${CMAKE_THREAD_LIBS_INIT})
target_compile_definitions(xklt PRIVATE XKLT_HAS_SPECTRAL)
