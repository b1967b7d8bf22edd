xklt_add_tests(console SOURCES grid.cpp number.cpp LIBRARIES xklt-console)
