/* Where a tail does not oscillate and falls like a power, x = 1 / u makes that a singular factor at
 * u = 0. Where it falls like a power of log x, u = exp(-1 / v) does so in turn. */
#ifndef TERMS_INVERSION_H
#define TERMS_INVERSION_H

#include "problem/terms/term_builder.h"

/* Appends the wave's terms from some point on to the infinite `end`, and makes `end` that point: a
 * power of two, at least `beyond` in size. Does nothing unless the tail is of that kind. */
void append_inverted_tail(const term_builder *self, const wave *carrier, log2_size beyond,
                          arf_t end);

#endif
