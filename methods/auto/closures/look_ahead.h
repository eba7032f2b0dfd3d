/* What samples say of a tail beyond some depth: 33 of them over the next 32 octaves, in which f s
 * and 1 / g' must be smooth functions of log r; and a few far probes, which must fall. */
#ifndef OQ_LOOK_AHEAD_H
#define OQ_LOOK_AHEAD_H

#include "auto/closures/tail.h"
#include "auto/fit/series.h"

enum { OQ_MOST_FAR_PROBES = 5 };

typedef struct {
    size_t count; /* 0 until they have been taken */
    double depth[OQ_MOST_FAR_PROBES];
    oq_probe probes[OQ_MOST_FAR_PROBES];
    oq_status verdict; /* OQ_OK if they fall fast enough; else OQ_DIVERGENT or OQ_UNRESOLVED */
} oq_far_probes;

/* A level counts as 0 if it is below `negligible`, and below the rounding of tail->scale. */
oq_status oq_take_far_probes(oq_far_probes *out, oq_tail *tail, double negligible);

/* The size of the last coefficients, over that of the values. */
double oq_roughness_of(const oq_vector *values);

static inline oq_status oq_refuse_tail(const oq_tail *tail, oq_status verdict) {
    return oq_fail_by(tail->integrand->result, verdict,
                      verdict == OQ_DIVERGENT ? OQ_CAUSE_DIVERGENCE : OQ_CAUSE_SLOW_DECAY,
                      verdict == OQ_DIVERGENT
                          ? "the integral seems to diverge: the integrand does not fall fast enough"
                          : "the samples cannot show whether the integral exists: it falls too "
                            "slowly, or f cancels or overflows far out",
                      tail->end.high);
}

typedef struct {
    const oq_tail *tail;
    double e_folds; /* from the first depth to the last */
    double depth[OQ_POINTS];
    oq_probe probes[OQ_POINTS];
    bool is_smooth;
    double roughness; /* relative: what a polynomial in log r leaves unexplained of f s */
    double decay;     /* f s is near depth^-decay per e-fold, */
    double deviation; /* to within this, relatively */
} oq_look_ahead;

/* After a mass below `negligible`, an overflow in f counts as that mass again. */
oq_status oq_look_ahead_from(oq_look_ahead *out, const oq_tail *tail, double depth,
                             double negligible);

/* Each of these gives the error of one way to end the tail; infinity if that way is not open. */

/* What Levin's antiderivative at the first depth could miss. It needs so many radians an e-fold. */
double oq_error_of_levin(const oq_look_ahead *seen, const oq_far_probes *far, double least_radians);

/* The power law, whose integral is the first mass over `decay`. */
double oq_error_of_power_law(const oq_look_ahead *seen, const oq_far_probes *far);

/* Leaving out all from the depth of probe *first on: the first at which that is within `target`. */
double oq_error_of_dropping(const oq_look_ahead *seen, const oq_far_probes *far, double target,
                            size_t *first);

#endif
