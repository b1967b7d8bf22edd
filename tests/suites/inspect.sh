#!/usr/bin/env bash
# The formats of `xklt inspect` in the programs that read them: pdflatex, Chromium and SymPy.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
need texlive-latex-base chromium fonts-lmodern graphviz
python_environment inspect sympy

build test xklt-command
PATH=$root/build/test/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "inspect: $*" >&2
  exit 1
}

# One run of pdflatex must do, with nothing beyond the margins and no character left out.
compiles() {
  xklt inspect "$@" --format latex -o page.tex
  pdflatex -interaction=nonstopmode -halt-on-error page.tex >/dev/null ||
    fail "pdflatex refuses $*: $(grep -A 5 '^!' page.log)"
  ! grep -E 'Overfull|Missing character|Warning' page.log || fail "pdflatex finds fault with $*"
  rm page.*
}

compiles -n 1-12,256
compiles -n 1-12,24,31 --form paper --variable nu
compiles -n 1-9,16,33,100 --form paper --rho -0.95 --variable nu
compiles -n 1-9,24,100 --kind residual --form paper --rho 1
compiles -n 4,9,12 --kind residual-reversed --rho 1e-300 --variable nu
compiles -n 2-9,40 --form after-dct --rho 0 --digits 1
compiles -n 1-7,14 --kind free --form paper
compiles -n 2-10 --ends 0.3,-0.3 --from dst-vii
compiles -n 4,8,16 --rho 0.9 --arithmetic fixed
compiles -n 5,8 --rho 0.9 --form paper --tolerance 0.1 --scaled --outputs 3
compiles -n 1-9,16,40 --ar 1.2,-0.8
printf "1.2345678901234567 0.31 0\n0.31 2 1e-9\n0 1e-9 0.12345678901234567\n" >r.txt
compiles -n 3 --covariance r.txt --form after-dct
for digits in 17 33 60 1000; do compiles -n 4,9 --form paper --rho 0.123456789 --digits $digits; done
echo "inspect: pdflatex compiles every document"

# loads WIDTH FLAG...: the script at the page's end puts its verdict in the title.
loads() {
  xklt inspect "${@:2}" --format html -o page.html
  echo "<script>$(cat "$root/tests/inspect/layout.js")</script>" >>page.html
  # Chromium's sandbox cannot start as root, nor in most containers.
  timeout 120 chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
    --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$work/profile" \
    --window-size="$1,900" --dump-dom "file://$work/page.html" >dom 2>log ||
    fail "Chromium does not load ${*:2}: $(tail -n 5 log)"
  grep -q '<title>sound</title>' dom || fail "${*:2}: $(grep -m 1 '<title>' dom)"
}

loads 1000 -n 1,2,4,7-9 --form paper --variable nu
loads 600 -n 4,7-9,40 --rho -0.95
loads 1000 -n 3,9 --kind residual --rho 1e-100 --digits 200
loads 600 -n 4,5 --kind free --form paper
loads 600 -n 7,8,16 --ar 1.2,-0.8
echo "inspect: Chromium lays out every page"

python "$root/tests/inspect/read_with_sympy.py"
echo "inspect: SymPy confirms the radicals and the Galois groups"
