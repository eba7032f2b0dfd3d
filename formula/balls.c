#include "formula/balls.h"

#include <string.h>

void *mp_allocate(size_t bytes) {
    void *(*allocate)(size_t);
    mp_get_memory_functions(&allocate, NULL, NULL);
    return memset(allocate(bytes), 0, bytes);
}

void mp_release(void *block, size_t bytes) {
    void (*release)(void *, size_t);
    mp_get_memory_functions(NULL, NULL, &release);
    release(block, bytes);
}

log2_size log2_of_mag(const mag_t size) {
    if (mag_is_special(size))
        return mag_is_zero(size) ? -INFINITY : INFINITY;
    if (fmpz_bits(MAG_EXPREF(size)) > 1000)
        return fmpz_sgn(MAG_EXPREF(size)) > 0 ? INFINITY : -0x1p1000;
    return fmpz_get_d(MAG_EXPREF(size)) + (log2((double)MAG_MAN(size)) - MAG_BITS);
}

log2_size log2_of_arf(const arf_t x) {
    mag_t size;
    mag_init(size);
    arf_get_mag(size, x);
    const log2_size result = log2_of_mag(size);
    mag_clear(size);
    return result;
}

static log2_size measure(void (*bound)(mag_t, const acb_t), const acb_t z) {
    mag_t size;
    mag_init(size);
    bound(size, z);
    const log2_size result = log2_of_mag(size);
    mag_clear(size);
    return result;
}

log2_size ball_upper(const acb_t z) {
    return acb_is_finite(z) ? measure(acb_get_mag, z) : INFINITY;
}

log2_size ball_lower(const acb_t z) {
    return acb_is_finite(z) ? measure(acb_get_mag_lower, z) : -INFINITY;
}

static void get_radius(mag_t size, const acb_t z) {
    mag_hypot(size, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z)));
}

log2_size ball_radius(const acb_t z) {
    return acb_is_finite(z) ? measure(get_radius, z) : INFINITY;
}

void split_arf(const arf_t x, double *high, double *low) {
    *high = arf_get_d(x, ARF_RND_NEAR);
    *low = 0;
    if (!isfinite(*high) || *high == 0)
        return;
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, *high);
    arf_sub(rest, x, rest, 64, ARF_RND_NEAR);
    const double remainder = arf_get_d(rest, ARF_RND_NEAR), sum = *high + remainder;
    arf_clear(rest);
    /* The remainder may round to half an ulp, and a tie must have one spelling. */
    *low = isfinite(sum) ? remainder - (sum - *high) : remainder;
    *high = isfinite(sum) ? sum : *high;
}

void join_arf(arf_t x, double high, double low) {
    arf_set_d(x, high);
    if (low == 0)
        return;
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, low);
    arf_add(x, x, rest, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_clear(rest);
}

void ball_add_error(acb_t out, log2_size error, bool is_real) {
    if (error == -INFINITY)
        return;
    if (!(error < 1e15)) {
        acb_indeterminate(out);
        return;
    }
    const double bound = fmax(error, -1e15) + 1e-3 + 1e-13 * fmin(fabs(error), 1e15);
    mag_t size;
    mag_init(size);
    mag_set_d(size, exp2(bound - floor(bound)));
    mag_mul_2exp_si(size, size, (slong)floor(bound));
    arb_add_error_mag(acb_realref(out), size);
    if (!is_real)
        arb_add_error_mag(acb_imagref(out), size);
    mag_clear(size);
}
