# The command, and the harness between it and the libraries.
oscquad_require(csv csv.h libcsv-dev)
find_package(Iconv REQUIRED)

# The gnuplot scripts, the printed cells and the suite go into the binary: it needs no data folder.
file(GLOB embedded CONFIGURE_DEPENDS plots/*.gp experiments/*/*.csv)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/embedded_files.c
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.c
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded} cmake/embed.cmake VERBATIM)

# Every table of times names the commit and the flags, so each build looks at them again.
string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
get_directory_property(options COMPILE_OPTIONS)
list(FILTER options EXCLUDE REGEX COMPILE_LANGUAGE)
list(JOIN options " " options)
add_custom_target(oscquad_stamp BYPRODUCTS ${PROJECT_BINARY_DIR}/stamp.c
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${PROJECT_BINARY_DIR}/stamp.c
          "-DFLAGS=${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${type}} ${options}"
          -P ${PROJECT_SOURCE_DIR}/cmake/stamp.cmake VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS io/*.c experiments/*/*.c)
list(REMOVE_ITEM sources ${PROJECT_SOURCE_DIR}/io/failure.c)
add_library(oscquad_harness STATIC ${sources} ${PROJECT_BINARY_DIR}/embedded_files.c
  ${PROJECT_BINARY_DIR}/stamp.c)
add_dependencies(oscquad_harness oscquad_stamp)
target_link_libraries(oscquad_harness PUBLIC oscquad_typed_objects oscquad_static oscquad_dep::csv
  oscquad_dep::openblas Iconv::Iconv ${CMAKE_DL_LIBS})

if(OSCQUAD_GSL)
  find_package(GSL 2.0)
endif()
if(OSCQUAD_GSL AND GSL_FOUND)
  target_compile_definitions(oscquad_harness PUBLIC OSCQUAD_HAVE_GSL)
  target_link_libraries(oscquad_harness PUBLIC GSL::gsl)
endif()

# Boost.Math is C++, and its peers take their Bessel functions from GSL.
if(OSCQUAD_BOOST AND OSCQUAD_GSL AND GSL_FOUND)
  include(CheckLanguage)
  check_language(CXX)
  find_path(OSCQUAD_boost_INCLUDE boost/math/quadrature/ooura_fourier_integrals.hpp)
  if(CMAKE_CXX_COMPILER AND OSCQUAD_boost_INCLUDE)
    enable_language(CXX)
    target_sources(oscquad_harness PRIVATE experiments/peers/boost_rules.cpp)
    set_source_files_properties(experiments/peers/boost_rules.cpp PROPERTIES
      COMPILE_OPTIONS "-std=c++17;-fno-access-control")
    target_include_directories(oscquad_harness SYSTEM PRIVATE ${OSCQUAD_boost_INCLUDE})
    target_compile_definitions(oscquad_harness PUBLIC OSCQUAD_HAVE_BOOST)
  endif()
endif()

file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
add_executable(oscquad ${sources})
target_link_libraries(oscquad PRIVATE oscquad_harness)
# A plug-in may call the library without linking it.
set_target_properties(oscquad PROPERTIES ENABLE_EXPORTS ON)
