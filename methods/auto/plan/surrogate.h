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

/* Sets *needed if the problem is of that kind. */
oq_status oq_needs_surrogate(const oq_problem *problem, bool *needed, oq_result *result);

/* For every |w| <= problem->w. Destroy *out in either case. */
oq_status oq_surrogate_create(oq_surrogate **out, const oq_problem *problem,
                              const oq_options *options, oq_result *result);
void oq_surrogate_destroy(oq_surrogate *self);

#endif
