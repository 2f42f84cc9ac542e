# Included by the build of the bundled Trilinos. Its libraries are hundreds of small files, whose
# time is in the headers that they share. So each library is compiled as one file.
function(rankine_unite_trilinos)
  if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
    return()
  endif()
  set(libraries kokkoscore teuchoscore teuchoscomm teuchosparameterlist teuchosnumerics tpetra amesos2)
  set_target_properties(${libraries} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # These call what scripts/setup leaves out, and so must not be linked with the rest.
  file(GLOB readers packages/teuchos/comm/src/*ParameterListHelpers.cpp packages/teuchos/*/src/*InputS*.cpp)
  # Two more have names that clash with those of other files.
  set_source_files_properties(${readers} packages/kokkos/core/src/impl/Kokkos_Error.cpp
                              packages/tpetra/core/src/Tpetra_Details_printOnce.cpp
                              TARGET_DIRECTORY ${libraries} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL rankine_unite_trilinos)
