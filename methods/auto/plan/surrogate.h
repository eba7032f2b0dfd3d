/* A problem with a tail, a narrow window about a pole or a Bessel kernel has no mesh that serves
 * every w. Its plan keeps f and g as piecewise polynomials. A transform is made from those if it
 * can be, and the driver samples them at any other frequency. */
#ifndef OQ_AUTO_SURROGATE_H
#define OQ_AUTO_SURROGATE_H

#include "auto/fit/panel.h"
#include "auto/transform/transform.h"

/* So far does the closure of a tail look. */
#define OQ_RADIANS_AHEAD 0x1p40

/* Its value at the anchor, plus tau^power times a series: so a zero on the anchor stays one. */
typedef struct {
    double at_anchor;
    size_t power, degree;
    double quotient[OQ_POINTS];
} oq_anchored_series;

typedef struct {
    oq_span span;
    oq_anchored_series re, im, rise;
    oq_split g[2];     /* at the anchor and at the end */
    double zero_error; /* of g, relative to itself, beside a multiple zero on the anchor */
    size_t slope_degree;
    double slope[OQ_POINTS + 1];
} oq_patch;

/* Beyond the patches of a tail that has faded, f is 0 and g goes on in a straight line. Beyond any
 * other, f is NaN and g infinite, as if they had overflowed. It points into itself. */
typedef struct {
    oq_problem problem;
    oq_precise precise;
    oq_factor *factors; /* and then their low parts */
    oq_split *cuts;
    size_t count;
    oq_patch *patches; /* ascending; NULL if the problem needs no surrogate */
    bool has_faded[2];
    double cut_short_at;   /* the depth at which the patches leave a tail that goes on; or 0 */
    bool may_converge;     /* beyond that, whatever the patches suggest */
    bool is_out_of_budget; /* before the polynomials were as good as they could be */
    oq_transform transform;
} oq_surrogate;

/* For every |w| up to the problem's. Start from zero, and clear it in either case. */
oq_status oq_surrogate_make(oq_surrogate *out, oq_term *term, const oq_options *options,
                            oq_result *result);
void oq_surrogate_clear(oq_surrogate *self);

/* interpolant.c: the second replaces each callback that the problem has by the patches'. */
void oq_patch_init(oq_patch *patch, const oq_panel *panel);
void oq_use_patches(oq_surrogate *self);

#endif
