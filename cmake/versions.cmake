# The least versions of liboscquad-typed's libraries.
include(CheckCSourceCompiles)
include(CheckCSourceRuns)

function(oscquad_require_version name header condition need)
  set(CMAKE_REQUIRED_INCLUDES ${OSCQUAD_${name}_INCLUDE} ${OSCQUAD_gmp_INCLUDE})
  set(CMAKE_REQUIRED_QUIET ON)
  check_c_source_compiles("#include <${header}>
    _Static_assert(${condition}, \"too old\");
    int main(void) { return 0; }" OSCQUAD_${name}_IS_RECENT)
  if(NOT OSCQUAD_${name}_IS_RECENT)
    unset(OSCQUAD_${name}_IS_RECENT CACHE)
    message(FATAL_ERROR "liboscquad-typed needs ${need} or later; the one in ${OSCQUAD_${name}_INCLUDE} is older.")
  endif()
endfunction()

oscquad_require_version(mpfr mpfr.h "MPFR_VERSION >= MPFR_VERSION_NUM(4, 1, 0)" "MPFR 4.1")
oscquad_require_version(mpc mpc.h "MPC_VERSION >= MPC_VERSION_NUM(1, 2, 0)" "MPC 1.2")
if(TARGET oscquad_dep::flint-arb)
  oscquad_require_version(flint-arb arb.h "__ARB_RELEASE >= 22300" "Arb 2.23")
endif()

# Truths are computed on several threads, each with its own exponent range and caches.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  set(CMAKE_REQUIRED_INCLUDES ${OSCQUAD_mpfr_INCLUDE} ${OSCQUAD_gmp_INCLUDE})
  set(CMAKE_REQUIRED_LIBRARIES ${OSCQUAD_mpfr_LIBRARY} ${OSCQUAD_gmp_LIBRARY})
  check_c_source_runs("#include <mpfr.h>
    int main(void) { return !mpfr_buildopt_tls_p(); }" OSCQUAD_MPFR_IS_THREAD_SAFE)
  unset(CMAKE_REQUIRED_INCLUDES)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(NOT OSCQUAD_MPFR_IS_THREAD_SAFE)
    unset(OSCQUAD_MPFR_IS_THREAD_SAFE CACHE)
    message(FATAL_ERROR "liboscquad-typed needs an MPFR that was built with --enable-thread-safe.")
  endif()
endif()
