find_package(hwy 1.0 REQUIRED)

xklt_add_tests(spectral SOURCES butterflies.cpp spectral.cpp LIBRARIES xklt_trial hwy::hwy)
target_include_directories(test-spectral PRIVATE ${PROJECT_SOURCE_DIR})
