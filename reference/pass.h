/* One adaptive evaluation of an integral on the real axis. */
#ifndef REFERENCE_PASS_H
#define REFERENCE_PASS_H

#include <mpc.h>

#include "formula/integral.h"

typedef struct {
    mpfr_prec_t bits;  /* aim: 2^-bits of the integral of |f s| */
    mpfr_prec_t guard; /* further bits to work with */
    double split;      /* where a panel is divided, near 1/2, and no simple fraction */
} pass_settings;

typedef struct {
    mpc_t value;
    long double error; /* what was knowingly left out */
    bool exhausted;    /* a limit stopped the refinement, so more bits would not help */
    char problem[160]; /* not empty if there is no value */
} pass_result;

/* Initialises out->value. */
void pass_run(pass_result *out, const integral *problem, const formula *w, pass_settings settings);

#endif
