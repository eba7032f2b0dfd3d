#include "reference/numbers.h"

#include <math.h>

#include "formula/formula_mp.h"

mpfr_t *reals_create(size_t count, mpfr_prec_t precision) {
    mpfr_t *array = mp_allocate(count * sizeof *array);
    for (size_t k = 0; k < count; k++) {
        mpfr_init2(array[k], precision);
        mpfr_set_zero(array[k], 1);
    }
    return array;
}

mpc_t *complexes_create(size_t count, mpfr_prec_t precision) {
    mpc_t *array = mp_allocate(count * sizeof *array);
    for (size_t k = 0; k < count; k++) {
        mpc_init2(array[k], precision);
        mpc_set_ui(array[k], 0, MPC_RNDNN);
    }
    return array;
}

void reals_free(mpfr_t *array, size_t count) {
    for (size_t k = 0; k < count; k++)
        mpfr_clear(array[k]);
    mp_release(array, count * sizeof *array);
}

void complexes_free(mpc_t *array, size_t count) {
    for (size_t k = 0; k < count; k++)
        mpc_clear(array[k]);
    mp_release(array, count * sizeof *array);
}

long double real_size(mpfr_srcptr x) {
    enum { LEAST_EXPONENT = -12000, MOST_EXPONENT = 12000 };
    if (!mpfr_regular_p(x))
        return mpfr_zero_p(x) ? 0 : INFINITY;
    long exponent;
    const double mantissa = fabs(mpfr_get_d_2exp(&exponent, x, MPFR_RNDN));
    if (exponent > MOST_EXPONENT)
        return INFINITY;
    return ldexpl(mantissa, exponent < LEAST_EXPONENT ? LEAST_EXPONENT : (int)exponent);
}

long double complex_size(mpc_srcptr z) {
    return hypotl(real_size(mpc_realref(z)), real_size(mpc_imagref(z)));
}

void add_scaled(mpc_ptr sum, mpc_srcptr z, mpfr_srcptr x) {
    mpfr_fma(mpc_realref(sum), mpc_realref(z), x, mpc_realref(sum), MPFR_RNDN);
    mpfr_fma(mpc_imagref(sum), mpc_imagref(z), x, mpc_imagref(sum), MPFR_RNDN);
}
