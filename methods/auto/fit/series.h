/* Chebyshev series on a panel, and how well they match what was sampled. */
#ifndef OQ_AUTO_SERIES_H
#define OQ_AUTO_SERIES_H

#include <stdbool.h>
#include <stddef.h>

#include "auto/fit/tables.h"

/* Values at the panel points, or coefficients. Two arrays, so that loops vectorise. */
typedef struct {
    double re[OQ_POINTS], im[OQ_POINTS];
    bool real; /* im is all zero, and loops over it may be skipped */
} oq_vector;

static inline const double *oq_imaginary(const oq_vector *vector) {
    return vector->real ? NULL : vector->im;
}

void oq_separate_parts(const double complex f[OQ_POINTS], oq_vector *values);
bool oq_all_finite(const double values[OQ_POINTS]);

/* What the coefficients say about the error of the interpolant, in the maximum norm. */
typedef struct {
    size_t degree; /* what lies above it is noise */
    double noise;  /* rounding: dividing the panel does not reduce it */
    double error;  /* truncation: 0 if the coefficients reach the noise */
    bool rough;    /* they neither reach it nor fall geometrically */
} oq_fit;

void oq_fit_real(const double values[OQ_POINTS], double c[OQ_POINTS]);
void oq_fit_vector(const oq_vector *values, oq_vector *c);

/* `im` may be NULL. `size` is that of the values, and coefficients below `noise_level` may be
 * taken for rounding. */
oq_fit oq_assess_fit(const double *re, const double *im, double size, double noise_level);

/* out[j] = the series at tau[j], for j < count. The two arrays must differ. */
void oq_series_values(size_t degree, const double *c, size_t count, const double *tau, double *out);

/* Multiplies entry k by i^k. */
void oq_times_powers_of_i(double *re, double *im, size_t count);

/* The largest |value|, the steepest slope in tau between neighbours, and the total variation. */
typedef struct {
    double size, slope, variation;
} oq_extent;

oq_extent oq_measure(const double values[OQ_POINTS]);
oq_extent oq_measure_vector(const oq_vector *values);

#endif
