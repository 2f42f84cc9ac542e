# shellcheck shell=bash
# The compilers and the Trilinos builds of the CUDA and HIP back ends.

# gpu_architecture cuda|hip: prints RANKINE_ARCH, or else Kokkos's name for this machine's first GPU,
# or else that of a common one.
gpu_architecture() {
  local found=
  if [[ -n ${RANKINE_ARCH:-} ]]; then
    echo "$RANKINE_ARCH"
    return
  elif [[ $1 == cuda ]]; then
    found=$(nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null |
      grep -m 1 -xE '[0-9]+\.[0-9]') || true
    : "${found:=8.0}"
  else
    found=$(rocm_agent_enumerator 2>/dev/null | grep -m 1 -oE 'gfx[1-9][0-9a-f]+') || true
    : "${found:=gfx908}"
  fi
  case $found in
    7.0 | 7.2) echo "VOLTA${found/./}" ;;
    7.5) echo TURING75 ;;
    8.0 | 8.6) echo "AMPERE${found/./}" ;;
    8.9) echo ADA89 ;;
    9.0) echo HOPPER90 ;;
    gfx900 | gfx906 | gfx908 | gfx90a) tr '[:lower:]' '[:upper:]' <<<"vega${found#gfx}" ;;
    *) die "the bundled Kokkos is too old for this GPU ($found). Put your own Trilinos in CMAKE_PREFIX_PATH" ;;
  esac
}

# Takes the nvcc on PATH, or else NVIDIA's Python packages.
ensure_nvcc() {
  command -v nvcc >/dev/null && return
  local home=$RANKINE_CACHE/cuda-13.0
  if [[ ! -f $home/complete ]]; then
    say "installing nvcc into $home"
    install_packages python3-venv
    python3 -m venv --clear "$home"
    "$home/bin/pip" install -q --target "$home/packages" \
      {nvidia-cuda-{nvcc,crt,runtime,cccl},nvidia-nvvm}'==13.0.*'
    touch "$home/complete"
  fi
  PATH=$home/packages/nvidia/cu13/bin:$PATH
}

