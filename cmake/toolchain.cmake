# Language, warnings and sanitizers for every target, and the way dependencies are found.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Error-free transformations need every operation rounded as written. So a parent project's
# -ffast-math is undone for our targets, and nothing is contracted. At link time that flag would also
# make a shared library switch off subnormals in the whole process.
add_compile_options(-fno-fast-math)
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND (NOT PROJECT_IS_TOP_LEVEL OR CMAKE_C_FLAGS MATCHES "fast"))
  add_compile_options(-fno-cx-limited-range) # the one part of -Ofast that is left
endif()
add_link_options(-fno-fast-math -fno-unsafe-math-optimizations -O2)
# Nobody reads errno after a maths function.
add_compile_options(-ffp-contract=off -fno-math-errno
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion
  $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes> $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>
  -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wno-missing-field-initializers
  "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
if(OSCQUAD_WERROR)
  add_compile_options(-Werror)
endif()
if(OSCQUAD_SANITIZE)
  add_compile_options(-fsanitize=${OSCQUAD_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${OSCQUAD_SANITIZE})
endif()

# Defines the target oscquad_dep::<library>, or stops and names the Debian package.
function(oscquad_require library header package)
  find_library(OSCQUAD_${library}_LIBRARY ${library})
  find_path(OSCQUAD_${library}_INCLUDE ${header} PATH_SUFFIXES openblas)
  if(NOT OSCQUAD_${library}_LIBRARY OR NOT OSCQUAD_${library}_INCLUDE)
    message(FATAL_ERROR "lib${library} was not found. On Debian it is in ${package}.")
  endif()
  add_library(oscquad_dep::${library} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(oscquad_dep::${library} INTERFACE ${OSCQUAD_${library}_LIBRARY})
  target_include_directories(oscquad_dep::${library} INTERFACE ${OSCQUAD_${library}_INCLUDE})
endfunction()

# What an installed copy links, for CMake and as flags. It names what the linker finds by itself, and
# has paths only for the rest.
function(oscquad_name_links links_variable flags_variable)
  set(links)
  set(flags)
  foreach(need IN LISTS ARGN)
    set(path ${OSCQUAD_${need}_LIBRARY})
    get_filename_component(folder ${path} DIRECTORY)
    get_filename_component(name ${path} NAME_WE)
    string(REGEX REPLACE "^lib" "" name ${name})
    if(folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
      list(APPEND links $<BUILD_INTERFACE:${path}> $<INSTALL_INTERFACE:${name}>)
    else()
      list(APPEND links ${path})
      list(APPEND flags -L${folder})
    endif()
    list(APPEND flags -l${name})
  endforeach()
  list(JOIN flags " " flags)
  set(${links_variable} ${links} pthread m PARENT_SCOPE)
  set(${flags_variable} "${flags} -lpthread -lm" PARENT_SCOPE)
endfunction()

# With 64-bit pointers, oq_result.cause lies where there was padding. Elsewhere it moves the rest.
if(CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(OSCQUAD_SOVERSION 1)
else()
  set(OSCQUAD_SOVERSION 2)
endif()

oscquad_require(lapacke lapacke.h liblapacke-dev)
oscquad_require(openblas cblas.h libopenblas-dev)
