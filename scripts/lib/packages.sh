# shellcheck shell=bash
# Where compilers and libraries come from: the system's apt, conda-forge, or the user.

SYSTEM_PACKAGES=(build-essential cmake ninja-build ccache dpkg-dev perl python3 git file
  libopenblas-serial-dev libopenmpi-dev openmpi-bin libgmsh-dev libvtk9-dev libeigen3-dev
  libtomlplusplus-dev libcli11-dev libfmt-dev nlohmann-json3-dev libgtest-dev libgmock-dev
  libbenchmark-dev libmetis-dev libmumps-dev libcgns-dev)

# The environment that the scripts make. A change to its list of packages gives a new one.
conda_home() { echo "$RANKINE_CACHE/conda-$(cksum <"$RANKINE_ROOT/environment.yml" | cut -d ' ' -f 1)"; }

# Prints the folder of the TrilinosConfig.cmake that the environment names, in the order of CMake.
find_own_trilinos() {
  local variable prefix config prefixes
  for variable in Trilinos_ROOT TRILINOS_ROOT Trilinos_DIR CMAKE_PREFIX_PATH; do
    IFS=':;' read -ra prefixes <<<"${!variable:-}"
    for prefix in "${prefixes[@]}"; do
      for config in "$prefix"{,/lib*/cmake/Trilinos,/lib/*/cmake/Trilinos}/TrilinosConfig.cmake; do
        [[ -f $config ]] && dirname "$config" && return
      done
    done
    [[ -z ${!variable:-} || $variable == CMAKE_PREFIX_PATH ]] ||
      die "$variable is '${!variable}', which holds no TrilinosConfig.cmake. Correct it, or unset it"
  done
  return 1
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# sudo may ask for a password here, and then remembers it.
can_be_root() {
  ((EUID == 0)) || { command -v sudo >/dev/null && { sudo -n true 2>/dev/null || sudo true; }; }
}

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

missing_packages() {
  local package
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || echo "$package"
  done
}

# Whether the active conda environment is one that the user made from environment.yml.
in_own_conda() {
  [[ -f ${CONDA_PREFIX:-}/conda-meta/history && -x $CONDA_PREFIX/bin/g++ && -f $CONDA_PREFIX/include/gmsh.h ]]
}

create_conda() {
  local tool home=$1
  tool=$(command -v "${MAMBA_EXE:-micromamba}" micromamba mamba "${CONDA_EXE:-conda}" | head -n 1) || true
  if [[ -z $tool ]]; then
    local remedy="Put micromamba, mamba or conda on PATH, which needs no root, and run this again"
    ! has_apt || remedy+=". Or have an administrator run: apt-get install $(missing_packages "${SYSTEM_PACKAGES[@]}" | xargs)"
    die "Rankine needs compilers and libraries, and cannot install them as root here. $remedy"
  fi
  mkdir -p "$RANKINE_CACHE"
  (
    flock 9 # Two checkouts may share the cache.
    [[ ! -f $home/complete ]] || exit 0
    rm -rf "$home"
    with_progress "installing conda-forge's packages (about 600 MB)" "$RANKINE_CACHE/packages.log" \
      env {CONDA,MAMBA}_ALWAYS_YES=true "$tool" env create -p "$home" -f "$RANKINE_ROOT/environment.yml"
    touch "$home/complete"
  ) 9>"$home.lock"
}

use_conda() {
  if ! in_own_conda; then
    local home
    home=$(conda_home)
    [[ -f $home/complete ]] || create_conda "$home"
    export CONDA_PREFIX=$home
  fi
  export PATH=$CONDA_PREFIX/bin:$PATH CC=$CONDA_PREFIX/bin/gcc CXX=$CONDA_PREFIX/bin/g++
  export CMAKE_PREFIX_PATH=$CONDA_PREFIX${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
}

# Sets RANKINE_PACKAGES to own, apt or conda unless the user has, and enters conda's environment.
choose_packages() {
  if [[ -n ${RANKINE_PACKAGES:-} ]]; then
    :
  elif find_own_trilinos >/dev/null; then
    RANKINE_PACKAGES=own
  elif in_own_conda || ! has_apt; then
    RANKINE_PACKAGES=conda
  elif [[ -z $(missing_packages "${SYSTEM_PACKAGES[@]}") ]]; then
    RANKINE_PACKAGES=apt
  elif [[ ! -f $(conda_home)/complete ]] && can_be_root; then
    RANKINE_PACKAGES=apt
  else
    RANKINE_PACKAGES=conda
  fi
  export RANKINE_PACKAGES
  case $RANKINE_PACKAGES in
    own) ;;
    apt) has_apt || die "RANKINE_PACKAGES is apt, and this system has no apt-get. Unset it" ;;
    conda) use_conda ;;
    *) die "RANKINE_PACKAGES is '$RANKINE_PACKAGES'. Set it to apt, conda or own, or unset it" ;;
  esac
}

# Installs those of the named packages of the system that are missing, if it is the one to use.
install_packages() {
  choose_packages
  [[ $RANKINE_PACKAGES == apt ]] || return 0
  local missing log=$RANKINE_CACHE/packages.log
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0
  can_be_root || die "some packages are missing, and only root can install them. Have an administrator" \
    "run 'apt-get install ${missing[*]}', or set RANKINE_PACKAGES=conda"
  mkdir -p "$RANKINE_CACHE"
  local apt=(as_root env DEBIAN_FRONTEND=noninteractive)
  # An interrupted installation leaves packages unconfigured, and apt then refuses to start.
  logged "$log" "${apt[@]}" dpkg --configure -a
  "${apt[@]}" apt-get update -q >"$log" 2>&1 || say "some package lists did not update; trying with the rest"
  with_progress "installing ${#missing[@]} of the system's packages" "$log" \
    "${apt[@]}" apt-get install -q -y --no-install-recommends -o APT::Status-Fd=1 "${missing[@]}"
}

# The same for packages that only some tests use. It leaves out those that cannot be had.
install_if_offered() {
  choose_packages
  [[ $RANKINE_PACKAGES == apt && -n $(missing_packages "$@") ]] && can_be_root || return 0
  local package offered=() asked=$RANKINE_CACHE/asked-apt
  # What this system does not offer stays missing, so its lists are fetched only once a day.
  if [[ -z $(find "$asked" -mtime 0 2>/dev/null) ]] && as_root apt-get update -q >/dev/null 2>&1; then
    mkdir -p "$RANKINE_CACHE" && touch "$asked"
  fi
  for package in "$@"; do
    [[ $(LC_ALL=C apt-cache policy "$package") != *Candidate:\ [0-9]* ]] || offered+=("$package")
  done
  install_packages "${offered[@]}"
}
