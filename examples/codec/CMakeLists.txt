add_executable(xklt-codec main.c codec.c entropy.c transforms.c)
target_link_libraries(xklt-codec PRIVATE xklt_pgm m)

# Each correlation has a fixed-point header and a lifting one. At rho = 1 the KLT is the DCT-II.
set(names dct klt95 klt80)
set(correlations 1 0.95 0.8)
foreach(name rho IN ZIP_LISTS names correlations)
  foreach(arithmetic fixed lifting)
    xklt_generate(TARGET xklt-codec NAME ${name}_${arithmetic} RHO ${rho}
                  OPTIONS --block 8x8 --arithmetic ${arithmetic} --format-version 1)
  endforeach()
endforeach()
