/* Functions written through exp, log and slow amplitudes. */
#ifndef TERMS_IDENTITIES_H
#define TERMS_IDENTITIES_H

#include "formula/algebra.h"

/* Each returns the node itself if it knows no other form. */

/* Powers, abs, sign, the circular and hyperbolic functions and their inverses; Y and K near 0. */
node plainer_form(algebra *nodes, node a);

/* A special function whose argument is far from 0 in about this direction. In a direction that is
 * too different, the form has no value; but one in waves is wrong if the argument turns by more
 * than 135 degrees. */
node far_form(algebra *nodes, node a, double complex direction);

/* Beyond the sector of Stirling's series, or of erfc's. */
static inline bool lies_to_the_left(double complex direction) {
    return creal(direction) < -0.1 * fabs(cimag(direction));
}

/* 1 / Gamma(z) by Stirling's formula, where z = lead + shift and log(lead) = log_factor + log_rest.
 * The shift must be well below the lead. */
typedef struct {
    node z, lead, shift, log_factor, log_rest;
} stirling_parts;

node stirling_form(algebra *nodes, stirling_parts of);

#endif
