/* A typed integral as a sum of terms that the library can take: each has an amplitude, singular
 * factors, a kernel with its phase, and a stretch of the interval. */
#ifndef TERMS_H
#define TERMS_H

#include <oscquad/oscquad.h>

#include "problem/integral.h"

enum { MOST_TERMS = 256 };

typedef struct {
    integral typed; /* the factors that were given come first */
    oq_kernel kernel;
    constant multiple, offset; /* its frequency is multiple w + offset */
    bool is_alone;             /* it is all of the integrand on its stretch */
} term;

/* What is looked for. Waves are looked for only in a whole integrand. */
typedef enum { FIND_NOTHING, FIND_WAVES, FIND_FACTORS, FIND_BOTH } term_search;

typedef struct {
    term *items;
    size_t count;
    term_search found;
    double radians;   /* by which the fastest wave turns */
    bool for_every_w; /* else only for the w that the integrand was parsed with */
} term_list;

/* There is always a term. On failure there is nothing to clear. */
bool terms_find(term_list *out, const integral *typed, term_search wanted, formula_error *error);
void terms_clear(term_list *self);

oq_split term_frequency(const term *self, oq_split w);

/* Where the terms of one search do badly, another may do better. False after the last. `attempt`
 * starts at 0. With `any_cost`, even a fast wave may be left in the amplitude. */
bool terms_next_search(const term_list *first, bool any_cost, size_t *attempt, term_search *next);

/* Whether the amplitude of an integral in parts has a wave with the phase +-w g. */
bool amplitude_repeats_phase(const integral *typed, double w);

#endif
