/* Chebyshev interpolation and quadrature on [0, 1], at one degree and precision. */
#ifndef REFERENCE_RULES_H
#define REFERENCE_RULES_H

#include "reference/numbers.h"

typedef struct gauss_rule {
    size_t count;
    mpfr_t *node, *weight;
    const struct gauss_rule *next;
} gauss_rule;

/* Exact to about the degree, twice it, and four times it. */
typedef enum { GAUSS_SMALL, GAUSS_MEDIUM, GAUSS_LARGE } gauss_size;

typedef struct {
    size_t degree;
    mpfr_prec_t precision;
    mpfr_t *tau;    /* the degree + 1 Lobatto points, ascending */
    mpfr_t *cosine; /* cos(pi m / degree) for m < 2 degree */
} rules;

void rules_init(rules *self, size_t degree, mpfr_prec_t precision);
void rules_clear(rules *self);

const gauss_rule *rules_gauss(const rules *self, gauss_size size);

/* Coefficient k, of T_k(2 tau - 1), of the interpolant of `values` at the Lobatto points. */
void rules_coefficient(const rules *self, mpc_t *values, size_t k, mpc_ptr out);

/* The size of its last four coefficients. */
log2_size rules_tail(const rules *self, mpc_t *values);

/* The integral over t in [0, h] of that interpolant, in tau = t / h, times t^alpha log^logs t. */
void rules_singular_integral(const rules *self, mpc_t *values, mpfr_srcptr h, mpfr_srcptr alpha,
                             size_t logs, mpc_ptr out);

#endif
