oscquad_require(cmocka cmocka.h libcmocka-dev)
find_package(Threads REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(oscquad_test_support STATIC ${support})
target_link_libraries(oscquad_test_support PUBLIC oscquad_harness oscquad_dep::cmocka Threads::Threads)
target_compile_definitions(oscquad_test_support PUBLIC
  _DEFAULT_SOURCE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

find_package(OpenMP COMPONENTS C)
if(OpenMP_C_FOUND)
  target_link_libraries(oscquad_test_support PUBLIC OpenMP::OpenMP_C)
else()
  target_compile_options(oscquad_test_support PUBLIC -Wno-unknown-pragmas)
endif()

file(GLOB units CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS units)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE oscquad_test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
target_link_options(test_interface PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)

# An operation that counts no work would not show in the count.
set_tests_properties(test_work PROPERTIES TIMEOUT 180)

target_link_options(test_guest PRIVATE LINKER:--wrap=pthread_create)

add_executable(battery battery.c)
target_link_libraries(battery PRIVATE oscquad_test_support)
foreach(family shapes trees derivatives ordinary saddles)
  add_test(NAME battery_${family} COMMAND battery ${family} 40)
endforeach()

add_executable(metamorphic metamorphic.c)
target_link_libraries(metamorphic PRIVATE oscquad_test_support)
add_test(NAME metamorphic COMMAND metamorphic 12)

add_executable(written written.c)
target_link_libraries(written PRIVATE oscquad_test_support)
add_test(NAME written COMMAND written 12)

add_executable(wider wider.c)
target_link_libraries(wider PRIVATE oscquad_test_support)
foreach(family tails bessel poles)
  add_test(NAME wider_${family} COMMAND wider ${family} 24)
endforeach()

add_executable(transforms transforms.c)
target_link_libraries(transforms PRIVATE oscquad_test_support)
add_test(NAME transforms COMMAND transforms 72)

add_executable(agreement agreement.c)
target_link_libraries(agreement PRIVATE oscquad_test_support)
foreach(file integrals ordinary traps written wider ends tables reports)
  add_test(NAME agreement_${file}.csv COMMAND agreement $<TARGET_FILE:oscquad>
           ${CMAKE_CURRENT_SOURCE_DIR}/data/${file}.csv)
endforeach()
foreach(family shapes trees derivatives ordinary saddles written tails bessel poles transforms)
  add_test(NAME agreement_${family} COMMAND agreement $<TARGET_FILE:oscquad> ${family} 10)
endforeach()

add_executable(replay fuzz/replay.c fuzz/formula_fuzz.c)
target_link_libraries(replay PRIVATE oscquad_test_support)
add_test(NAME fuzz_inputs COMMAND replay ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs.txt)
set_tests_properties(fuzz_inputs PROPERTIES TIMEOUT 30)

add_executable(typed_rows typed_rows.c)
target_link_libraries(typed_rows PRIVATE oscquad::typed)
add_test(NAME layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh "$<TARGET_OBJECTS:oscquad>"
  "$<TARGET_OBJECTS:oscquad_objects>;$<TARGET_OBJECTS:oscquad_typed_objects>"
  "$<TARGET_FILE:oscquad_shared>;$<TARGET_FILE:oscquad_typed_shared>")

add_test(NAME omissions COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/omissions.sh ${CMAKE_C_COMPILER}
         -I${OSCQUAD_flint_INCLUDE})
add_test(NAME packages COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packages.sh)
foreach(name command integrand columns outputs regression rebuilds given_truths check_outputs studies report chatter manual)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh $<TARGET_FILE:oscquad>)
endforeach()
set(methods ${PROJECT_SOURCE_DIR}/methods)
add_library(faulty_plugin MODULE faulty_plugin.c)
add_library(descent_plugin MODULE descent_plugin.c ${methods}/steepest_descent.c
  ${methods}/numerics/descent_path.c ${methods}/numerics/descent_contour.c
  ${methods}/numerics/half_line_rule.c)
foreach(plugin faulty_plugin descent_plugin)
  target_include_directories(${plugin} PRIVATE ${methods} ${methods}/include)
  target_compile_definitions(${plugin} PRIVATE _DEFAULT_SOURCE)
endforeach()
target_link_libraries(faulty_plugin PRIVATE Threads::Threads)
target_link_libraries(descent_plugin PRIVATE oscquad_dep::lapacke m)
add_test(NAME contest COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/contest.sh $<TARGET_FILE:oscquad>
         $<TARGET_FILE:faulty_plugin> $<TARGET_FILE:descent_plugin>)
if(NOT OSCQUAD_SANITIZE)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${PROJECT_BINARY_DIR})
endif()

if(OSCQUAD_PYTHON)
  set(python ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1
      OSCQUAD=$<TARGET_FILE:oscquad> TYPED_ROWS=$<TARGET_FILE:typed_rows>)
  if(OSCQUAD_SANITIZE MATCHES address)
    # The interpreter is not sanitized. So ASan is loaded before it, and its leaks are not reported.
    execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
                    OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND python LD_PRELOAD=${asan} ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
         PYTHONMALLOC=malloc)
  endif()
  list(APPEND python ${Python_EXECUTABLE})
  add_test(NAME pytest COMMAND ${python} -m pytest -q -p no:cacheprovider python/tests
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()
if(OSCQUAD_PYTHON AND NOT OSCQUAD_SANITIZE)
  add_test(NAME lambdas COMMAND ${python} python/tests/lambdas.py
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME lambdas_computed COMMAND ${python} python/tests/lambdas.py --computed
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME flake8 COMMAND ${python} -m flake8 --filename=*.py,*.pyi python scripts setup.py)
  add_test(NAME mypy COMMAND ${Python_EXECUTABLE} -m mypy --cache-dir ${PROJECT_BINARY_DIR}/mypy
           python/oscquad scripts setup.py)
  set_tests_properties(flake8 mypy PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME python_install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python_install.sh ${Python_EXECUTABLE})
endif()

# CTest runs tests side by side; spinning OpenMP or BLAS threads would only slow the others.
get_directory_property(all_tests TESTS)
set_tests_properties(${all_tests} PROPERTIES
  ENVIRONMENT "OMP_WAIT_POLICY=passive;OPENBLAS_NUM_THREADS=1")
