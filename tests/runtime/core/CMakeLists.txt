find_package(Threads REQUIRED)
find_package(rapidcheck REQUIRED)

# The definitions of xklt say which engines the build promises.
add_library(xklt_trial STATIC guarded.cpp long_rows.cpp trial.cpp)
target_link_libraries(xklt_trial PUBLIC xklt xklt_test_support Threads::Threads)
target_compile_definitions(xklt_trial PUBLIC $<TARGET_PROPERTY:xklt,COMPILE_DEFINITIONS>)

# Tags let the slower builds of the suites choose: a [sweep] takes seconds, and [exhaustive] cases
# run only when they are named.
xklt_add_tests(core
  SOURCES accuracy.cpp ends.cpp exactness.cpp guest.cpp interface.cpp properties.cpp threads.cpp
  LIBRARIES xklt_trial rapidcheck)

# This one replaces malloc, so it is a program of its own, and a sanitizer's malloc rules it out.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  xklt_add_tests(allocation SOURCES allocation.cpp heap.cpp LIBRARIES xklt_trial ${CMAKE_DL_LIBS})
endif()
