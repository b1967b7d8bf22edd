add_library(xklt_pgm STATIC pgm.c)
target_include_directories(xklt_pgm PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
