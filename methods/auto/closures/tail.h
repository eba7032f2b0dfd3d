/* A tail is an infinite end, or a finite one at which g grows without bound. Its variable is the
 * depth r: x = +-r in the first case, and 1 / r from the end in the second. */
#ifndef OQ_TAIL_H
#define OQ_TAIL_H

#include "auto/fit/panel.h"

enum { OQ_MOST_PEAK_CUTS = 24 };

/* The integral beyond an end is value exp(i w node.g), to within `error`. */
typedef struct {
    double complex value;
    oq_node node;
    double error;
} oq_closure;

typedef enum { OQ_BY_LEVIN, OQ_BY_POWER_LAW, OQ_AS_NEGLIGIBLE } oq_ending;

typedef enum { OQ_NO_SCAN, OQ_SPARSE_SCAN, OQ_QUICK_SCAN, OQ_DENSE_SCAN } oq_scan;

typedef struct {
    oq_integrand *integrand;   /* NULL if this end is no tail; the rest is then unset */
    const oq_problem *problem; /* the integrand's */
    oq_split end;
    double direction;   /* 1 for the upper end, and -1 for the lower */
    double start;       /* the depth beyond every factor, cut and peak */
    double deepest;     /* that the callbacks can be sampled at */
    bool fades_far_out; /* f has been seen to fade before it is 0 there */

    /* How it is closed so far. */
    double depth;
    oq_closure beyond;
    oq_ending ending;
    double scale;  /* a guess of |I| */
    double target; /* the error that was last aimed at */
    oq_scan last_scan;
    size_t cut_count;
    oq_split cuts[OQ_MOST_PEAK_CUTS]; /* about its peaks */
} oq_tail;

static inline bool oq_is_tail(const oq_tail *tail) {
    return tail->integrand != NULL;
}

/* At the range's lower end and at its upper. It samples only g. */
oq_status oq_find_tails(oq_tail tails[2], oq_integrand *integrand, const oq_range *range);

oq_split oq_tail_point(const oq_tail *tail, double depth);

/* The inverse; 0 if x is not on the tail's side of the interval, or is the end itself. */
double oq_tail_depth(const oq_tail *tail, oq_split x);

/* Whether samples are all that is known of an infinite end. */
static inline bool oq_is_sampled_to_infinity(const oq_tail *tail) {
    return isinf(tail->end.high) && !oq_is_vouched_for(tail->problem);
}

/* So deep, a sudden 0 is taken for an overflow in the callback, as in x / (1 + x^2). */
static inline bool oq_zero_may_be_overflow(const oq_tail *tail, double depth) {
    return depth > 0x1p120 * tail->start && !tail->fades_far_out;
}

/* What one e-fold of depth holds. Either may be NaN or infinite. */
typedef struct {
    double complex mass; /* f s dx / dlog r */
    double rise;         /* about dg / dlog r */
} oq_probe;

/* The mass beyond a probe is at most so many times that of its e-fold: doubles span no more. */
enum { OQ_MOST_E_FOLDS = 1000 };

/* At count <= OQ_MOST_PROBES ascending depths. */
enum { OQ_MOST_PROBES = 352 };
oq_status oq_probe_tail(const oq_tail *tail, size_t count, const double *depth, oq_probe *out);

static inline double oq_probe_radians(const oq_tail *tail, oq_probe probe) {
    return tail->problem->w == 0 ? 0 : fabs(tail->problem->w * probe.rise);
}

/* About the size of the integral from the probe on, if the integrand is smooth there. */
static inline double oq_probe_level(const oq_tail *tail, oq_probe probe) {
    return probe.mass == 0 ? 0 : oq_norm1(probe.mass) / oq_max(1, oq_probe_radians(tail, probe));
}

/* peaks.c: adds cuts about narrow peaks of |f s|, such as exp(-(x - 1000)^2), and where its
 * level rises above `negligible` again. It moves the start beyond them. */
oq_status oq_find_peaks(oq_tail *tail, oq_scan scan, double negligible);

/* The last depth at which f is not 0, if it is 0 beyond only by its own fault; and about what the
 * integral loses by that. Otherwise both are 0. */
typedef struct {
    double depth, lost;
    bool has_faded; /* f was negligible before it was 0 */
} oq_false_zero;

/* false_zero.c, for an f that is 0 or NaN at `dead_depth`. */
oq_status oq_find_false_zero(const oq_tail *tail, double alive_depth, double dead_depth,
                             double negligible, oq_false_zero *out);

/* Whether f loses ever more digits, from the tail's start to this depth. */
oq_status oq_find_growing_noise(const oq_tail *tail, double last_depth, bool *found);

typedef struct {
    double rtol, atol;
} oq_tolerance;

/* tail_end.c: closes the tail ever deeper, until the error is a small share of max(atol, rtol
 * scale). Where rounding or the range of doubles forbids that, it stays above tail->target. It is
 * then scanned for peaks; only sparsely, unless it ends as negligible. */
oq_status oq_close_tail(oq_tail *tail, oq_tolerance tolerance, oq_scan scan);

#endif
