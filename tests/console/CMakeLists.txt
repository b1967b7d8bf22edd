xklt_add_tests(console SOURCES number.cpp LIBRARIES xklt-console)
