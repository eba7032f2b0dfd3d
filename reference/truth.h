/* The value of an integral in high precision, and how far it can be trusted. */
#ifndef REFERENCE_TRUTH_H
#define REFERENCE_TRUTH_H

#include <complex.h>
#include <oscquad/oscquad.h>

#include "reference/integrand.h"

enum { REFERENCE_DEFAULT_DIGITS = 50, REFERENCE_MAX_DIGITS = 300 };
enum { TRUTH_TEXT_SIZE = REFERENCE_MAX_DIGITS + 32 };

/* To measure a double's error: down to its last bit; and down to the tightest target, 1e-13. */
enum { SHARP_DIGITS = 18, LEAST_DIGITS = 14 };

#define BITS_PER_DIGIT 3.3219280948873623

typedef struct {
    mpc_t value;
    log2_size error; /* absolute */
    size_t digits;   /* trusted, relative to |value|; at most the number asked for */
    bool certified;  /* see docs/internals/reference.md */
    bool is_zero;    /* it was given as 0; or no precision told it from that */
    bool is_ball;    /* its error is the radius of one */
    bool is_given;   /* by the user */
    bool diverges;
    oq_cause cause;
    double where;                    /* the x of a problem, or NaN */
    char problem[PROBLEM_TEXT_SIZE]; /* why there are fewer digits, or empty */
} truth;

/* It has no digit yet. */
void truth_init(truth *out);
void truth_clear(truth *known);

/* The working precision that leaves so many digits. */
mpfr_prec_t bits_for(size_t digits);
size_t trusted_digits(log2_size size, log2_size error, size_t most);

/* Sets the value, the error and up to `digits` digits. False if MPFR cannot hold the value. */
bool truth_take_ball(truth *out, const acb_t ball, size_t digits);

static inline bool truth_has(const truth *known, size_t digits) {
    return known->digits >= digits || known->is_zero;
}

/* |value - truth| and |truth|, subtracted in high precision and then rounded. */
double truth_distance(const truth *known, double complex value);
double truth_size(const truth *known);

/* Their ratio, which holds even where a double cannot hold the truth. Absolute if that is 0. */
double truth_relative_distance(const truth *known, double complex value);

/* Likewise for its own error, and for the distance to another truth. */
double truth_uncertainty(const truth *known);
double truths_apart(const truth *known, const truth *other);

/* Whether they differ by no more than their errors, and in no digit that both claim. */
bool truths_agree(const truth *a, const truth *b);

/* One part of known->value, to its trusted digits only. */
void truth_format(const truth *known, mpfr_srcptr part, char text[TRUTH_TEXT_SIZE]);

/* Both parts to 15 digits, for a message. Returns `text`. */
enum { VALUE_TEXT_SIZE = 96 };
const char *truth_brief(const truth *known, char text[VALUE_TEXT_SIZE]);

#endif
