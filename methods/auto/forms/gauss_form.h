/* At one frequency, a panel without a weight and with few oscillations needs no change of variable:
 * Gauss's rule integrates its two polynomials, and calls no callback. */
#ifndef OQ_AUTO_GAUSS_FORM_H
#define OQ_AUTO_GAUSS_FORM_H

#include "auto/fit/panel.h"

/* The points that make it exact to rounding; 0 if no rule has enough. */
size_t oq_gauss_points(const oq_panel *panel, double w);

/* The integral over tau of the amplitude times exp(i w (g - g(anchor))). */
double complex oq_gauss_integral(const oq_panel *panel, double w, size_t points);

#endif
