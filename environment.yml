# All that Rankine builds on, for any Linux and with no root. The scripts create it by themselves where
# they cannot use the system's packages; see docs/building.md.
name: rankine
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc
  - gxx
  - binutils
  - cmake>=3.23
  - ninja
  - ccache
  - git
  - perl
  - python>=3.11
  - openmpi>=4.1.5
  - openssh  # Its mpirun does not start without one.
  - openblas
  - gmsh>=4.11
  - libgl  # Gmsh links it, and a node of a cluster may have none.
  - vtk>=9.1
  # VTK's CMake files look for these.
  - expat
  - tbb-devel
  - xz
  - zlib
  - cgns
  - metis
  - eigen>=3.4
  - fmt
  - tomlplusplus
  - nlohmann_json
  - cli11
  - libiconv
  - gtest
  - gmock
  - benchmark
