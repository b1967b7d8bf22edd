find_package(hwy 1.0 REQUIRED)

xklt_add_tests(recursive SOURCES recursive_test.cpp LIBRARIES xklt::xklt hwy::hwy)
target_include_directories(test-recursive PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/runtime)

# A shared library hides the stages that these tests call.
if(BUILD_SHARED_LIBS)
  set(sources multipole.cpp stage.cpp tiles.cpp tree.cpp)
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/runtime/recursive/)
  target_sources(test-recursive PRIVATE ${sources})
endif()
