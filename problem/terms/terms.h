/* A typed integral as a sum of terms that the library can take: each has an amplitude, singular
 * factors, a kernel with its phase, and a stretch of the interval. */
#ifndef TERMS_H
#define TERMS_H

#include <oscquad/oscquad.h>

#include "problem/integral.h"

enum { MOST_TERMS = 256 };

/* How a term's variable stands to the integral's x. */
typedef enum {
    UNCHANGED,
    SUBSTITUTED, /* x = to_x, and the variable is from_x; f includes |dx| */
    FOLDED       /* it is x, but the term also holds the integrand at the mirror point to_x */
} change_kind;

typedef struct {
    integral typed; /* the factors that were given come first */
    oq_kernel kernel;
    double order;
    constant multiple, offset; /* its frequency is multiple w + offset */
    change_kind change;
    formula *to_x, *from_x; /* or NULL */
} term;

/* What is looked for; but for factors, only in a whole integrand. */
typedef enum {
    FIND_NOTHING = 0,
    FIND_WAVES = 1,
    FIND_FACTORS = 2,
    FIND_BOTH = 3,
    /* Bessel kernels and poles, for the library to take. Without this, the first become waves and
     * the second are folded. */
    FIND_KERNELS = 4,
    FIND_ALL = 7,
    FOUND_FOLDS = 8,
    FIND_FOR_SWEEP = FIND_ALL | 16 /* but only a function of w is a wave or a kernel */
} term_search;

typedef struct {
    term *items;
    size_t count;
    term_search found;
    double radians; /* by which the fastest wave turns */
    bool has_too_many_waves;
    bool for_every_w; /* else only for the w that the integrand was parsed with */
} term_list;

/* There is always a term. On failure there is nothing to clear. */
bool terms_find(term_list *out, const integral *typed, term_search wanted, formula_error *error);
void terms_clear(term_list *self);

oq_rate term_rate(const term *self);
oq_split term_frequency(const term *self, oq_split w);

/* The integral's x at a value of the term's variable. */
double term_point(const term *self, double variable);

/* Where the terms of one search do badly, another may do better. False after the last. `attempt`
 * starts at 0. With `any_cost`, even a fast wave may be left in the amplitude. */
bool terms_next_search(const term_list *first, bool any_cost, size_t *attempt, term_search *next);

/* Whether the amplitude of an integral in parts has a wave with the phase +-w g. */
bool amplitude_repeats_phase(const integral *typed, double w);

#endif
