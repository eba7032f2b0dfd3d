/* A tail is an infinite end, or a finite one at which g grows without bound. Its variable is the
 * depth r: x = +-r in the first case, and 1 / r from the end in the second. */
#ifndef OQ_TAIL_PROBE_H
#define OQ_TAIL_PROBE_H

#include "auto/range.h"

typedef struct {
    const oq_problem *problem;
    oq_result *result;
    oq_split end;
    double direction; /* 1 for the upper end, and -1 for the lower */
    double start;     /* the depth beyond every factor and cut */
    double deepest;   /* that the callbacks can be sampled at */
} oq_tail;

/* Sets *is_tail, and if so `out`, for the range's lower end (side 0) or its upper. */
oq_status oq_tail_of(oq_tail *out, bool *is_tail, const oq_problem *problem, const oq_range *range,
                     size_t side, oq_result *result);

oq_split oq_tail_point(const oq_tail *tail, double depth);

/* So deep, a sudden 0 is taken for an overflow in the callback, as in x / (1 + x^2). */
static inline bool oq_zero_may_be_overflow(const oq_tail *tail, double depth) {
    return depth > 0x1p120 * tail->start;
}

/* What one e-fold of depth holds. Either may be NaN or infinite. */
typedef struct {
    double complex mass; /* f s dx / dlog r */
    double rise;         /* about dg / dlog r */
} oq_probe;

/* At count <= OQ_BATCH ascending depths. */
oq_status oq_probe_tail(const oq_tail *tail, size_t count, const double *depth, oq_probe *out);

static inline double oq_probe_radians(const oq_tail *tail, oq_probe probe) {
    return tail->problem->w == 0 ? 0 : fabs(tail->problem->w * probe.rise);
}

/* About the size of the integral from the probe on, if the integrand is smooth there. */
static inline double oq_probe_level(const oq_tail *tail, oq_probe probe) {
    return probe.mass == 0 ? 0 : oq_norm1(probe.mass) / oq_max(1, oq_probe_radians(tail, probe));
}

#endif
