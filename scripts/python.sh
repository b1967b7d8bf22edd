# shellcheck shell=bash disable=SC2154
# python_environment NAME PACKAGE...: enters build/venv-NAME, which then has those PyPI packages.

python_environment() {
  local venv=$root/build/venv-$1
  shift
  if [[ $(cat "$venv/packages" 2>/dev/null) != "$*" ]]; then
    need python3-venv python3-dev
    echo "dev: installing $* into $venv" >&2
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check "$@"
    echo "$*" >"$venv/packages"
  fi
  export PATH=$venv/bin:$PATH
}

# The benchmarks' fastest peer, Intel IPP, which exists for x86-64 alone.
need_ipp() {
  [[ $(uname -m) != x86_64 ]] || (python_environment ipp ipp-static ipp-include)
}
