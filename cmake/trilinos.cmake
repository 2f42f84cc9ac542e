# Finds Trilinos, in the layout of any version from 13.2 on, and wraps it as rankine_trilinos. Sets
#   rankine_kokkos_library   the file of Kokkos's core, which a user's own law calls
#   rankine_teuchos_library  that of Teuchos, which Sacado may bring into such a law
#   rankine_trilinos_headers the folders of the headers that such a law includes
#   rankine_mpi_compiler     the MPI wrapper that goes with it, if one is found
#   rankine_device           cuda or hip, if Kokkos has that back end

# Trilinos comes from Trilinos_ROOT, Trilinos_DIR, CMAKE_PREFIX_PATH or the cache of scripts/setup. System folders
# are left out, because Debian's binary Trilinos has only the Serial back end.
set(cache "$ENV{HOME}/.cache/rankine")
if(DEFINED ENV{RANKINE_CACHE})
  set(cache "$ENV{RANKINE_CACHE}")
elseif(DEFINED ENV{XDG_CACHE_HOME})
  set(cache "$ENV{XDG_CACHE_HOME}/rankine")
endif()
set(kind openmp)
string(FIND "${CMAKE_CXX_COMPILER}" "$ENV{CONDA_PREFIX}/" at)
if(DEFINED ENV{CONDA_PREFIX} AND at EQUAL 0)
  get_filename_component(environment "$ENV{CONDA_PREFIX}" NAME)
  set(kind openmp-${environment})
endif()
file(GLOB cached ${cache}/trilinos-*/${kind}/complete)
list(TRANSFORM cached REPLACE "/complete$" "")
list(REVERSE cached)
find_package(Trilinos QUIET COMPONENTS Tpetra Belos Ifpack2 Amesos2 Sacado HINTS ${cached}
             NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
if(NOT Trilinos_FOUND)
  message(FATAL_ERROR "Found no Trilinos with Tpetra, Belos, Ifpack2, Amesos2 and Sacado. Run "
                      "${PROJECT_SOURCE_DIR}/scripts/setup, or set Trilinos_ROOT to your own.")
endif()
message(STATUS "Trilinos ${Trilinos_VERSION}: ${Trilinos_DIR}")
if(Trilinos_VERSION VERSION_LESS 13.2)
  message(FATAL_ERROR "Rankine needs Trilinos 13.2 or later, and ${Trilinos_DIR} has ${Trilinos_VERSION}.")
endif()

add_library(rankine_trilinos INTERFACE)
if(TARGET Trilinos::all_selected_libs)
  target_link_libraries(rankine_trilinos INTERFACE Trilinos::all_selected_libs)
else()
  target_include_directories(rankine_trilinos SYSTEM INTERFACE ${Trilinos_INCLUDE_DIRS}
                                                               ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_libraries(rankine_trilinos INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})
  # Its headers count on others to bring this one, which from GCC 13 on they do not.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    target_compile_options(rankine_trilinos INTERFACE "SHELL:-include cstdint")
  endif()
endif()

# Two MPIs cannot meet in one program. Trilinos names its own as its compiler or by its launcher, or
# else it has come from the same package manager.
get_filename_component(name "${Trilinos_CXX_COMPILER}" NAME)
if(name MATCHES "^mpi" AND EXISTS "${Trilinos_CXX_COMPILER}")
  set(rankine_mpi_compiler ${Trilinos_CXX_COMPILER})
else()
  get_filename_component(beside "${Trilinos_MPI_EXEC}" DIRECTORY)
  find_program(rankine_mpi_compiler NAMES mpicxx mpic++ NAMES_PER_DIR NO_DEFAULT_PATH NO_CACHE
               PATHS ${beside} ${Trilinos_DIR}/../../../bin)
endif()

# From version 14 on, the names of the libraries are interface targets, the folders are known only
# to the targets behind them, and Kokkos may be installed elsewhere. So this visits them all.
function(rankine_inspect_trilinos)
  set(folders ${Trilinos_INCLUDE_DIRS})
  set(pending rankine_trilinos)
  while(pending)
    list(POP_FRONT pending target)
    string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" target "${target}")
    if(NOT TARGET "${target}" OR target IN_LIST visited)
      continue()
    endif()
    list(APPEND visited ${target})
    get_property(more TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
    get_property(own TARGET ${target} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
    get_property(type TARGET ${target} PROPERTY TYPE)
    list(APPEND pending ${more})
    list(APPEND folders ${own})
    if(target MATCHES "(kokkos|teuchos)core$" AND NOT type STREQUAL INTERFACE_LIBRARY)
      get_target_property(file ${target} LOCATION)
      set(rankine_${CMAKE_MATCH_1}_library ${file} PARENT_SCOPE)
    endif()
  endwhile()

  foreach(header Teuchos_config.h KokkosCore_config.h Sacado_config.h)
    find_path(home ${header} PATHS ${folders} NO_DEFAULT_PATH NO_CACHE)
    if(NOT home)
      message(FATAL_ERROR "The Trilinos in ${Trilinos_DIR} has no ${header}.")
    endif()
    get_filename_component(home ${home} ABSOLUTE)
    list(APPEND homes ${home})
    file(STRINGS ${home}/${header} lines REGEX "^#define")
    string(APPEND defined "${lines};")
    unset(home)
  endforeach()
  list(REMOVE_DUPLICATES homes)
  set(rankine_trilinos_headers ${homes} PARENT_SCOPE)
  if(NOT defined MATCHES "#define HAVE_(TEUCHOS_)?MPI *;")
    message(FATAL_ERROR "The Trilinos in ${Trilinos_DIR} was built without MPI, which Rankine needs.")
  endif()
  if(defined MATCHES "#define KOKKOS_ENABLE_(CUDA|HIP) *;")
    string(TOLOWER ${CMAKE_MATCH_1} device)
  endif()
  set(rankine_device "${device}" PARENT_SCOPE)
endfunction()
rankine_inspect_trilinos()

# A program with its own law needs the one Kokkos that the shared library `target` uses. A static one
# goes into it whole, and a shared one is passed on.
function(rankine_share_kokkos target)
  if(NOT rankine_kokkos_library MATCHES "\\.a$")
    target_link_libraries(${target} INTERFACE ${rankine_kokkos_library} ${rankine_teuchos_library})
  elseif(NOT rankine_device STREQUAL cuda)
    # nvcc moves linker options behind the archives, where this one would add their objects twice.
    target_link_options(${target} PRIVATE
                        "LINKER:--whole-archive,${rankine_kokkos_library},--no-whole-archive")
  endif()
endfunction()
