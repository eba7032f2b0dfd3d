/* f and g as piecewise polynomials, with the callbacks that evaluate them. */
#ifndef OQ_AUTO_INTERPOLANT_H
#define OQ_AUTO_INTERPOLANT_H

#include "auto/fit/panel.h"

/* Its value at the anchor, plus tau times a series: so a zero on the anchor stays one. */
typedef struct {
    double at_anchor;
    size_t degree;
    double quotient[OQ_POINTS + 2];
} oq_anchored_series;

typedef struct {
    oq_span span;
    oq_anchored_series re, im, rise;
    oq_split g[2]; /* at the anchor and at the end */
    double slope[OQ_POINTS + 1];
} oq_patch;

/* Beyond the patches of a tail that has faded, f is 0 and g goes on in a straight line. Beyond any
 * other, f is NaN and g infinite, as if they had overflowed. */
typedef struct {
    size_t count;
    oq_patch *patches; /* ascending */
    bool has_faded[2];
} oq_interpolant;

void oq_patch_init(oq_patch *patch, const oq_panel *panel);

/* Replaces each callback that the two have by the interpolant's. */
void oq_use_interpolant(oq_interpolant *self, oq_problem *problem, oq_precise *precise);

#endif
