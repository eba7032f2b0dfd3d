# liboscquad, shared and static, from one set of objects.
if(CMAKE_CROSSCOMPILING)
  # The tables' generator must run here. Its output is hexadecimal doubles, good for any target.
  find_program(OSCQUAD_HOST_CC NAMES cc gcc clang NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  set(here ${CMAKE_CURRENT_SOURCE_DIR})
  add_custom_command(OUTPUT tables.c
    COMMAND ${OSCQUAD_HOST_CC} -std=c11 -I${here} -I${here}/include ${here}/tools/make_tables.c
            ${here}/numerics/bessel.c -o make_tables -lm
    COMMAND ./make_tables tables.c
    DEPENDS tools/make_tables.c auto/fit/tables.h auto/transform/gridding.h
            numerics/bessel.c numerics/bessel_tables.h numerics/ooura_mori.h VERBATIM)
else()
  add_executable(oscquad_make_tables tools/make_tables.c numerics/bessel.c)
  target_include_directories(oscquad_make_tables PRIVATE . include)
  target_link_libraries(oscquad_make_tables PRIVATE m)
  add_custom_command(OUTPUT tables.c COMMAND oscquad_make_tables tables.c DEPENDS oscquad_make_tables)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c numerics/*.c auto/*.c auto/fit/*.c auto/forms/*.c
     auto/transform/*.c auto/plan/*.c auto/closures/*.c reduce/*.c sweep/*.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/threads.c)
add_library(oscquad_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/tables.c)
add_library(oscquad_threads OBJECT threads.c)
set_target_properties(oscquad_objects oscquad_threads PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(oscquad_objects PRIVATE . include)
target_include_directories(oscquad_threads PRIVATE . include)
target_compile_definitions(oscquad_objects PRIVATE OQ_VERSION="${PROJECT_VERSION}")
target_link_libraries(oscquad_objects PRIVATE oscquad_dep::lapacke)

# For sched_getaffinity, where there is one.
target_compile_definitions(oscquad_threads PRIVATE _GNU_SOURCE)

set(needs lapacke openblas)

# Only these two files use the wider instructions, and a plan checks for them at run time.
find_library(OSCQUAD_sleef_LIBRARY sleef)
if(OSCQUAD_SIMD AND OSCQUAD_sleef_LIBRARY AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  oscquad_require(sleef sleef.h libsleef-dev)
  target_sources(oscquad_objects PRIVATE auto/plan/x86/sweep_avx2.c auto/plan/x86/sweep_avx512.c)
  set_source_files_properties(auto/plan/x86/sweep_avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(auto/plan/x86/sweep_avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma")
  target_compile_definitions(oscquad_objects PRIVATE OQ_HAVE_X86_SWEEPS)
  target_link_libraries(oscquad_objects PRIVATE oscquad_dep::sleef)
  list(APPEND needs sleef)
else()
  message(STATUS "oscquad: sweeps use portable code only (the vector code needs x86-64 and SLEEF)")
endif()

oscquad_name_links(links flags ${needs})
set(OSCQUAD_PRIVATE_LIBS ${flags} PARENT_SCOPE)

set(objects $<TARGET_OBJECTS:oscquad_objects> $<TARGET_OBJECTS:oscquad_threads>)
add_library(oscquad_shared SHARED ${objects})
add_library(oscquad_static STATIC ${objects})
foreach(library oscquad_shared oscquad_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME oscquad)
  target_link_libraries(${library} PRIVATE ${links})
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
set_target_properties(oscquad_shared PROPERTIES
  EXPORT_NAME oscquad VERSION ${PROJECT_VERSION} SOVERSION ${OSCQUAD_SOVERSION})
set_target_properties(oscquad_static PROPERTIES EXPORT_NAME static)
add_library(oscquad::oscquad ALIAS oscquad_shared)
add_library(oscquad::static ALIAS oscquad_static)
