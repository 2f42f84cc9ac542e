# shellcheck shell=bash
# Builds the part of Trilinos that Rankine uses, from its source, into the cache.
# Each step leaves a marker or is incremental, so an interrupted build resumes.

TRILINOS_VERSION=13.2.0
TRILINOS_SHA256=0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90
# Raise when a change below makes cached builds unfit.
TRILINOS_RECIPE=1
TRILINOS_HOME=$RANKINE_CACHE/trilinos-$TRILINOS_VERSION-r$TRILINOS_RECIPE
TRILINOS_URL=https://github.com/trilinos/Trilinos/archive/refs/tags/trilinos-release-${TRILINOS_VERSION//./-}.tar.gz
TRILINOS_TARBALL=$RANKINE_CACHE/trilinos_$TRILINOS_VERSION.orig.tar.gz
TRILINOS_SOURCE=$TRILINOS_HOME/source
# It counts on other headers to bring this one, which from GCC 13 on they do not.
TRILINOS_FLAGS="-w -include cstdint"

trilinos_tarball_is_whole() {
  [[ -f $TRILINOS_TARBALL ]] && sha256sum --status -c <<<"$TRILINOS_SHA256  $TRILINOS_TARBALL"
}

# apt_source [SUITE]: downloads through a private apt state, whose deb-src entries mirror the system's
# deb entries, or name that suite of the same mirrors. The checksum vouches for what comes.
apt_source() {
  local state=$RANKINE_CACHE/apt file version
  rm -rf "$state"
  mkdir -p "$state"/{parts,lists/partial,cache,download}
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list; do
    [[ ! -f $file ]] || sed -n 's/^\s*deb\s/deb-src /p' "$file" >>"$state/parts/system.list"
  done
  for file in /etc/apt/sources.list.d/*.sources; do
    [[ ! -f $file ]] || sed 's/^Types:.*/Types: deb-src/' "$file" >"$state/parts/${file##*/}"
  done
  if (($#)); then
    cat "$state"/parts/* | grep -v '^\s*#' | grep -oE '[a-z+]+:/[^] ]+' | sort -u |
      sed "s/.*/deb-src [trusted=yes] & $1 main/" >"$state/suite.list"
    rm "$state"/parts/*
    mv "$state/suite.list" "$state/parts"
  fi
  local apt=(-q -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$state/parts"
    -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state/cache")
  # Third-party repositories often have no sources; only the download below has to succeed.
  apt-get "${apt[@]}" update || true
  version=$(apt-cache "${apt[@]}" showsrc trilinos | sed -n "s/^Version: \($TRILINOS_VERSION-.*\)/\1/p" | head -n 1)
  [[ -n $version ]] && (cd "$state/download" && apt-get "${apt[@]}" source --download-only "trilinos=$version") &&
    mv "$state/download/${TRILINOS_TARBALL##*/}" "$TRILINOS_TARBALL" && trilinos_tarball_is_whole
}

# Debian 12 has this version, and the mirrors of later Debians still serve that. Others get the release.
download_trilinos() {
  trilinos_tarball_is_whole && return
  say "downloading the source of Trilinos $TRILINOS_VERSION (166 MB)"
  local log=$RANKINE_CACHE/download.log
  if ! { has_apt && { apt_source || apt_source bookworm; }; } >"$log" 2>&1; then
    python3 -c 'import sys, urllib.request; urllib.request.urlretrieve(*sys.argv[1:])' \
      "$TRILINOS_URL" "$TRILINOS_TARBALL" >>"$log" 2>&1 || true
  fi
  rm -rf "$RANKINE_CACHE/apt"
  trilinos_tarball_is_whole ||
    die "could not get it with the right checksum; see $log. Save $TRILINOS_URL as $TRILINOS_TARBALL"
}

# Empties the sources that Rankine never links, which would take most of the build: solver
# factories, XML and YAML, tall QR, matrix files, and stubs that only parse their headers.
edit_trilinos() {
  local file
  for file in "$1"/packages/{belos,belos/tpetra,ifpack2,amesos2,teuchos/parser,tpetra/tsqr}/src/*.cpp \
    "$1"/packages/belos/tpetra/src/solvers/*.cpp "$1"/packages/tpetra/core/{ext,inout}/*.cpp \
    "$1"/packages/tpetra/core/src/{Epetra*,*FixedHashTable_*,*_convert}.cpp \
    "$1"/packages/tpetra/core/src/Tpetra_{HashTable,RowGraph,Map,Details_Transfer,Version}.cpp \
    "$1"/packages/teuchos/{core,comm}/src/Teuchos_*{UnitTest,TabularOutputter,CTimeMonitor,XML}*.cpp \
    "$1"/packages/teuchos/parameterlist/src/*{XML,YAML,Yaml,Dependenc,Condition,Function,Raw,ValidatorFactory}*.cpp; do
    [[ ! -f $file || $file =~ /(BelosTypes|Amesos2_Control|Amesos2_Util)\.cpp$ ]] || : >"$file"
  done
}

unpack_trilinos() {
  [[ -d $TRILINOS_SOURCE ]] && return
  download_trilinos
  say "unpacking Trilinos"
  local partial=$TRILINOS_SOURCE.partial
  rm -rf "$partial"
  mkdir -p "$partial"
  tar -xf "$TRILINOS_TARBALL" -C "$partial" --strip-components=1
  edit_trilinos "$partial"
  mv "$partial" "$TRILINOS_SOURCE"
}

# build_in_cache NAME SOURCE CMAKE_OPTION...: configures, builds and installs into $TRILINOS_HOME/NAME.
build_in_cache() {
  local prefix=$TRILINOS_HOME/$1 source=$2
  local build=$prefix-build
  shift 2
  mkdir -p "$build"
  if [[ ! -f $build/configured ]]; then
    say "configuring Trilinos"
    rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
    logged "$build/configure.log" cmake -S "$source" -B "$build" -G Ninja \
      -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 \
      -DBUILD_SHARED_LIBS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON "$@"
    touch "$build/configured"
  fi
  with_progress "building Trilinos, which happens once and resumes if interrupted" "$build/build.log" \
    cmake --build "$build" -j "$(build_jobs)"
  logged "$build/install.log" cmake --install "$build"
  touch "$prefix/complete"
  rm -rf "$build"
}

# The hot loops of Trilinos are templates, which Rankine compiles itself. So -O1 serves its libraries.
trilinos_options() {
  local package
  for package in Tpetra Belos Ifpack2 Amesos2 Sacado; do
    echo "-DTrilinos_ENABLE_$package=ON"
  done
  printf '%s\n' -DTrilinos_ENABLE_ALL_OPTIONAL_PACKAGES=OFF -DTrilinos_ENABLE_Fortran=OFF \
    -DTrilinos_ENABLE_EXPLICIT_INSTANTIATION=OFF -DTPL_ENABLE_MPI=ON \
    -DTrilinos_ENABLE_OpenMP=ON -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=OFF \
    -DTpetra_INST_SERIAL=OFF -DTpetra_ENABLE_DEPRECATED_CODE=OFF \
    -DKokkosKernels_ADD_DEFAULT_ETI=OFF -DKokkosKernels_INST_DOUBLE=OFF \
    -DKokkosKernels_INST_LAYOUTLEFT=OFF -DKokkosKernels_INST_ORDINAL_INT=OFF \
    -DKokkosKernels_INST_OFFSET_INT=OFF -DKokkosKernels_INST_OFFSET_SIZE_T=OFF \
    -DKokkosKernels_ENABLE_TPL_BLAS=ON -DBLAS_LIBRARY_NAMES=openblas \
    -DLAPACK_LIBRARY_NAMES=openblas -DAmesos2_ENABLE_Basker=OFF \
    "-DCMAKE_CXX_FLAGS=$TRILINOS_FLAGS" "-DCMAKE_C_FLAGS=-w" "-DCMAKE_CXX_FLAGS_RELEASE_OVERRIDE=-O1 -DNDEBUG" \
    -DCMAKE_POLICY_VERSION_MINIMUM=3.5 "-DCMAKE_PROJECT_Trilinos_INCLUDE=$RANKINE_ROOT/cmake/trilinos_unity.cmake"
  [[ $RANKINE_PACKAGES != conda ]] || printf '%s\n' "-DMPI_BASE_DIR=$CONDA_PREFIX" \
    -D{BLAS,LAPACK}"_LIBRARY_DIRS=$CONDA_PREFIX/lib"
}

# ensure_trilinos NAME [CMAKE_OPTION...]: leaves a build in $TRILINOS_HOME/NAME, with OpenMP and MPI
# unless the options say otherwise.
ensure_trilinos() {
  local name=$1
  [[ -f $TRILINOS_HOME/$name/complete ]] && return
  mkdir -p "$TRILINOS_HOME"
  (
    flock 9 # Two checkouts may share the cache.
    [[ -f $TRILINOS_HOME/$name/complete ]] && exit
    unpack_trilinos
    mapfile -t common < <(trilinos_options)
    build_in_cache "$name" "$TRILINOS_SOURCE" "${common[@]}" "${@:2}"
  ) 9>"$TRILINOS_HOME/$name.lock"
}
