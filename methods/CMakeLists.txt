# liboscquad, shared and static, from one set of objects.
add_executable(oscquad_make_tables tools/make_tables.c)
target_include_directories(oscquad_make_tables PRIVATE . include)
target_link_libraries(oscquad_make_tables PRIVATE m)
add_custom_command(OUTPUT tables.c COMMAND oscquad_make_tables tables.c DEPENDS oscquad_make_tables)

file(GLOB sources CONFIGURE_DEPENDS *.c numerics/*.c auto/*.c auto/fit/*.c auto/forms/*.c
     auto/sweep/*.c reductions/*.c)
add_library(oscquad_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/tables.c)
set_target_properties(oscquad_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(oscquad_objects PRIVATE . include)
target_compile_definitions(oscquad_objects PRIVATE OQ_VERSION="${PROJECT_VERSION}")
target_link_libraries(oscquad_objects PRIVATE oscquad_dep::lapacke)

# Plain paths and names, so that a program in C or C++ alone can link the static library.
set(needs ${OSCQUAD_lapacke_LIBRARY} ${OSCQUAD_openblas_LIBRARY})
set(need_flags -llapacke -lopenblas)

if(OpenMP_C_FOUND)
  target_link_libraries(oscquad_objects PRIVATE OpenMP::OpenMP_C)
  list(APPEND needs ${OpenMP_C_LIBRARIES})
  if(OpenMP_omp_LIBRARY) # Clang's is outside the linker's search path
    get_filename_component(omp_folder ${OpenMP_omp_LIBRARY} DIRECTORY)
    list(APPEND need_flags -L${omp_folder})
  endif()
  list(TRANSFORM OpenMP_C_LIB_NAMES PREPEND -l OUTPUT_VARIABLE omp_flags)
  list(APPEND need_flags ${omp_flags})
endif()

# Only these two files use the wider instructions, and a plan checks for them at run time.
find_library(OSCQUAD_sleef_LIBRARY sleef)
if(OSCQUAD_SIMD AND OSCQUAD_sleef_LIBRARY AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  oscquad_require(sleef sleef.h libsleef-dev)
  target_sources(oscquad_objects PRIVATE auto/sweep/x86/sweep_avx2.c auto/sweep/x86/sweep_avx512.c)
  set_source_files_properties(auto/sweep/x86/sweep_avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(auto/sweep/x86/sweep_avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma")
  target_compile_definitions(oscquad_objects PRIVATE OQ_HAVE_X86_SWEEPS)
  target_link_libraries(oscquad_objects PRIVATE oscquad_dep::sleef)
  list(APPEND needs ${OSCQUAD_sleef_LIBRARY})
  list(APPEND need_flags -lsleef)
else()
  message(STATUS "oscquad: sweeps use portable code only (the vector code needs x86-64 and SLEEF)")
endif()
list(APPEND needs m)
set(OSCQUAD_PRIVATE_LIBS ${need_flags} -lm PARENT_SCOPE)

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
