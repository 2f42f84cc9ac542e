# shellcheck shell=bash
# Paths and helpers that every script shares. Source this file; do not run it.

RANKINE_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
RANKINE_CACHE=${RANKINE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/rankine}
RANKINE_PRESET=${RANKINE_PRESET:-openmp}
case $RANKINE_PRESET in
  openmp | ci) RANKINE_BUILD=$RANKINE_ROOT/build ;;
  *) RANKINE_BUILD=$RANKINE_ROOT/build-$RANKINE_PRESET ;;
esac
export RANKINE_ROOT RANKINE_CACHE RANKINE_PRESET RANKINE_BUILD

say() { printf '[rankine] %s\n' "$*" >&2; }

die() {
  say "error: $*"
  exit 1
}

# Parallel compile jobs: one a core, and one for each 3 GB of memory at most.
build_jobs() {
  local cores memory
  cores=$(nproc)
  memory=$(awk '/MemTotal/ {print int($2 / 3000000)}' /proc/meminfo)
  ((memory >= 1)) || memory=1
  echo "${RANKINE_JOBS:-$((cores < memory ? cores : memory))}"
}

# Puts a Python with the lint and plotting packages first on PATH. It lives in the cache.
use_python_tools() {
  local tools=$RANKINE_CACHE/python-tools-3
  if [[ ! -f $tools/complete ]]; then
    install_packages python3-venv
    python3 -m venv --clear "$tools"
    "$tools/bin/pip" install -q ruff==0.6.9 mypy==1.11.2 matplotlib==3.9.2 numpy==2.1.2 \
      clang-tidy==23.1.7 >&2
    touch "$tools/complete"
  fi
  PATH=$tools/bin:$PATH
}

# logged LOG COMMAND...: runs a command quietly, and shows the end of its output if it fails.
logged() {
  local log=$1
  shift
  "$@" >"$log" 2>&1 && return
  tail -n 40 "$log" >&2
  die "'$1' failed; its whole output is in $log"
}

# with_progress STAGE LOG COMMAND...: the same, and shows how far ninja or apt has come. A terminal
# gets one line that is rewritten, and a file a line for each tenth.
with_progress() {
  local stage=$1 log=$2 line percent shown=0
  shift 2
  say "$stage"
  "$@" 2>&1 | tee "$log" | {
    while IFS= read -r line; do
      if [[ $line =~ ^\[([0-9]+)/([0-9]+)\]\ [^R] ]]; then
        percent=$((100 * BASH_REMATCH[1] / BASH_REMATCH[2]))
      elif [[ $line =~ ^pmstatus:.*:([0-9]+)\.[0-9]*: ]]; then
        percent=${BASH_REMATCH[1]}
      else
        continue
      fi
      if [[ -t 2 ]]; then
        printf '\r[rankine]   %d%% ' "$percent" >&2
      elif ((percent / 10 > shown / 10)); then
        say "  $percent%"
      fi
      shown=$percent
    done
    [[ ! -t 2 ]] || printf '\r\033[K' >&2
  } && return
  { grep -m 1 -A 60 '^FAILED' "$log" || tail -n 40 "$log"; } >&2
  die "$stage failed; the whole output is in $log"
}

# Compiler output is cached outside the checkout, by relative path, so a new clone builds quickly.
export CCACHE_DIR=${CCACHE_DIR:-$RANKINE_CACHE/ccache} CCACHE_BASEDIR=$RANKINE_ROOT
# These spare each file a run of the preprocessor, and a hash of the precompiled header.
export CCACHE_DEPEND=1 CCACHE_INODECACHE=1
export CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime

# shellcheck source=scripts/lib/packages.sh
source "$RANKINE_ROOT/scripts/lib/packages.sh"
