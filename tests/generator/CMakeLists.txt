find_package(PkgConfig REQUIRED)
pkg_check_modules(XKLT_PEER_FFTW REQUIRED IMPORTED_TARGET fftw3)

xklt_add_tests(generator
  SOURCES cli.cpp covariance.cpp covariance_files.cpp derive.cpp emit_accuracy.cpp emit_blocks.cpp
          emit_hygiene.cpp emit_options.cpp emit_source.cpp ends.cpp graph.cpp probe.cpp
  LIBRARIES xklt-generator PkgConfig::XKLT_PEER_FFTW)
add_dependencies(test-generator xklt-command)
set_target_properties(test-generator PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
xklt_generate(TARGET test-generator NAME by_cmake SIZES 3 ENDS -0.5 1 ENDS_H 1,-1 ENDS_V -1 0
              OPTIONS --block 2x4)

# The suite `arguments` links this with libFuzzer.
add_library(fuzz-arguments OBJECT fuzz_arguments.cpp)
target_link_libraries(fuzz-arguments PRIVATE xklt-generator)
