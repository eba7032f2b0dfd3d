# liboscquad, shared and static, from one set of objects.
file(GLOB sources CONFIGURE_DEPENDS *.c numerics/*.c)
add_library(oscquad_objects OBJECT ${sources})
set_target_properties(oscquad_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(oscquad_objects PRIVATE . include)
target_compile_definitions(oscquad_objects PRIVATE OQ_VERSION="${PROJECT_VERSION}")
target_link_libraries(oscquad_objects PRIVATE oscquad_dep::lapacke)

# Plain paths and names, so that a program in C or C++ alone can link the static library.
set(needs ${OSCQUAD_lapacke_LIBRARY} ${OSCQUAD_openblas_LIBRARY} m)
set(OSCQUAD_PRIVATE_LIBS lapacke openblas m)
set(OSCQUAD_PRIVATE_LIBS ${OSCQUAD_PRIVATE_LIBS} PARENT_SCOPE)

add_library(oscquad_shared SHARED $<TARGET_OBJECTS:oscquad_objects>)
add_library(oscquad_static STATIC $<TARGET_OBJECTS:oscquad_objects>)
foreach(library oscquad_shared oscquad_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME oscquad)
  target_link_libraries(${library} PRIVATE ${needs})
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
set_target_properties(oscquad_shared PROPERTIES
  EXPORT_NAME oscquad VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(oscquad_static PROPERTIES EXPORT_NAME static)
add_library(oscquad::oscquad ALIAS oscquad_shared)
add_library(oscquad::static ALIAS oscquad_static)
