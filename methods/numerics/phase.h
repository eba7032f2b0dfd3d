/* What the fixed rules need to know of g: its slope, and whether it is linear or stationary. */
#ifndef OQ_PHASE_H
#define OQ_PHASE_H

#include "numerics/sides.h"

enum { OQ_SURVEY_DEGREE = 32 };

/* g on a side, as a series in tau = (x - anchor) / (end - anchor). */
typedef struct {
    size_t degree; /* coefficients at the level of rounding are cut off */
    double c[OQ_SURVEY_DEGREE + 1];
} oq_phase_series;

oq_status oq_phase_fit(const oq_problem *problem, const oq_side *side, oq_phase_series *series,
                       oq_result *result);

/* An oq_method's check: refuses unless g is linear to rounding, or w is 0. */
oq_status oq_check_linear_phase(const oq_problem *problem, const oq_options *options,
                                oq_result *result);

/* g' at points of a side: from dg where that is given and finite (it is not at the tip of
 * |x - c|), and otherwise from g's interpolant on the side. */
oq_status oq_sample_slope(const oq_problem *problem, const oq_side *side, size_t count,
                          const double *x, double *slope, oq_result *result);

/* Sets *where to a point of the side at which g' vanishes, or to NaN. The anchor is named only
 * if no other point is stationary. */
oq_status oq_find_stationary(const oq_problem *problem, const oq_side *side, double *where,
                             oq_result *result);

/* At w = 0 the phase plays no part, so no method need refuse it: this drops g then. */
static inline oq_problem oq_without_idle_phase(const oq_problem *problem) {
    oq_problem plain = *problem;
    if (problem->w == 0)
        plain.g = plain.dg = NULL;
    return plain;
}

#endif
