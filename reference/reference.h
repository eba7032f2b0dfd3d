/* High-precision truths for any typed integral. Shares no numerics with the methods. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <complex.h>
#include <mpc.h>

#include "formula/integral.h"

enum { REFERENCE_DEFAULT_DIGITS = 50, REFERENCE_MAX_DIGITS = 300 };
enum { TRUTH_TEXT_SIZE = REFERENCE_MAX_DIGITS + 32 };

typedef struct {
    mpc_t value;
    long double error; /* absolute: how far two evaluations differ, plus what either left out */
    size_t digits;     /* trusted, relative to |value|; at most the number asked for */
    char problem[160]; /* why there are fewer, or empty */
} truth;

/* Always initialises `out`. `w` is a constant formula. */
void reference_compute(truth *out, const integral *problem, const formula *w, size_t digits);
void truth_clear(truth *known);

/* |value - truth| and |truth|, subtracted in high precision and then rounded. */
double truth_distance(const truth *known, double complex value);
double truth_size(const truth *known);

/* One part of known->value, to its trusted digits only. */
void truth_format(const truth *known, mpfr_srcptr part, char text[TRUTH_TEXT_SIZE]);

#endif
