# Writes files as C++ literals, so that the program needs no installed ones.

# The shipped inputs, for `rankine init`, as map entries.
file(GLOB inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/inputs/*.*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${inputs})
set(entries "")
foreach(input IN LISTS inputs)
  get_filename_component(name ${input} NAME)
  file(READ ${input} text)
  string(APPEND entries "{\"${name}\", R\"input(${text})input\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/inputs.inc CONTENT "@entries@" @ONLY)

foreach(name viewer scene)
  set(script ${PROJECT_SOURCE_DIR}/src/formats/${name}.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
  file(READ ${script} text)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${name}.inc CONTENT "R\"script(@text@)script\"" @ONLY)
endforeach()

# The CGNS library is loaded when it is needed, by the name that holds its version.
if(CGNS_LIBRARY)
  file(REAL_PATH ${CGNS_LIBRARY} cgns)
endif()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/cgns_library.inc CONTENT [["@cgns@"]] @ONLY)
