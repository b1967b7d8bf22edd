xklt_add_tests(generator
  SOURCES cli.cpp derive.cpp emit_accuracy.cpp emit_options.cpp emit_source.cpp graph.cpp probe.cpp
  LIBRARIES xklt-generator)
add_dependencies(test-generator xklt-command)

# The suite `arguments` links this with libFuzzer.
add_library(fuzz-arguments OBJECT fuzz_arguments.cpp)
target_link_libraries(fuzz-arguments PRIVATE xklt-generator)
