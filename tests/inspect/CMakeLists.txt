xklt_add_tests(inspect SOURCES covariance.cpp ends.cpp json.cpp kernels.cpp pages.cpp paper.cpp LIBRARIES xklt-generator)
add_dependencies(test-inspect xklt-command)
