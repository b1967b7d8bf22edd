find_package(hwy 1.0 REQUIRED)
find_package(Threads REQUIRED)

add_library(xklt core/crew.cpp core/instruction_set.cpp core/layout.cpp core/names.cpp
  core/plan.cpp core/scratch.cpp core/signals.cpp core/sources.cpp core/threads.cpp
  core/transform.cpp)
add_library(xklt::xklt ALIAS xklt)
target_include_directories(xklt
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
target_link_libraries(xklt PRIVATE hwy::hwy ${CMAKE_THREAD_LIBS_INIT})
set_target_properties(xklt PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON DEFINE_SYMBOL "")
if(BUILD_SHARED_LIBS AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  # The code stays mapped after dlclose, for the threads of any plan that the host leaves behind.
  target_link_options(xklt PRIVATE
    LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/xklt.map LINKER:-z,nodelete)
endif()
set_source_files_properties(core/names.cpp PROPERTIES
  COMPILE_DEFINITIONS XKLT_PROJECT_VERSION="${PROJECT_VERSION}")

# The SIMD targets of every engine; any other machine runs portable code. The engines keep vectors
# in arrays, which scalable vectors cannot be in, and 32-bit NEON has no vectors of doubles.
set(targets HWY_AVX3 HWY_AVX2 HWY_SSE4 HWY_EMU128 HWY_SCALAR)
if(CMAKE_SIZEOF_VOID_P EQUAL 8)
  list(APPEND targets HWY_NEON)
  if(hwy_VERSION VERSION_GREATER 1.0.3)
    list(APPEND targets HWY_NEON_WITHOUT_AES)
  endif()
endif()
list(JOIN targets "|" targets)
target_compile_definitions(xklt PRIVATE "HWY_DISABLED_TARGETS=(~(${targets}))")
# The loops are unrolled and vectorized already, and -O3 only makes them larger.
target_compile_options(xklt PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2>)

# Each engine adds its sources to xklt, and defines XKLT_HAS_<ENGINE> there.
add_subdirectory(kernel)
add_subdirectory(folded)
add_subdirectory(plane)
if(XKLT_LONG_ENGINES)
  add_subdirectory(recursive)
  add_subdirectory(spectral)
endif()

# A project in C alone does not know the C++ runtime that an archive needs.
if(NOT BUILD_SHARED_LIBS)
  set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES} "")
  target_link_libraries(xklt PRIVATE ${cxx_runtime})
endif()
