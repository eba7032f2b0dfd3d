/* The two small rules that CMFP is composed of. */
#ifndef OQ_PANEL_RULES_H
#define OQ_PANEL_RULES_H

#include <complex.h>
#include <stddef.h>

enum { OQ_GAUSS_MAX = 32, OQ_FILON_MAX_DEGREE = 12 };

/* Gauss-Legendre on [0, 1]. */
void oq_gauss_legendre(size_t count, double *node, double *weight);

/* The integral over [-1, 1] of p(t) exp(i kappa t), where p(t[j]) = value[j] for j <= degree. */
double complex oq_filon(size_t degree, const double *t, const double complex *value, double kappa);

#endif
