add_executable(xklt-photograph photograph.cpp)
target_link_libraries(xklt-photograph PRIVATE xklt::xklt xklt_pgm)
