/* Turns nodes into terms. */
#ifndef TERMS_TERM_BUILDER_H
#define TERMS_TERM_BUILDER_H

#include "problem/points.h"
#include "problem/terms/singular_form.h"
#include "problem/terms/terms.h"
#include "problem/terms/waves.h"

/* A pole, or a power that a kernel makes up for. */
typedef struct {
    factor_role role;
    node at;
    double alpha;
} extra_factor;

typedef struct {
    change_kind kind;
    node to_x, from_x;
} variable_change;

/* What all the terms of a stretch have in common. */
typedef struct {
    algebra *nodes;
    const integral *typed;
    const exact_points *given; /* its limits and factors */
    term_list *out;
    term_search wanted;
    variable_change change;
    size_t extra_count;
    extra_factor extras[MOST_ROOTS + 2];
} term_builder;

static inline void add_extra_factor(term_builder *self, extra_factor added) {
    self->extras[self->extra_count++] = added;
}

/* Appends the term with this wave's kernel and this part's amplitude, over [low, high]. The part's
 * factors lie on `point`. On failure it sets nodes->overflowed. */
void append_term(const term_builder *self, const wave *carrier, singular_part part, node point,
                 const arf_t low, const arf_t high);

/* Appends the integral as it was typed. False if memory ran out. */
bool append_unsplit(term_list *out, const integral *typed);

#endif
