target_sources(xklt PRIVATE
  columns.cpp engine.cpp layouts.cpp matrix.cpp narrow.cpp packed.cpp pairs.cpp panels.cpp
  resident.cpp rows.cpp)
target_compile_definitions(xklt PRIVATE XKLT_HAS_FOLDED)
