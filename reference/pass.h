/* One adaptive evaluation of an integral on the real axis. */
#ifndef REFERENCE_PASS_H
#define REFERENCE_PASS_H

#include "reference/integrand.h"

typedef struct {
    mpfr_prec_t bits;       /* aim: 2^-bits of the integral of |f s| */
    mpfr_prec_t angle_bits; /* about log2 of the largest w g */
    double divide_at;       /* where a panel is divided, near 1/2, and no simple fraction */
    progress_fn *progress;  /* or NULL */
} pass_settings;

typedef struct {
    mpc_t value;
    log2_size error; /* what was left out: the survey's bound, and the rules' own estimates */
    bool certified;  /* enclosures bound f and g everywhere */
    bool final;      /* more bits would not help, or would cost too much */
    bool has_complex_f;
    survey_verdict verdict;
    double where;                    /* the x of that */
    char problem[PROBLEM_TEXT_SIZE]; /* why the aim was missed, if it was */
} pass_result;

/* Words the problem, with `where`. */
void name_problem(pass_result *out, const char *message);

/* Initialises out->value, which is NaN if there is none. */
void pass_run(pass_result *out, const integral *problem, const formula *w, pass_settings settings);

#endif
