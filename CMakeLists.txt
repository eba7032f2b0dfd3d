cmake_minimum_required(VERSION 3.21)
project(oscquad VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Quadrature for singular oscillatory integrals")

option(OSCQUAD_COMMAND "Build the oscquad command (needs MPFR, MPC, Arb, libcsv)" ${PROJECT_IS_TOP_LEVEL})
option(OSCQUAD_TESTS "Build the tests (needs the command and cmocka)" OFF)
option(OSCQUAD_GSL "Compare with GSL, if it is installed" ON)
option(OSCQUAD_SIMD "Use AVX2 and AVX-512 in sweeps, if SLEEF is installed" ON)
option(OSCQUAD_WERROR "Treat warnings as errors" OFF)
set(OSCQUAD_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/toolchain.cmake)

add_subdirectory(methods)
if(OSCQUAD_COMMAND)
  include(cmake/command.cmake)
  if(OSCQUAD_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
include(cmake/install.cmake)
