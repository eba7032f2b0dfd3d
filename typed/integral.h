/* What an oq_integral holds. */
#ifndef TYPED_INTEGRAL_H
#define TYPED_INTEGRAL_H

#include <oscquad/typed.h>

#include "typed/number_list.h"

struct oq_integral {
    integral_text text; /* without its scope and w */
    formula_scope scope;
    const char *without_w; /* what to say if the integrand uses a w that has no value */
    const char *definitions[FORMULA_MAX_DEFINITIONS];
    bool has_w;
    number_list w;
    size_t widest;  /* the row of the largest |w| */
    integral typed; /* at that row */
    size_t size;    /* of `words`, which hold every text but that of w */
    char words[];
};

/* An integral at one of its rows. */
typedef struct {
    integral typed;
    formula *exact_w;
    oq_split w;
} fixed_integral;

/* On failure there is nothing to clear. */
bool integral_fix(fixed_integral *out, const oq_integral *subject, size_t row, failure *why);
void fixed_integral_clear(fixed_integral *self);

#endif
