/* Where g is x and f is a polynomial p about a pole c,
 *     p(x) / (x - c) = q(x) + p(c) / (x - c).
 * The quotient q is a panel like any other, and the last term has a closed form. So this window may
 * span any number of wavelengths, and serves every w. */
#ifndef OQ_AUTO_RESIDUE_H
#define OQ_AUTO_RESIDUE_H

#include "auto/fit/panel.h"

typedef struct {
    oq_split pole;
    double below, above; /* the window's reach on each side */
    double complex value;
    double error, error_per_w; /* of the principal value, from rounding */
} oq_residue;

/* `smooth` is without the factor of the pole. The window is the quotient's span. *is_found stays
 * false unless one of a few wide windows resolves f to its rounding. */
oq_status oq_find_residue(oq_residue *out, oq_panel *quotient, oq_integrand *smooth, oq_split pole,
                          bool *is_found);

/* The principal value of the last term, times exp(i w (x - c)). */
double complex oq_residue_term(const oq_residue *self, double w, double *error);

#endif
