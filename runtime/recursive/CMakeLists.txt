target_sources(xklt PRIVATE engine.cpp multipole.cpp stage.cpp tiles.cpp tree.cpp)
target_compile_definitions(xklt PRIVATE XKLT_HAS_RECURSIVE)
