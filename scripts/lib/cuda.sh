# shellcheck shell=bash
# What compiling kernels for CUDA needs: nvcc, and Kokkos's headers set up for that back end.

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

# ensure_cuda_headers ARCHITECTURE: sets CUDA_HEADERS to a folder that goes before Trilinos's own.
# They are enough to compile; linking would need Kokkos's library built for CUDA too.
ensure_cuda_headers() {
  CUDA_HEADERS=$TRILINOS_HOME/cuda-headers-$1
  [[ -d $CUDA_HEADERS ]] && return
  unpack_trilinos
  local partial=$CUDA_HEADERS.partial host=$TRILINOS_HOME/openmp/include name
  rm -rf "$partial"
  cp -r "$TRILINOS_SOURCE/packages/kokkos/core/src" "$partial"
  cp "$host"/KokkosCore_{config.h,Config_*.hpp} "$partial"
  for name in ENABLE_CUDA ENABLE_CUDA_LAMBDA ENABLE_CUDA_CONSTEXPR "ARCH_$1" "ARCH_${1%%[0-9]*}"; do
    echo "#define KOKKOS_$name"
  done >>"$partial/KokkosCore_config.h"
  echo '#include <decl/Kokkos_Declare_CUDA.hpp>' >>"$partial/KokkosCore_Config_DeclareBackend.hpp"
  echo '#include <fwd/Kokkos_Fwd_CUDA.hpp>' >>"$partial/KokkosCore_Config_FwdBackend.hpp"
  echo '#include <setup/Kokkos_Setup_Cuda.hpp>' >>"$partial/KokkosCore_Config_SetupBackend.hpp"
  # Kokkos 3.4 predates CUDA 13's half type and one of its signatures.
  : >"$partial/Cuda/Kokkos_Cuda_Half.hpp"
  [[ $(nvcc --version) != *'release 13'* ]] || sed -i 's/&cuda_node, 1));/\&cuda_node, nullptr, 1));/' \
    "$partial/Cuda/Kokkos_Cuda_Graph_Impl.hpp"
  mv "$partial" "$CUDA_HEADERS"
}
