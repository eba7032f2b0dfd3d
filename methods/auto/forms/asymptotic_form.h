/* At one high frequency, a panel with a curved phase needs its change of variable only at the
 * points that contribute: its ends, and at most one simple stationary point. There it is made on
 * Taylor series, so the cost does not grow with w. */
#ifndef OQ_AUTO_ASYMPTOTIC_FORM_H
#define OQ_AUTO_ASYMPTOTIC_FORM_H

#include "auto/forms/weight.h"

/* Slopes are of g, by tau. */
typedef struct {
    double complex near, far; /* the parts that turn with g at the anchor, and at the end */
    double truncation;        /* absolute */
    double least_slope;       /* at the ends that are not stationary */
    double gross;             /* the largest sum of a series' later terms, over its leading scale */
    /* Of the stationary point; all 0 if there is none. */
    double fresnel;     /* the integral of the weight alone is about this in size */
    double curvature;   /* |g''| */
    double place;       /* its tau */
    double slope_there; /* |g'|, which was taken as 0 */
} oq_asymptotic_form;

/* False if the panel is not of that kind, or w is too small for the series to converge. */
bool oq_build_asymptotic(oq_asymptotic_form *out, const oq_panel *panel,
                         const oq_panel_weight *weight, double w);

#endif