# Takes the hipcc on PATH, or else Debian's.
ensure_hipcc() {
  command -v hipcc >/dev/null || install_packages hipcc libamdhip64-dev rocm-device-libs
  # Without this, hipcc hands its work to nvcc wherever that is installed too.
  export HIP_PLATFORM=amd
  # Naming the target keeps hipcc from looking for a GPU.
  local architecture=${GPU_ARCH#VEGA}
  export HCC_AMDGPU_TARGET=gfx${architecture,,}
}

# Kokkos 3.4 predates CUDA 13's half type and two of its signatures. Other back ends read none of
# these files, and a second run changes nothing.
adapt_kokkos_to_cuda() {
  local cuda=$TRILINOS_SOURCE/packages/kokkos/core/src/Cuda
  [[ ! -s $cuda/Kokkos_Cuda_Half.hpp ]] || : >"$cuda/Kokkos_Cuda_Half.hpp"
  [[ $(nvcc --version) == *'release 13'* ]] || return 0
  grep -q 'cuda_node, nullptr' "$cuda/Kokkos_Cuda_Graph_Impl.hpp" && return
  sed -i 's/\(cudaMemPrefetchAsync(ptr, bytes, \)space.cuda_device(),/\1(cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}), 0,/' \
    "$cuda/Kokkos_CudaSpace.cpp"
  sed -i 's/&cuda_node, 1));/\&cuda_node, nullptr, 1));/' "$cuda/Kokkos_Cuda_Graph_Impl.hpp"
}

# Kokkos 3.4 ends at sm_86 and gfx908. Their successors need only a name and a flag, and on CUDA the
# shared memory that a block is sure to get. A second run changes nothing.
add_architectures_to_kokkos() {
  local kokkos=$TRILINOS_SOURCE/packages/kokkos
  grep -q HOPPER90 "$kokkos/cmake/kokkos_arch.cmake" && return
  sed -i 's/case 86: return 8;/case 86: case 89: case 90: return 8;/' \
    "$kokkos/core/src/Cuda/Kokkos_Cuda_BlockSize_Deduction.hpp"
  sed -i -E -e '/^(KOKKOS_ARCH_OPTION|CHECK_AMDGPU_ARCH)\(VEGA908/{p;s/908/90a/g;s/VEGA90a/VEGA90A/;}' \
    -e '/^(KOKKOS_ARCH_OPTION|CHECK_CUDA_ARCH)\(AMPERE86/{p;s/AMPERE86/ADA89/;s/sm_86/sm_89/;p;s/ADA89/HOPPER90/;s/sm_89/sm_90/;}' \
    -e 's/IF \(KOKKOS_ARCH_AMPERE80 OR/& KOKKOS_ARCH_ADA89 OR KOKKOS_ARCH_HOPPER90 OR/' \
    "$kokkos/cmake/kokkos_arch.cmake"
}

# use_gpu cuda|hip: installs the compiler, and sets GPU_ARCH, GPU_COMPILER and GPU_OPTIONS, the
# options that Trilinos needs on top of those for OpenMP.
use_gpu() {
  GPU_ARCH=$(gpu_architecture "$1")
  unpack_trilinos
  add_architectures_to_kokkos
  if [[ $1 == cuda ]]; then
    ensure_nvcc
    adapt_kokkos_to_cuda
    GPU_COMPILER=$TRILINOS_SOURCE/packages/kokkos/bin/nvcc_wrapper
    # The wrapper's own default is an architecture that nvcc no longer knows.
    sed -i 's/^default_arch="sm_35"/default_arch="sm_80"/' "$GPU_COMPILER"
    GPU_OPTIONS=(-DTPL_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA{,_LAMBDA,_CONSTEXPR}"=ON"
      -DKokkos_ENABLE_CUDA_UVM=OFF -DTpetra_ENABLE_CUDA_UVM=OFF -DTpetra_INST_CUDA=ON
      -DTPL_ENABLE_CU{BLAS,SPARSE,SOLVER}"=OFF" -DKokkosKernels_ENABLE_TPL_CU{BLAS,SPARSE}"=OFF"
      -DTrilinos_ENABLE_TpetraTSQR=OFF -DKokkosKernels_INST_MEMSPACE_CUDA{,UVM}SPACE=OFF)
  else
    ensure_hipcc
    GPU_COMPILER=$(command -v hipcc)
    # hipcc cannot compile OpenMP and HIP in one file, so the host runs on Kokkos Serial.
    GPU_OPTIONS=(-DKokkos_ENABLE_HIP=ON -DTpetra_INST_HIP=ON -DTrilinos_ENABLE_TpetraTSQR=OFF
      -D{Trilinos_ENABLE_OpenMP,Kokkos_ENABLE_OPENMP}"=OFF" -D{Kokkos_ENABLE,Tpetra_INST}_SERIAL=ON
      -DKokkosKernels_INST_MEMSPACE_HIPSPACE=OFF)
  fi
  GPU_OPTIONS+=("-DKokkos_ARCH_$GPU_ARCH=ON" "-DCMAKE_CXX_COMPILER=$GPU_COMPILER"
    -DCMAKE_CXX_EXTENSIONS=OFF -DMPI_USE_COMPILER_WRAPPERS=OFF
    "-DTPL_MPI_INCLUDE_DIRS=$(mpicc --showme:incdirs | tr ' ' ';')"
    "-DTPL_MPI_LIBRARIES=$(mpicc --showme:libdirs | cut -d ' ' -f 1)/libmpi.so"
    "-DCMAKE_CXX_FLAGS=$TRILINOS_FLAGS -DOMPI_SKIP_MPICXX $(mpicc --showme:compile)")
}
