/* The integral of f s K(w x) for every w at once, with an estimate for each. It is FFTLog, made to
 * choose its own parameters and to check itself: docs/internals/transforms.md is the map. */
#ifndef OQ_TRANSFORM_H
#define OQ_TRANSFORM_H

#include "auto/transform/fitted.h"

/* For one octave of w. */
typedef struct {
    double unbias;   /* what the grid is multiplied by at its lowest w */
    double rounding; /* in the grid's units */
    double error;    /* in the integral's */
} oq_octave_of_w;

/* The integral over one side of x = 0, for one sign of w, on a grid that is even in log |w|. */
typedef struct {
    double least_w, most_w;
    double bias;
    int first_octave;
    size_t per_octave;
    oq_octave_of_w *octaves; /* from the first on */
    double *re, *im;         /* from the first point under the window; `im` is NULL if it is real */
} oq_transform_table;

typedef struct {
    bool is_made;
    bool has_side[2];                /* x > 0, and x < 0 */
    oq_transform_table tables[2][2]; /* for each side; for w x > 0, and for w x < 0 */
    double complex reflection; /* if not 0, K(-t) is this times K(t), and the second is not made */
} oq_transform;

/* For |w| up to the problem's. It fails only if memory runs out: where f does not suit it, it is
 * not made. Start from zero, and clear it in either case. */
oq_status oq_transform_make(oq_transform *out, const oq_fitted_f *f, const oq_options *options);
void oq_transform_clear(oq_transform *self);

bool oq_transform_serves(const oq_transform *self, double w);

/* Sets each value and estimate. The estimate allows for the rounding of w, and is infinite at a w
 * that it does not serve. */
void oq_transform_evaluate(const oq_transform *self, size_t count, const double *w,
                           oq_result *results);

#endif
