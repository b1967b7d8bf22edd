# A user's project, written against 1.0.0. A change that needs an edit here breaks users too.
cmake_minimum_required(VERSION 3.21)
project(user LANGUAGES C CXX)
if(NOT TARGET xklt::xklt)
  find_package(xklt 1.0 REQUIRED)
  get_target_property(generator xklt::command LOCATION)
  get_target_property(analyzer xklt::analyze LOCATION)
endif()

add_executable(user-library-c library.c)
target_link_libraries(user-library-c PRIVATE xklt::xklt)

# The same program with the header of 1.0.0 stands for a binary that is not compiled again.
add_executable(user-library-abi library.c)
target_include_directories(user-library-abi BEFORE PRIVATE ../1.0.0)
target_link_libraries(user-library-abi PRIVATE xklt::xklt)

add_executable(user-library-cpp library.cpp)
target_compile_features(user-library-cpp PRIVATE cxx_std_20)
target_link_libraries(user-library-cpp PRIVATE xklt::xklt)

add_executable(user-kernels-c kernels.c)
set_target_properties(user-kernels-c PROPERTIES C_STANDARD 99)
target_link_libraries(user-kernels-c PRIVATE m)

add_executable(user-kernels-cpp kernels.cpp)
set_target_properties(user-kernels-cpp PROPERTIES CXX_STANDARD 17)

function(add_headers target language)
  set(common TARGET ${target} LANG ${language})
  xklt_generate(${common} SIZES 4-5 8 RHO 0.95)
  xklt_generate(${common} NAME tuned SIZES 9 OPTIONS --block 4x3)
  xklt_generate(${common} NAME intra
    OPTIONS --block 8x4 --rho-h 0.9 --kind-h residual --rho-v -1/2 --kind-v residual-reversed)
  xklt_generate(${common} NAME paper SIZES 6 OPTIONS --form paper)
  xklt_generate(${common} NAME after SIZES 8 RHO 0.7 OPTIONS --form after-dct)
  xklt_generate(${common} NAME cheap SIZES 8 RHO 0.9 OPTIONS --scaled --outputs 3)
endfunction()
add_headers(user-kernels-c c)
add_headers(user-kernels-cpp c++)
