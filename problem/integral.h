/* A typed integral: every part a formula, so that doubles and balls see the same problem. */
#ifndef PROBLEM_INTEGRAL_H
#define PROBLEM_INTEGRAL_H

#include <math.h>

#include "formula/formula.h"

enum { INTEGRAL_MAX_FACTORS = 256 };

/* As typed. g may be NULL or empty for x, and the lists for none. */
typedef struct {
    const char *f, *g, *from, *to;
    const char *log;            /* a list of C */
    const char *power;          /* a list of C:ALPHA */
    const char *separators;     /* of the lists; NULL for white space */
    const char *integrand;      /* unless it is NULL, all of it, in place of f, g and the lists */
    const formula_scope *scope; /* or NULL */
    bool principal_value;
    const formula *w; /* needed for parts with an infinite limit or a principal value */
} integral_text;

typedef struct {
    formula *exact;
    double value, low; /* rounded once, and what that left out */
} constant;

/* The last two arise only in terms. */
typedef enum {
    FACTOR_GIVEN,
    FACTOR_POLE,     /* 1 / (x - at) */
    FACTOR_OF_KERNEL /* a power that a zero of the kernel makes up for */
} factor_role;

typedef struct {
    constant at;
    constant alpha; /* alpha.exact is NULL for a logarithm */
    factor_role role;
} integral_factor;

typedef struct {
    formula *f, *g, *dg;
    constant from, to; /* either may be infinite */
    integral_factor *factors;
    size_t factor_count;
    bool is_whole;          /* f is the whole integrand, and exp(i w g) no part of it */
    bool is_rewritten;      /* f is not as it was typed, and may be 0 / 0 at a limit */
    bool is_principal;      /* simple poles are to be taken as principal values */
    bool has_bessel_kernel; /* of a term */
} integral;

/* A finite real constant. `label` names it in the error. On failure there is nothing to free. */
bool constant_parse(constant *out, const char *label, const char *text, formula_error *error);
bool constant_parse_in(constant *out, const char *label, const char *text,
                       const formula_scope *scope, formula_error *error);

/* Sets the value from `exact`, which must be such a constant. */
bool constant_evaluate(constant *self, formula_error *error);

/* A point at a share from 0 to 1 of the way; towards an infinite limit, up to 2^40 away. */
double probe_between(double from, double to, double share);

/* Each multiplies the formula's result; the second by exp(i w g), and it returns g's step. */
void multiply_by_factor(formula *tape, const integral_factor *factor);
size_t multiply_by_wave(formula *tape, const formula *w, const formula *g);

bool integral_uses_w(const integral *typed);

static inline bool integral_is_unbounded(const integral *typed) {
    return isinf(typed->from.value) || isinf(typed->to.value);
}

/* With an infinite limit or a principal value, parts are multiplied out into a whole integrand, in
 * which the waves and poles of f can be found. On failure there is nothing to clear. */
bool integral_parse(integral *out, const integral_text *text, formula_error *error);
void integral_clear(integral *problem);

#endif
