/* A polynomial errs relative to the largest value on its panel. But a pole, or a zero of a kernel's
 * argument, weighs the last few radians about it as much as all the rest. So a surrogate's panels
 * shrink towards such points, down to a wavelength at the highest frequency. */
#ifndef OQ_AUTO_GRADING_H
#define OQ_AUTO_GRADING_H

#include "numerics/span.h"

typedef struct {
    size_t mark_count, cut_count;
    oq_factor *marks, *mark_lows; /* on the problem's factors, and on those zeros */
    oq_split *cuts;               /* the problem's too; ascending */
} oq_grading;

/* Clear it in either case. */
oq_status oq_grading_create(oq_grading *out, const oq_problem *problem, oq_result *result);
void oq_grading_clear(oq_grading *self);

#endif
