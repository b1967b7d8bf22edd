# Gives xklt::xklt, xklt::command and xklt::analyze, as far as they were built, and xklt_generate.
include("${CMAKE_CURRENT_LIST_DIR}/xkltTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/xkltGenerate.cmake")
