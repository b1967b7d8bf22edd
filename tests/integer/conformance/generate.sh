#!/usr/bin/env bash
# Runs xklt on each line of kernels.txt (name, arithmetic, blocks, flags), in the current folder.
# Then writes kernels.c, which includes every header and lists its blocks for check.c. Compiling
# that with -DLONGEST=N leaves out the blocks with a longer side, and -DVARIANTS adds what
# variants.c needs. An argument names another list.
set -euo pipefail

cp "$(dirname "$0")"/*.cov .
includes='#include "kernels.h"' fixed='' lifting=''
while read -r name arithmetic blocks flags; do
  # shellcheck disable=SC2086
  xklt generate --name "$name" --arithmetic "$arithmetic" --block "$blocks" $flags \
    --format-version 1 -o .
  includes+=$'\n'"#include \"$name.h\""
  h='' v='' outputs=64 bits=0
  if [[ $flags == *--*-h\ * ]]; then h=_h v=_v; fi
  if [[ $flags =~ --outputs\ ([0-9]+) ]]; then outputs=${BASH_REMATCH[1]}; fi
  if [[ $flags =~ --extra-bits\ ([0-9]+) ]]; then bits=${BASH_REMATCH[1]}; fi
  for block in ${blocks//,/ }; do
    width=${block%x*} height=${block#*x}
    guard=$'\n'"#if !defined(LONGEST) || ($width <= LONGEST && $height <= LONGEST)"$'\n'
    entry="$guard{\"$name $block\", $width, $height"
    if [[ $arithmetic == lifting ]]; then
      lifting+="$entry, ${name}_forward${block}_i32, ${name}_inverse${block}_i32},"$'\n#endif\n'
    else
      includes+="${guard}DEFINE_VARIANT($name, $block)"$'\n#endif'
      fixed+="$entry, $outputs, $bits,"
      fixed+=" (const int16_t*)${name}_matrix$width$h, (const int16_t*)${name}_matrix$height$v,"
      fixed+=" ${name}_forward${block}_i16, ${name}_inverse${block}_i16,"
      fixed+=" ${name}_forward$width${h}_i16, ${name}_inverse$width${h}_i16,"
      fixed+=" VARIANT($name, $block)},"$'\n#endif\n'
    fi
  done
done <"${1:-$(dirname "$0")/kernels.txt}"

cat >kernels.c <<END
$includes
const fixed_block fixed_blocks[] = {$fixed};
const size_t fixed_block_count = sizeof fixed_blocks / sizeof *fixed_blocks;
const lifting_block lifting_blocks[] = {$lifting};
const size_t lifting_block_count = sizeof lifting_blocks / sizeof *lifting_blocks;
END
