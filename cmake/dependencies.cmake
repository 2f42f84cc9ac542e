# Finds what Rankine builds on.

include(${CMAKE_CURRENT_LIST_DIR}/trilinos.cmake)
if(RANKINE_GPU AND NOT RANKINE_GPU STREQUAL rankine_device)
  message(FATAL_ERROR "The Trilinos in ${Trilinos_DIR} has no ${RANKINE_GPU} back end.")
endif()
set(RANKINE_GPU "${rankine_device}")
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
target_link_libraries(rankine_trilinos INTERFACE MPI::MPI_CXX)
if(NOT RANKINE_GPU STREQUAL hip)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(rankine_trilinos INTERFACE OpenMP::OpenMP_CXX)
endif()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
# Threads belong to Kokkos. Eigen's matrices here are small, and its own vector code draws
# false warnings from GCC 12 on processors with AVX-512.
set_property(TARGET Eigen3::Eigen APPEND PROPERTY INTERFACE_COMPILE_DEFINITIONS
             EIGEN_DONT_PARALLELIZE EIGEN_DONT_VECTORIZE)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(VTK REQUIRED QUIET COMPONENTS CommonCore CommonDataModel IOXML)

foreach(name gmsh metis)
  string(TOUPPER ${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${name}.h REQUIRED)
  find_library(${prefix}_LIBRARY ${name} REQUIRED)
  add_library(rankine_${name} INTERFACE)
  target_include_directories(rankine_${name} SYSTEM INTERFACE ${${prefix}_INCLUDE_DIR})
  target_link_libraries(rankine_${name} INTERFACE ${${prefix}_LIBRARY})
endforeach()
find_path(CGNS_INCLUDE_DIR cgns_io.h REQUIRED)
find_library(CGNS_LIBRARY NAMES ${CMAKE_SHARED_LIBRARY_PREFIX}cgns${CMAKE_SHARED_LIBRARY_SUFFIX} REQUIRED)
