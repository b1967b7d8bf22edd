xklt_add_tests(inspect SOURCES covariance.cpp ends.cpp json.cpp pages.cpp paper.cpp LIBRARIES xklt-generator)
add_dependencies(test-inspect xklt-command)
