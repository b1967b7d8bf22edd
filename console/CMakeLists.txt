# What both commands need at their edge. It uses neither of them, nor the runtime.
add_library(xklt-console STATIC EXCLUDE_FROM_ALL drafts.cpp number.cpp)
target_include_directories(xklt-console PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(xklt-console PROPERTIES UNITY_BUILD ON)
