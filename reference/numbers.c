#include "reference/numbers.h"

#include <math.h>

#include "problem/points.h"

void use_widest_exponents(void) {
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
}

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

log2_size real_size(mpfr_srcptr x) {
    if (!mpfr_regular_p(x))
        return mpfr_zero_p(x) ? -INFINITY : INFINITY;
    long exponent;
    const double mantissa = fabs(mpfr_get_d_2exp(&exponent, x, MPFR_RNDN));
    return (double)exponent + log2(mantissa);
}

log2_size complex_size(mpc_srcptr z) {
    return log2_sum(2 * real_size(mpc_realref(z)), 2 * real_size(mpc_imagref(z))) / 2;
}

void set_exactly(mpfr_ptr out, const arf_t x) {
    mpfr_set_prec(out, FLINT_MAX(arf_bits(x), 64));
    arf_get_mpfr(out, x, MPFR_RNDN);
}

void set_to_constant(const formula *expression, mpfr_ptr out) {
    acb_t value;
    acb_init(value);
    formula_ball_constant(expression, mpfr_get_prec(out) + 8, value);
    arf_get_mpfr(out, arb_midref(acb_realref(value)), MPFR_RNDN);
    acb_clear(value);
}

bool set_to_midpoint(mpc_ptr out, const acb_t ball) {
    const log2_size size = ball_upper(ball);
    if (size > -INFINITY && !(fabs(size) < 1e18))
        return false;
    for (size_t k = 0; k < 2; k++) {
        arf_srcptr part = arb_midref(k ? acb_imagref(ball) : acb_realref(ball));
        mpfr_ptr rounded = k ? mpc_imagref(out) : mpc_realref(out);
        if (log2_of_arf(part) < size - 1e6)
            mpfr_set_zero(rounded, 1);
        else
            arf_get_mpfr(rounded, part, MPFR_RNDN);
    }
    return true;
}

void add_offset(mpfr_ptr out, mpfr_srcptr x, mpfr_srcptr offset, mpfr_prec_t bits) {
    const bool both = mpfr_regular_p(x) && mpfr_regular_p(offset);
    const mpfr_prec_t shared_bits = both ? FLINT_MAX(mpfr_get_exp(x) - mpfr_get_exp(offset), 0) : 0;
    mpfr_set_prec(out, mpfr_zero_p(offset) ? mpfr_get_prec(x) : bits + shared_bits);
    mpfr_add(out, x, offset, MPFR_RNDN);
}

log2_size rounding_of_ends(const arf_t a, const arf_t b) {
    enum { FOR_A_PEAK_THERE = 32 };
    if (arf_equal(a, b))
        return -INFINITY;
    return fmax(log2_of_arf(a), log2_of_arf(b)) - log2_distance(a, b) - POINT_BITS +
           FOR_A_PEAK_THERE;
}

void add_scaled(mpc_ptr sum, mpc_srcptr z, mpfr_srcptr x) {
    mpfr_fma(mpc_realref(sum), mpc_realref(z), x, mpc_realref(sum), MPFR_RNDN);
    mpfr_fma(mpc_imagref(sum), mpc_imagref(z), x, mpc_imagref(sum), MPFR_RNDN);
}
