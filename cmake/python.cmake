# The Python package, importable from python/ in the build folder.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
file(GLOB sources CONFIGURE_DEPENDS python/*.c)
Python_add_library(oscquad_python MODULE WITH_SOABI ${sources})
target_link_libraries(oscquad_python PRIVATE oscquad::typed_static)
set_target_properties(oscquad_python PROPERTIES
  OUTPUT_NAME _core C_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/oscquad)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} python/oscquad/*.py)
foreach(module IN LISTS modules)
  configure_file(${module} ${module} COPYONLY)
endforeach()
