/* The type `lanes` for one frequency at a time, in plain C. */
#ifndef OQ_AUTO_LANES_SCALAR_H
#define OQ_AUTO_LANES_SCALAR_H

#include "numerics/scalar.h"

typedef double lanes;
enum { LANE_COUNT = 1 };

static inline lanes lanes_of(double x) {
    return x;
}
static inline lanes lanes_abs(lanes x) {
    return fabs(x);
}
static inline lanes lanes_min(lanes a, lanes b) {
    return oq_min(a, b);
}
static inline lanes lanes_max(lanes a, lanes b) {
    return oq_max(a, b);
}
static inline lanes lanes_log(lanes x) {
    return log(x);
}
static inline lanes lanes_exp(lanes x) {
    return exp(x);
}
static inline double lanes_least(lanes x) {
    return x;
}
static inline double lanes_most(lanes x) {
    return x;
}

/* a where x < y, and b elsewhere */
static inline lanes lanes_choose(lanes x, lanes y, lanes a, lanes b) {
    return x < y ? a : b;
}

/* a b + c, fused or not */
static inline lanes lanes_multiply_add(lanes a, lanes b, lanes c) {
    return a * b + c;
}

/* a b - product, exactly */
static inline lanes lanes_product_error(lanes a, lanes b, lanes product) {
    return fma(a, b, -product);
}

static inline void lanes_sincos(lanes angle, lanes *sine, lanes *cosine) {
    *sine = sin(angle);
    *cosine = cos(angle);
}

#endif
