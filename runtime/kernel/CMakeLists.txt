set(generated ${PROJECT_SOURCE_DIR}/generated)
if(XKLT_KERNEL_SIZES)
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
  string(REPLACE ";" "," sizes "${XKLT_KERNEL_SIZES}")
  # This file changes with the sizes, which makes every build tool run the command again.
  file(CONFIGURE OUTPUT sizes.txt CONTENT "${sizes}\n")
  set(outputs constants.cpp constants.hpp kernels-inl.hpp phase.hpp sizes.hpp)
  list(TRANSFORM outputs PREPEND ${generated}/)
  _xklt_find_command(command)
  add_custom_command(OUTPUT ${outputs}
    COMMAND "${command}" runtime-sources -n ${sizes} -o ${generated}
    DEPENDS "${command}" ${CMAKE_CURRENT_BINARY_DIR}/sizes.txt
    COMMENT "Generating kernels of length ${sizes}" VERBATIM)
else()
  target_compile_definitions(xklt PRIVATE XKLT_STOCK_KERNELS)
endif()

add_library(xklt-generated OBJECT ${generated}/constants.cpp)
set_target_properties(xklt-generated PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

add_dependencies(xklt xklt-generated)
target_sources(xklt PRIVATE engine.cpp squares.cpp $<TARGET_OBJECTS:xklt-generated>)
set_source_files_properties(engine.cpp squares.cpp TARGET_DIRECTORY xklt
  PROPERTIES INCLUDE_DIRECTORIES ${generated})
target_compile_definitions(xklt PRIVATE XKLT_HAS_KERNEL)
