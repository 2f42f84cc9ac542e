# Finds what Rankine builds on, and wraps Kokkos and Trilinos as the target rankine_trilinos.

# Trilinos comes from Trilinos_DIR, CMAKE_PREFIX_PATH or the cache of scripts/setup. System folders
# are left out, because Debian's binary Trilinos has only the Serial back end.
set(cache "$ENV{HOME}/.cache/rankine")
if(DEFINED ENV{RANKINE_CACHE})
  set(cache "$ENV{RANKINE_CACHE}")
elseif(DEFINED ENV{XDG_CACHE_HOME})
  set(cache "$ENV{XDG_CACHE_HOME}/rankine")
endif()
file(GLOB cached ${cache}/trilinos-*/openmp/complete)
list(TRANSFORM cached REPLACE "/complete$" "")
list(REVERSE cached)
find_package(Trilinos QUIET COMPONENTS Tpetra Belos Ifpack2 Amesos2 Sacado HINTS ${cached}
             NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
if(NOT Trilinos_FOUND)
  message(FATAL_ERROR "Found no Trilinos with Tpetra, Belos, Ifpack2, Amesos2 and Sacado. Run "
                      "${PROJECT_SOURCE_DIR}/scripts/setup, or put your own in CMAKE_PREFIX_PATH.")
endif()
message(STATUS "Trilinos ${Trilinos_VERSION}: ${Trilinos_DIR}")

add_library(rankine_trilinos INTERFACE)
if(TARGET Trilinos::all_selected_libs)
  target_link_libraries(rankine_trilinos INTERFACE Trilinos::all_selected_libs)
else()
  target_include_directories(rankine_trilinos SYSTEM INTERFACE ${Trilinos_INCLUDE_DIRS}
                                                               ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_libraries(rankine_trilinos INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})
endif()
if(NOT "MPI" IN_LIST Trilinos_TPL_LIST)
  message(FATAL_ERROR "The Trilinos in ${Trilinos_DIR} was built without MPI, which Rankine needs.")
endif()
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
