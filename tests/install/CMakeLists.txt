# A user's project, which tests/suites/install.sh copies out of the checkout and builds in each way.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES ${LANGUAGES})

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(xklt GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(xklt)
else()
  find_package(xklt 1.0 REQUIRED)
endif()

enable_testing()
function(add_program name source)
  add_executable(${name} ${source})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_program(library-c library.c)
target_link_libraries(library-c PRIVATE xklt::xklt)

add_program(kernel-lengths kernel_lengths.c)
target_link_libraries(kernel-lengths PRIVATE xklt::xklt)

if(CXX IN_LIST LANGUAGES)
  add_program(library-cpp library.cpp)
  target_link_libraries(library-cpp PRIVATE xklt::xklt)
  target_compile_features(library-cpp PRIVATE cxx_std_20)
endif()

if(DEFINED RHO)
  add_program(kernels-c kernels.c)
  xklt_generate(TARGET kernels-c NAME edge SIZES 4 RHO 1 LANG c OPTIONS --kind residual)
  if(CXX IN_LIST LANGUAGES)
    add_program(kernels-cpp kernels.cpp)
    xklt_generate(TARGET kernels-cpp NAME klt SIZES 4 8 RHO ${RHO})
  endif()
endif()
