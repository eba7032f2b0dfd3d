/* The functions that differ between AVX2 and AVX-512 only in their names. SLEEF, unlike glibc's
 * libmvec, stays in vector code for the angles of 1e12 that a sweep meets. */
#ifndef OQ_AUTO_LANES_SHARED_H
#define OQ_AUTO_LANES_SHARED_H

static inline lanes lanes_of(double x) {
    return INTRINSIC(set1)(x);
}
static inline lanes lanes_min(lanes a, lanes b) {
    return INTRINSIC(min)(a, b);
}
static inline lanes lanes_max(lanes a, lanes b) {
    return INTRINSIC(max)(a, b);
}
static inline lanes lanes_abs(lanes x) {
    return lanes_max(x, -x);
}
static inline lanes lanes_log(lanes x) {
    return SLEEF(log, u10)(x);
}
static inline lanes lanes_exp(lanes x) {
    return SLEEF(exp, u10)(x);
}
static inline lanes lanes_multiply_add(lanes a, lanes b, lanes c) {
    return INTRINSIC(fmadd)(a, b, c);
}

static inline lanes lanes_product_error(lanes a, lanes b, lanes product) {
    return INTRINSIC(fmsub)(a, b, product);
}

static inline void lanes_sincos(lanes angle, lanes *sine, lanes *cosine) {
    const lanes_twice both = SLEEF(sincos, u35)(angle);
    *sine = both.x;
    *cosine = both.y;
}

#endif
