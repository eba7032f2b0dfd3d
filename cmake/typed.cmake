# liboscquad-typed, shared and static, from one set of objects. The command and Python link those.
oscquad_require(mpc mpc.h libmpc-dev)
oscquad_require(mpfr mpfr.h libmpfr-dev)
oscquad_require(gmp gmp.h libgmp-dev)
oscquad_require(flint flint/flint.h libflint-dev)
set(needs flint mpc mpfr gmp)
if(NOT EXISTS ${OSCQUAD_flint_INCLUDE}/flint/acb_poly.h) # before FLINT 3, Arb is a library apart
  find_library(OSCQUAD_flint-arb_LIBRARY NAMES flint-arb arb)
  oscquad_require(flint-arb acb_poly.h libflint-arb-dev)
  list(PREPEND needs flint-arb)
endif()
include(cmake/versions.cmake)

file(GLOB sources CONFIGURE_DEPENDS formula/*.c problem/*.c problem/ends/*.c problem/terms/*.c
     reference/*.c typed/*.c)
add_library(oscquad_typed_objects OBJECT ${sources} io/failure.c)
set_target_properties(oscquad_typed_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(oscquad_typed_objects PUBLIC ${PROJECT_SOURCE_DIR} methods
  methods/include typed/include)
# POSIX.1-2008 and no more: a call of anything else does not compile.
target_compile_definitions(oscquad_typed_objects PUBLIC _XOPEN_SOURCE=700)
target_compile_options(oscquad_typed_objects PUBLIC
  $<$<COMPILE_LANGUAGE:C>:-Werror=implicit-function-declaration>)
# GCC 12 mistakes the sizes of Arb's one-element array types.
target_compile_options(oscquad_typed_objects PUBLIC
  "$<$<C_COMPILER_ID:GNU>:-Wno-stringop-overread;-Wno-stringop-overflow>")
list(TRANSFORM needs PREPEND oscquad_dep:: OUTPUT_VARIABLE dependencies)
target_link_libraries(oscquad_typed_objects PUBLIC ${dependencies} pthread m)
set(objects $<TARGET_OBJECTS:oscquad_typed_objects>)

# liboscquad does not export its threads, so the shared library has a copy. It is never unloaded,
# since a thread that has used it frees Arb's caches when it ends.
add_library(oscquad_typed_shared SHARED ${objects} $<TARGET_OBJECTS:oscquad_threads>)
target_link_options(oscquad_typed_shared PRIVATE LINKER:-z,nodelete)

# An archive cannot hide a name that two of its members share. So it has one member, of machine code.
set_target_properties(oscquad_typed_objects PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
target_compile_options(oscquad_typed_objects PRIVATE -fno-lto)
add_custom_command(OUTPUT typed.o
  COMMAND ${CMAKE_LINKER} -r ${objects} -o typed.o
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden typed.o
  DEPENDS oscquad_typed_objects ${objects} COMMAND_EXPAND_LISTS VERBATIM)
add_library(oscquad_typed_static STATIC typed.o)

oscquad_name_links(links OSCQUAD_TYPED_PRIVATE_LIBS ${needs})
foreach(kind shared static)
  set_target_properties(oscquad_typed_${kind} PROPERTIES OUTPUT_NAME oscquad-typed LINKER_LANGUAGE C)
  target_link_libraries(oscquad_typed_${kind} PUBLIC oscquad_${kind} PRIVATE ${links})
  target_include_directories(oscquad_typed_${kind} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/typed/include>)
endforeach()
set_target_properties(oscquad_typed_shared PROPERTIES EXPORT_NAME typed VERSION ${PROJECT_VERSION}
  SOVERSION ${OSCQUAD_SOVERSION} INSTALL_RPATH $ORIGIN)
set_target_properties(oscquad_typed_static PROPERTIES EXPORT_NAME typed_static)
add_library(oscquad::typed ALIAS oscquad_typed_shared)
add_library(oscquad::typed_static ALIAS oscquad_typed_static)
