/* High-precision truths for any typed integral. Shares no numerics with the methods. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <complex.h>

#include "problem/terms/terms.h"
#include "reference/integrand.h"

enum { REFERENCE_DEFAULT_DIGITS = 50, REFERENCE_MAX_DIGITS = 300 };
enum { TRUTH_TEXT_SIZE = REFERENCE_MAX_DIGITS + 32 };

typedef struct {
    mpc_t value;
    log2_size error; /* absolute: how far two evaluations differ, plus what the better left out */
    size_t digits;   /* trusted, relative to |value|; at most the number asked for */
    bool certified;  /* enclosures bound f and g on the whole interval; see docs/reference.md */
    bool is_zero;    /* no precision told it from 0, and the value is set to that */
    bool diverges;
    double where;                    /* the x of a problem, or NaN */
    char problem[PROBLEM_TEXT_SIZE]; /* why there are fewer digits, or empty */
} truth;

/* Always initialises `out`. `w` is a constant formula, and `progress` may be NULL. */
void reference_compute(truth *out, const integral *problem, const formula *w, size_t digits,
                       progress_fn *progress);
/* Its two routes. The first is tried first; if it is false, there is nothing to clear. */
bool reference_by_balls(truth *out, const integral *problem, const formula *w, size_t digits);
void reference_by_panels(truth *out, const integral *problem, const formula *w, size_t digits,
                         progress_fn *progress);
/* The panels on given terms, which it first checks against the problem. */
void reference_of_terms(truth *out, const term_list *terms, const integral *problem,
                        const formula *w, size_t digits, progress_fn *progress);
void truth_clear(truth *known);

/* How many digits it takes to judge a double at this tolerance; for 0, to measure its error. */
static inline size_t digits_to_judge(double rtol) {
    return (size_t)fmin(fmax(ceil(4 - log10(rtol)), 15), 20);
}

/* Whether it is good enough to measure the error of a double. */
static inline bool truth_can_judge(const truth *known) {
    return known->digits >= 18 || known->is_zero;
}

/* |value - truth| and |truth|, subtracted in high precision and then rounded. */
double truth_distance(const truth *known, double complex value);
double truth_size(const truth *known);

/* Their ratio, which holds even where a double cannot hold the truth. Absolute if that is 0. */
double truth_relative_distance(const truth *known, double complex value);

/* One part of known->value, to its trusted digits only. */
void truth_format(const truth *known, mpfr_srcptr part, char text[TRUTH_TEXT_SIZE]);

#endif
