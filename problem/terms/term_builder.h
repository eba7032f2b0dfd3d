/* Turns nodes into terms. */
#ifndef TERMS_TERM_BUILDER_H
#define TERMS_TERM_BUILDER_H

#include "problem/terms/singular_form.h"
#include "problem/terms/terms.h"
#include "problem/terms/waves.h"

typedef struct {
    algebra *nodes;
    const integral *typed;
    bool reversed;
    term_list *out;
} term_builder;

/* Appends the term with this wave's kernel and this part's amplitude, over [low, high]. The part's
 * factors lie on `point`. On failure it sets nodes->overflowed. */
void append_term(const term_builder *self, const wave *carrier, singular_part part, node point,
                 const arf_t low, const arf_t high, bool is_alone);

/* Appends the integral as it was typed. False if memory ran out. */
bool append_unsplit(term_list *out, const integral *typed);

#endif
