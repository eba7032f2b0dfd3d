/* A problem with a tail, a pole or a Bessel kernel has no mesh that serves every w. Its plan keeps
 * f and g as polynomials, and runs `auto` on those at each frequency. */
#ifndef OQ_AUTO_SURROGATE_H
#define OQ_AUTO_SURROGATE_H

#include "auto/plan/interpolant.h"

/* It points into itself. */
typedef struct {
    oq_problem problem;
    oq_precise precise;
    oq_interpolant interpolant;
    oq_factor *factors; /* and then their low parts */
    oq_split *cuts;
} oq_surrogate;

extern const char oq_lone_pole_message[];

/* For every |w| up to the problem's. *out starts as NULL, and stays so if the problem needs none.
 * Destroy it in either case. */
oq_status oq_surrogate_create(oq_surrogate **out, oq_term *term, const oq_options *options,
                              oq_result *result);
void oq_surrogate_destroy(oq_surrogate *self);

#endif
