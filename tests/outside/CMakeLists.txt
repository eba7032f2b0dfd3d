# A user's project. install.sh copies the manual's examples in beside this file.
cmake_minimum_required(VERSION 3.21)
project(outside C CXX)

if(OSCQUAD_URL)
  include(FetchContent)
  FetchContent_Declare(oscquad GIT_REPOSITORY ${OSCQUAD_URL} GIT_TAG main)
  FetchContent_MakeAvailable(oscquad)
else()
  find_package(oscquad 1 REQUIRED)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Werror)
foreach(library oscquad static)
  add_executable(in_c_${library} example.c)
  add_executable(in_cpp_${library} example.cpp)
  target_link_libraries(in_c_${library} PRIVATE oscquad::${library} m)
  target_link_libraries(in_cpp_${library} PRIVATE oscquad::${library})
endforeach()
