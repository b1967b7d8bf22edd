find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)

xklt_add_tests(integer SOURCES fixed.cpp lifting.cpp variants.cpp
               LIBRARIES fmt::fmt nlohmann_json::nlohmann_json rapidcheck ${CMAKE_DL_LIBS})
add_dependencies(test-integer xklt-command)
if(XKLT_BUILD_EXAMPLES)
  target_sources(test-integer PRIVATE codec.cpp)
  add_dependencies(test-integer xklt-codec)
endif()
