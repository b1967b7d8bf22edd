find_package(hwy 1.0 REQUIRED)

add_library(xklt core/spectrum.cpp)
add_library(xklt::xklt ALIAS xklt)
target_include_directories(xklt
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
target_link_libraries(xklt PRIVATE hwy::hwy)

# Each engine adds its sources to xklt, and defines XKLT_HAS_<ENGINE> there.
add_subdirectory(kernel)
add_subdirectory(folded)
if(XKLT_LONG_ENGINES)
  add_subdirectory(recursive)
  add_subdirectory(spectral)
endif()
